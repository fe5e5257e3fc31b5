"""Writes simulated noise as a file of about 500 MB in each format, for the reading benchmark to measure memory on.

Parquet is written only by a Python that has pyarrow.
"""
import importlib.util
import os
import struct
import sys

import h5py
import numpy as np
import scipy.io


def write_c3d(name: str, frames: int, channels: int, per_frame: int) -> None:
    """Analog channels of 16-bit integers, with a header and no parameters."""
    header = struct.pack("<BBHHHHHfHHf", 2, 0x50, 0, channels * per_frame, 1, frames, 0, 1, 3, per_frame, 10)
    with open(name, "wb") as file:
        file.write(header.ljust(512, b"\0") + bytes([1, 0x50, 1, 84]).ljust(512, b"\0"))
        np.random.default_rng(1).integers(-2000, 2000, (frames * per_frame, channels), np.int16).tofile(file)


def write_parquet(name: str, columns: dict[str, object]) -> None:
    if importlib.util.find_spec("pyarrow"):
        table = importlib.import_module("pyarrow").table(columns)
        importlib.import_module("pyarrow.parquet").write_table(table, name)


def main(folder: str) -> None:
    os.makedirs(folder, exist_ok=True)
    os.chdir(folder)
    rows = 2_500_000
    time = np.arange(rows) / 1000
    emg = np.random.default_rng(1).normal(size=(rows, 24))
    scipy.io.savemat("doubles.mat", {"time": time, "emg": emg})
    scipy.io.savemat("packed.mat", {"time": time, "emg": emg}, do_compression=True)
    np.savez("singles.npz", time=time, emg=np.hstack([emg, emg]).astype("f4"))
    with h5py.File("doubles.h5", "w") as file:
        file["time"] = time
        file.create_dataset("emg", data=emg, chunks=True)
    write_parquet("doubles.parquet", {"time": time, **{f"emg_{column}": emg[:, column] for column in range(24)}})
    write_c3d("integers.c3d", frames=52_000, channels=48, per_frame=100)
    header = ",".join(["time"] + [f"emg_{column}" for column in range(24)])
    np.savetxt("text.csv", np.column_stack([time, emg]), "%.5f", ",", header=header, comments="")


if __name__ == "__main__":
    main(sys.argv[1])
