"""The lazy table. pyarrow and pandas are imported only when they are needed, since that is slow."""

import contextlib
import functools
import os
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from . import _integers, _preview
from ._arguments import COMPUTE_FLAGS, WRITE_FLAGS, Arguments, Option, Path, flag_name, format_flags
from ._child import Child, run

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa

# A repr shows at most this many characters of the definition.
REPR_CHARACTERS = 120


class Table:
    """A table that is computed afresh each time it is read. gen, sum and process make one.

    polars.DataFrame, pyarrow.table and DuckDB take it as it is. The columns are the axes, then
    value, then any that with_ adds. The values have the narrowest of int64, decimal128(38, 0)
    and string that holds them all.
    """

    def __init__(self, arguments: Arguments) -> None:
        self._arguments = arguments
        report = run(arguments.line("--format=arrow", "--dry-run"))
        facts = dict(line.split(maxsplit=1) for line in report.splitlines())
        self._rows = int(facts["rows"])

    def __len__(self) -> int:
        """Returns the number of rows, without computing them."""
        return self._rows

    def __repr__(self) -> str:
        definition = " ".join([self._arguments.command, *self._arguments.words, *self._arguments.flags])
        definition = " ".join(definition.split())
        if len(definition) > REPR_CHARACTERS:
            definition = definition[:REPR_CHARACTERS] + "…"
        return f"<summa {definition}: {self._rows:,} {'row' if self._rows == 1 else 'rows'}>"

    def _repr_html_(self) -> str:
        return _preview.as_html(repr(self), _preview.first_lines(self._arguments), self._rows)

    @functools.cached_property
    def schema(self) -> "pa.Schema":
        """The columns' names and Arrow types."""
        with self._reading() as reader:
            return reader.schema

    def batches(self) -> "pa.RecordBatchReader":
        """Starts computing, and returns the rows in order, in bounded memory. Dropping the reader stops the work."""
        from ._stream import open_reader

        return open_reader(self._start(), self._rows)

    def _start(self) -> Child:
        return Child(self._arguments.line("--format=arrow"))

    @contextlib.contextmanager
    def _reading(self) -> Iterator["pa.RecordBatchReader"]:
        """Gives a reader whose child ends with the with block.

        Dropping the reader would not do. A kept traceback keeps it alive, and Python discards
        a KeyboardInterrupt that is raised while an object is being dropped.
        """
        from ._stream import open_reader

        with self._start() as child:
            yield open_reader(child, self._rows)

    def __arrow_c_schema__(self) -> object:
        """Exports the schema, by Arrow's PyCapsule interface."""
        return self.schema.__arrow_c_schema__()

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        """Exports a new stream of all the rows, by Arrow's PyCapsule interface."""
        return self.batches().__arrow_c_stream__(requested_schema)

    def values(self) -> list[int]:
        """Returns the value of each row as an exact int, however many digits it has."""
        with self._reading() as reader:
            return [value for batch in reader for value in _to_ints(batch["value"], _integers.parse)]

    def to_pandas(self) -> "pd.DataFrame":
        """Returns a frame whose values are int64 if that is their type, and otherwise Python ints."""
        import pandas as pd
        import pyarrow as pa

        with self._reading() as reader:
            table = reader.read_all()
        if pa.types.is_int64(table["value"].type):
            return table.to_pandas()
        values = [value for chunk in table["value"].chunks for value in _to_ints(chunk, _integers.parse_printable)]
        frame = table.drop_columns("value").to_pandas()
        frame.insert(table.column_names.index("value"), "value", pd.Series(values, dtype=object))
        return frame

    def write(self, path: Path, **flags: Option) -> None:
        """Writes a file in the format that its extension names, or with parts=N a folder.

        The flags are the command's, such as format, compression, encoding, parts and overwrite.
        """
        for keyword in flags:
            if flag_name(keyword) not in WRITE_FLAGS | COMPUTE_FLAGS:
                raise TypeError(f"write has no option {keyword}; it has {', '.join(sorted(WRITE_FLAGS))} and parts")
        # To the command, these two names mean standard output.
        if os.fsdecode(path) in ("", "-"):
            raise ValueError("write needs the path of a file or a folder, such as 'table.parquet'")
        run(self._arguments.line(*format_flags(flags), f"--output={os.fsdecode(path)}"))


def _to_ints(column: "pa.Array", parse: Callable[[str], int]) -> list[int]:
    import pyarrow as pa

    if pa.types.is_int64(column.type):
        return list(column.to_pylist())
    return [parse(text) for text in column.cast(pa.large_string()).to_pylist()]
