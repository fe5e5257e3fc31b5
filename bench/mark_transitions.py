"""Writes a copy of a set with its transitions marked between gait events, as Shen et al. (2024) have them.

Usage: mark_transitions.py SET OUT

The set needs a column `cycle`, as hipcycle has. The events are at 0 and at 0.5 of it. The half stride in which the mode
changes gets a label such as level>stair_up, so those labels are model-labelled, from the authors' modes and cycle.
"""

import csv
import gzip
import sys
from itertools import groupby
from pathlib import Path

from tool import DATA

Row = dict[str, str]


def half_of(row: Row) -> bool | None:
    return float(row["cycle"]) >= 0.5 if row["cycle"] else None


def mark(rows: list[Row]) -> None:
    before = ""
    for half, grouped in groupby(rows, half_of):
        span = list(grouped)
        after = span[-1]["label"]
        if half is not None and before and after and before != after:
            for row in span:
                row["label"] = f"{before}>{after}"
        before = after


def copy(source: Path, target: Path) -> None:
    with gzip.open(source, "rt") as lines:
        rows = list(csv.DictReader(lines))
    mark(rows)
    target.parent.mkdir(parents=True, exist_ok=True)
    with target.open("w", newline="") as file:
        writer = csv.DictWriter(file, [name for name in rows[0] if name != "cycle"], extrasaction="ignore")
        writer.writeheader()
        writer.writerows(rows)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    for recording in sorted((DATA / sys.argv[1]).glob("*/*.csv.gz")):
        copy(recording, Path(sys.argv[2], recording.parent.name, recording.stem))
