"""Writes a set as another lab might have recorded it: at another rate, and perhaps one activity to a file.

Usage: reshape.py SET OUT HZ [SECONDS]
With SECONDS, each episode is cut into files of at most that length, and those under 2 s are dropped.
"""

import sys
from pathlib import Path
from typing import Iterator

import numpy as np
import pandas as pd

from tool import DATA

SHORTEST_S = 2


def resampled(table: pd.DataFrame, rate_hz: float) -> pd.DataFrame:
    old_s = table["time"].to_numpy()
    new_s = np.arange(old_s[0], old_s[-1], 1 / rate_hz)
    columns = {name: np.interp(new_s, old_s, table[name]) for name in table.columns.drop("label")}
    labels = table["label"].to_numpy()[np.searchsorted(old_s, new_s, side="right") - 1]
    return pd.DataFrame({**columns, "label": labels})


def pieces(table: pd.DataFrame, longest_rows: int, shortest_rows: int) -> Iterator[pd.DataFrame]:
    episode_numbers = (table["label"] != table["label"].shift()).cumsum()
    for _, episode in table.dropna(subset="label").groupby(episode_numbers):
        for start in range(0, len(episode) - shortest_rows + 1, longest_rows):
            yield episode[start:start + longest_rows]


def main(name: str, out: str, rate: str, longest_s: str = "") -> None:
    rate_hz = float(rate)
    for file in sorted((DATA / name).glob("*/*.csv.gz")):
        table = resampled(pd.read_csv(file), rate_hz)
        parts = pieces(table, round(float(longest_s) * rate_hz), round(SHORTEST_S * rate_hz)) if longest_s else [table]
        folder = Path(out) / file.parent.name
        folder.mkdir(parents=True, exist_ok=True)
        for number, part in enumerate(parts):
            part.to_csv(folder / f"{file.name.removesuffix('.csv.gz')}_{number}.csv", index=False, float_format="%.7g")


if __name__ == "__main__":
    main(*sys.argv[1:])
