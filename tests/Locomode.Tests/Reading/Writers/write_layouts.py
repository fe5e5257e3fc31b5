"""Writes simulated recordings in the layouts of particular devices and libraries."""
import os
import struct
import sys

import h5py
import numpy as np
import pandas as pd
import scipy.io

os.chdir(sys.argv[1])
time = np.arange(300) / 100


def wave(start: float, rows: int = 300) -> np.ndarray:
    return start + np.sin(np.arange(rows) / 9)


def zstandard(data: bytes) -> bytes:
    """A frame of one raw block, which needs no library to write."""
    return struct.pack("<IBI", 0xFD2FB528, 0xA0, len(data)) + (len(data) << 3 | 1).to_bytes(3, "little") + data


rates = np.array([[1000.0], [100.0], [100.0]])
padded = np.stack([wave(1, 3000), np.pad(wave(2), (0, 2700)), np.pad(wave(3), (0, 2700))])
by_channel = {"Channels": np.array(["emg", "acc", "gyro"]), "Fs": rates, "Data": padded}
scipy.io.savemat("rate-for-each.mat", by_channel)
scipy.io.savemat("clock-for-each.mat", {**by_channel, "Time": np.arange(3000) / rates})

seconds = 58 + time
date = np.column_stack([np.tile([2023, 12, 31, 22], (300, 1)), 5 + seconds // 60, seconds % 60])
scipy.io.savemat("datevec.mat", {"t": date, "knee": wave(1)})

signal_type = [("values", object), ("dimensions", object), ("label", object)]
knee = (wave(1)[:, None], 1, "knee")
triad = (np.column_stack([wave(2), wave(3), wave(4)]), 3, "<gyro>")
for name, signals in [("scope.mat", [knee, triad]), ("scope-of-one.mat", [knee])]:
    scipy.io.savemat(name, {"Scope": {"time": time[:, None], "signals": np.array(signals, signal_type)}})

windows = np.stack([np.column_stack([wave(k, 64 + k)[k:]] * 3) for k in np.arange(150) * 7 % 23])
np.savez("windows.npz", X=windows, y=np.arange(150) // 75, fs=50)
np.savez("few-windows.npz", X=windows[:40], y=np.arange(40) // 20, fs=50)
np.savez("markers.npz", markers=wave(0)[:, None, None] + 9 * np.arange(60).reshape(20, 3), knee=wave(1), fs=100)
np.savez("tens-of-ms.npz", time=np.arange(300).astype("m8[10ms]"), knee=wave(1))

with h5py.File("clock-above.h5", "w") as file:
    for place, group in enumerate(["acc/0xa1", "acc/0xb2", "gyro/0xa1", "gyro/0xb2"]):
        rows = 300 - place // 2
        file[f"{group}/t"] = 1_700_000_000_000 + 10 * np.arange(rows)
        file[f"{group}/x/v"] = wave(place, rows)
        file[f"{group}/y/v"] = wave(10 + place, rows)
feet = ["Left Foot", "Right Foot"]
for name, places in [("serials.h5", feet), ("serials-exchanged.h5", feet[::-1])]:
    with h5py.File(name, "w") as file:
        for serial, worn in zip(["XI-0412", "XI-0977"], places):
            file[f"Sensors/{serial}/Time"] = 1_600_000_000 + time
            file[f"Sensors/{serial}/Gyro"] = wave(1 if worn == "Left Foot" else 2)
            file.create_group(f"Sensors/{serial}/Configuration").attrs["Label 0"] = worn
with h5py.File("setting.h5", "w") as file:
    file["device/knee"] = wave(1)
    file["device"].attrs.update({"mode": 0, "sampling rate": 100})
with h5py.File("zstandard.h5", "w") as file:
    file["time"] = time
    chunked = file.create_dataset("knee", (300,), "f8", chunks=(150,), compression=32015, allow_unknown_filter=True)
    for first in (0, 150):
        chunked.id.write_direct_chunk((first,), zstandard(wave(1)[first:first + 150].tobytes()))

levels = pd.MultiIndex.from_tuples([("right", "x"), ("left", "y"), ("left", "x")])
frame = pd.DataFrame(np.column_stack([wave(1), wave(2), wave(3)]), pd.Index(time), levels)
frame.to_hdf("two-levels.h5", key="d")
frame.to_hdf("two-levels-table.h5", key="d", format="table")
frame = pd.DataFrame({"knee": wave(1)}, pd.Index(10.0 * np.arange(300), name="time_ms"))
frame.to_hdf("table-index.h5", key="d", format="table")
frame.to_hdf("fixed-index.h5", key="d")
frame.set_index(pd.to_timedelta(time, unit="s")).to_hdf("durations.h5", key="d", format="table")
