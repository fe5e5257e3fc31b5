"""Writes the parquet folder: one simulated table as Arrow, Polars and DuckDB store it, and its values as expected.npz.

Debian has none of the three, so the files are kept. Run it with a Python that has them, such as conda-forge's.
"""

import decimal
import os
from pathlib import Path

import duckdb
import numpy as np
import polars
import pyarrow as pa
import pyarrow.parquet as pq

folder = Path(__file__).with_name("parquet")
folder.mkdir(exist_ok=True)
os.chdir(folder)

row = np.arange(140)
gaps = row % 11 == 3
wave = row * 37 % 101
words = np.array(["walk", "stairs_up", "stairs_down", "Stra\u00dfe", "Stra\u00dfen"])[row // 9 % 5]
triples = wave[:, None] + [0.0, 0.25, 0.5]
written = {
    "stamp": (pa.array(1_700_000_000 * 10**9 + row * 250_000_000, pa.timestamp("ns")), 1_700_000_000 + row / 4),
    "elapsed": (pa.array(row * 250_000, pa.duration("us")), row / 4),
    "clock": (pa.array((row * 250).astype("i4"), pa.time32("ms")), row / 4),
    "day": (pa.array(row.astype("i4"), pa.date32()), row * 86_400),
    "contact": (pa.array(wave > 40, mask=gaps), np.where(gaps, np.nan, wave > 40)),
    "small": (pa.array(wave - 50, pa.int8()), wave - 50),
    "unsigned": (pa.array(wave + 4_000_000_000, pa.uint32()), wave + 4_000_000_000),
    "large": (pa.array((wave - 50) << 56), (wave - 50) << 56),
    "single": (pa.array(wave / 4, pa.float32()), wave / 4),
    "double": (pa.array(wave / 7, mask=gaps), np.where(gaps, np.nan, wave / 7)),
    "nothing": (pa.nulls(len(row), pa.float64()), row * np.nan),
    "decimal": (pa.array([decimal.Decimal(int(n) - 50) / 4 for n in wave], pa.decimal128(12, 2)), (wave - 50) / 4),
    "label": (pa.array(words, mask=gaps), np.where(gaps, "", words)),
    "category": (pa.array(words).dictionary_encode(), words),
    "acc": (pa.array(list(triples)), triples),
}
table = pa.table({name: stored for name, (stored, _) in written.items()})
halves = table.set_column(table.column_names.index("single"), "single", pa.array((wave / 4).astype("f2")))
np.savez_compressed("expected.npz", **{name: values for name, (_, values) in written.items()})

encodings = {
    **dict.fromkeys(["stamp", "small", "unsigned", "large"], "DELTA_BINARY_PACKED"),
    **dict.fromkeys(["clock", "single", "double"], "BYTE_STREAM_SPLIT"),
    **dict.fromkeys(["label", "decimal"], "DELTA_BYTE_ARRAY"),
    "category": "DELTA_LENGTH_BYTE_ARRAY",
}
short_pages = {"data_page_size": 100, "write_batch_size": 40, "dictionary_pagesize_limit": 200, "row_group_size": 90}
pq.write_table(table, "arrow.parquet")
pq.write_table(table, "encodings.parquet", compression="none", use_dictionary=False, column_encoding=encodings)
pq.write_table(halves, "new-pages.parquet", compression="gzip", data_page_version="2.0")
pq.write_table(table, "short-pages.parquet", compression="lz4", write_page_checksum=True, **short_pages)
pq.write_table(table, "old-times.parquet", compression="brotli", use_deprecated_int96_timestamps=True)
polars.from_arrow(table).write_parquet("polars.parquet")
duckdb.from_arrow(table).create_view("samples")
duckdb.sql("copy samples to 'duckdb.parquet' (parquet_version v2)")
