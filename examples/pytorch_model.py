"""A causal convolutional network in plain PyTorch, scored beside Locomode's default on the same folds.

Usage: pytorch_model.py DATA
"""

import sys

import numpy as np
import pandas as pd
import torch
from torch import Tensor, nn

import locomode

WIDTH = 32
BLOCKS = 7
BATCH = 10
CROP_ROWS = 480


class CausalNetwork:
    name = "pytorch"

    def __init__(self, steps: int = 2400) -> None:
        self.steps = steps

    def fit(self, people: dict[str, list[pd.DataFrame]]) -> None:
        table = pd.concat([frame for own in people.values() for frame in own])
        channels = table.drop(columns=["time", "label"])
        self.mean, self.deviation = channels.mean(), channels.std().replace(0, 1)

        # Unlabelled rows get -1, and teach nothing.
        codes, self.labels = pd.factorize(table["label"])
        inputs, truths = self.standardized(channels), torch.tensor(codes, dtype=torch.long)

        torch.manual_seed(1)
        self.first = nn.Conv1d(channels.shape[1], WIDTH, 1)
        self.blocks = [nn.Conv1d(WIDTH, WIDTH, 3, dilation=1 << depth) for depth in range(BLOCKS)]
        self.last = nn.Conv1d(WIDTH, len(self.labels), 1)
        optimizer = torch.optim.AdamW(nn.ModuleList([self.first, *self.blocks, self.last]).parameters())
        schedule = torch.optim.lr_scheduler.OneCycleLR(optimizer, 0.01, total_steps=self.steps)
        for _ in range(self.steps):
            rows = torch.randint(len(table) - CROP_ROWS, (BATCH, 1)) + torch.arange(CROP_ROWS)
            optimizer.zero_grad()
            nn.functional.cross_entropy(self.forward(inputs[rows]), truths[rows], ignore_index=-1).backward()
            optimizer.step()
            schedule.step()

    def predict(self, frame: pd.DataFrame) -> pd.DataFrame:
        with torch.no_grad():
            scores = self.forward(self.standardized(frame.drop(columns="time"))[None])[0]
        confidence, best = scores.softmax(0).max(0)
        return pd.DataFrame({"label": self.labels[best.numpy()], "confidence": confidence.numpy()})

    def standardized(self, channels: pd.DataFrame) -> Tensor:
        return torch.tensor(((channels - self.mean) / self.deviation).fillna(0).to_numpy(np.float32))

    def forward(self, batch: Tensor) -> Tensor:
        hidden = self.first(batch.transpose(1, 2))
        for depth, block in enumerate(self.blocks):
            # Padding on the left alone keeps each row's scores from seeing later rows.
            hidden = hidden + block(nn.functional.pad(hidden, (2 << depth, 0))).relu()
        return self.last(hidden)


if __name__ == "__main__":
    scores = locomode.crossval(sys.argv[1], method=["tcn", CausalNetwork()], folds=3)
    print(scores["differences"]["pytorch"]["accuracy"])
