"""Writes the table of x^2 or x^5 as Parquet, and prints the seconds that it took.

usage: parquet_tables.py FILE duckdb|polars|pyarrow 2|5 LAST

Squares are INT64 under zstd, and fifth powers DECIMAL(38,0), uncompressed. Starting
Python and importing the library are not counted. Each library's settings, such as its
rows in a step or a row group, are chosen for speed.
"""

import importlib
import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from typing import Any


def with_duckdb(path: str, n: int, last: int) -> None:
    import duckdb

    value = "x * x" if n == 2 else "(x * x)::DECIMAL(19,0) * (x * x)::DECIMAL(19,0) * x"
    codec = "zstd, COMPRESSION_LEVEL 1" if n == 2 else "uncompressed"
    duckdb.sql(f"SET threads = {len(os.sched_getaffinity(0))}; SET enable_progress_bar = false")
    duckdb.sql(f"""
        COPY (SELECT {n}::BIGINT AS n, x, {value} AS value FROM range(1, {last + 1}) AS t(x)) TO '{path}'
        (FORMAT parquet, PARQUET_VERSION V2, DICTIONARY_SIZE_LIMIT 0, ROW_GROUP_SIZE {32768 if n == 2 else 122880},
         COMPRESSION {codec})
    """)


def with_polars(path: str, n: int, last: int) -> None:
    import polars as pl

    step = 1 << 19
    x = pl.col("x")
    square = (x * x).cast(pl.Int128)
    value = x * x if n == 2 else (square * square * x).cast(pl.Decimal(38, 0))
    blocks = [pl.LazyFrame().select(x=pl.int_range(at, min(at + step, last + 1))) for at in range(1, last + 1, step)]
    pl.concat(blocks).select(n=pl.lit(n, pl.Int64), x=x, value=value).sink_parquet(
        path,
        compression="zstd" if n == 2 else "uncompressed",
        compression_level=1 if n == 2 else None,
        statistics=False,
    )


def fifth_powers(x: Any) -> Any:
    """Returns the low and the high word of each x^5, for x below 2^25.

    NumPy's products wrap at 64 bits, which gives the low words. The high ones come from
    products of half words.
    """
    import numpy as np

    half = np.uint64(32)
    low_half = np.uint64(0xFFFFFFFF)
    x = x.view(np.uint64)
    square = x * x
    low = square & low_half
    high = square >> half
    fourth_low = square * square
    fourth_high = high * high + ((2 * low * high + (low * low >> half)) >> half)
    middle = (fourth_low >> half) * x + ((fourth_low & low_half) * x >> half)
    words = np.empty((len(x), 2), np.uint64)
    words[:, 0] = fourth_low * x
    words[:, 1] = fourth_high * x + (middle >> half)
    return words


def with_pyarrow(path: str, n: int, last: int) -> None:
    import numpy as np
    import pyarrow as pa
    import pyarrow.parquet as pq

    value_type = pa.int64() if n == 2 else pa.decimal128(38)
    columns = [("n", pa.int64()), ("x", pa.int64()), ("value", value_type)]
    schema = pa.schema(pa.field(name, kind, nullable=False) for name, kind in columns)
    step = 1 << 15
    exponents = np.full(step, n)

    def block(first: int) -> Any:
        x = np.arange(first, min(first + step, last + 1))
        value = x * x if n == 2 else pa.Array.from_buffers(value_type, len(x), [None, pa.py_buffer(fifth_powers(x))])
        return pa.record_batch([exponents[: len(x)], x, value], schema=schema)

    packed = dict.fromkeys(["n", "x", "value"] if n == 2 else ["n", "x"], "DELTA_BINARY_PACKED")
    settings: dict[str, object] = {"use_dictionary": False, "write_statistics": False, "write_batch_size": step}
    settings |= {"compression": "zstd", "compression_level": 1} if n == 2 else {"compression": "none"}
    # The writer has one thread, so the next block is computed on another.
    with pq.ParquetWriter(path, schema, column_encoding=packed, **settings) as writer, ThreadPoolExecutor(1) as pool:
        coming = pool.submit(block, 1)
        for first in range(1 + step, last + 1, step):
            ready = coming.result()
            coming = pool.submit(block, first)
            writer.write_batch(ready)
        writer.write_batch(coming.result())


def main() -> None:
    path, library, n, last = sys.argv[1:]
    write = {"duckdb": with_duckdb, "polars": with_polars, "pyarrow": with_pyarrow}[library]
    # Importing these now keeps them out of the time. pyarrow imports pandas when it is first used.
    modules = ["numpy", "pandas", "pyarrow.parquet"] if library == "pyarrow" else [library]
    for module in modules:
        importlib.import_module(module)
    start = time.perf_counter()
    write(path, int(n), int(last))
    print(time.perf_counter() - start)


if __name__ == "__main__":
    main()
