"""Reads a matrix of floats from NumPy's .npy format, so that NumPy need not be installed."""

import re
import struct

MAGIC = b"\x93NUMPY"


def read_columns(contents: bytes) -> list[list[float]]:
    if not contents.startswith(MAGIC) or len(contents) < 12:
        raise ValueError("it is not a .npy file")

    # After the version comes the header's length, in two bytes in version 1 and in four since.
    header_start = 10 if contents[6] == 1 else 12
    data_start = header_start + int.from_bytes(contents[8:header_start], "little")
    header = contents[header_start:data_start].decode("latin-1")
    kind = re.search(r"'descr': '([<>])f([48])'", header)
    shape = re.search(r"'shape': \((\d+), (\d+)\)", header)
    if not kind or not shape:
        raise ValueError("it holds no matrix of floats")

    rows = int(shape[1])
    columns = int(shape[2])
    if rows == 0 or len(contents) - data_start != rows * columns * int(kind[2]):
        raise ValueError(f"its size does not fit its {rows} rows of {columns} columns")

    values = struct.unpack_from(f"{kind[1]}{rows * columns}{'f' if kind[2] == '4' else 'd'}", contents, data_start)
    if "'fortran_order': True" in header:
        return [list(values[column * rows:(column + 1) * rows]) for column in range(columns)]
    return [list(values[column::columns]) for column in range(columns)]
