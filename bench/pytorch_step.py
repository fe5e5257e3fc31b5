"""Times a training step of the default network in PyTorch, written in each of several ways.

`bench speed` runs this, with the sizes as JSON. It prints the median milliseconds of each way, as JSON.
"""

import json
import sys
import time
from statistics import median
from typing import Callable

import torch
from torch import Tensor
from torch.nn import functional

JOB: dict[str, int] = json.loads(sys.argv[1])
WIDTH = JOB["width"]
Forward = Callable[[Tensor], Tensor]
Network = tuple[Forward, list[Tensor]]


def products() -> Network:
    """Each convolution as one matrix product over its three taps side by side."""
    first = torch.nn.Linear(JOB["inputs"], WIDTH)
    blocks = [torch.nn.Linear(3 * WIDTH, WIDTH) for _ in range(JOB["blocks"])]
    last = torch.nn.Linear(WIDTH, JOB["labels"])

    def forward(batch: Tensor) -> Tensor:
        hidden = first(batch)
        for depth, block in enumerate(blocks):
            dilation = 1 << depth
            padded = functional.pad(hidden, (0, 0, 2 * dilation, 0))
            taps = torch.cat([padded[:, :-2 * dilation], padded[:, dilation:-dilation], hidden], dim=2)
            hidden = hidden + block(taps).relu_()
        return last(hidden).transpose(1, 2)

    return forward, list(torch.nn.ModuleList([first, *blocks, last]).parameters())


def convolutions(layout: torch.memory_format) -> Network:
    """Convolutions one row high, which is how PyTorch runs Conv1d, and the only form that can be channels-last."""
    first = torch.nn.Conv2d(JOB["inputs"], WIDTH, 1)
    blocks = [torch.nn.Conv2d(WIDTH, WIDTH, (1, 3), dilation=(1, 1 << depth)) for depth in range(JOB["blocks"])]
    last = torch.nn.Conv2d(WIDTH, JOB["labels"], 1)
    layers = torch.nn.ModuleList([first, *blocks, last]).to(memory_format=layout)

    def forward(batch: Tensor) -> Tensor:
        hidden = first(batch.transpose(1, 2).unsqueeze(2).contiguous(memory_format=layout))
        for depth, block in enumerate(blocks):
            hidden = hidden + block(functional.pad(hidden, (2 << depth, 0))).relu_()
        return last(hidden).squeeze(2)

    return forward, list(layers.parameters())


def step_ms(network: Network) -> float:
    forward, parameters = network
    batch = torch.randn(JOB["batch"], JOB["crop_ticks"], JOB["inputs"])
    targets = torch.randint(JOB["labels"], batch.shape[:2])
    optimizer = torch.optim.AdamW(parameters, foreach=True)
    times_ms = []
    for _ in range(60):
        start = time.perf_counter()
        optimizer.zero_grad(set_to_none=True)
        functional.cross_entropy(forward(batch), targets).backward()
        torch.nn.utils.clip_grad_norm_(parameters, 1)
        optimizer.step()
        times_ms.append(1000 * (time.perf_counter() - start))
    return median(times_ms[10:])


def main() -> None:
    torch.set_num_threads(JOB["threads"])
    torch.set_flush_denormal(True)
    times_ms = {"matrix products": step_ms(products())}
    for library, enabled in (("oneDNN", True), ("native", False)):
        torch.backends.mkldnn.enabled = enabled
        times_ms[f"{library} convolutions"] = step_ms(convolutions(torch.contiguous_format))
        times_ms[f"{library} convolutions, channels last"] = step_ms(convolutions(torch.channels_last))
    print(json.dumps(times_ms))


if __name__ == "__main__":
    main()
