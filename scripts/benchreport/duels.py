"""Tables that each meet one rival: formulas, and the shapes that are off the headline's path."""

import shlex
import sys
from dataclasses import dataclass, replace

from .measure import ALL_CORES, Command, Ratio, duration, markdown, race, summa
from .peers import PEERS, judge, share_of_ceiling, write_zeros


@dataclass(frozen=True)
class Rival:
    name: str
    command: Command


@dataclass(frozen=True)
class Duel:
    """A command of summa's, its rival, and how many times faster summa should be."""

    arguments: str
    rival: Rival
    target: float
    file: str = "t.txt"
    workers: int = 1
    # Unless it is set, the rival writes another table, and only the times are compared.
    same_table: bool = True
    are_residues: bool = False


def gmp(name: str, last: int, label: str = "C, GMP") -> Rival:
    return Rival(label, Command(["recurrences", "t.txt", name, str(last)], "t.txt"))


def pari(name: str, last: int, label: str = "PARI/GP") -> Rival:
    environment = {"OUT": "t.txt", "FAMILY": name, "LAST": str(last)}
    return Rival(label, Command(["gp", "-q", "-f", "-s", "1G", f"{PEERS}/tables.gp"], "t.txt", 1, environment))


def flint(name: str, last: int) -> Rival:
    words = [sys.executable, f"{PEERS}/flint_series.py", "t.txt", name, str(last)]
    return Rival("FLINT", Command(words, "t.txt", times_itself=True))


def parquet(library: str, name: str, last: int) -> Rival:
    words = [sys.executable, f"{PEERS}/parquet_shapes.py", "t.parquet", name, str(last)]
    return Rival(library, Command(words, "t.parquet", ALL_CORES, times_itself=True))


def loop(name: str, last: int) -> Rival:
    return Rival("a C loop, writing raw words", Command(["residues", "t.u32", name, str(last)], "t.u32"))


def itself(arguments: str, file: str = "t.txt", workers: int = 1) -> Rival:
    return Rival(f"`{arguments}`", summa(arguments, file, workers))


def formulas(quick: bool) -> list[Duel]:
    def size(full: int) -> int:
        return full // 20 if quick else full

    def sequence(formula: str, rival: Rival, last: int, target: float) -> Duel:
        return Duel(f"gen {shlex.quote(formula)} n=0..{last}", rival, target)

    def triangle(formula: str, name: str, last: int) -> Duel:
        return Duel(f"gen {shlex.quote(formula)} n=0..{last} k=0..n", gmp(name, last), 8)

    def polynomial(formula: str, degree: int) -> Duel:
        last = size(2_000_000)
        return replace(sequence(formula, itself(f"gen power n={degree} x=0..{last}"), last, 1 / 1.3), same_table=False)

    def given(formula: str, name: str, full: int, target: float) -> Duel:
        return sequence(formula, gmp(name, size(full), "C, GMP, given the recurrence"), size(full), target)

    franel = "n^2*a(n) = (7*n^2-7*n+2)*a(n-1) + 8*(n-1)^2*a(n-2), a(0) = 1, a(1) = 2"
    mixed_sum = "Sum_{k=0..n} binomial(n+2*k+2,n-k)*Fibonacci(k+1)"
    return [
        polynomial("n*(n+1)*(2*n+1)/6", 3),
        polynomial("n^20 - 3*n^7 + binomial(n,9)", 20),
        given("a(n) = 2*a(n-1) + a(n-2), a(0) = 0, a(1) = 1", "pell", 35_000, 20),
        given("a(n) = n*a(n-1) + (-1)^n, a(0) = 1", "derangements", 10_000, 25),
        given("G.f.: 1/(1-x+5*x^2)", "signs", 35_000, 15),
        given("G.f.: (1-x-sqrt(1-2*x-3*x^2))/(2*x^2)", "motzkin", 30_000, 15),
        given("Sum_{k=0..n} binomial(n,k)^3", "franel", 20_000, 2),
        given(franel, "franel", 20_000, 12),
        sequence(mixed_sum, pari("mixed-sum", size(1500), "PARI/GP, on the sum"), size(1500), 50),
        sequence("G.f.: 1/sqrt(1-6*x-3*x^2+4*x^3)", flint("root", size(10_000)), size(10_000), 30),
        triangle("T(n,k) = k*T(n-1,k) + T(n-1,k-1), T(0,0) = 1", "stirling2", size(800)),
        triangle("T(n,k) = (k+1)*T(n-1,k) + (n-k)*T(n-1,k-1), T(0,0) = 1", "eulerian", size(600)),
        sequence("G.f.: Product_{k>=1} 1/(1-x^k)", pari("partitions", size(100_000)), size(100_000), 5),
        sequence("bell", flint("bell", size(2000)), size(2000), 3),
        sequence("E.g.f.: exp(x*exp(x))", flint("idempotent", size(1500)), size(1500), 1),
    ]


def shapes(quick: bool) -> list[Duel]:
    def size(full: int) -> int:
        return full // 100 if quick else full

    def one_value(family: str, full: int, more: str = "") -> Duel:
        return Duel(f"gen {family} n={size(full)}{more}", gmp(f"one-{family}", size(full)), 2)

    def in_parquet(table: str, rival: Rival, target: float) -> Duel:
        return Duel(f"gen {table}", rival, target, "t.parquet", ALL_CORES)

    def against_loop(table: str, rival: Rival) -> Duel:
        return Duel(f"gen {table}", rival, 1, "t.parquet", are_residues=True)

    def residues(family: str) -> Duel:
        return against_loop(f"{family} n=0..{size(10**8)} --mod 10^9+7", loop(family, size(10**8)))

    # The small tables of a quick run would otherwise get a narrower type than their rivals.
    wide = " --type decimal" if quick else ""
    fifth = f"power n=5 x=1..{size(10**7)}"
    moessner = f"sum n=12 x=0..{size(10**6)} --upper i+i/j"
    return [
        one_value("fibonacci", 10**7),
        one_value("factorial", 10**6),
        one_value("power", 2 * 10**7, " x=3"),
        one_value("catalan", 10**7),
        Duel(f"gen binomial n=0..{size(1500)} k=0..n", gmp("pascal", size(1500), "C, GMP, adding rows"), 8),
        in_parquet(f"polygonal s=3..{size(10**6)} n=0..9", parquet("DuckDB", "polygonal", size(10**6)), 4),
        in_parquet(f"binomial n=0..{size(2 * 10**6)} k=0..4{wide}", parquet("DuckDB", "binomial", size(2 * 10**6)), 4),
        in_parquet(f"power n=3 x=1..{size(5 * 10**7)}{wide}", parquet("Polars", "cubes", size(5 * 10**7)), 5),
        Duel(f"gen zigzag n=0..{size(6000)}", pari("zigzag", size(6000)), 2),
        replace(
            in_parquet(f"{fifth} --with digits,log10", itself(f"gen {fifth}", "t.parquet", ALL_CORES), 1 / 2),
            same_table=False,
        ),
        Duel(moessner, itself(f"gen power n=12 x=0..{size(10**6)}"), 1 / 5, same_table=False),
        residues("factorial"),
        residues("catalan"),
        against_loop(f"binomial n=0..{size(14_000)} k=0..n --mod 2", loop("pascal", size(14_000))),
    ]


def row(duel: Duel, rounds: int) -> list[str]:
    ours = summa(shlex.split(duel.arguments), duel.file, duel.workers)
    ours = replace(ours, as_raw_words=duel.are_residues)
    raced = race({"summa": ours, "rival": duel.rival.command}, rounds, compare=duel.same_table)
    ratio = Ratio.of(raced["rival"], raced["summa"])
    ceiling = race({"dd": write_zeros(raced["summa"].size)}, rounds)["dd"]
    share = share_of_ceiling(ceiling, raced["summa"])
    target = f"{duel.target:g}×" if duel.target >= 1 else f"at most {1 / duel.target:g}× its time"
    return [
        f"`{duel.arguments.removeprefix('gen ')}`" + (", Parquet" if duel.file.endswith(".parquet") else ""),
        f"{duel.rival.name}, {duration(raced['rival'].median)}",
        str(ratio),
        f"{target}, {judge(ratio.median, duel.target, share)}",
        duration(raced["summa"].median),
        f"{raced['summa'].mebibytes:.0f} MiB",
        f"{share:.0%}",
    ]


def table(duels: list[Duel], rounds: int) -> str:
    header = ["table", "rival", "summa is faster by", "target", "time", "memory", "of `dd`"]
    return markdown(header, [row(duel, rounds) for duel in duels])
