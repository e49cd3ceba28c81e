"""Every reader gets every value type back exactly, from a file and from a folder."""

import math
import re
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import datafusion
import duckdb
import fastparquet
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

sys.set_int_max_str_digits(0)

M = 2**63 - 1

# Each table's type, arguments and rows. Its axes are n and x, and its last value occurs once.
PROBE = 77
TABLES = {
    "squares": (int, "power n=2 x=0..40000", [(2, x, x**2) for x in range(40001)]),
    # Residues this large need all 64 bits for their differences.
    "residues": (int, f"power n=13 x=1..999 --mod {M}", [(13, x, pow(x, 13, M)) for x in range(1, 1000)]),
    "decimal": (Decimal, "power n=19 x=0..99", [(19, x, x**19) for x in range(100)]),
    "short": (str, "power n=20 x=0..9000", [(20, x, x**20) for x in range(9001)]),
    "long": (str, "power n=3000..3001 x=0..99", [(n, x, x**n) for n in (3000, 3001) for x in range(100)]),
}

# The values of these have both signs, and none occurs twice.
SIGNED_TABLES = {
    "least-int64": (int, "power n=0..63 x=-2 --type int64", [(n, -2, (-2) ** n) for n in range(64)]),
    "widest-decimal": (Decimal, "power n=0..79 x=-3 --type decimal", [(n, -3, (-3) ** n) for n in range(80)]),
    # The difference from the least of these values to the greatest wraps.
    "wrapping": (int, "power n=61..63 x=-2..-2", [(n, -2, (-2) ** n) for n in range(61, 64)]),
    "cubes": (int, "power n=3 x=-20000..20000", [(3, x, x**3) for x in range(-20000, 20001)]),
    "decimal": (Decimal, "power n=19 x=-99..99", [(19, x, x**19) for x in range(-99, 100)]),
    "string": (str, "power n=21 x=-999..99", [(21, x, x**21) for x in range(-999, 100)]),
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


def read_datafusion(path, column=None, value=None):
    # With filters pushed down, it skips through the pages of the other columns.
    config = datafusion.SessionConfig().set("datafusion.execution.parquet.pushdown_filters", "true")
    frame = datafusion.SessionContext(config).read_parquet(path)
    if column:
        literal = pa.scalar(value, type=frame.schema().field(column).type)
        frame = frame.filter(datafusion.col(column) == datafusion.lit(literal))
    # It reads files and row groups in no fixed order.
    return sorted(tuple(row.values()) for row in frame.to_pylist())


@pytest.fixture(params=["pyarrow", "pandas", "polars", "duckdb", "datafusion", "spark"])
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


@pytest.mark.parametrize("layout", ["", "--parts 3 --encoding plain"], ids=["file", "plain-folder"])
@pytest.mark.parametrize("name", SIGNED_TABLES)
def test_signed_values_and_filters(read, name, layout, tmp_path):
    kind, arguments, rows = SIGNED_TABLES[name]
    path = generate(f"{arguments} {layout}", tmp_path / "t.parquet")
    want = [(n, x, kind(value)) for n, x, value in rows]
    assert read(path) == want
    # Wrong statistics would hide the least or the greatest value from a filter.
    for extreme in (min, max):
        row = extreme(want, key=lambda row: int(row[2]))
        assert read(path, "value", row[2]) == [row]
    assert read(path, "x", want[0][1]) == [row for row in want if row[1] == want[0][1]]


def test_a_filter_skips_through_long_pages_of_an_axis(read, tmp_path):
    path = generate("power n=2 x=1..1e6", tmp_path / "t.parquet")
    assert read(path, "value", 25_000_000) == [(2, 5000, 25_000_000)]


# fastparquet reads a DECIMAL as a float, so those tables are written as strings.
@pytest.mark.parametrize("table", [*TABLES.values(), *SIGNED_TABLES.values()], ids=lambda table: table[1])
def test_fastparquet_reads_plain_integers_and_strings(table, tmp_path):
    kind, arguments, rows = table
    if kind is Decimal:
        kind, arguments = str, arguments + " --type string"
    path = generate(f"{arguments} --encoding plain", tmp_path / "t.parquet")
    got = list(fastparquet.ParquetFile(path).to_pandas().itertuples(index=False, name=None))
    assert got == [(n, x, kind(value)) for n, x, value in rows]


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


@pytest.mark.parametrize("page", ["files.md", "big-jobs.md", "../README.md"])
def test_python_in_the_docs(page, spark, tmp_path, monkeypatch):
    text = (Path(__file__).parents[2] / "docs" / page).read_text()
    blocks = re.findall(r"^```python\n(.*?)^```$", text, re.DOTALL | re.MULTILINE)
    assert blocks
    monkeypatch.chdir(tmp_path)
    exec("\n".join(blocks), {"spark": spark, "destination": str(tmp_path / "out")})
