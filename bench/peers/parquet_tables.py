"""Writes the table of x^2 or x^5 as Parquet, and prints the seconds that it took.

usage: parquet_tables.py FILE duckdb|polars|pyarrow 2|5 LAST

Squares are INT64 under zstd, and fifth powers DECIMAL(38,0), uncompressed. Starting
Python and importing the library are not counted.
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

    x, step = pl.col("x"), 1 << 19
    square = (x * x).cast(pl.Int128)
    value = x * x if n == 2 else (square * square * x).cast(pl.Decimal(38, 0))
    blocks = [pl.LazyFrame().select(x=pl.int_range(at, min(at + step, last + 1))) for at in range(1, last + 1, step)]
    pl.concat(blocks).select(n=pl.lit(n, pl.Int64), x=x, value=value).sink_parquet(
        path,
        compression="zstd" if n == 2 else "uncompressed",
        compression_level=1 if n == 2 else None,
        statistics=False,
    )


def with_pyarrow(path: str, n: int, last: int) -> None:
    import numpy as np
    import pyarrow as pa
    import pyarrow.parquet as pq

    schema = pa.schema(
        pa.field(name, kind, nullable=False)
        for name, kind in [("n", pa.int64()), ("x", pa.int64()), ("value", pa.int64() if n == 2 else pa.decimal128(38))]
    )
    step = 1 << 15
    exponents = np.full(step, n)

    def block(first: int) -> Any:
        x = np.arange(first, min(first + step, last + 1))
        value: Any = x * x
        if n == 5:
            # NumPy has no 128 bits, so multiply in halves of words; x is below 2^25.
            limbs = np.empty((len(x), 2), np.uint64)
            square = value.view(np.uint64)
            low, high = square & np.uint64(0xFFFFFFFF), square >> np.uint64(32)
            fourth = square * square
            fourth_high = high * high + ((2 * low * high + (low * low >> np.uint64(32))) >> np.uint64(32))
            small = x.view(np.uint64)
            carry = (fourth >> np.uint64(32)) * small + ((fourth & np.uint64(0xFFFFFFFF)) * small >> np.uint64(32))
            limbs[:, 0], limbs[:, 1] = fourth * small, fourth_high * small + (carry >> np.uint64(32))
            value = pa.Array.from_buffers(pa.decimal128(38), len(x), [None, pa.py_buffer(limbs)])
        return pa.record_batch([exponents[: len(x)], x, value], schema=schema)

    packed = dict.fromkeys(["n", "x", "value"] if n == 2 else ["n", "x"], "DELTA_BINARY_PACKED")
    settings: dict[str, object] = {"use_dictionary": False, "write_statistics": False, "write_batch_size": step}
    settings |= {"compression": "zstd", "compression_level": 1} if n == 2 else {"compression": "none"}
    # The writer has one thread, so the next block is computed on another.
    with pq.ParquetWriter(path, schema, column_encoding=packed, **settings) as writer, ThreadPoolExecutor(1) as pool:
        coming = pool.submit(block, 1)
        for first in range(1 + step, last + 1, step):
            ready, coming = coming.result(), pool.submit(block, first)
            writer.write_batch(ready)
        writer.write_batch(coming.result())


def main() -> None:
    path, library, n, last = sys.argv[1:]
    for module in ["numpy", "pandas", "pyarrow.parquet"] if library == "pyarrow" else [library]:
        importlib.import_module(module)
    start = time.perf_counter()
    {"duckdb": with_duckdb, "polars": with_polars, "pyarrow": with_pyarrow}[library](path, int(n), int(last))
    print(time.perf_counter() - start)


if __name__ == "__main__":
    main()
