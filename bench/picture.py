"""Draws the README's picture: the first recording of hipexo's first person, by a model of the other people.

Usage: picture.py OUT.png
"""

import io
import sys
import tempfile
from itertools import groupby
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd

from tool import DATA, locomode

COLOURS = {
    "level": "#0072B2",
    "ramp_down": "#E69F00",
    "ramp_up": "#009E73",
    "stair_down": "#CC79A7",
    "stair_up": "#56B4E9",
    "not ok": "#B8BEC7",
}


def spans(times_s: pd.Series, labels: pd.Series, wanted: str) -> list[tuple[float, float]]:
    runs = []
    first = 0
    for label, rows in groupby(labels):
        end = first + len(list(rows))
        if label == wanted:
            runs.append(list(times_s[first:end]))
        first = end
    return [(run[0], run[-1] - run[0] + 0.01) for run in runs]


def main(out: str) -> None:
    person, *others = sorted((DATA / "hipexo").iterdir())
    file = min(person.iterdir())
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "model")
        locomode("train", *others, "--out", model)
        decisions = pd.read_csv(io.StringIO(locomode("predict", model, file)))
    truth = pd.read_csv(file)
    decided = decisions["label"].where(decisions["status"] == "ok", "not ok")
    right = (decisions["label"] == truth["label"])[truth["label"].notna()]
    print(f"{100 * right.mean():.1f}% of the labelled samples of {file.name} are right")

    figure, axes = plt.subplots(figsize=(10, 1.9), layout="constrained")
    for label, colour in COLOURS.items():
        axes.broken_barh(spans(truth["time"], truth["label"], label), (0.6, 0.8), color=colour, label=label)
        axes.broken_barh(spans(truth["time"], decided, label), (-0.4, 0.8), color=colour)
    axes.set_yticks([0, 1], ["Locomode", "true mode"])
    axes.set_xlabel("time (s)")
    axes.margins(x=0)
    axes.spines[["top", "right", "left"]].set_visible(False)
    axes.legend(ncols=len(COLOURS), loc="lower center", bbox_to_anchor=(0.5, 1), frameon=False)
    figure.savefig(out, dpi=110)


if __name__ == "__main__":
    main(sys.argv[1])
