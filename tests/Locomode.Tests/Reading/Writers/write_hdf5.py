"""Writes simulated numbers in each way that HDF5 stores them, and beside each file what h5py reads from it, as .npz."""
import os
import sys

import h5py
import numpy as np

os.chdir(sys.argv[1])
random = np.random.default_rng(1)


def noise(*shape, dtype="f8"):
    return (100 * random.random(shape)).astype(dtype)


def with_properties(file, name, data, *settings):
    properties = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    for setting in settings:
        setting(properties)
    space = h5py.h5s.create_simple(data.shape)
    h5py.h5d.create(file.id, name.encode(), h5py.h5t.py_create(data.dtype), space, properties)
    file[name][...] = data


def types(file):
    for code in ["i1", "u1", "<i2", ">u2", ">i4", "<u4", "<i8", ">u8", "<f2", ">f4", "<f4", ">f8", "?"]:
        values = (noise(9) - (0 if "u" in code else 50)).astype(code)
        file[values.dtype.str] = values
        file.attrs["attribute" + values.dtype.str] = values
    file["fixed"] = np.array([b"walk", b"", b"stairs"])
    file["variable"] = np.array(["walk", "", "Stra\u00dfe", "x" * 5000], h5py.string_dtype())
    file["one"] = 2.5
    file["none"] = np.zeros((0, 3))
    file["named"] = np.dtype("f4")
    file.create_dataset("of_named", data=noise(5), dtype=file["named"])
    file.attrs.create("of_named_too", noise(2), dtype=file["named"])
    file.create_dataset("triples", (4,), "3f4")[...] = noise(4, 3)
    fields = [("t", "f8"), ("imu", [("acc", ">f4", (3,)), ("on", "u1")]), ("note", h5py.string_dtype()), ("id", "S2")]
    file["records"] = np.array([(n, ([n, 2, 3], 1), f"note {n}", "ab") for n in range(5)], fields)


def layouts(file):
    with_properties(file, "compact", noise(20), lambda p: p.set_layout(h5py.h5d.COMPACT))
    with_properties(
        file, "implicit", noise(20, 5),
        lambda p: p.set_chunk((3, 2)), lambda p: p.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY))
    file.create_dataset("unwritten", (5,), "f4", fillvalue=7)
    for packing in [None, "gzip"]:
        file.create_dataset(f"single_{packing}", data=noise(20, 3), chunks=(20, 3), compression=packing)
        for index, most in enumerate([None, (50, 9, 4), (None, 9, 4), (14, None, 3), (None, None, 3)]):
            options = {"chunks": (4, 2, 2), "maxshape": most, "compression": packing}
            file.create_dataset(f"chunks_{index}_{packing}", data=noise(13, 5, 3), **options)
    file.create_dataset("shrunk", data=noise(40), chunks=(4,), maxshape=(None,)).resize((10,))


def filters(file):
    file.create_dataset("all", data=noise(101, dtype="u1"), chunks=(33,), compression=9, shuffle=True, fletcher32=True)
    file.create_dataset("shuffled", data=noise(100), chunks=(30,), shuffle=True, fletcher32=True)
    file.create_dataset("roomy", data=noise(50, 6), chunks=(10**6, 6), maxshape=(None, 6), compression=1, shuffle=True)
    file.create_dataset("scaled_and_shuffled", data=noise(99, dtype="i4"), scaleoffset=0, shuffle=True, compression=1)
    with_properties(file, "checked_first", noise(33), lambda p: p.set_chunk((10,)), lambda p: p.set_fletcher32(),
                    lambda p: p.set_shuffle(), lambda p: p.set_deflate(1))
    file.create_dataset("lzf", data=np.arange(500) % 7, compression="lzf")
    file.create_dataset("lzf_in_vain", data=random.integers(0, 256, 500, "u1"), compression="lzf")
    for code, setting in [("i4", 0), (">i2", 0), ("u1", 8), ("i8", 12), ("f4", 2), (">f8", 3)]:
        values = np.append(noise(50) - (0 if "u" in code else 50), [0] + 40 * [3]).astype(code)
        file.create_dataset(f"scaled_{code}", data=values, chunks=(20,), scaleoffset=setting)
    file.create_dataset("scaled_in_vain", data=np.array([-128, 127, 5], "i1"), scaleoffset=0)


def many_chunks(file):
    file.create_dataset("fixed", data=noise(2500), chunks=(1,))
    file.create_dataset("growing", data=noise(2500), chunks=(1,), maxshape=(None,), compression="gzip")
    file.create_dataset("growing_both_ways", data=noise(90, 90), chunks=(1, 1), maxshape=(None, None))
    for name, most in [("fixed_gaps", 150_000), ("growing_gaps", None)]:
        gaps = file.create_dataset(name, (150_000,), "i2", chunks=(1,), maxshape=(most,), fillvalue=-1)
        for place in [2, 700, 5000, 131_500, 134_500, 149_999]:
            gaps[place] = place % 1000


def links(file):
    file["group/inner/values"] = noise(3)
    file["again"] = file["group/inner"]
    file["absolute"] = h5py.SoftLink("/group/inner/values")
    file["group/relative"] = h5py.SoftLink("./inner")
    file["through"] = h5py.SoftLink("group/relative/values")
    ordered = file.create_group("ordered", track_order=True)
    for number in range(12, 0, -1):
        ordered[f"n{number}"] = number
        ordered.attrs[f"a{number}"] = f"text {number}"
    ordered.attrs["large"] = noise(1000)
    del ordered["n5"]


def many_links(file):
    for number in range(3000):
        file[f"{number:0200}"] = number


def expected(item, path=""):
    found = {path + name: np.asarray(value) for name, value in item.attrs.items()}
    for name, member in item.items() if isinstance(item, h5py.Group) else []:
        if isinstance(member, h5py.Dataset):
            found.update(columns(path + name, np.asarray(member[()]), "/"))
        found.update(expected(member, f"{path}{name}/"))
    return found


def columns(name, values, separator):
    if values.dtype.names is None:
        return {name: np.char.decode(values.astype("S"), "utf8") if values.dtype == object else values}
    parts = [columns(name + separator + field, values[field], "_") for field in values.dtype.names]
    return {key: value for part in parts for key, value in part.items()}


def small_addresses(name):
    properties = h5py.h5p.create(h5py.h5p.FILE_CREATE)
    properties.set_sizes(4, 4)
    properties.set_userblock(512)
    return h5py.File(h5py.h5f.create(name.encode(), fcpl=properties))


for fill in [types, layouts, filters, many_chunks, links, many_links]:
    for version in ["earliest", "latest", "small"]:
        name = f"{fill.__name__}-{version}.h5"
        with small_addresses(name) if version == "small" else h5py.File(name, "w", libver=version) as file:
            fill(file)
            np.savez(name + ".npz", **expected(file))

with h5py.File("every-part.h5", "w", libver="latest") as file:
    file["time"] = np.arange(40) / 100
    for index, most in enumerate([(40, 2), (None, 2), (None, None)]):
        file.create_dataset(f"index{index}", data=noise(40, 2, dtype="u1"), chunks=(6, 2), maxshape=most, scaleoffset=0)
    file.update({f"link{number}": h5py.SoftLink("time") for number in range(6)})
    file.attrs.update({f"note{number}": "text" for number in range(9)})
with h5py.File("unread.h5", "w") as file:
    file.update(time=np.arange(50) / 100, knee=noise(50), complex=noise(50) * 1j)
    file.update(broken=h5py.SoftLink("/nothing"), endless=h5py.SoftLink("/endless"))
    layout = h5py.VirtualLayout((50,), "f8")
    layout[:] = h5py.VirtualSource("other.h5", "knee", (50,))
    file.create_virtual_dataset("virtual", layout)
with h5py.File("latin.h5", "w") as file:
    file["label"] = np.array([b"g\xe5", b"g\xf6"], h5py.string_dtype("ascii"))
with h5py.File("blosc.h5", "w") as file:
    file["time"] = np.arange(50) / 100
    knee = file.create_dataset("knee", (50,), "f8", chunks=(50,), compression=32001, allow_unknown_filter=True)
    knee.id.write_direct_chunk((0,), b"not really packed")
