"""The default method on people left out: the mean, lowest and highest of each score over three seeds.

Usage: accuracy.py SET...
"""

import json
import sys
from statistics import mean

from tool import DATA, Json, locomode

SEEDS = (1, 2, 3)
KEYS = (
    "accuracy",
    "worst_person",
    "macro_f1",
    "false_switches_per_min",
    "delay_ms",
    "event_error_ms",
    "cycle_rmse",
    "unsure_share",
    "sure_accuracy",
    "calibration_error",
    "fault_share",
)


def cross_validate(name: str, seed: int) -> Json:
    scores: Json = json.loads(locomode("crossval", DATA / name, "--folds", 3, "--seed", seed, "--json"))
    return scores | {"worst_person": min(person["accuracy"] for person in scores["subjects"].values())}


def report(name: str) -> None:
    runs = [cross_validate(name, seed) for seed in SEEDS]
    print(name)
    for key in KEYS:
        figures = [run[key] for run in runs if run[key] is not None]
        if figures:
            print(f"  {key:24}{mean(figures):9.3f}   {min(figures):.3f} to {max(figures):.3f}", flush=True)


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        report(argument)
