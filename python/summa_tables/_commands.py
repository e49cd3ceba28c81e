"""One function for each of summa's commands."""

import json
import os
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from ._arguments import COMPUTE_FLAGS, WRITE_FLAGS, Option, Path, Range, build, flag_name
from ._child import run
from ._table import Table

TABLE_FLAGS = {"mod", "with", "max-digits"} | COMPUTE_FLAGS
SUM_FLAGS = {"upper", "lower", "first", "term"}
PROCESS_FLAGS = {"blocks", "start", "input", "column", "struck", "inverse"}
VERIFY_FLAGS = {"mod", "column", "shift", "oeis", "workers", "input-column"} | SUM_FLAGS | PROCESS_FLAGS

# A family or an OEIS id.
NAME = re.compile(r"[A-Za-z]{2,}(-[A-Za-z]{2,})?\d?|[Aa]\d+")


def gen(definition: str, /, *ranges: Range, **axes_and_flags: Option) -> Table:
    """Returns the table of a formula, a family or an OEIS id.

        gen("binomial", n=range(100), k="0..n", mod=7)
        gen("a(n) = 2*a(n-1) + 1, a(0) = 0", range(1000), with_="log10")

    An axis is an int, a range, or a string as on the command line. Its name may be left out where
    only one is left to give. The flags are mod, with_, type, max_digits, scheme, cpu, workers,
    max_memory, parts and part. What summa refuses raises a ValueError with its message.
    """
    if not isinstance(definition, str):
        raise TypeError("gen needs a formula or a family first, as in gen('n^2', n=range(10))")
    return _table("gen", [definition], ranges, axes_and_flags, ())


def sum(*ranges: Range, **axes_and_flags: Option) -> Table:
    """Returns the table of a nested sum, as in sum(n=range(30), upper="i+1").

    The flags are upper, lower, first and term, and those of gen.
    """
    return _table("sum", [], ranges, axes_and_flags, SUM_FLAGS)


def process(*ranges: Range, **axes_and_flags: Option) -> Table:
    """Returns the table of Moessner's process, as in process(m=range(1, 21), blocks="m").

    The flags are blocks, start, input, column, struck and inverse, and those of gen.
    """
    return _table("process", [], ranges, axes_and_flags, PROCESS_FLAGS)


def _table(
    command: str, words: list[str], ranges: tuple[Range, ...], keywords: Mapping[str, Option], flags: Collection[str]
) -> Table:
    for keyword in keywords:
        if flag_name(keyword) in {"output", *WRITE_FLAGS}:
            raise ValueError(f"{keyword} applies only to a file; use the table's write(path, ...)")
    if keywords.get("parts") is not None and keywords.get("part") is None:
        raise ValueError("parts needs part, to say which one; for a folder of all, use write(path, parts=N)")
    return Table(build(command, words, ranges, keywords, {*TABLE_FLAGS, *flags}))


@dataclass(frozen=True)
class Verdict:
    """What verify found in a file or a folder that is right."""

    rows: int
    """How many rows were checked."""
    column: str | None
    """The column that was checked, where the file had a choice."""
    start: str | None
    """The first row's point, such as "n=0", where neither the file nor the definition gave it."""


def verify(path: Path, definition: str | None = None, *ranges: Range, **axes_and_flags: Option) -> Verdict:
    """Checks every row of a file or a folder, by arithmetic that shares no code with what wrote it.

        verify("powers.parquet")
        verify("cubes.csv", "power", n=3)
        verify("catalan.csv", "sum", upper="i+1")

    A fault raises a SummaError that gives the right value. A file that cannot be checked raises a
    ValueError. The flags are mod, column, shift, oeis, workers and input_column, and those that
    define a sum or a process.
    """
    words = [os.fsdecode(path)]
    if definition is not None:
        # The command takes an argument for a second path if that exists. A formula ignores the space.
        words.append(definition if NAME.fullmatch(definition) else definition + " ")
    report = json.loads(run(build("verify", words, ranges, axes_and_flags, VERIFY_FLAGS).line("--json")))
    return Verdict(report["rows"], report.get("column"), report.get("start"))


def inspect(path: Path) -> dict[str, Any]:
    """Returns what a file or a folder records about its table, as `summa inspect --json` prints it."""
    return dict(json.loads(run(["inspect", "--json", "--", os.fsdecode(path)])))
