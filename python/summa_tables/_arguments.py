"""Turns Python's values into the command's arguments."""

import contextlib
import operator
import os
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import SupportsIndex, TypeAlias

Path: TypeAlias = str | os.PathLike[str]
Range: TypeAlias = SupportsIndex | range | str
Option: TypeAlias = Range | Path | Sequence[str] | None

# These flags say how a table is computed, and may be given when it is made or when it is written.
COMPUTE_FLAGS = {"type", "scheme", "cpu", "workers", "max-memory", "parts", "part"}
WRITE_FLAGS = {"format", "compression", "encoding", "no-header", "overwrite", "sync"}
SWITCHES = {"struck", "inverse", "oeis", "overwrite", "sync", "no-header"}


@dataclass(frozen=True)
class Arguments:
    """A command with its flags, and the words that are not flags: a formula, ranges or a path."""

    command: str
    flags: tuple[str, ...]
    words: tuple[str, ...]

    def line(self, *more_flags: str) -> list[str]:
        """Returns the whole list. After "--", a word that starts with a minus sign is not a flag."""
        return [self.command, *self.flags, *more_flags, "--", *self.words]


def build(
    command: str, words: Iterable[str], ranges: Iterable[Range], keywords: Mapping[str, Option], known: Collection[str]
) -> Arguments:
    """Takes a keyword for a flag if it is known as one, and otherwise for an axis."""
    flags = {name: value for name, value in keywords.items() if flag_name(name) in known}
    for name, value in keywords.items():
        if name not in flags and isinstance(value, bool):
            raise TypeError(f"there is no option {name}, and an axis cannot be a bool")
    named = [f"{name}={_range(name, value)}" for name, value in keywords.items() if name not in flags]
    unnamed = [_range("an axis", value) for value in ranges]
    return Arguments(command, format_flags(flags), (*words, *unnamed, *named))


def flag_name(keyword: str) -> str:
    """Returns max-digits for max_digits, and with for with_."""
    return keyword.rstrip("_").replace("_", "-")


def format_flags(keywords: Mapping[str, Option]) -> tuple[str, ...]:
    """Returns one argument for each flag, leaving out those that are None or empty and switches that are off."""
    flags = []
    for keyword, value in keywords.items():
        name = flag_name(keyword)
        is_empty_list = isinstance(value, list | tuple) and not value
        if value is None or is_empty_list or (name in SWITCHES and value is False):
            continue
        flags.append(f"--{name}" if name in SWITCHES and value is True else f"--{name}={_flag_value(name, value)}")
    return tuple(flags)


def _flag_value(name: str, value: Option) -> str:
    if name == "input":
        if not isinstance(value, str | os.PathLike) or value == "-":
            raise ValueError("input must be the path of a file; save the stream to one")
        # A table may be read after the working folder has changed.
        return os.path.abspath(value)
    if name == "with" and isinstance(value, list | tuple):
        return ",".join(value)
    return _range(name, value)


def _range(name: str, value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, range):
        if value.step != 1:
            raise ValueError(f"{name} has the step {value.step}; a range counts up by 1, so put the step in a formula")
        if not value:
            raise ValueError(f"{name} is the empty {value}; give it at least one value")
        return f"{value.start}..{value.stop - 1}"
    # A float is refused even if it is whole, since it may have been rounded already.
    if isinstance(value, SupportsIndex) and not isinstance(value, bool):
        # A NumPy array has the method, and raises.
        with contextlib.suppress(TypeError):
            return str(operator.index(value))
    raise TypeError(f"{name} must be an int, a range or a string such as '1..1e6', not {type(value).__name__}")
