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

Runs = dict[str, dict[str, list[float]]]

# What may not grow, with the share and the amount that the runtime's own pools may add.
EXACT = {"allocs/op": (0.05, 16), "additions/row": (0, 0), "output-B/op": (0, 0)}
FULL = "^Benchmark(Scheme|Residues|Family|Format|Process)$|^BenchmarkSum$//last=([0-9]|1[0-5]|[1-4]00)$"
SHORT = "^Benchmark(Family|Format)$|^BenchmarkScheme$/n=(5|20)$/x=1\\.\\."


def output_of(*command: str | Path, folder: Path) -> str:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode != 0:
        print(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}", file=sys.stderr)
        sys.exit(2)
    return done.stdout


def build(repository: Path, commit: str, folder: Path) -> Path:
    folder.mkdir()
    output_of("git", "archive", "--output", folder / "tree.tar", commit, folder=repository)
    output_of("tar", "-xf", "tree.tar", folder=folder)
    output_of("go", "test", "-c", "-o", "bench.test", "./bench", folder=folder)
    return folder / "bench.test"


def measure(binaries: list[Path], pattern: str, rounds: int, benchtime: str) -> list[str]:
    """Returns each binary's output. They take turns at going first."""
    outputs = ["", ""]
    flags = ["-test.run=^$", f"-test.bench={pattern}", f"-test.benchtime={benchtime}", "-test.benchmem"]
    for turn in range(rounds):
        for side in (turn % 2, 1 - turn % 2):
            outputs[side] += output_of(binaries[side], *flags, folder=binaries[side].parent)
    return outputs


def parse(output: str) -> Runs:
    runs: Runs = defaultdict(lambda: defaultdict(list))
    for line in output.splitlines():
        name, *fields = line.split() or [""]
        if name.startswith("Benchmark") and "ns/op" in fields:
            for value, unit in zip(fields[1::2], fields[2::2], strict=True):
                runs[re.sub(r"-\d+$", "", name)][unit].append(float(value))
    return runs


def exact_faults(base: Runs, head: Runs) -> list[tuple[str, str]]:
    faults = [(name, "is missing") for name in base if name not in head]
    for name in (name for name in base if name in head):
        for unit, (share, amount) in EXACT.items():
            if unit in base[name] and unit not in head[name]:
                faults.append((name, f"no longer reports {unit}"))
            elif unit in base[name] and min(head[name][unit]) > max(base[name][unit]) * (1 + share) + amount:
                faults.append((name, f"{unit} rose from {max(base[name][unit]):.10g} to {min(head[name][unit]):.10g}"))
    return faults


def slowdowns(base: Runs, head: Runs, percent: float) -> dict[str, float]:
    """Finds those that are slower in every round, and by the percentage in most."""
    found = {}
    for name in (name for name in base if name in head):
        ratios = [new / old for old, new in zip(base[name]["ns/op"], head[name]["ns/op"], strict=True)]
        if min(ratios) > 1 and statistics.median(ratios) > 1 + percent / 100:
            found[name] = statistics.median(ratios)
    return found


def benchstat(outputs: list[str], folder: Path) -> str:
    for name, output in zip(("base", "head"), outputs, strict=True):
        (folder / name).write_text(output)
    units = " OR ".join(f'"{unit}"' for unit in ["ns/op", *EXACT])
    text = output_of("benchstat", "-format=csv", f"-filter=.unit:({units})", "base", "head", folder=folder)
    lines = []
    for row in csv.reader(text.splitlines()):
        row += [""] * 7
        if row[2] == "CI":
            lines += [
                "",
                f"### {row[1]}",
                "",
                "| benchmark | base | head | change | |",
                "| --- | --- | --- | --- | --- |",
            ]
        elif row[0] and (row[1] or row[3]):
            old, new = (f"{float(row[i]):.4g} ± {row[i + 1]}".removesuffix(" ± ") if row[i] else "" for i in (1, 3))
            lines.append(f"| `{row[0]}` | {old} | {new} | {row[5]} | {row[6]} |")
    return "\n".join(lines)


def arguments() -> argparse.Namespace:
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


def main() -> int:
    a = arguments()
    # Six rounds are the fewest for which benchstat gives an interval.
    settings = (a.bench or SHORT, 6, "1x") if a.short else (a.bench or FULL, 10, "50ms")
    percent = 25 if a.fail_slower is None else a.fail_slower
    log = output_of("git", "log", "--format=%B", f"{a.base}..{a.head}", "--", folder=a.repository)
    allowed = re.findall(r"^Benchmark-Change: *(\S+) +\S", log, re.MULTILINE)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        binaries = [build(a.repository, a.base, folder / "a"), build(a.repository, a.head, folder / "b")]
        outputs = measure(binaries, *settings)
        base, head = map(parse, outputs)
        if not base:
            print(f"no benchmark of {a.base} matches {settings[0]}", file=sys.stderr)
            return 2
        faults, slower = exact_faults(base, head), slowdowns(base, head, percent)
        if slower and a.fail_slower is not None:
            base, head = map(parse, measure(binaries, *settings))
            repeated = slowdowns(base, head, percent).keys() & slower.keys()
            faults += [(name, f"takes {slower.pop(name):.2f}× as long, twice over") for name in sorted(repeated)]
        tables = benchstat(outputs, folder)
    failed = {name for name, _ in faults if not any(re.search(pattern, name) for pattern in allowed)}
    print(f"## Benchmarks, `{a.base}` to `{a.head}`: {'failed' if failed else 'passed'}\n")
    for name, fault in faults:
        print(f"- {'**Fails:**' if name in failed else 'On purpose:'} `{name}` {fault}")
    for name, ratio in slower.items():
        print(f"- Slower, which may be noise: `{name}` takes {ratio:.2f}× as long")
    print(tables)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
