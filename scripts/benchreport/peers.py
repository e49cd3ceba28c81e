"""The headline tables, beside the fastest peer for each."""

import subprocess
import sys
from dataclasses import dataclass, replace
from pathlib import Path

from .measure import ALL_CORES, SCRATCH, Command, Ratio, Result, agree, duration, figure, markdown, race, run, summa

PEERS = Path("bench/peers").resolve()
# One run cannot tell close peers apart, so all within this factor of the best are raced.
NEAR_BEST = 1.4
# How many times as long as a b-file uncompressed Parquet may take.
PARQUET_TARGET = 1.5
# The same under zstd, which is the default.
ZSTD_TARGET = 1.7
# A target beyond what dd allows is met at this share of dd's speed.
SHARE_OF_CEILING = 0.7
# From this many rows, GMP would write gigabytes of text.
LONG_TABLE_ROWS = 10**7


@dataclass(frozen=True)
class Case:
    """A table of a family, up to a last index."""

    family: str
    last: int
    target: float  # how many times faster than the fastest peer summa should be
    n: int = 0  # the exponent, for a power
    parquet: str = ""  # the compression, where it is not a b-file

    def definition(self) -> str:
        if self.family != "power":
            return f"{self.family} n=0..{self.last}"
        # Each of these has one significant digit, so 3e5 is exact.
        last = f"{self.last:.0e}".replace("e+0", "e")
        return f"power n={self.n} x=1..{last}"

    def label(self) -> str:
        kind = {"": "b-file", "zstd": "Parquet, zstd", "none": "Parquet, uncompressed"}[self.parquet]
        return f"`{self.definition()}`, {kind}"

    def workers(self) -> int:
        """Parquet's peers use both cores, and the others one."""
        return ALL_CORES if self.parquet else 1

    def summa(self, workers: int, flags: str = "") -> Command:
        if self.parquet:
            return summa(f"gen {self.definition()} --compression {self.parquet} {flags}", "t.parquet", workers)
        return summa(f"gen {self.definition()} {flags}", "t.txt", workers)

    def peers(self) -> dict[str, Command]:
        return self.parquet_peers() if self.parquet else self.text_peers()

    def parquet_peers(self) -> dict[str, Command]:
        script = [sys.executable, f"{PEERS}/parquet_tables.py", "t.parquet"]
        return {
            name: Command([*script, library, str(self.n), str(self.last)], "t.parquet", ALL_CORES, times_itself=True)
            for name, library in [("DuckDB", "duckdb"), ("Polars", "polars"), ("NumPy, pyarrow", "pyarrow")]
        }

    def text_peers(self) -> dict[str, Command]:
        exponent = [str(self.n)] if self.family == "power" else []
        words = ["t.txt", self.family, *exponent, str(self.last)]
        environment = {"OUT": "t.txt", "FAMILY": self.family, "N": str(self.n), "LAST": str(self.last)}
        return {
            "C, GMP": Command(["gmp", *words], "t.txt"),
            "PARI/GP": Command(["gp", "-q", "-f", "-s", "400M", f"{PEERS}/tables.gp"], "t.txt", 1, environment),
            "python-flint": Command([sys.executable, f"{PEERS}/flint_tables.py", *words], "t.txt", times_itself=True),
            "Go math/big": Command(["mathbig", *words], "t.txt"),
        }


def cases(quick: bool) -> list[Case]:
    full = [
        Case("power", 10**8, 5, n=2, parquet="zstd"),
        Case("power", 2 * 10**7, 10, n=5, parquet="none"),
        Case("power", 2 * 10**6, 8, n=20),
        Case("power", 300_000, 8, n=100),
        Case("power", 20_000, 8, n=1000),
        Case("fibonacci", 50_000, 30),
        Case("factorial", 10_000, 45),
        Case("catalan", 30_000, 30),
        Case("zigzag", 3000, 2),
    ]
    return [replace(case, last=case.last // 100) for case in full] if quick else full


@dataclass
class Outcome:
    """What was measured for a case, and the name of its fastest peer."""

    case: Case
    fastest: str
    screened: dict[str, Result]  # every peer, from one run or more
    raced: dict[str, Result]  # summa, dd, and the peers that are near the best

    def summa(self) -> Result:
        return self.raced[f"workers={self.case.workers()}"]

    def ratio(self) -> Ratio:
        return Ratio.of(self.raced[self.fastest], self.summa())


def slower_cpus() -> list[str]:
    """Lists the values of --cpu besides the best, fastest first."""
    info = subprocess.run(["summa", "info"], check=True, capture_output=True, text=True).stdout
    slowest_first = info.split("available: ")[1].split(")")[0].split(", ")
    return list(reversed(slowest_first[:-1]))


def write_zeros(size: int) -> Command:
    """Returns a command that only writes so many bytes, which no table can beat by much."""
    dd = f"fallocate -l {size} t.dd && dd if=/dev/zero of=t.dd bs=512K count={size} iflag=count_bytes conv=notrunc"
    return Command(["sh", "-c", dd], "t.dd")


def share_of_ceiling(dd: Result, ours: Result) -> float:
    """Compares the fastest runs. A slow run of dd would otherwise lower the ceiling, and excuse a miss."""
    return min(dd.seconds) / min(ours.seconds)


def measure(case: Case, rounds: int) -> Outcome:
    """Checks that every peer agrees with summa, and then races the fastest of them."""
    peers = case.peers()
    ours = {f"workers={workers}": case.summa(workers) for workers in (1, 2)}
    ours |= {cpu: case.summa(case.workers(), f"--cpu {cpu}") for cpu in slower_cpus()}
    screened = agree(peers | ours)
    best = min(screened[name].median for name in peers)
    near = {name: command for name, command in peers.items() if screened[name].median < NEAR_BEST * best}
    raced = race(ours | near | {"dd": write_zeros(screened["workers=1"].size)}, rounds)
    fastest = min(near, key=lambda name: raced[name].median)
    return Outcome(case, fastest, {name: raced.get(name, screened[name]) for name in peers}, raced)


def verdict(met: bool) -> str:
    return "met" if met else "**missed**"


def judge(ratio: float, target: float, share_of_dd: float) -> str:
    """Gives the verdict on a target, which may lie beyond what writing the bytes allows."""
    is_beyond_ceiling = ratio / share_of_dd < target
    if is_beyond_ceiling and share_of_dd >= SHARE_OF_CEILING:
        return "met, at the ceiling"
    return verdict(ratio >= target)


def headline_row(outcome: Outcome) -> list[str]:
    one = outcome.raced["workers=1"]
    two = outcome.raced["workers=2"]
    target = outcome.case.target
    share_of_dd = share_of_ceiling(outcome.raced["dd"], outcome.summa())
    return [
        outcome.case.label(),
        f"{outcome.fastest}, {duration(outcome.raced[outcome.fastest].median)}",
        str(outcome.ratio()),
        f"{target}×, {judge(outcome.ratio().median, target, share_of_dd)}",
        duration(one.median),
        duration(two.median),
        f"{max(one.mebibytes, two.mebibytes):.0f} MiB",
        f"{share_of_dd:.0%} of {figure(one.size / 1e6)} MB",
    ]


def tables(outcomes: list[Outcome]) -> dict[str, str]:
    """Returns the headline table, the same ratios for the slower CPUs, and every peer's time."""
    cpus = slower_cpus()
    paths = []
    everyone = []
    for outcome in outcomes:
        label = outcome.case.label()
        peer = outcome.raced[outcome.fastest]
        paths.append([label, *(str(Ratio.of(peer, outcome.raced[cpu])) for cpu in cpus)])
        times = (f"{name} {duration(result.median)}" for name, result in outcome.screened.items())
        everyone.append([label, "; ".join(times)])
    header = ["table", "fastest peer", "summa is faster by", "target", "1 worker", "2 workers", "memory", "of `dd`"]
    return {
        "peers": markdown(header, [headline_row(outcome) for outcome in outcomes]),
        "paths": markdown(["table", *(f"`--cpu {cpu}`" for cpu in cpus)], paths),
        "every-peer": markdown(["table", "peers"], everyone),
    }


def wide_parquet(all_cases: list[Case], rounds: int) -> str:
    """Times each table of wide values as Parquet, over its time as a b-file."""
    rows = []
    for case in all_cases:
        if case.parquet:
            continue
        commands = {codec: replace(case, parquet=codec).summa(workers=1) for codec in ("none", "zstd")}
        raced = race({"b-file": case.summa(workers=1)} | commands, rounds)
        plain = Ratio.of(raced["none"], raced["b-file"])
        packed = Ratio.of(raced["zstd"], raced["b-file"])
        size = f"{raced['zstd'].size / raced['none'].size:.0%}"
        plain_cells = [str(plain), verdict(plain.median <= PARQUET_TARGET)]
        packed_cells = [str(packed), verdict(packed.median <= ZSTD_TARGET)]
        rows.append([f"`{case.definition()}`", *plain_cells, *packed_cells, size])
    header = ["table", "uncompressed", f"target {PARQUET_TARGET}×", "zstd", f"target {ZSTD_TARGET}×", "zstd's size"]
    return markdown(header, rows)


def write_and_keep(case: Case) -> str:
    """Writes a table under a name that no other command uses, and returns that name."""
    command = case.summa(ALL_CORES)
    file = "kept-" + command.file
    run(command, Result(), keep=True)
    (SCRATCH / command.file).replace(SCRATCH / file)
    return file


def verifying(all_cases: list[Case], rounds: int) -> str:
    """Times summa verify on each table, against writing it again with GMP."""
    rows = []
    for case in all_cases:
        file = write_and_keep(case)
        definition = [] if case.parquet else case.definition().split()
        check = Command(["summa", "verify", file, *definition], "verdict.txt", ALL_CORES, to_stdout=True)
        # Later rows are longer, so ten times the first tenth of a table bounds its time from below.
        scale = 10 if case.last >= LONG_TABLE_ROWS else 1
        gmp = replace(case, last=case.last // scale).text_peers()["C, GMP"]
        raced = race({"verify": check, "gmp": gmp}, rounds)
        (SCRATCH / file).unlink()
        ours = raced["verify"]
        theirs = Result(seconds=[scale * seconds for seconds in raced["gmp"].seconds])
        footnote = " †" if scale > 1 else ""
        ratio = f"{Ratio.of(theirs, ours)}{footnote}"
        rows.append([case.label(), duration(ours.median), f"{ours.mebibytes:.0f} MiB", ratio])
    return markdown(["table", "`summa verify`", "memory", "GMP's writing takes"], rows)
