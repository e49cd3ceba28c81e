"""Tables from the Go benchmarks, which time the kernels inside one process."""

import re
import statistics
import subprocess
from collections import defaultdict

from .measure import duration, figure, markdown

# One benchmark's value in each round, by its unit.
Units = dict[str, list[float]]
# Those of every benchmark, by its name without the part before the first slash.
Metrics = dict[str, Units]

# How much slower than the best scheme auto may be, and still count as a good choice.
AUTO_SLACK = 0.15


def benchmark(pattern: str, benchtime: str, rounds: int) -> Metrics:
    """Returns each benchmark's values for each unit. A round runs them all in turn."""
    metrics: Metrics = defaultdict(lambda: defaultdict(list))
    command = ["bench.test", "-test.run=^$", f"-test.bench={pattern}", f"-test.benchtime={benchtime}"]
    for _ in range(rounds):
        for line in subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines():
            if not line.startswith("Benchmark"):
                continue
            # A line has a name that ends in the number of cores, a count, and then values with their units.
            full_name, _, *fields = line.split()
            name = re.sub(r"-\d+$", "", full_name.split("/", 1)[1])
            for value, unit in zip(fields[::2], fields[1::2], strict=True):
                metrics[name][unit].append(float(value))
    return metrics


def table_and_scheme(name: str) -> tuple[str, str]:
    """Reads a name such as n=5/x=1..9/scheme=moessner/cpu=avx2."""
    table, scheme = name.split("/cpu=")[0].split("/scheme=")
    return table.replace("/", " "), scheme


def by_scheme(metrics: Metrics, schemes: list[str]) -> str:
    """Lays out the time of each scheme. The last CPU to run is the best, and is kept."""
    times: dict[str, dict[str, float]] = defaultdict(dict)
    for name, units in metrics.items():
        table, scheme = table_and_scheme(name)
        times[table][scheme] = statistics.median(units["ns/op"]) / 1e9
    rows = [[f"`{table}`", *(duration(row[s]) if s in row else "" for s in schemes)] for table, row in times.items()]
    return markdown(["table", *schemes], rows)


def times_as_long(slow: Units, fast: Units) -> str:
    ratios = (a / b for a, b in zip(slow["ns/op"], fast["ns/op"], strict=True))
    return figure(statistics.median(ratios)) + "×"


def doubling_against_moessner(metrics: Metrics) -> str:
    """Compares the two schemes that only add: on the best CPU, and with Moessner's in pure Go."""
    best: dict[str, dict[str, Units]] = defaultdict(dict)
    portable: dict[str, Units] = {}
    for name, units in metrics.items():
        table, scheme = table_and_scheme(name)
        best[table][scheme] = units  # the last CPU to run is the best
        if scheme == "moessner" and "portable" in name:
            portable[table] = units
    rows = []
    for table, schemes in best.items():
        doubling = schemes["doubling"]
        moessner = schemes["moessner"]
        additions = (figure(units["additions/row"][0]) for units in (doubling, moessner))
        portably = times_as_long(doubling, portable[table]) if table in portable else ""
        rows.append([f"`{table}`", *additions, times_as_long(doubling, moessner), portably])
    header = ["table", "doubling's additions a row", "Moessner's", "doubling's time over Moessner's", "and portably"]
    return markdown(header, rows)


def powers(quick: bool) -> dict[str, str]:
    """Compares the schemes for x^n."""
    metrics = benchmark("^BenchmarkScheme$", "1x" if quick else "20ms", 1 if quick else 5)
    schemes = ["naive", "stolid", "simple", "doubling", "moessner", "difference", "multiply"]
    return {"schemes": by_scheme(metrics, schemes), "doubling": doubling_against_moessner(metrics)}


def engines(quick: bool) -> str:
    """Compares the engines of summa sum, at sizes that several of them can reach."""
    pattern = "^BenchmarkSum$/catalan/last=14$" if quick else "^BenchmarkSum$//last=(2|7|1[0-5]|200|400)$"
    metrics = benchmark(pattern, "1x", 1 if quick else 3)
    return by_scheme(metrics, ["naive", "product", "polynomial", "arrays", "sparse"])


def auto(quick: bool) -> str:
    """Shows how near auto comes to the fastest scheme, for each CPU."""
    metrics = benchmark("^BenchmarkAuto$", "1x" if quick else "31x", 1)
    cpus: dict[str, dict[str, float]] = defaultdict(dict)
    for name, units in metrics.items():
        table, cpu = name.removeprefix("family=").replace("/mod=0", "").split("/cpu=")
        cpus[cpu][table.replace("/", " ")] = units["auto/best"][0]
    rows = []
    for cpu, ratios in reversed(cpus.items()):
        worst = max(ratios, key=lambda table: ratios[table])
        within = f"{sum(ratio <= 1 + AUTO_SLACK for ratio in ratios.values())} of {len(ratios)}"
        median = statistics.median(ratios.values())
        rows.append([cpu, within, f"{median:.2f}×", f"{ratios[worst]:.2f}×, `{worst}`"])
    return markdown(["kernels", f"tables within {AUTO_SLACK:.0%}", "median", "worst"], rows)
