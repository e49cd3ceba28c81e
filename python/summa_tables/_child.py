"""Finds the summa command, runs it, and turns its failures into exceptions."""

import contextlib
import functools
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import warnings
import weakref
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, Self

STATUS_REFUSED = 2

# A child that is told to stop removes its temporary file well within this time.
STOP_SECONDS = 2

# The child may be about this far ahead of its reader. Less costs many more context switches.
BUFFER_BYTES = 1 << 20

WARNING_PREFIX = "summa: warning: "


class SummaError(RuntimeError):
    """The command failed, was killed, or found a fault in a file. A refusal is a ValueError instead."""


@functools.cache
def binary() -> str:
    """Returns the path of the command that was installed with this package, or else of the one on the PATH."""
    name = "summa.exe" if sys.platform == "win32" else "summa"
    for path in _installed_paths(name):
        if path.is_file():
            return str(path.resolve())
    if found := shutil.which(name):
        return os.path.abspath(found)
    raise FileNotFoundError("the summa command is missing; install summa-tables again")


def _installed_paths(name: str) -> Iterator[Path]:
    import importlib.metadata

    # This is where pip's --target puts commands, and it records another place.
    yield Path(__file__).parents[1] / "bin" / name
    with contextlib.suppress(importlib.metadata.PackageNotFoundError):
        yield from (Path(file.locate()) for file in importlib.metadata.files("summa-tables") or [] if file.name == name)


def _open_channel() -> tuple[IO[bytes], IO[bytes]]:
    """Returns the reading and the writing end of what carries a child's output."""
    if sys.platform == "linux":
        # The two ends of a Linux pipe take turns to copy, but those of a socket copy side by side.
        receiver, sender = socket.socketpair()
        sender.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, BUFFER_BYTES)
        reading, writing = receiver.detach(), sender.detach()
        # A program's default timeout makes new sockets non-blocking.
        os.set_blocking(reading, True)
        os.set_blocking(writing, True)
    else:
        reading, writing = os.pipe()
    return open(reading, "rb"), open(writing, "wb")


class Child:
    """A running command. It ends with its with block, when it is dropped, or when Python ends."""

    def __init__(self, arguments: Sequence[str]) -> None:
        # Unlike a second pipe, a file cannot fill up and block the child.
        self._messages = tempfile.TemporaryFile()  # noqa: SIM115
        self.output, writing_end = _open_channel()
        with writing_end:
            self.process = subprocess.Popen(
                [binary(), *arguments],
                stdin=subprocess.PIPE,
                stdout=writing_end,
                stderr=self._messages,
                # The system closes that pipe however Python ends, and the child then stops.
                env=os.environ | {"SUMMA_END_WITH_STDIN": "1"},
            )
            self._end = weakref.finalize(self, _end, self.process, self.output, self._messages)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Ends the child, if it is still running."""
        self._end()

    def check(self) -> None:
        """Waits for a child whose output has ended, and raises unless it succeeded."""
        self.output.close()
        status = self.process.wait()
        self._messages.seek(0)
        text = self._messages.read().decode(errors="replace").strip()
        if status == 0:
            for line in text.splitlines():
                if line.startswith(WARNING_PREFIX):
                    warnings.warn(line.removeprefix(WARNING_PREFIX), stacklevel=4)
            return
        # Go's runtime also exits with status 2 when it crashes, but without this prefix.
        if status == STATUS_REFUSED and text.startswith("summa: "):
            raise ValueError(text.removeprefix("summa: "))
        ending = f"was killed by signal {-status}" if status < 0 else f"stopped with status {status}"
        raise SummaError(text.removeprefix("summa: ") or f"summa {ending} before it finished")


def _end(process: "subprocess.Popen[bytes]", output: IO[bytes], messages: IO[bytes]) -> None:
    process.terminate()
    try:
        process.wait(STOP_SECONDS)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
    assert process.stdin is not None
    process.stdin.close()
    output.close()
    messages.close()


def run(arguments: Sequence[str]) -> str:
    """Runs the command to its end, and returns what it printed."""
    with Child(arguments) as child:
        printed = child.output.read()
        child.check()
    return printed.decode(errors="replace")
