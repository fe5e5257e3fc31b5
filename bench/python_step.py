"""The installed wheel's times: a step of its Recognizer, and `predict` on 100 rows.

Usage: python_step.py MODEL RECORDING
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import locomode
import pandas as pd


def step_times_us(model: str, frame: pd.DataFrame) -> list[float]:
    recognizer = locomode.Recognizer(model)
    samples = frame[list(recognizer.channels)].to_numpy().tolist()
    times_us = []
    for _ in range(20):
        recognizer.reset()
        for time_s, sample in zip(frame["time"].tolist(), samples):
            start = time.perf_counter()
            recognizer.step(time_s, sample)
            times_us.append(1e6 * (time.perf_counter() - start))
    return sorted(times_us)


def seconds(*command: object) -> float:
    start = time.perf_counter()
    subprocess.run([str(word) for word in command], check=True, capture_output=True)
    return time.perf_counter() - start


def main(model: str, recording: str) -> None:
    frame = pd.read_csv(recording)
    times_us = step_times_us(model, frame)
    mean_us = sum(times_us) / len(times_us)
    print(f"a step: {mean_us:.1f} us on average, {times_us[int(0.99 * len(times_us))]:.1f} at the 99th percentile")
    with tempfile.TemporaryDirectory() as folder:
        rows = Path(folder, "rows.csv")
        frame[:100].to_csv(rows, index=False)
        command = Path(sys.executable).with_name("locomode")
        rounds = [(seconds(command, "--version"), seconds(command, "predict", model, rows)) for _ in range(21)]
    start_s = median(start for start, _ in rounds)
    predict_s = median(predict for _, predict in rounds)
    print(f"start-up: {start_s:.3f} s; predict on 100 rows: {predict_s:.3f} s, {predict_s / start_s:.1f} times that")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
