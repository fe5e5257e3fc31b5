"""How well a phase set's labels line up with its accelerometer, person by person.

Usage: contact_lag.py SET
It prints the median time from a labelled initial contact to the sharpest change of acceleration near it.
"""

import sys
from pathlib import Path
from statistics import median

import numpy as np
import pandas as pd

from tool import DATA

NEAR_S = 0.25


def lags_ms(file: Path) -> list[float]:
    table = pd.read_csv(file)
    jolts = np.linalg.norm(table.filter(like="acc").diff().fillna(0), axis=1)
    contacts_s = table["time"][(table["label"] == "loading") & (table["label"].shift() == "swing")]
    offsets_s = [table["time"].to_numpy() - contact_s for contact_s in contacts_s]
    return [1000 * offsets[np.argmax(jolts * (abs(offsets) < NEAR_S))] for offsets in offsets_s]


if __name__ == "__main__":
    for person in sorted((DATA / sys.argv[1]).iterdir()):
        print(f"{person.name}: {median(lag for file in person.iterdir() for lag in lags_ms(file)):.0f} ms")
