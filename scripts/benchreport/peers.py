"""The headline tables, beside the fastest peer for each."""

import subprocess
import sys
from dataclasses import dataclass, replace
from pathlib import Path

from .measure import SCRATCH, Command, Ratio, Result, agree, duration, figure, markdown, race, run, summa

PEERS = Path("bench/peers").resolve()


@dataclass(frozen=True)
class Case:
    family: str
    last: int
    target: float
    n: int = 0
    parquet: str = ""  # the compression, where it is not a b-file

    def definition(self) -> str:
        last = f"{self.last:.0e}".replace("e+0", "e") if self.last > 50000 or self.n else str(self.last)
        return f"power n={self.n} x=1..{last}" if self.n else f"{self.family} n=0..{last}"

    def label(self) -> str:
        kind = {"": "b-file", "zstd": "Parquet, zstd", "none": "Parquet, uncompressed"}[self.parquet]
        return f"`{self.definition()}`, {kind}"

    def workers(self) -> int:
        """Parquet's peers use both cores, and the others one."""
        return 2 if self.parquet else 1

    def summa(self, workers: int, flags: str = "") -> Command:
        if self.parquet:
            return summa(f"gen {self.definition()} --compression {self.parquet} {flags}", "t.parquet", workers)
        return summa(f"gen {self.definition()} {flags}", "t.txt", workers)

    def peers(self) -> dict[str, Command]:
        if self.parquet:
            script = [sys.executable, f"{PEERS}/parquet_tables.py", "t.parquet"]
            return {
                name: Command([*script, library, str(self.n), str(self.last)], "t.parquet", 2, times_itself=True)
                for name, library in [("DuckDB", "duckdb"), ("Polars", "polars"), ("NumPy, pyarrow", "pyarrow")]
            }
        words = ["t.txt", self.family, *([str(self.n)] if self.n else []), str(self.last)]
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
        Case("power", 2 * 10**7, 8, n=5, parquet="none"),
        Case("power", 2 * 10**6, 6, n=20),
        Case("power", 300_000, 3, n=100),
        Case("power", 20_000, 2, n=1000),
        Case("fibonacci", 50_000, 25),
        Case("factorial", 10_000, 15),
        Case("catalan", 30_000, 10),
        Case("zigzag", 3000, 1),
    ]
    return [replace(case, last=case.last // 100) for case in full] if quick else full


@dataclass
class Outcome:
    case: Case
    fastest: str
    screened: dict[str, Result]  # every peer, once
    raced: dict[str, Result]

    def summa(self) -> Result:
        return self.raced[f"workers={self.case.workers()}"]

    def ratio(self) -> Ratio:
        return Ratio.of(self.raced[self.fastest], self.summa())


def slower_cpus() -> list[str]:
    info = subprocess.run(["summa", "info"], check=True, capture_output=True, text=True).stdout
    return info.split("available: ")[1].split(")")[0].split(", ")[-2::-1]


def measure(case: Case, rounds: int) -> Outcome:
    peers = case.peers()
    ours = {f"workers={workers}": case.summa(workers) for workers in (1, 2)}
    ours |= {cpu: case.summa(case.workers(), f"--cpu {cpu}") for cpu in slower_cpus()}
    screened = agree(peers | ours)
    # One run cannot tell close peers apart, so all that are near the best race.
    best = min(screened[name].median for name in peers)
    near = {name: command for name, command in peers.items() if screened[name].median < 1.4 * best}
    size = screened["workers=1"].size
    dd = f"fallocate -l {size} t.dd && dd if=/dev/zero of=t.dd bs=512K count={size} iflag=count_bytes conv=notrunc"
    raced = race(ours | near | {"dd": Command(["sh", "-c", dd], "t.dd")}, rounds)
    fastest = min(near, key=lambda name: raced[name].median)
    return Outcome(case, fastest, {name: raced.get(name, screened[name]) for name in peers}, raced)


def verdict(met: bool) -> str:
    return "met" if met else "**missed**"


def tables(outcomes: list[Outcome]) -> dict[str, str]:
    cpus = slower_cpus()
    main, paths, everyone = [], [], []
    for o in outcomes:
        peer, one, two = o.raced[o.fastest], o.raced["workers=1"], o.raced["workers=2"]
        main.append(
            [
                o.case.label(),
                f"{o.fastest}, {duration(peer.median)}",
                str(o.ratio()),
                f"{o.case.target}×, {verdict(o.ratio().median >= o.case.target)}",
                duration(one.median),
                duration(two.median),
                f"{max(one.mebibytes, two.mebibytes):.0f} MiB",
                f"{Ratio.of(o.raced['dd'], o.summa()).median:.0%} of {figure(one.size / 1e6)} MB",
            ]
        )
        paths.append([o.case.label(), *(str(Ratio.of(peer, o.raced[cpu])) for cpu in cpus)])
        times = (f"{name} {duration(result.median)}" for name, result in o.screened.items())
        everyone.append([o.case.label(), "; ".join(times)])
    header = ["table", "fastest peer", "summa is faster by", "target", "1 worker", "2 workers", "memory", "of `dd`"]
    return {
        "peers": markdown(header, main),
        "paths": markdown(["table", *(f"`--cpu {cpu}`" for cpu in cpus)], paths),
        "every-peer": markdown(["table", "peers"], everyone),
    }


def wide_parquet(all_cases: list[Case], rounds: int) -> str:
    rows = []
    for case in (case for case in all_cases if not case.parquet):
        raced = race({codec: replace(case, parquet=codec).summa(1) for codec in ("", "none", "zstd")}, rounds)
        plain, packed = Ratio.of(raced["none"], raced[""]), Ratio.of(raced["zstd"], raced[""])
        size = f"{raced['zstd'].size / raced['none'].size:.0%}"
        rows.append([f"`{case.definition()}`", str(plain), verdict(plain.median <= 1.5), str(packed), size])
    return markdown(["table", "uncompressed", "target 1.5×", "zstd", "zstd's size"], rows)


def verifying(all_cases: list[Case], rounds: int) -> str:
    rows = []
    for case in all_cases:
        write = replace(case.summa(2), file="v" + case.summa(2).file)
        run(replace(write, words=[*write.words[:-1], write.file]), Result(), keep=True)
        definition = [] if case.parquet else case.definition().split()
        check = Command(["summa", "verify", write.file, *definition], "verdict.txt", 2, to_stdout=True)
        # Where GMP would write gigabytes, a tenth of the rows is a bound from below.
        tenth = case.last >= 10**7
        gmp = replace(case, parquet="", last=case.last // 10 if tenth else case.last).peers()["C, GMP"]
        raced = race({"verify": check, "gmp": gmp}, rounds)
        (SCRATCH / write.file).unlink()
        if tenth:
            raced["gmp"].seconds = [10 * seconds for seconds in raced["gmp"].seconds]
        ours, ratio = raced["verify"], Ratio.of(raced["gmp"], raced["verify"])
        rows.append([case.label(), duration(ours.median), f"{ours.mebibytes:.0f} MiB", f"{ratio}{' †' * tenth}"])
    return markdown(["table", "`summa verify`", "memory", "GMP's writing takes"], rows)
