"""Writes a b-file from one of FLINT's power series, and prints the seconds that it took.

usage: flint_series.py FILE root|bell|idempotent LAST
"""

import sys
import time
from collections.abc import Iterable, Iterator
from typing import Any

from flint import ctx, fmpq_series, fmpz

BUFFER_BYTES = 256 << 10


def times_factorials(series: Any) -> Iterator[fmpz]:
    """Yields each coefficient times n!. FLINT keeps one denominator, and n! over it is kept in lowest terms."""
    above = fmpz(1)
    below = series.denom()
    for n, numerator in enumerate(series.numer().coeffs()):
        yield numerator * above // below
        common = below.gcd(n + 1)
        above *= (n + 1) // common
        below //= common


def values(name: str, last: int) -> Iterable[fmpz]:
    ctx.cap = last + 1
    x: Any = fmpq_series([0, 1], prec=last + 1)
    if name == "root":
        coefficients: list[fmpz] = (1 - 6 * x - 3 * x**2 + 4 * x**3).rsqrt().numer().coeffs()
        return coefficients
    # For Bell's numbers, the series is about ten times as fast as FLINT's function for each.
    return times_factorials((x.exp() - 1 if name == "bell" else x * x.exp()).exp())


def main() -> None:
    start = time.perf_counter()
    path, name, last = sys.argv[1:]
    with open(path, "w", buffering=BUFFER_BYTES) as out:
        out.writelines(f"{n} {value!s}\n" for n, value in enumerate(values(name, int(last))))
    print(time.perf_counter() - start)


if __name__ == "__main__":
    main()
