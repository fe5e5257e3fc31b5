"""The default method on people left out: the mean, lowest and highest of each score over three seeds.

Usage: accuracy.py TASK... [--seeds 1,2,3] [--set KEY=VALUE]...

A task is a set's name, or one of hipexo-forecast, hipexo-costs and forces-force.
"""

import argparse
import json
from pathlib import Path
from statistics import mean

from tool import DATA, Json, accuracies_of_people, locomode

LEG = ["--channels", "shank_r_*,thigh_r_*"]
FLAGS = {
    "hipcycle": ["--cycle", "cycle"],
    "stroke": ["--label", "none", "--cycle", "cycle"],
    "amputee": ["--target", "speed"],
    "forces": LEG,
    "forces-force": [*LEG, "--target", "force_r_y", "--target", "force_r_y+100ms"],
    "hipexo-forecast": ["--target", "hip_r+100ms", "--channels", "hip_r,*"],
    "hipexo-costs": ["--rules", str(Path(__file__).with_name("costs-hipexo.yaml"))],
}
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


def cross_validate(task: str, seed: str, settings: list[str]) -> Json:
    flags = ["--folds", "3", "--seed", seed, *FLAGS.get(task, []), *(f"--set={one}" for one in settings)]
    scores: Json = json.loads(locomode("crossval", DATA / task.split("-")[0], *flags, "--json"))
    worst = min(accuracies_of_people(scores), default=None)
    everything = {**scores, **scores["reasons"], "worst_person": worst}
    figures = {key: everything[key] for key in KEYS}
    for name, errors in scores.get("targets", {}).items():
        figures.update({f"{name} {key}": errors[key] for key in ("rmse", "baseline_rmse", "coverage")})
    for error in scores.get("costs", []):
        name = f"{error['truth']} as {error['decision']}"
        figures.update({f"{name} {key}": error[key] for key in ("rate", "longest_run_s")})
    return figures


def report(task: str, seeds: list[str], settings: list[str]) -> None:
    runs = [cross_validate(task, seed, settings) for seed in seeds]
    print(task)
    for key in runs[0]:
        figures = [run[key] for run in runs if run[key] is not None]
        if figures:
            print(f"  {key:36}{mean(figures):9.4f}   {min(figures):.4f} to {max(figures):.4f}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("sets", nargs="+")
    parser.add_argument("--seeds", default="1,2,3")
    parser.add_argument("--set", action="append", default=[])
    arguments = parser.parse_args()
    for argument in arguments.sets:
        report(argument, arguments.seeds.split(","), arguments.set)
