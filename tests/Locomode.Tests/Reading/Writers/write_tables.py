"""Writes the recording of write_arrays.py as a MATLAB table in a struct, in versions 7 and 7.3, which SciPy cannot."""
import os
import shutil
import sys

import h5py
import numpy as np

os.chdir(sys.argv[1])
objects = []


class Object:
    """Properties of one class, and the numbers that stand for them in a variable."""

    def __init__(self, kind, **properties):
        self.kind, self.properties = kind, properties
        objects.append(self)
        self.reference = np.array([[0xDD000000, 2, 1, 1, len(objects), len(objects)]], "u4").T


def words(*numbers):
    return np.array(numbers, "<u4").tobytes()


def padded(data):
    return data + bytes(-len(data) % 8)


def object_cells():
    """A directory, an empty cell, every property's value, and the classes' defaults. Each object has its own class."""
    names = sorted({name for one in objects for name in [one.kind, *one.properties]})
    classes, entries, lists, values = bytes(16), bytes(24), bytes(8), []
    for number, one in enumerate(objects, 1):
        classes += words(0, names.index(one.kind) + 1, 0, 0)
        entries += words(number, 0, 0, 0, number, number)
        triples = b""
        for name, value in one.properties.items():
            triples += words(names.index(name) + 1, 1, len(values))
            values.append(value)
        lists += padded(words(len(one.properties)) + triples)
    regions = [padded("\0".join(names).encode() + b"\0"), classes, bytes(8), entries, lists, b"", b"", b""]
    directory = words(4, len(names), *(40 + np.cumsum([len(region) for region in regions]))) + b"".join(regions)
    return [np.frombuffer(directory, "u1")[:, None], np.zeros((0, 0)), *values, []]


def element(code, data):
    return words(code, len(data)) + padded(data)


def matrix(value, name=""):
    def head(kind, shape):
        return element(6, words(kind, 0)) + element(5, words(*shape)) + element(1, name.encode())

    if isinstance(value, Object):
        texts = b"".join(element(1, text.encode()) for text in [name, "MCOS", value.kind])
        body = element(6, words(17, 0)) + texts + matrix(value.reference)
    elif isinstance(value, dict):
        fields = element(5, words(32)) + element(1, b"".join(key.encode().ljust(32, b"\0") for key in value))
        body = head(2, (1, 1)) + fields + b"".join(map(matrix, value.values()))
    elif isinstance(value, list):
        body = head(1, (len(value), 1)) + b"".join(map(matrix, value))
    elif isinstance(value, str):
        body = head(4, (1, len(value))) + element(16, value.encode())
    else:
        kind, code = {"float64": (6, 9), "uint8": (9, 2), "uint32": (13, 6)}[value.dtype.name]
        body = head(kind, value.shape) + element(code, value.tobytes("F"))
    return element(14, body)


def store(group, name, value):
    kind = value.kind if isinstance(value, Object) else None
    value = value.reference if kind else value
    if isinstance(value, dict):
        item, kind = group.create_group(name), "struct"
        for key, field in value.items():
            store(item, key, field)
    elif isinstance(value, list):
        heap = group.file.require_group("#refs#")
        links = [store(heap, f"{name}{place}.", one).ref for place, one in enumerate(value)]
        item, kind = group.create_dataset(name, data=np.array([links], h5py.ref_dtype)), "cell"
    elif isinstance(value, str):
        item, kind = group.create_dataset(name, data=np.array([[ord(letter)] for letter in value], "u2")), "char"
    else:
        item = group.create_dataset(name, data=value.T, compression="gzip" if value.size > 100 else None)
    item.attrs["MATLAB_class"] = np.bytes_(kind or value.dtype.name.replace("float64", "double"))
    return item


rows = np.arange(300)[:, None]
time = Object("duration", millis=10.0 * rows)
label = Object("categorical", codes=(1 + (rows >= 100)).astype("u1"), categoryNames=["walk", "stairs"])
columns = [time, 10.0 * np.arange(3) + rows % 7 / 4, 30 + rows % 7 / 4, label]
log = {"walk": Object("table", data=columns, varnames=["time", "acc", "knee", "label"])}

with open("plain-table.mat", "wb") as stream:
    inner = np.frombuffer(b"\0\1IM\0\0\0\0" + matrix({"MCOS": object_cells()}), "u1")[None]
    stream.write(b"MATLAB 5.0 MAT-file".ljust(124) + b"\0\1IM" + matrix(log, "log") + matrix(inner))
with open("plain-table.mat", "rb") as whole, open("many-properties.mat", "wb") as stream:
    # The table's list: two properties, of which the first has name 4, kind 1 and value 3.
    stream.write(whole.read().replace(words(2, 4, 1, 3), words(20_000_000, 4, 1, 3)))
with h5py.File("plain-table-73.mat", "w", userblock_size=512) as file:
    store(file, "log", log)
    empty = file.require_group("#refs#").create_dataset("a", data=np.zeros(2, "u8"))
    empty.attrs.update(MATLAB_class=np.bytes_("canonical empty"), MATLAB_empty=np.uint8(1))
    store(file.create_group("#subsystem#"), "MCOS", object_cells())
with open("plain-table-73.mat", "r+b") as stream:
    stream.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
with h5py.File(shutil.copy("plain-table-73.mat", "unfilled-cells.mat"), "r+") as file:
    file.create_dataset("unfilled", data=np.full((300, 300), file["#refs#/a"].ref, h5py.ref_dtype), compression="gzip")


def series(step: float, values: np.ndarray) -> Object:
    clock = Object("timemetadata", Start_=np.zeros((1, 1)), Increment_=np.array([[step]]),
                   Length=np.array([[float(len(values))]]))
    return Object("timeseries", TimeInfo=clock, Data_=values)


# What Simulink's sim gives: a bus of two rates, a second one like it, and an array beside the simulation's times.
signals = [
    Object("Signal", Name=name, Values={"angle": series(0.01, base + rows / 4), "slow": series(0.02, rows[:151] / 1)})
    for name, base in [("left1", 10), ("left2", 20)]
]
logged = Object("Dataset", any={"Storage": Object("RamDatasetStorage", any={"Elements": signals})})
output = Object("SimulationOutput", Data={"logsout": logged, "tout": rows / 100, "torque": 30 + rows / 4})
with open("simulation.mat", "wb") as stream:
    inner = np.frombuffer(b"\0\1IM\0\0\0\0" + matrix({"MCOS": object_cells()}), "u1")[None]
    stream.write(b"MATLAB 5.0 MAT-file".ljust(124) + b"\0\1IM" + matrix(output, "out") + matrix(inner))
