"""A child that fails never looks like a short table, and none outlives its reader."""

import os
import signal
import subprocess
import sys
import threading
import time

import duckdb
import polars as pl
import pyarrow as pa
import pytest

import summa_tables as summa
from summa_tables import _child, _preview

READERS = {
    "polars": pl.DataFrame,
    "pyarrow": pa.table,
    "duckdb": lambda powers: duckdb.sql("select count(*) from powers").fetchall(),
    "values": summa.Table.values,
    "pandas": summa.Table.to_pandas,
}

# An Arrow stream ends with a marker of this length.
END_MARKER_BYTES = 8


@pytest.fixture
def children(monkeypatch):
    """Every process that the test starts."""
    started = []

    class Recorded(subprocess.Popen):
        def __init__(self, *arguments, **keywords):
            super().__init__(*arguments, **keywords)
            started.append(self)

    monkeypatch.setattr(subprocess, "Popen", Recorded)
    return started


@pytest.fixture
def replace_command(tmp_path, monkeypatch):
    """Puts a shell script in the command's place."""

    def replace(script):
        path = tmp_path / "summa"
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
        monkeypatch.setattr(_child, "binary", lambda: str(path))

    return replace


@pytest.fixture
def endless():
    return summa.gen("n^2", n=range(10**14), mod=1000)


def are_ended(children):
    return bool(children) and all(child.returncode is not None for child in children)


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize("cut", ["nothing", "inside a batch", "between batches"])
@pytest.mark.parametrize(
    ("ending", "message"),
    [("echo 'summa: out of luck' >&2; exit 1", "out of luck"), ("kill -KILL $$", "killed by signal 9")],
)
def test_a_stream_that_is_cut_short_raises(reader, cut, ending, message, replace_command, tmp_path):
    table = summa.gen("n^2", n=range(2000))
    summa.gen("n^2", n=range(1000)).write(tmp_path / "half.arrows")
    size = (tmp_path / "half.arrows").stat().st_size
    length = {"nothing": 0, "inside a batch": size // 2, "between batches": size - END_MARKER_BYTES}[cut]
    replace_command(f"head -c {length} '{tmp_path}/half.arrows'; {ending}")
    with pytest.raises(Exception, match=message):
        READERS[reader](table)


def test_rows_are_counted_whatever_the_status(replace_command, tmp_path):
    table = summa.gen("n^2", n=range(2000))
    summa.gen("n^2", n=range(1000)).write(tmp_path / "half.arrows")
    replace_command(f"cat '{tmp_path}/half.arrows'")
    with pytest.raises(summa.SummaError, match="1,000 rows of 2,000"):
        table.values()


@pytest.mark.parametrize("reader", READERS)
def test_a_formula_that_fails_late_raises(reader):
    with pytest.raises(Exception, match="n=300000"):
        READERS[reader](summa.gen("floor(7/(n - 300000))", n=range(400000), type="string"))


def test_a_killed_child_raises_on_every_read(endless, children):
    reader = endless.batches()
    reader.read_next_batch()
    children[0].kill()
    for _ in range(2):
        with pytest.raises(summa.SummaError, match="killed by signal 9"):
            reader.read_all()


@pytest.mark.parametrize("batches", [0, 1])
@pytest.mark.parametrize("open_reader", [summa.Table.batches, pa.RecordBatchReader.from_stream])
def test_dropping_a_reader_ends_the_child(open_reader, batches, endless, children):
    reader = open_reader(endless)
    for _ in range(batches):
        reader.read_next_batch()
    assert children[0].poll() is None
    del reader
    assert are_ended(children)


def test_a_limit_in_duckdb_ends_the_child(endless, children):
    assert duckdb.sql("select value from endless limit 3").fetchall() == [(0,), (1,), (4,)]
    assert are_ended(children)


@pytest.fixture
def interruptible():
    """A shell starts its background jobs with SIGINT ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.parametrize("reader", READERS)
def test_an_interrupt_ends_the_child(reader, interruptible, children, replace_command, tmp_path):
    table = summa.gen("n^2", n=range(2000))
    table.write(tmp_path / "all.arrows")
    assert table.schema.names == ["n", "value"]
    replace_command(f"head -c 9000 '{tmp_path}/all.arrows'; exec sleep 60")
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(BaseException, match="^$|nterrupt"):
        READERS[reader](table)
        time.sleep(1)
    assert are_ended(children)
    assert children[-1].returncode == -signal.SIGTERM


def test_exit_ends_the_child():
    script = (
        "import summa_tables as summa; reader = summa.gen('n', n=range(10**14)).batches(); print(next(reader)[1][0])"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=60, check=True)
    assert (done.stdout, done.stderr) == ("0\n", "")


def test_a_slow_preview_gives_up(endless, children, replace_command, monkeypatch):
    monkeypatch.setattr(_preview, "SECONDS", 0.1)
    replace_command("exec sleep 60")
    assert "100,000,000,000,000 not shown" in endless._repr_html_()
    assert are_ended(children)


def test_the_child_ends_when_python_is_killed(tmp_path):
    script = "import summa_tables as s; s.gen('Sum_{k=1..n} gcd(k,n)', range(1, 10**7)).write('slow.csv')"
    with subprocess.Popen([sys.executable, "-c", script], cwd=tmp_path) as python:
        # The child has a temporary file while it works, and removes that when it stops.
        assert comes_true(lambda: os.listdir(tmp_path))
        python.kill()
    assert comes_true(lambda: not os.listdir(tmp_path))


def comes_true(condition):
    for _ in range(1200):
        if condition():
            return True
        time.sleep(0.05)
    return False
