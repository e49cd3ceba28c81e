"""Runs the gate on a repository of one benchmark, with each kind of change planted."""

import subprocess
from pathlib import Path

import pytest

GATE = Path(__file__).parents[1] / "gate"
BENCHMARK = """package bench

import (
	"testing"
	"time"
)

var kept []*[64]byte

func BenchmarkFamily(b *testing.B) {{
	b.Run("family={name}", func(b *testing.B) {{
		for b.Loop() {{
			time.Sleep({milliseconds} * time.Millisecond)
			for range {allocations} {{
				kept = append(kept[:0], new([64]byte))
			}}
		}}
		b.ReportMetric({additions}, "additions/row")
		b.ReportMetric({size}, "output-B/op")
	}})
}}
"""
BASE = {"name": "a", "milliseconds": 1, "allocations": 100, "additions": 6, "size": 1000}


def gate(folder, change, *flags, message="Change"):
    """Commits the benchmark, and then a change to it, and returns the gate's status and report."""

    def git(*words):
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        subprocess.run(["git", *identity, *words], cwd=folder, check=True, capture_output=True)

    git("init")
    (folder / "go.mod").write_text("module example\n\ngo 1.26\n")
    (folder / "bench").mkdir()
    for values, text in [(BASE, "Start"), (BASE | change, message)]:
        (folder / "bench/bench_test.go").write_text(BENCHMARK.format(**values))
        git("add", ".")
        git("commit", "--allow-empty", "-m", text)
    done = subprocess.run([GATE, "--short", *flags], cwd=folder, capture_output=True, text=True)
    return done.returncode, done.stdout + done.stderr


def test_an_empty_change_passes(tmp_path):
    status, report = gate(tmp_path, {}, "--fail-slower", "300")
    assert status == 0, report
    assert "### sec/op" in report
    assert "| 6 ± 0% | 6 ± 0% | ~ |" in report


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"allocations": 200}, "allocs/op rose"),
        ({"additions": 7}, "additions/row rose from 6 to 7"),
        ({"size": 1001}, "output-B/op rose from 1000 to 1001"),
        ({"name": "b"}, "is missing"),
    ],
)
def test_an_exact_regression_fails(tmp_path, change, fault):
    status, report = gate(tmp_path, change)
    assert status == 1
    assert fault in report


@pytest.mark.parametrize(("pattern", "want"), [("family=a", 0), ("family=other", 1)])
def test_a_change_on_purpose_names_its_benchmark(tmp_path, pattern, want):
    status, _ = gate(tmp_path, {"size": 2000}, message=f"Grow\n\nBenchmark-Change: {pattern} a new column")
    assert status == want


@pytest.mark.parametrize(("flags", "want"), [([], 0), (["--fail-slower", "300"], 1)])
def test_a_planted_slowdown_fails_only_on_request(tmp_path, flags, want):
    status, report = gate(tmp_path, {"milliseconds": 200}, *flags)
    assert status == want
    assert "as long" in report
