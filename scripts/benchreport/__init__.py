"""Measures summa beside its peers, and rewrites the tables of BENCHMARKS.md. Run it with scripts/report.

Whole processes are timed in turn, so that a noisy machine slows them alike, and a ratio is taken within each
round. No peer is timed until its output has been found equal to summa's.

    measure.py   running, comparing and timing commands, and writing figures
    peers.py     the headline tables, beside the programs in bench/peers
    alone.py     long jobs, scaling and memory
    schemes.py   the Go benchmarks, which compare summa's own engines
    chart.py     the README's picture
"""
