"""Measures the sections asked for, and rewrites them between their markers."""

import argparse
import platform
import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

from . import alone, chart, duels, peers, schemes
from .measure import SCRATCH

# Odd, so that a median is one of the rounds. The slower sections take the fewer.
MANY_ROUNDS = 5
FEW_ROUNDS = 3


def output_of(command: str) -> str:
    return subprocess.run(command.split(), check=True, capture_output=True, text=True).stdout.strip()


def machine() -> str:
    """Describes the hardware, and the version of every tool that is measured."""
    info = dict(line.split(maxsplit=1) for line in output_of("summa info").splitlines())
    numbers = dict(re.findall(r"^(cpu family|model)\s*: (\d+)", Path("/proc/cpuinfo").read_text(), re.MULTILINE))
    model = ", ".join(f"{key} {value}" for key, value in numbers.items())
    gmp = re.search(r"GMP-([\d.]+)", subprocess.run(["gp", "--version"], capture_output=True, text=True).stderr)
    packages = ", ".join(f"{p} {version(p)}" for p in ["duckdb", "polars", "numpy", "pyarrow", "python-flint"])
    return (
        f"{info['cpu']} ({model}), {info['workers']} cores, "
        f"kernels {info['kernels'].split()[0]}; Linux {platform.release().split('-')[0]}, "
        f"{output_of('findmnt --noheadings --output FSTYPE --target .')}.\n"
        f"{output_of('go env GOVERSION')}, gcc {output_of('gcc -dumpfullversion')}, "
        f"GMP {gmp[1] if gmp else 'unknown'}, "
        f"PARI/GP {output_of('gp --version-short')}, Python {platform.python_version()}, {packages}."
    )


def headline(quick: bool, rounds: int, folder: Path) -> dict[str, str]:
    outcomes = [peers.measure(case, rounds) for case in peers.cases(quick)]
    chart.draw(outcomes, folder / "docs/speed.svg")
    return peers.tables(outcomes) | {"machine": machine()}


def rewrite(folder: Path, blocks: dict[str, str]) -> None:
    """Replaces what lies between each block's markers, <!-- name --> and <!-- /name -->."""
    page = folder / "BENCHMARKS.md"
    for name, block in blocks.items():
        start = f"<!-- {name} -->\n"
        text = page.read_text()
        before = text[: text.index(start)]
        after = text[text.index(f"<!-- /{name} -->") :]
        page.write_text(f"{before}{start}{block}\n{after}")
        print(block, end="\n\n", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/report")
    parser.add_argument("--quick", action="store_true", help="run small tables once, and write under .cache")
    parser.add_argument("sections", nargs="*", help="the sections to measure; all by default")
    arguments = parser.parse_args()
    quick: bool = arguments.quick
    many = 1 if quick else MANY_ROUNDS
    few = 1 if quick else FEW_ROUNDS
    folder = SCRATCH if quick else Path()
    sections: dict[str, Callable[[], dict[str, str]]] = {
        "peers": lambda: headline(quick, many, folder),
        "formulas": lambda: {"formulas": duels.table(duels.formulas(quick), many)},
        "shapes": lambda: {"shapes": duels.table(duels.shapes(quick), many)},
        "parquet": lambda: {"parquet": peers.wide_parquet(peers.cases(quick), many)},
        "scaling": lambda: {"scaling": alone.scaling(quick, many)},
        "memory": lambda: {"memory": alone.memory(quick)},
        "verify": lambda: {"verify": peers.verifying(peers.cases(quick), few)},
        "long-jobs": lambda: {"long-jobs": alone.long_jobs(quick, few)},
        "sums": lambda: {"memoised": alone.memoised(quick, few), "engines": schemes.engines(quick)},
        "schemes": lambda: schemes.powers(quick),
        "auto": lambda: {"auto": schemes.auto(quick)},
    }
    if unknown := set(arguments.sections) - set(sections):
        parser.error(f"no section {', '.join(unknown)}; there are {', '.join(sections)}")
    if quick:
        (SCRATCH / "docs").mkdir(parents=True, exist_ok=True)
        shutil.copy("BENCHMARKS.md", SCRATCH)
    for name in arguments.sections or sections:
        print(f"measuring {name}", file=sys.stderr)
        rewrite(folder, sections[name]())


main()
