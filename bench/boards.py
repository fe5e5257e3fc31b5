"""Both forms of the exported C beside a plain loop, on Arm cores with and without a floating-point unit, in QEMU.

Usage: boards.py MODEL RECORDING [CORE...]

The recording is a plain or gzipped CSV file at the model's rate.
"""

import csv
import gzip
import runpy
import subprocess
import sys
import tempfile
from array import array
from pathlib import Path

from tool import locomode

CORES = ["m4f", "m3", "m0plus"]
RUN = Path(__file__).with_name("cortex-m4") / "run"


def raw_samples(recording: Path, channels: list[str]) -> bytes:
    with gzip.open(recording, "rt") if recording.suffix == ".gz" else recording.open() as lines:
        values = [float(row[channel] or "nan") for row in csv.DictReader(lines) for channel in channels]
    return array("f", values).tobytes()


def count(folder: Path, core: str) -> dict[str, int]:
    lines = subprocess.run([RUN, folder, core], stdout=subprocess.PIPE, text=True, check=True).stdout.splitlines()
    return {name: int(figure) for name, figure in map(str.split, lines)}


def row(core: str, weights: str, figures: dict[str, int]) -> str:
    worst = max(figures["worst_step_instructions"], figures["recording_worst_instructions"])
    ram = figures["state_bytes"] + figures["static_bytes"] + figures["stack_bytes"]
    return (
        f"{core:8}{weights:8}{figures['worst_step_instructions']:12,}{figures['recording_worst_instructions']:12,}"
        f"{figures['recording_mean_instructions']:12,}{figures['plain_loop_instructions']:12,}"
        f"{worst / figures['plain_loop_instructions']:8.2f}{figures['flash_bytes'] / 1024:10.1f}{ram / 1024:8.1f}"
    )


def main(model: str, recording: str, *cores: str) -> None:
    print("core    weights    self-test   recording    its mean  plain loop   ratio  flash KB  RAM KB")
    with tempfile.TemporaryDirectory() as scratch:
        folders = {weights: Path(scratch, weights) for weights in ("float", "int8")}
        for weights, folder in folders.items():
            locomode("export", model, "--format", "c", "--name", "knee", "--weights", weights, "--out", folder)
            channels = runpy.run_path(str(folder / "knee.py"))["CHANNELS"]
            (folder / "samples.bin").write_bytes(raw_samples(Path(recording), channels))
        for core in cores or CORES:
            for weights, folder in folders.items():
                print(row(core, weights, count(folder, core)), flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
