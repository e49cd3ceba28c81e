"""Tables from the Go benchmarks, which time the kernels inside one process."""

import re
import statistics
import subprocess
from collections import defaultdict

from .measure import duration, figure, markdown

Metrics = dict[str, dict[str, list[float]]]


def benchmark(pattern: str, benchtime: str, rounds: int) -> Metrics:
    """Returns each benchmark's values for each unit. A round runs them all in turn."""
    metrics: Metrics = defaultdict(lambda: defaultdict(list))
    command = ["bench.test", "-test.run=^$", f"-test.bench={pattern}", f"-test.benchtime={benchtime}"]
    for _ in range(rounds):
        for line in subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines():
            if line.startswith("Benchmark"):
                name, _, *fields = line.split()
                for value, unit in zip(fields[::2], fields[1::2], strict=True):
                    metrics[re.sub(r"-\d+$", "", name.split("/", 1)[1])][unit].append(float(value))
    return metrics


def by_scheme(metrics: Metrics, schemes: list[str]) -> str:
    """Lays out the time of each scheme. The last CPU to run is the best, and is kept."""
    times: dict[str, dict[str, float]] = defaultdict(dict)
    for name, units in metrics.items():
        table, scheme = name.split("/cpu=")[0].split("/scheme=")
        times[table.replace("/", " ")][scheme] = statistics.median(units["ns/op"]) / 1e9
    rows = [[f"`{table}`", *(duration(row[s]) if s in row else "" for s in schemes)] for table, row in times.items()]
    return markdown(["table", *schemes], rows)


def powers(quick: bool) -> dict[str, str]:
    metrics = benchmark("^BenchmarkScheme$", "1x" if quick else "20ms", 1 if quick else 5)
    last: dict[str, dict[str, dict[str, list[float]]]] = defaultdict(dict)
    for name, units in metrics.items():
        table, scheme = name.split("/cpu=")[0].split("/scheme=")
        last[table][scheme if scheme != "moessner" or "portable" not in name else "portable"] = units
    rows = []
    for table, row in last.items():
        doubling, moessner = row["doubling"], row.get("moessner") or row["portable"]
        additions = (figure(units["additions/row"][0]) for units in (doubling, moessner))
        ratios = (
            figure(statistics.median(a / b for a, b in zip(doubling["ns/op"], units["ns/op"], strict=True))) + "×"
            if units
            else ""
            for units in (moessner, row.get("portable"))
        )
        rows.append([f"`{table.replace('/', ' ')}`", *additions, *ratios])
    header = ["table", "doubling's additions a row", "Moessner's", "doubling's time over Moessner's", "and portably"]
    schemes = ["naive", "stolid", "simple", "doubling", "moessner", "difference", "multiply"]
    return {"schemes": by_scheme(metrics, schemes), "doubling": markdown(header, rows)}


def engines(quick: bool) -> str:
    pattern = "^BenchmarkSum$/catalan/last=14$" if quick else "^BenchmarkSum$//last=(2|7|1[0-5]|200|400)$"
    metrics = benchmark(pattern, "1x", 1 if quick else 3)
    return by_scheme(metrics, ["naive", "product", "polynomial", "arrays", "sparse"])


def auto(quick: bool) -> str:
    metrics = benchmark("^BenchmarkAuto$", "1x" if quick else "31x", 1)
    cpus: dict[str, dict[str, float]] = defaultdict(dict)
    for name, units in metrics.items():
        table, cpu = name.removeprefix("family=").replace("/mod=0", "").split("/cpu=")
        cpus[cpu][table.replace("/", " ")] = units["auto/best"][0]
    rows = []
    for cpu, ratios in reversed(cpus.items()):
        worst = max(ratios, key=lambda table: ratios[table])
        within = f"{sum(ratio <= 1.15 for ratio in ratios.values())} of {len(ratios)}"
        median = statistics.median(ratios.values())
        rows.append([cpu, within, f"{median:.2f}×", f"{ratios[worst]:.2f}×, `{worst}`"])
    return markdown(["kernels", "tables within 15%", "median", "worst"], rows)
