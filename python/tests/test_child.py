"""A child that fails never looks like a short table, and none outlives its reader."""

import os
import signal
import socket
import subprocess
import sys
import time

import duckdb
import polars as pl
import pyarrow as pa
import pytest

import summa_tables as summa
from summa_tables import _child, _preview, _table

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


def test_a_default_timeout_for_sockets_does_not_cut_a_stream():
    socket.setdefaulttimeout(1e-6)
    try:
        assert summa.gen("n^2", n=range(10**6)).values() == [n * n for n in range(10**6)]
    finally:
        socket.setdefaulttimeout(None)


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
    # DuckDB may drop the stream on a thread of its own, after the query has returned.
    assert comes_true(lambda: are_ended(children))


@pytest.fixture
def interruptible():
    """A shell starts its background jobs with SIGINT ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def count_on_the_calling_thread(powers):
    with duckdb.connect(config={"threads": 1}) as connection:
        return connection.sql("select count(*) from powers").fetchall()


# Python delivers a signal only to its main thread, and DuckDB may read on any of its own.
MAIN_THREAD_READERS = READERS | {"duckdb": count_on_the_calling_thread}


@pytest.mark.parametrize("reader", MAIN_THREAD_READERS)
def test_an_interrupt_of_python_alone_ends_the_child(reader, interruptible, children, replace_command, tmp_path):
    table = summa.gen("n^2", n=range(_child.BUFFER_BYTES))
    batch = pa.record_batch([pa.repeat(0, len(table))] * 2, schema=table.schema)
    with pa.ipc.new_stream(tmp_path / "one-batch.arrows", table.schema) as stream:
        stream.write_batch(batch)
    # This is more than the channel holds and less than the batch, so the signal comes while the batch is read.
    send_a_part = f"head -c {4 * _child.BUFFER_BYTES} '{tmp_path}/one-batch.arrows'"
    # Python sleeps through a signal that comes just before a read blocks, so it is repeated.
    replace_command(f"{send_a_part}; for attempt in 1 2 3; do kill -INT $PPID; sleep 10 >&-; done")
    with pytest.raises(BaseException, match="^$|nterrupt"):
        MAIN_THREAD_READERS[reader](table)
    assert are_ended(children)
    assert children[-1].returncode == -signal.SIGTERM


def test_ctrl_c_ends_the_child_even_if_python_cannot_react():
    # A terminal and Jupyter signal the whole process group. The idle handler stands for a library's busy thread.
    script = """
import os, signal, summa_tables as summa
signal.signal(signal.SIGINT, lambda *_: None)
reader = summa.gen("n^2", n=range(10**14), mod=1000).batches()
os.killpg(0, signal.SIGINT)
for batch in reader:
    pass
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=60, start_new_session=True, check=False
    )
    assert done.returncode == 1
    assert "SummaError" in done.stderr.splitlines()[-1]


def test_an_interrupt_between_batches_ends_the_child(endless, children, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(_table, "_to_ints", interrupt)
    with pytest.raises(KeyboardInterrupt) as raised:
        endless.values()
    # A notebook keeps the last traceback, and with it the reader.
    assert raised.tb is not None
    assert are_ended(children)


def test_an_interrupt_while_the_schema_is_read_is_not_lost(endless, children, monkeypatch):
    wait = subprocess.Popen.wait

    def wait_and_interrupt(process, timeout=None):
        wait(process, timeout)
        raise KeyboardInterrupt

    monkeypatch.setattr(subprocess.Popen, "wait", wait_and_interrupt)
    with pytest.raises(KeyboardInterrupt):
        _ = endless.schema
    assert are_ended(children)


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
