"""Builds two commits' benchmarks, runs them in turn, and prints benchstat's comparison as Markdown.

It fails on what is exact: more allocations, more additions, larger output, or a benchmark gone
missing. A commit between the two may allow one with a line in its message:

    Benchmark-Change: PATTERN why

where PATTERN is a regular expression for the benchmark's name.
"""

import argparse
import csv
import re
import statistics
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

# The value in each round, by benchmark and then by unit.
Runs = dict[str, dict[str, list[float]]]


class Settings(NamedTuple):
    """Which benchmarks to run, and for how long."""

    pattern: str
    rounds: int
    benchtime: str


# What may not grow, with the share and the amount that the runtime's own pools may add.
EXACT = {"allocs/op": (0.05, 16), "additions/row": (0, 0), "output-B/op": (0, 0)}
FULL = Settings(
    "^Benchmark(Scheme|Residues|Family|Format|Process)$|^BenchmarkSum$//last=([0-9]|1[0-5]|[1-4]00)$", 10, "50ms"
)
# Six rounds are the fewest for which benchstat gives an interval.
SHORT = Settings("^Benchmark(Family|Format)$|^BenchmarkScheme$/n=(5|20)$/x=1\\.\\.", 6, "1x")
# The slowdown that is worth a mention, where none is to fail the gate.
NOTED_PERCENT = 25


def output_of(*command: str | Path, folder: Path) -> str:
    """Runs a command, and exits with status 2 if it fails."""
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode != 0:
        print(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}", file=sys.stderr)
        sys.exit(2)
    return done.stdout


def build(repository: Path, commit: str, folder: Path) -> Path:
    """Unpacks a commit into a new folder, and returns its compiled benchmarks."""
    folder.mkdir()
    output_of("git", "archive", "--output", folder / "tree.tar", commit, folder=repository)
    output_of("tar", "-xf", "tree.tar", folder=folder)
    output_of("go", "test", "-c", "-o", "bench.test", "./bench", folder=folder)
    return folder / "bench.test"


def measure(binaries: list[Path], settings: Settings) -> list[str]:
    """Returns each binary's output. They take turns at going first."""
    outputs = ["", ""]
    flags = [
        "-test.run=^$",
        f"-test.bench={settings.pattern}",
        f"-test.benchtime={settings.benchtime}",
        "-test.benchmem",
    ]
    for turn in range(settings.rounds):
        for side in (turn % 2, 1 - turn % 2):
            outputs[side] += output_of(binaries[side], *flags, folder=binaries[side].parent)
    return outputs


def parse(output: str) -> Runs:
    """Reads lines with a name that ends in the number of cores, a count, and then values with their units."""
    runs: Runs = defaultdict(lambda: defaultdict(list))
    for line in output.splitlines():
        name, *fields = line.split() or [""]
        if name.startswith("Benchmark") and "ns/op" in fields:
            for value, unit in zip(fields[1::2], fields[2::2], strict=True):
                runs[re.sub(r"-\d+$", "", name)][unit].append(float(value))
    return runs


def exact_faults(base: Runs, head: Runs) -> list[tuple[str, str]]:
    """Returns a benchmark's name and a description for each fault that noise cannot explain."""
    faults = []
    for name, old_units in base.items():
        if name not in head:
            faults.append((name, "is missing"))
            continue
        for unit, (share, amount) in EXACT.items():
            if unit not in old_units:
                continue
            if unit not in head[name]:
                faults.append((name, f"no longer reports {unit}"))
                continue
            old = max(old_units[unit])
            new = min(head[name][unit])
            if new > old * (1 + share) + amount:
                faults.append((name, f"{unit} rose from {old:.10g} to {new:.10g}"))
    return faults


def slowdowns(base: Runs, head: Runs, percent: float) -> dict[str, float]:
    """Finds those that are slower in every round, and by the percentage in most."""
    found = {}
    for name in (name for name in base if name in head):
        ratios = [new / old for old, new in zip(base[name]["ns/op"], head[name]["ns/op"], strict=True)]
        if min(ratios) > 1 and statistics.median(ratios) > 1 + percent / 100:
            found[name] = statistics.median(ratios)
    return found


def with_spread(value: str, spread: str) -> str:
    if not value:
        return ""
    return f"{float(value):.4g} ± {spread}" if spread else f"{float(value):.4g}"


def benchstat(outputs: list[str], folder: Path) -> str:
    """Returns benchstat's comparison, as a Markdown table for each unit."""
    for name, output in zip(("base", "head"), outputs, strict=True):
        (folder / name).write_text(output)
    units = " OR ".join(f'"{unit}"' for unit in ["ns/op", *EXACT])
    text = output_of("benchstat", "-format=csv", f"-filter=.unit:({units})", "base", "head", folder=folder)
    lines = []
    for row in csv.reader(text.splitlines()):
        # Some rows have fewer than these seven fields.
        name, old, old_spread, new, new_spread, change, significance = (row + [""] * 7)[:7]
        if old_spread == "CI":  # the heading of a table, with its unit in place of a value
            lines += ["", f"### {old}", "", "| benchmark | base | head | change | |", "| --- | --- | --- | --- | --- |"]
        elif name and (old or new):
            cells = [f"`{name}`", with_spread(old, old_spread), with_spread(new, new_spread), change, significance]
            lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("scripts/gate", description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("base", nargs="?", default="HEAD~1")
    parser.add_argument("head", nargs="?", default="HEAD")
    parser.add_argument("--short", action="store_true", help="run fewer benchmarks, once a round")
    parser.add_argument("--bench", metavar="PATTERN", help="the benchmarks to run, as for go test")
    parser.add_argument(
        "--fail-slower", type=float, metavar="PERCENT", help="fail on a slowdown this large that repeats"
    )
    parser.add_argument("--repository", type=Path, default=Path(), help="the checkout that holds the commits")
    return parser.parse_args()


def allowed_changes(repository: Path, base: str, head: str) -> list[str]:
    """Returns the pattern of each Benchmark-Change line that gives a reason."""
    log = output_of("git", "log", "--format=%B", f"{base}..{head}", "--", folder=repository)
    return re.findall(r"^Benchmark-Change: *(\S+) +\S", log, re.MULTILINE)


def main() -> int:
    arguments = parse_arguments()
    settings = SHORT if arguments.short else FULL
    settings = settings._replace(pattern=arguments.bench or settings.pattern)
    percent = NOTED_PERCENT if arguments.fail_slower is None else arguments.fail_slower
    allowed = allowed_changes(arguments.repository, arguments.base, arguments.head)
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        binaries = [
            build(arguments.repository, arguments.base, folder / "a"),
            build(arguments.repository, arguments.head, folder / "b"),
        ]
        outputs = measure(binaries, settings)
        base, head = map(parse, outputs)
        if not base:
            print(f"no benchmark of {arguments.base} matches {settings.pattern}", file=sys.stderr)
            return 2
        faults = exact_faults(base, head)
        slower = slowdowns(base, head, percent)
        if slower and arguments.fail_slower is not None:
            # A slowdown becomes a fault only if a second measurement finds it too.
            base, head = map(parse, measure(binaries, settings))
            for name in sorted(slowdowns(base, head, percent).keys() & slower.keys()):
                ratio = slower.pop(name)
                faults.append((name, f"takes {ratio:.2f}× as long, twice over"))
        tables = benchstat(outputs, folder)
    failed = {name for name, _ in faults if not any(re.search(pattern, name) for pattern in allowed)}
    print(f"## Benchmarks, `{arguments.base}` to `{arguments.head}`: {'failed' if failed else 'passed'}\n")
    for name, fault in faults:
        print(f"- {'**Fails:**' if name in failed else 'On purpose:'} `{name}` {fault}")
    for name, ratio in slower.items():
        print(f"- Slower, which may be noise: `{name}` takes {ratio:.2f}× as long")
    print(tables)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
