"""What summa is measured on without a peer, or beside a memoised recursion."""

import shlex
import sys

from .measure import ALL_CORES, Command, Ratio, Result, agree, duration, markdown, race, summa
from .peers import PEERS, verdict

# How much faster two workers should be than one.
SCALING_TARGET = 1.7

# A command, its size, a smaller size for a quick run, its file, and its target in seconds.
LONG_JOBS = [
    ("gen fibonacci n={}", "1e7", "1e4", "t.txt", 15),
    ("gen factorial n={}", "1e6", "1e3", "t.txt", 15),
    ("gen binomial n={} k=3", "1e18", "1e18", "t.txt", 15),
    ("gen power n=16 x=1..{} --mod 10^9+7", "1e8", "1e4", "t.parquet", 10),
    ("gen fibonacci n=1..{} --mod 10^9+7", "1e8", "1e4", "t.parquet", 10),
    ("gen factorial n=1..{} --mod 10^9+7", "1e8", "1e4", "t.parquet", 10),
    ("sum n=0..{} x=1 --upper '2*i+1'", "100", "9", "t.txt", 10),
    ("sum n=0..{} x=1 --upper 'x+sum'", "100", "9", "t.txt", 10),
    ("sum n=0..{} --upper 'i+1'", "3000", "9", "t.txt", 10),
    ("sum n=1..{} --upper 'n-1-j-i'", "2000", "9", "t.txt", 10),
    ("sum n=12 x=0..{} --upper 'i + i/j'", "1e6", "9", "t.txt", 10),
    ("sum n=0..{} --upper 'j == 1 ? 1 : prev+i'", "17", "9", "t.txt", 10),
    ("process m=1..{} --blocks 5", "1e7", "9", "t.txt", 10),
    ("process m=1..{} --blocks m", "600", "9", "t.txt", 10),
]

# The names are those of the peers' cases, and the sizes what they can finish.
MEMOISED = [
    ("catalan", "n=0..{} --upper 'i+1'", 300),
    ("zigzag", "n=1..{} --upper 'n-1-j-i'", 300),
    ("trees", "n=0..{} x=1 --upper '2*i+1'", 12),
    ("totals", "n=0..{} x=1 --upper 'x+sum'", 12),
    ("moessner", "n=12 x=0..{} --upper 'i + i/j'", 100),
    ("pairs", "n=0..{} --upper 'j == 1 ? 1 : prev+i'", 14),
]


def time_alone(command: Command, rounds: int) -> Result:
    return race({"only": command}, rounds)["only"]


def long_jobs(quick: bool, rounds: int) -> str:
    """Times the tables that take summa longest, against a target for each."""
    rows = []
    for template, full, small, file, limit in LONG_JOBS:
        job = template.format(small if quick else full)
        result = time_alone(summa(shlex.split(job), file, ALL_CORES), rounds)
        target = f"{limit} s, {verdict(result.median <= limit)}"
        rows.append([f"`{job}`", duration(result.median), target, f"{result.mebibytes:.0f} MiB"])
    return markdown(["job", "time", "target", "memory"], rows)


def memoised(quick: bool, rounds: int) -> str:
    """Compares nested sums with the recursions that one would write for them by hand."""
    rows = []
    for name, template, full in MEMOISED:
        last = str(6 if quick else full)
        gp = ["gp", "-q", "-f", "-s", "1G", f"{PEERS}/memo.gp"]
        commands = {
            "summa": summa(["sum", *shlex.split(template.format(last))], "t.txt"),
            "Python": Command([sys.executable, f"{PEERS}/memo.py", name, last], "t.txt", to_stdout=True),
            "PARI/GP": Command(gp, "t.txt", environment={"CASE": name, "LAST": last}, to_stdout=True),
        }
        agree(commands)
        raced = race(commands, rounds)
        ratios = (str(Ratio.of(raced[peer], raced["summa"])) for peer in ("Python", "PARI/GP"))
        rows.append([f"`{template.format(last)}`", duration(raced["summa"].median), *ratios])
    return markdown(["sum", "summa", "Python takes", "PARI/GP takes"], rows)


def scaling(quick: bool, rounds: int) -> str:
    """Compares two workers with one, on tables whose arithmetic outweighs their writing."""
    rows = []
    for full, small in [
        ("power n=3000 x=1..2e4", "power n=30 x=1..9"),
        ("power n=200 x=1..2e7 --mod 10^9+7", "catalan n=9"),
    ]:
        job = small if quick else full
        raced = race({str(workers): summa(f"gen {job}", "t.parquet", workers) for workers in (1, 2)}, rounds)
        ratio = Ratio.of(raced["1"], raced["2"])
        rows.append([f"`{job}`", duration(raced["1"].median), str(ratio), verdict(ratio.median >= SCALING_TARGET)])
    return markdown(["table, as Parquet", "1 worker", "2 are faster by", f"target {SCALING_TARGET}×"], rows)


def memory(quick: bool) -> str:
    """Shows whether memory grows with the number of rows."""
    rows = []
    for n, last in [(2, 10**8), (5, 10**7), (20, 10**6), (1000, 4 * 10**4)]:
        last //= 1000 if quick else 1
        sizes = []
        for rows_written in (last, 10 * last):
            words = f"summa gen power n={n} x=1..{rows_written} --workers=2 --format=parquet -o /dev/null".split()
            sizes.append(time_alone(Command(words, "empty.txt", ALL_CORES, to_stdout=True), rounds=1).mebibytes)
        rows.append([f"`power n={n}`", f"{last:,}", *(f"{size:.0f} MiB" for size in sizes)])
    return markdown(["table, as Parquet", "rows", "memory", "at ten times the rows"], rows)
