"""The default method on people left out: the mean, lowest and highest of each score over three seeds.

Usage: accuracy.py SET... [--seeds 1,2,3]
"""

import argparse
import json
from statistics import mean

from tool import DATA, Json, locomode

FURTHER_COLUMNS = {"hipcycle": ["--cycle", "cycle"], "amputee": ["--target", "speed"]}
KEYS = (
    "accuracy",
    "worst_person",
    "macro_f1",
    "false_switches_per_min",
    "delay_ms",
    "event_error_ms",
    "cycle_rmse",
    "wrong_ok_share",
    "low_confidence",
    "unfamiliar",
    "calibration_error",
    "fault_share",
)


def cross_validate(name: str, seed: str) -> Json:
    flags = ["--folds", "3", "--seed", seed, *FURTHER_COLUMNS.get(name, [])]
    scores: Json = json.loads(locomode("crossval", DATA / name, *flags, "--json"))
    worst = min(person["accuracy"] for person in scores["subjects"].values())
    return {**scores, **scores["reasons"], "worst_person": worst}


def report(name: str, seeds: list[str]) -> None:
    runs = [cross_validate(name, seed) for seed in seeds]
    print(name)
    for key in KEYS:
        figures = [run[key] for run in runs if run[key] is not None]
        if figures:
            print(f"  {key:24}{mean(figures):9.3f}   {min(figures):.3f} to {max(figures):.3f}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("sets", nargs="+")
    parser.add_argument("--seeds", default="1,2,3")
    arguments = parser.parse_args()
    for argument in arguments.sets:
        report(argument, arguments.seeds.split(","))
