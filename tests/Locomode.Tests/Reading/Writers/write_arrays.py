"""Writes one simulated recording in the many shapes that SciPy, h5py, pandas and NumPy users keep."""
import os
import pickle
import sys

import h5py
import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse

os.chdir(sys.argv[1])


def signal(rows, width, base=0):
    """The value in row r and column c is base + 10 c + (r mod 7) / 4."""
    return base + 10.0 * np.arange(width) + (np.arange(rows) % 7 / 4)[:, None]


def times(rows, rate=100, start=0):
    return start + np.arange(rows) / rate


def trial(rows, base=0):
    return {"time": times(rows), "acc": signal(rows, 3, base)}


def cells(items):
    array = np.empty(len(items), dtype=object)
    array[:] = items
    return array


def write_h5(name, tree, **options):
    def fill(group, items):
        for key, value in items.items():
            if isinstance(value, dict):
                fill(group.create_group(key), value)
            else:
                group.create_dataset(key, data=value, **(options if np.ndim(value) else {}))

    with h5py.File(name, "w", libver=options.pop("libver", None), userblock_size=options.pop("block", None)) as file:
        fill(file, tree)


def everywhere(name, tree):
    scipy.io.savemat(f"{name}.mat", tree, do_compression=True)
    write_h5(f"{name}.h5", tree)


# Each plain-* file holds the same: 100 Hz, acc_x to acc_z, knee, and walk then stairs.
t, acc, knee = times(300), signal(300, 3), signal(300, 1, 30)[:, 0]
label = np.array(["walk"] * 100 + ["stairs"] * 200)
names = ["time", "acc_x", "acc_y", "acc_z", "knee"]
matrix = np.column_stack([t, acc, knee])
plain = {"time": t, "acc": acc, "knee": knee, "label": label}
in_bytes = {**plain, "label": label.astype("S")}
fields = [("time", "<f8"), ("acc", ">f4", (3,)), ("knee", "<f2")]
records = np.array(list(zip(t, acc, knee, label)), dtype=fields + [("label", "S6")])
scipy.io.savemat("plain-characters.mat", {**plain, "gain": np.eye(3), "note": "x", "sparse": scipy.sparse.eye(300)})
scipy.io.savemat("plain-packed.mat", {**plain, "label": cells(list(label))}, do_compression=True, oned_as="column")
scipy.io.savemat("plain-lying.mat", {"fs": 100, "acc": acc.T, "knee": knee, "label": label})
scipy.io.savemat("plain-struct.mat", {"log": {"meta": {"SampleRate": 100}, "acc": acc, "knee": knee, "label": label}})
scipy.io.savemat("plain-headers.mat", {"data": matrix, "colheaders": cells(names), "label": label})
scipy.io.savemat("plain-samples.mat", {"log": np.array(
    list(zip(t, acc, knee, map(str, label))), dtype=[(name, object) for name in plain])})
scipy.io.savemat("plain-sheet.mat", {"raw": np.array(
    [names + ["label"]] + [[*row, str(text)] for row, text in zip(matrix, label)], dtype=object)})
np.savez("plain-archive.npz", **plain, settings={"a": 1})
np.savez_compressed("plain-packed.npz", **{**plain, "acc": np.asfortranarray(acc.astype(">f4"))})
dates = np.datetime64("2024-01-02") + np.arange(300) * np.timedelta64(10, "ms")
np.savez("plain-dates.npz", **{**plain, "time": dates})
np.save("plain-records.npy", records)
spaced = {f" {name} ": column for name, column in zip(names, matrix.T)}
np.savez("plain-spaced.npz", **spaced, **{" label": label})
np.savez("spaced-and-empty.npz", **spaced, empty=knee * np.nan)
write_h5("plain-fixed.h5", in_bytes)
write_h5("plain-gzip.h5", in_bytes, compression="gzip", shuffle=True, fletcher32=True)
write_h5("plain-lzf.h5", in_bytes, compression="lzf", libver="latest")
write_h5("plain-big-endian.h5", {**in_bytes, "acc": acc.astype(">f4"), "time": (10 * np.arange(300)).astype(">i4")})
write_h5("plain-user-block.h5", in_bytes, block=512)
write_h5("plain-records.h5", {"log": records})
long_text = [("time", "f8"), ("acc", "f4", (3,)), ("knee", "f4"), ("label", h5py.string_dtype())]
write_h5("plain-long-text.h5", {"log": records.astype(long_text)})
with h5py.File("plain-attributes.h5", "w") as file:
    file["data"] = matrix[:, 1:]
    file["data"].attrs.update(columns=names[1:], sampling_rate=100, fs=np.array(100, ">f8"))
    file["label"] = cells([str(text) for text in label])
    file["elsewhere"] = h5py.ExternalLink(os.path.abspath("plain-fixed.h5"), "knee")
    file.create_dataset("raw", (300,), "f8", external=[(os.path.abspath("plain-records.npy"), 0, 2400)])
with h5py.File("plain-chunks.h5", "w") as file:
    file.update(time=t, knee=knee, label=in_bytes["label"])
    file.create_dataset("acc", data=acc.T, chunks=(2, 64), maxshape=(None, None))
frame = pd.DataFrame(matrix, columns=names).assign(label=label)
frame.to_hdf("plain-pandas-table.h5", key="frame", format="table")
frame.to_hdf("plain-pandas-columns.h5", key="frame", format="table", data_columns=True, complevel=5)
frame.astype({"label": "category"}).to_hdf("plain-pandas-categories.h5", key="frame", format="table")
frame.to_hdf("pandas-fixed.h5", key="frame")
frame.rename(columns={"knee": "Fu\u00df \u03b1"}).to_hdf("pandas-letters.h5", key="frame", format="table")
write_h5("plain-pandas.h5", {"frame": {
    "axis0": np.array(names + ["label"], "S"), "axis1": t,
    "block0_items": np.array(names[1:], "S"), "block0_values": matrix[:, 1:],
    "block1_items": np.array(["label"], "S"), "block1_values": in_bytes["label"][:, None]}})
with h5py.File("plain-enumeration.h5", "w") as file:
    file.update(time=t, acc=acc, knee=knee)
    file["label"] = (label == "walk").astype(h5py.enum_dtype({"stairs": 0, "walk": 1}, "i1"))

everywhere("trials", {"trial10": trial(300, 2), "trial1": trial(300), "trial2": trial(200, 1)})
everywhere("people", {f"subject{n}": {"walk": {**trial(200), "label": "level"}, "up": {**trial(300), "label": "stairs"}}
                      for n in (1, 2)})
everywhere("sensors", {"imu": trial(300), "emg": {"t": times(3000, 1000), "ta": signal(3000, 1)},
                       "states": {"time": np.array([0.0, 1.0]), "mode": np.array([4, 7])}})
everywhere("rates", {"imu": {"fs": 100, "acc": signal(300, 3)}, "emg": {"fs": 1000, "ta": signal(3000, 1)}})
everywhere("flat", {"t_imu": t, "acc": acc, "t_emg": times(3000, 1000), "ta": signal(3000, 1)})
everywhere("legs", {"left": trial(300), "right": trial(299, 5)})
everywhere("alike", {"a": trial(300), "b": trial(300, 5)})
everywhere("numbered", {"acc1": acc, "knee1": knee, "acc2": acc[:200], "knee2": knee[:200], "fs": 100})
everywhere("unclear", {"angle": signal(300, 1), "torque": signal(500, 1), "fs": 100})
scipy.io.savemat("struct-array.mat", {"s": np.array(
    [tuple(trial(rows).values()) for rows in (300, 200)], dtype=[("time", object), ("acc", object)])})
scipy.io.savemat("cells.mat", {"acc": cells([acc, acc[:200]]), "knee": cells([knee, knee[:200]]), "fs": 100})
np.save("nameless.npy", matrix)
np.save("nameless_labels.npy", label)

scipy.io.savemat("version4.mat", {"acc": acc}, format="4")
np.save("pickled.npy", {"acc": acc})
with open("pickle.pkl", "wb") as stream:
    pickle.dump(plain, stream)
np.savez_compressed("bomb.npz", zeros=np.zeros(10_000_000))
scipy.io.savemat("bomb.mat", {"zeros": np.zeros(10_000_000)}, do_compression=True)
with h5py.File("bomb.h5", "w") as file:
    file.create_dataset("zeros", (100_000_000,), "f8", chunks=True)
with h5py.File("circle.h5", "w") as file:
    inner = file.create_group("inner")
    inner["again"] = inner
with h5py.File("long-paths.h5", "w", libver="latest") as file:
    file.create_group("x" * 60_000).attrs.update({f"a{number}": 1 for number in range(1000)})
scipy.io.savemat("long-paths.mat", {"x" * 60_000: {f"a{number}": 1 for number in range(1000)}})
deep = trial(300)
for _ in range(40):
    deep = {"inner": deep}
scipy.io.savemat("deep.mat", deep)
