"""Every reader gets every value type back exactly, from a file and from a folder."""

import math
import re
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import duckdb
import pandas as pd
import polars as pl
import pyarrow.parquet as pq
import pytest

sys.set_int_max_str_digits(0)

M = 2**63 - 1

# Each table's type, arguments and rows. Its last axis is x, and its value of
# x = PROBE occurs once.
PROBE = 77
TABLES = {
    "squares": (int, "power n=2 x=0..40000", [(2, x, x**2) for x in range(40001)]),
    # Residues this large need all 64 bits for their differences.
    "residues": (int, f"power n=13 x=1..999 --mod {M}", [(13, x, pow(x, 13, M)) for x in range(1, 1000)]),
    "decimal": (Decimal, "power n=19 x=0..99", [(19, x, x**19) for x in range(100)]),
    "short": (str, "power n=20 x=0..9000", [(20, x, x**20) for x in range(9001)]),
    "long": (str, "power n=3000..3001 x=0..99", [(n, x, x**n) for n in (3000, 3001) for x in range(100)]),
}


def generate(arguments, path):
    subprocess.run(["summa", "gen", *arguments.split(), "-o", path], check=True)
    return str(path)


def read_pyarrow(path, column=None, value=None):
    filters = [(column, "==", value)] if column else None
    return [tuple(row.values()) for row in pq.read_table(path, filters=filters).to_pylist()]


def read_pandas(path, column=None, value=None):
    filters = [(column, "==", value)] if column else None
    return list(pd.read_parquet(path, filters=filters).itertuples(index=False, name=None))


def read_polars(path, column=None, value=None):
    frame = pl.scan_parquet(path)
    if column:
        frame = frame.filter(pl.col(column) == pl.lit(value, dtype=frame.collect_schema()[column]))
    return frame.collect().rows()


def read_duckdb(path, column=None, value=None):
    pattern = path if Path(path).is_file() else f"{path}/*.parquet"
    if not column:
        return duckdb.execute("FROM read_parquet(?)", [pattern]).fetchall()
    return duckdb.execute(f"FROM read_parquet(?) WHERE {column} = ?", [pattern, value]).fetchall()


@pytest.fixture(params=["pyarrow", "pandas", "polars", "duckdb", "spark"])
def read(request):
    if request.param != "spark":
        return globals()["read_" + request.param]

    def read_spark(path, column=None, value=None):
        frame = request.getfixturevalue("spark").read.parquet(path)
        # Spark reads a folder's files in no fixed order.
        return sorted(tuple(row) for row in (frame.where(frame[column] == value) if column else frame).collect())

    return read_spark


@pytest.mark.parametrize("layout", ["", "--parts 3 --compression snappy"], ids=["file", "folder"])
@pytest.mark.parametrize("name", TABLES)
def test_values_and_filters(read, name, layout, tmp_path):
    kind, arguments, rows = TABLES[name]
    path = generate(f"{arguments} {layout}", tmp_path / "t.parquet")
    want = [(n, x, kind(value)) for n, x, value in rows]
    got = read(path)
    assert got == want
    assert isinstance(got[-1][2], kind)
    assert read(path, "x", PROBE) == [row for row in want if row[1] == PROBE]
    assert read(path, "value", want[-1][2]) == [want[-1]]


def test_uncompressed_with_extra_columns(read, tmp_path):
    path = generate("fibonacci n=0..300 --with digits,log10 --compression none", tmp_path / "t.parquet")
    a, b = 0, 1
    for n, (index, value, digits, log10) in enumerate(rows := read(path)):
        assert (index, value, digits) == (n, str(a), len(str(a)))
        assert log10 == pytest.approx(math.log10(a) if a else -math.inf, rel=1e-14)
        a, b = b, a + b
    assert len(rows) == 301
    assert [row[0] for row in read(path, "log10", 0.0)] == [1, 2]


def test_filters_across_row_groups(read, tmp_path):
    path = generate("power n=2 x=1..6e6", tmp_path / "t.parquet")
    metadata = pq.read_metadata(path)
    edge = metadata.row_group(0).num_rows
    assert metadata.num_row_groups > 1
    assert read(path, "x", edge) == [(2, edge, edge**2)]
    assert read(path, "value", (edge + 1) ** 2) == [(2, edge + 1, (edge + 1) ** 2)]


def test_empty_parts_and_the_longest_value(read, tmp_path):
    path = generate("power n=9999999 x=10 --parts 2", tmp_path / "parts")
    assert read(path) == [(9999999, 10, "1" + "0" * 9999999)]


@pytest.mark.parametrize("page", ["files.md", "big-jobs.md"])
def test_python_in_the_docs(page, spark, tmp_path, monkeypatch):
    text = (Path(__file__).parents[2] / "docs" / page).read_text()
    blocks = re.findall(r"^```python\n(.*?)^```$", text, re.DOTALL | re.MULTILINE)
    assert blocks
    monkeypatch.chdir(tmp_path)
    exec("\n".join(blocks), {"spark": spark, "destination": str(tmp_path / "out")})
