"""The error of the estimated speed on amputee, on people left out, from half a second into each trial.

The folds are those of `crossval --folds 3`. A trial lasts 3 s and its speed is the mean over all of it, which nothing
can know at its first samples.

Usage: speed_target.py [SEED]
"""

import csv
import gzip
import io
import math
import sys
import tempfile
from pathlib import Path

from tool import DATA, locomode

FOLDS = 3
FROM_S = 0.5


def errors(model: Path, person: Path, folder: Path) -> list[float]:
    locomode("predict", model, person, "--out", folder)
    found = []
    for trial in sorted(person.glob("*.csv.gz")):
        truth = list(csv.DictReader(io.StringIO(gzip.decompress(trial.read_bytes()).decode())))
        decided = csv.DictReader(io.StringIO(next(folder.rglob(trial.stem)).read_text()))
        for row, decision in zip(truth, decided, strict=True):
            if float(row["time"]) - float(truth[0]["time"]) >= FROM_S:
                found.append(float(decision["speed"]) - float(row["speed"]))
    return found


def main(seed: str) -> None:
    people = sorted((DATA / "amputee").iterdir())
    found = []
    with tempfile.TemporaryDirectory() as scratch:
        model = Path(scratch) / "speed.model"
        for fold in range(FOLDS):
            scored = people[fold::FOLDS]
            others = [person for person in people if person not in scored]
            locomode("train", *others, "--target", "speed", "--seed", seed, "--out", model)
            for person in scored:
                found += errors(model, person, Path(scratch) / person.name)
    print(f"speed: {math.sqrt(sum(error * error for error in found) / len(found)):.4f} m/s RMSE")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "1")
