"""Tables give exact values to every reader, and arguments reach the command as they were meant."""

import importlib.metadata
import math
import pickle
import re
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import duckdb
import numpy as np
import polars as pl
import pyarrow as pa
import pytest

import summa_tables as summa

READERS = {
    "polars": lambda powers: pl.DataFrame(powers).rows(),
    "pyarrow": lambda powers: [tuple(row.values()) for row in pa.table(powers).to_pylist()],
    "duckdb": lambda powers: duckdb.sql("from powers").fetchall(),
}


@pytest.fixture(autouse=True)
def least_digit_limit():
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(640)
    yield
    assert sys.get_int_max_str_digits() == 640
    sys.set_int_max_str_digits(before)


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize(("n", "kind"), [(3, int), (7, Decimal), (21, str)])
def test_readers_get_every_type_twice(reader, n, kind):
    powers = summa.gen("power", n=n, x=range(-20000, 20000))
    want = [(n, x, kind(x**n)) for x in range(-20000, 20000)]
    for _ in range(2):
        got = READERS[reader](powers)
        assert got == want
        assert type(got[0][2]) is kind


def test_duckdb_needs_quotes_around_a_variable_named_table():
    table = summa.gen("n^2", n=range(4))  # noqa: F841
    assert duckdb.sql('select sum(value) from "table"').fetchall() == [(14,)]


@pytest.mark.parametrize("n", [3, 19, 21, 641, 1281, 9001])
def test_values_and_pandas_are_exact(n):
    table = summa.gen("power", n=n, x=range(-12, 100), with_=["digits"])
    want = [x**n for x in range(-12, 100)]
    assert table.values() == want
    assert {type(value) for value in table.values()} == {int}
    frame = table.to_pandas()
    assert list(frame) == ["n", "x", "value", "digits"]
    assert frame["value"].dtype == (np.int64 if n == 3 else object)
    assert frame["value"].tolist() == want


def test_pandas_shows_and_saves_values_past_the_digit_limit():
    frame = summa.gen("power", n=5000, x=10).to_pandas()
    assert "10000" in repr(frame)
    assert frame.to_csv(index=False).split()[1] == "5000,10,1" + "0" * 5000
    assert pickle.loads(pickle.dumps(frame))["value"][0] == 10**5000


@pytest.mark.parametrize(("formula", "want"), [("-n", [0, -1, -2]), ("-n^2", [0, -1, -4]), ("n*(n + 1)", [0, 2, 6])])
def test_a_formula_is_never_a_flag(formula, want):
    assert summa.gen(formula, n=range(3)).values() == want


def test_axes_and_flags():
    assert summa.gen("A000045", range(8), mod=np.int64(7)).values() == [0, 1, 1, 2, 3, 5, 1, 6]
    assert summa.gen("n^3", "-2..1", mod=None).values() == [-8, -1, 0, 1]
    assert summa.gen("binomial", n=range(3), k="0..n").values() == [1, 1, 1, 1, 2, 1]
    assert summa.gen("n", n=range(3), type="string").schema.field("value").type == pa.string()
    assert len(summa.gen("power", n=2, x="0..1e9", max_digits=2)) == 10
    assert [x for part in (1, 2, 3) for x in summa.gen("n", n=range(99), parts=3, part=part).values()] == [*range(99)]


def test_sum_and_process(tmp_path, monkeypatch):
    assert summa.sum(n=range(6), upper="i+1").values() == [1, 1, 2, 5, 14, 42]
    assert summa.sum(n=1, x=3, upper="i", term=-2).values() == [-8]
    assert summa.process(m=range(1, 9), blocks="m", struck=False).values() == [math.factorial(m) for m in range(1, 9)]
    assert summa.process(m=1, blocks=2, struck=True).schema.names == ["m", "k", "value"]
    monkeypatch.chdir(tmp_path)
    Path("stream.txt").write_text("".join(f"{t}\n" for t in range(1, 10)))
    cubes = summa.process(m=range(1, 4), blocks=3, input=Path("stream.txt"))
    monkeypatch.chdir("..")
    assert cubes.values() == [1, 8, 27]


@pytest.mark.parametrize(
    ("keywords", "error", "message"),
    [
        ({"n": -1}, ValueError, "defined for n"),
        ({"n": 1, "modulus": 7}, ValueError, "no axis"),
        ({"n": "1; touch ran"}, ValueError, "not a number"),
        ({"n": range(0, 9, 2)}, ValueError, "step"),
        ({"n": range(0)}, ValueError, "empty"),
        ({"n": 1, "mod": 0}, ValueError, "too small"),
        ({"n": 1, "output": "a.csv"}, ValueError, "write"),
        ({"n": 1e6}, TypeError, "float"),
        ({"n": True}, TypeError, "bool"),
        ({"n": 1, "quiet": True}, TypeError, "no option quiet"),
        ({"n": np.arange(3)}, TypeError, "a range or a string"),
        ({"n": 1, "parts": 3}, ValueError, "needs part"),
    ],
)
def test_refusals(keywords, error, message):
    with pytest.raises(error, match=message):
        summa.gen("catalan", **keywords)


def test_a_huge_table_is_shown_without_computing_it():
    table = summa.gen("power", n=100, x=range(10**14))
    assert repr(table) == "<summa gen power n=100 x=0..99999999999999: 100,000,000,000,000 rows>"
    page = table._repr_html_()
    assert f"<td>{2**100}</td>" in page and "(61 digits)" in page and "99,999,999,999,995 not shown" in page
    assert "<td>7</td>" in summa.gen("n", n=7, type="decimal")._repr_html_()


def test_write_verify_and_inspect(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cubes = summa.gen("power", n=3, x=range(100))
    cubes.write("-cubes.parquet", compression="none")
    cubes.write(tmp_path / "folder", parts=3)
    assert summa.verify("-cubes.parquet").rows == summa.verify("folder").rows == summa.inspect("folder")["rows"] == 100
    Path("wrong.txt").write_text("0 0\n1 1\n2 9\n")
    with pytest.raises(summa.SummaError, match="8"):
        summa.verify("wrong.txt", "power", n=3)
    with pytest.raises(ValueError, match="wrong.txt"):
        summa.verify("wrong.txt")
    Path("n").write_text("0 0\n1 1\n")
    assert summa.verify("n", definition="n").rows == summa.verify("n", "A001477").rows == 2
    with pytest.raises(TypeError, match="no option mod"):
        cubes.write("cubes.csv", mod=5)
    with pytest.warns(UserWarning, match="A000045"):
        summa.gen("catalan", n=range(9)).write("b000045.txt")


def test_the_wheel_carries_its_types_and_its_command():
    assert "py.typed" in [file.name for file in importlib.metadata.files("summa-tables")]
    script = "import summa_tables as summa; print(summa.gen('n^2', n=9).values())"
    assert subprocess.check_output(["/usr/bin/env", "PATH=", sys.executable, "-c", script], text=True) == "[81]\n"


def test_python_in_the_docs(tmp_path, monkeypatch):
    text = (Path(__file__).parents[2] / "docs" / "python.md").read_text()
    blocks = re.findall(r"^```python\n(.*?)^```$", text, re.DOTALL | re.MULTILINE)
    assert blocks
    monkeypatch.chdir(tmp_path)
    exec("\n".join(blocks), {})
