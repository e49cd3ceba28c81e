"""Shows a table's first rows in a notebook."""

import html
import itertools
import threading

from ._arguments import Arguments
from ._child import Child

ROWS = 5

# A preview shows the rows that arrive within this time.
SECONDS = 2

# This many digits are shown at each end of a long value.
END_DIGITS = 20


def first_lines(arguments: Arguments) -> list[list[str]]:
    """Returns the headings and the first rows. It asks for CSV, since choosing a type can take a whole pass."""
    flags = tuple(flag for flag in arguments.flags if not flag.startswith("--type="))
    with Child(Arguments(arguments.command, flags, arguments.words).line("--format=csv", "--workers=1")) as child:
        is_late = threading.Event()

        def give_up() -> None:
            is_late.set()
            child.process.terminate()

        timer = threading.Timer(SECONDS, give_up)
        timer.start()
        try:
            lines = list(itertools.islice(child.output, 1 + ROWS))
            if len(lines) <= ROWS and not is_late.is_set():
                child.check()
        finally:
            timer.cancel()
    return [line.decode().rstrip().split(",") for line in lines if line.endswith(b"\n")]


def as_html(title: str, lines: list[list[str]], rows: int) -> str:
    """Lays out the lines under a title, and says how many rows are not shown."""
    body = "".join(_row("td" if number else "th", cells) for number, cells in enumerate(lines))
    hidden = rows - len(lines[1:])
    note = f"<small>{hidden:,} not shown</small>" if hidden else ""
    return f"<div><code>{html.escape(title)}</code><table>{body}</table>{note}</div>"


def _row(tag: str, cells: list[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{html.escape(_abridge(cell))}</{tag}>" for cell in cells) + "</tr>"


def _abridge(text: str) -> str:
    if len(text) <= 3 * END_DIGITS:
        return text
    return f"{text[:END_DIGITS]}…{text[-END_DIGITS:]} ({len(text.lstrip('-')):,} digits)"
