"""Every reader gets Arrow and compressed text back exactly, and verify reads what they write."""

import json
import subprocess

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq
import pytest

BASES = range(-40000, 40001)
EXPONENTS = {3: pa.int64(), 7: pa.decimal128(38, 0), 21: pa.string()}


def summa(*arguments):
    return subprocess.run(["summa", *map(str, arguments)], check=True, stdout=subprocess.PIPE).stdout


def powers(n, *flags):
    return summa("gen", "power", f"n={n}", f"x={BASES[0]}..{BASES[-1]}", *flags)


def integers(values):
    return [int(value) for value in values]


@pytest.mark.parametrize("n", EXPONENTS)
def test_readers_get_the_values(n, tmp_path):
    stream = powers(n, "--format", "arrow")
    path = tmp_path / "t.arrow"
    powers(n, "-o", path)
    want = [x**n for x in BASES]

    for table in pa.ipc.open_stream(stream).read_all(), pa.ipc.open_file(path).read_all():
        table.validate(full=True)
        assert table.schema.field("value").type == EXPONENTS[n]
        assert table["x"].to_pylist() == list(BASES)
        assert integers(table["value"].to_pylist()) == want
    for frame in pl.read_ipc_stream(stream), pl.read_ipc(path):
        assert integers(frame["value"]) == want
    rows = duckdb.from_arrow(pa.ipc.open_stream(stream)).order("x").fetchall()
    assert integers(row[2] for row in rows) == want


@pytest.mark.parametrize("n", EXPONENTS)
def test_it_is_the_parquet_table(n, tmp_path):
    powers(n, "--with", "log10,digits", "-o", tmp_path / "t.parquet")
    parquet = pq.read_table(tmp_path / "t.parquet")
    table = pa.ipc.open_stream(powers(n, "--with", "log10,digits", "--format", "arrow")).read_all()
    assert table.equals(parquet)
    record = json.loads(parquet.schema.metadata[b"summa"])
    del record["compression"]
    assert json.loads(table.schema.metadata[b"summa"]) == record


def test_a_folder_is_one_table(tmp_path):
    powers(7, "--format", "arrow", "--parts", 3, "-o", tmp_path)
    assert integers(pl.read_ipc(tmp_path / "*.arrow")["value"]) == [x**7 for x in BASES]


@pytest.mark.parametrize("compression", ["uncompressed", "lz4", "zstd"])
@pytest.mark.parametrize("n", EXPONENTS)
def test_verify_reads_what_polars_saves(n, compression, tmp_path):
    frame = pl.read_ipc_stream(powers(n, "--format", "arrow")).reverse().with_columns(pl.col("x").cast(pl.Int32))
    frame.write_ipc(tmp_path / "file", compression=compression)
    frame.write_ipc_stream(tmp_path / "stream", compression=compression)
    verdicts = summa("verify", tmp_path / "file", tmp_path / "stream", "power")
    assert verdicts.count(b"all 80,001 rows are right") == 2

    wrong = pl.when(pl.col("x") == 5).then(pl.col("value").shift(1)).otherwise("value").alias("value")
    frame.with_columns(wrong).write_ipc(tmp_path / "file", compression=compression)
    result = subprocess.run(["summa", "verify", tmp_path / "file", "power"], capture_output=True, check=False)
    assert result.returncode == 1
    assert f"it should be {5**n}".encode() in result.stderr


@pytest.mark.parametrize("name", ["t.csv.gz", "t.csv.zst"])
def test_readers_get_compressed_text(name, tmp_path):
    path = str(tmp_path / name)
    powers(3, "-o", path)
    want = [x**3 for x in BASES]
    assert pyarrow.csv.read_csv(path)["value"].to_pylist() == want
    assert pl.read_csv(path)["value"].to_list() == want
    assert [row[2] for row in duckdb.read_csv(path).fetchall()] == want
    if name.endswith(".gz"):  # pandas needs another package for zstd.
        assert pd.read_csv(path)["value"].tolist() == want
