"""Measures summa beside its peers. Run it with scripts/report."""
