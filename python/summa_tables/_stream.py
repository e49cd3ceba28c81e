"""Reads a child's Arrow stream, so that a stream that is cut short always raises."""

from collections.abc import Iterator

import pyarrow as pa

from ._child import Child, SummaError


def open_reader(child: Child, rows: int) -> pa.RecordBatchReader:
    """Returns a reader of the child's rows. The reader keeps the child alive, and ends it on any failure."""
    try:
        try:
            source = pa.ipc.open_stream(child.output)
        except (pa.ArrowInvalid, OSError):
            child.check()
            raise
    except BaseException:
        child.close()
        raise
    return pa.RecordBatchReader.from_batches(source.schema, _Batches(child, source, rows))


class _Batches(Iterator[pa.RecordBatch]):
    """The batches of one child. Unlike a generator, it raises again if it is read after a failure."""

    def __init__(self, child: Child, source: pa.RecordBatchReader, rows: int) -> None:
        self._batches = _checked_batches(child, source, rows)
        self._failure: str | None = None

    def __next__(self) -> pa.RecordBatch:
        if self._failure is not None:
            raise SummaError(self._failure)
        try:
            return next(self._batches)
        except StopIteration:
            raise
        except BaseException as error:
            self._failure = str(error) or "the reading was interrupted; read the table again"
            raise


def _checked_batches(child: Child, source: pa.RecordBatchReader, rows: int) -> Iterator[pa.RecordBatch]:
    received = 0
    with child:
        try:
            for batch in source:
                received += batch.num_rows
                yield batch
        except (pa.ArrowInvalid, OSError):
            child.check()
            raise
        # pyarrow takes a stream that stops between two batches for a whole one.
        child.check()
    # A program that ignores SIGCHLD sees status 0 from every child.
    if received != rows:
        raise SummaError(f"summa sent {received:,} rows of {rows:,}; read the table again")
