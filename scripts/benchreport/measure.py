"""Runs whole processes in turn, and compares their times and their outputs."""

import hashlib
import os
import statistics
import subprocess
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import duckdb
import pyarrow.parquet

# On the checkout's disk, since a temporary folder may be in memory.
SCRATCH = Path(".cache/report").resolve()
# The report is for a machine of two cores.
ALL_CORES = 2


@dataclass(frozen=True)
class Command:
    """A process that writes one file, on so many cores."""

    words: Sequence[str]
    file: str
    cores: int = 1
    environment: Mapping[str, str] = field(default_factory=dict)
    # Python's peers print their own time, which leaves out starting and importing.
    times_itself: bool = False
    to_stdout: bool = False
    # A Parquet file is then compared with one that holds only its values, in 32 bits each.
    as_raw_words: bool = False


@dataclass
class Result:
    """The time of each run of a command, its peak memory, and the size and digest of its file."""

    seconds: list[float] = field(default_factory=list)
    mebibytes: float = 0
    size: int = 0
    digest: str = ""

    @property
    def median(self) -> float:
        return statistics.median(self.seconds)


def warm_memory(size: int) -> None:
    """Writes and deletes so many bytes, so that the next process gets memory that is ready.

    A virtual machine gives idle memory back to its host within seconds. Taking it again costs
    several times what the write does, and would fall on whichever contender follows a slow one.
    """
    path = SCRATCH / "warm"
    block = bytes(1 << 20)
    with path.open("wb", buffering=0) as file:
        for _ in range(size // len(block)):
            file.write(block)
    path.unlink()


def run(command: Command, result: Result, digest: bool = False, keep: bool = False) -> Result:
    """Adds one run to a result, and deletes its file unless asked to keep it. The file is not synced.

    Only a first run is on cold memory, since the size of its file is not yet known.
    """
    SCRATCH.mkdir(parents=True, exist_ok=True)
    cores = ",".join(map(str, sorted(os.sched_getaffinity(0))[: command.cores]))
    # time prints the peak memory in KiB, last on standard error.
    words = ["/usr/bin/time", "-f", "%M", "taskset", "-c", cores, *command.words]
    warm_memory(result.size + result.size // 4)
    start = time.perf_counter()
    done = subprocess.run(
        words, cwd=SCRATCH, env={**os.environ, **command.environment}, stdin=subprocess.DEVNULL, capture_output=True
    )
    elapsed = time.perf_counter() - start
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(command.words)} failed:\n{done.stderr.decode()}")
    result.seconds.append(float(done.stdout) if command.times_itself else elapsed)
    result.mebibytes = max(result.mebibytes, int(done.stderr.split()[-1]) / 1024)
    path = SCRATCH / command.file
    if command.to_stdout:
        path.write_bytes(done.stdout)
    result.size = path.stat().st_size
    if digest:
        result.digest = digest_of_words(path) if command.as_raw_words else digest_of(path)
    if not keep:
        path.unlink()
    return result


def digest_of(path: Path) -> str:
    """Hashes a text's bytes, or a Parquet file's types, values and order."""
    if path.suffix != ".parquet":
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    query = """SELECT count(*), any_value(typeof(value)), sum(hash(*COLUMNS(*)))
               FROM read_parquet(?, file_row_number = true)"""
    return str(duckdb.connect(config={"threads": ALL_CORES}).execute(query, [str(path)]).fetchall())


def digest_of_words(path: Path) -> str:
    digest = hashlib.sha256()
    for batch in pyarrow.parquet.ParquetFile(path).iter_batches(columns=["value"]):
        digest.update(batch.column(0).to_numpy().astype("<u4").tobytes())
    return digest.hexdigest()


def check_agreement(results: Mapping[str, Result]) -> None:
    digests = {name: result.digest for name, result in results.items()}
    if len(set(digests.values())) != 1:
        raise SystemExit(f"the outputs differ: {digests}")


def agree(commands: Mapping[str, Command]) -> dict[str, Result]:
    """Runs each once, and stops unless they all write the same table."""
    results = {name: run(command, Result(), digest=True) for name, command in commands.items()}
    check_agreement(results)
    return results


def race(commands: Mapping[str, Command], rounds: int, compare: bool = False) -> dict[str, Result]:
    """Interleaves the commands, and reverses their order each round, so that noise slows them alike.

    With compare, it stops unless they all write the same table in the first round.
    """
    results = {name: Result() for name in commands}
    order = list(commands)
    for turn in range(rounds):
        for name in order:
            run(commands[name], results[name], digest=compare and turn == 0)
        check_agreement(results)
        order.reverse()
    return results


@dataclass(frozen=True)
class Ratio:
    """One time over another, round by round."""

    median: float
    least: float
    greatest: float

    @staticmethod
    def of(over: Result, under: Result) -> "Ratio":
        ratios = [a / b for a, b in zip(over.seconds, under.seconds, strict=True)]
        return Ratio(statistics.median(ratios), min(ratios), max(ratios))

    def __str__(self) -> str:
        return f"{figure(self.median)}× ({figure(self.least)}–{figure(self.greatest)})"


def figure(value: float) -> str:
    """Writes a number to about the precision that a measurement has."""
    if value >= 10:
        return f"{value:,.0f}"
    if value >= 2:
        return f"{value:.1f}"
    return f"{value:.2f}"


def duration(seconds: float) -> str:
    for unit, scale in [("s", 1), ("ms", 1e3), ("µs", 1e6)]:
        if seconds * scale >= 1:
            return f"{figure(seconds * scale)} {unit}"
    return f"{seconds * 1e9:.0f} ns"


def summa(arguments: str | Sequence[str], file: str, workers: int = 1) -> Command:
    """Returns a command of summa's, with a core for each worker."""
    words = arguments.split() if isinstance(arguments, str) else arguments
    return Command(["summa", *words, f"--workers={workers}", "-o", file], file, workers)


def markdown(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    return "\n".join("| " + " | ".join(row) + " |" for row in [header, ["---"] * len(header), *rows])
