"""Whole commands on one thread, in processor time: files to a model beside plain PyTorch, and a sweep's watch.

Usage: whole_command.py SET [train] [sweep]
"""

import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from tool import DATA, locomode

EXAMPLE = Path(__file__).parents[1] / "examples" / "pytorch_model.py"

# The example has the default's network, batch and steps, and no augmentation, calibration or watch.
PYTORCH = """
import pathlib, runpy, sys, pandas, torch
torch.set_num_threads(1)
folders = sorted(pathlib.Path(sys.argv[2]).iterdir())
people = {folder.name: [pandas.read_csv(file) for file in sorted(folder.iterdir())] for folder in folders}
runpy.run_path(sys.argv[1])["CausalNetwork"]().fit(people)
"""
SWEEP = "data: {data}\nmethod: lda\nfolds: 3\nset: {{window_ms: [100, 200, 300, 400, 500, 600, 700, 800]}}\n"


def seconds(work: Callable[[], object]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    work()
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def train(data: Path, scratch: Path) -> None:
    ours = seconds(lambda: locomode("train", data, "--out", scratch / "model", "--threads", 1))
    theirs = seconds(lambda: subprocess.run([sys.executable, "-c", PYTORCH, EXAMPLE, data], check=True))
    print(f"files to a model: {ours:.1f} s; PyTorch {theirs:.1f} s, which is {theirs / ours:.2f} times as long")


def sweep(data: Path, scratch: Path) -> None:
    file = scratch / "sweep.yaml"
    file.write_text(SWEEP.format(data=data.resolve()))

    def run(watch: str) -> float:
        return seconds(lambda: locomode("run", file, "--out", scratch / watch, "--set", watch, "--threads", 1))

    watched, bare = run("watch=true"), run("watch=false")
    print(f"8 settings of lda: {watched:.1f} s; {bare:.1f} s with no watch, a ratio of {watched / bare:.2f}")


if __name__ == "__main__":
    parts = {"train": train, "sweep": sweep}
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(parts):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        for part in sys.argv[2:] or parts:
            parts[part](DATA / sys.argv[1], Path(folder))
