"""Writes a table of cubes or of short rows as Parquet, and prints the seconds that it took.

usage: parquet_shapes.py FILE cubes|polygonal|binomial LAST

Each is under zstd at level 1, by the library that is fastest for it. Starting Python
and importing the library are not counted.
"""

import os
import sys
import time

import duckdb
import polars as pl

# The axes come from each row's number, since a join of two ranges would lose the order.
SHORT_ROWS = {
    "polygonal": """SELECT s, n, ((s - 2) * n * n - (s - 4) * n) // 2 AS value
                    FROM (SELECT 3 + i // 10 AS s, i % 10 AS n FROM range(10 * ({last} - 2)) AS t(i))""",
    "binomial": """SELECT n, k, CASE k
                        WHEN 0 THEN 1::DECIMAL(38,0) WHEN 1 THEN n WHEN 2 THEN pairs WHEN 3 THEN pairs * (n - 2) // 3
                        ELSE (pairs::HUGEINT * ((n - 2) * (n - 3) // 2) // 6)::DECIMAL(38,0) END AS value
                   FROM (SELECT i // 5 AS n, i % 5 AS k, n * (n - 1) // 2 AS pairs
                         FROM range(5 * ({last} + 1)) AS t(i))""",
}


def short_rows(path: str, name: str, last: int) -> None:
    duckdb.sql(f"SET threads = {len(os.sched_getaffinity(0))}; SET enable_progress_bar = false")
    duckdb.sql(f"""
        COPY ({SHORT_ROWS[name].format(last=last)}) TO '{path}'
        (FORMAT parquet, PARQUET_VERSION V2, DICTIONARY_SIZE_LIMIT 0, COMPRESSION zstd, COMPRESSION_LEVEL 1)
    """)


def cubes(path: str, last: int) -> None:
    step = 1 << 19
    x = pl.col("x")
    value = ((x * x).cast(pl.Int128) * x).cast(pl.Decimal(38, 0))
    blocks = [pl.LazyFrame().select(x=pl.int_range(at, min(at + step, last + 1))) for at in range(1, last + 1, step)]
    table = pl.concat(blocks).select(n=pl.lit(3, pl.Int64), x=x, value=value)
    table.sink_parquet(path, compression="zstd", compression_level=1, statistics=False)


def main() -> None:
    path, name, last = sys.argv[1:]
    start = time.perf_counter()
    if name == "cubes":
        cubes(path, int(last))
    else:
        short_rows(path, name, int(last))
    print(time.perf_counter() - start)


if __name__ == "__main__":
    main()
