"""Writes simulated noise as a file of about 500 MB in each format, for the reading benchmark to measure memory on."""
import os
import sys

import h5py
import numpy as np
import scipy.io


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
    header = ",".join(["time"] + [f"emg_{column}" for column in range(24)])
    np.savetxt("text.csv", np.column_stack([time, emg]), "%.5f", ",", header=header, comments="")


if __name__ == "__main__":
    main(sys.argv[1])
