"""Writes a b-file with python-flint, and prints the seconds that it took.

usage: flint_tables.py FILE power N LAST | flint_tables.py FILE FAMILY LAST
"""

import sys
import time
from collections.abc import Iterator

from flint import fmpq, fmpz

BUFFER_BYTES = 256 << 10


def power(exponent: int, last: int) -> Iterator[fmpz]:
    return (fmpz(x) ** exponent for x in range(1, last + 1))


def fibonacci(last: int) -> Iterator[fmpz]:
    value, following = fmpz(0), fmpz(1)
    for _ in range(last + 1):
        yield value
        value, following = following, value + following


def factorial(last: int) -> Iterator[fmpz]:
    value = fmpz(1)
    for n in range(last + 1):
        yield value
        value *= n + 1


def catalan(last: int) -> Iterator[fmpz]:
    value = fmpz(1)
    for n in range(last + 1):
        yield value
        value = value * (4 * n + 2) // (n + 2)


def zigzag(last: int) -> Iterator[fmpz]:
    """Even n gives an Euler number, and odd n a tangent number, which comes from a Bernoulli number."""
    fmpq.bernoulli(last + 1, cache=True)  # computes all those up to it together
    for n in range(last + 1):
        if n % 2 == 0:
            yield abs(fmpz.euler_number(n))
        else:
            tangent = fmpq.bernoulli(n + 1) * (2 ** (n + 1) - 1) * 2 ** (n + 1) / (n + 1)
            yield abs(tangent.p)


FAMILIES = {"fibonacci": fibonacci, "factorial": factorial, "catalan": catalan, "zigzag": zigzag}


def main() -> None:
    start = time.perf_counter()
    path, family = sys.argv[1:3]
    last = int(sys.argv[-1])
    is_power = family == "power"
    values = power(int(sys.argv[3]), last) if is_power else FAMILIES[family](last)
    rows = enumerate(values, start=1 if is_power else 0)
    with open(path, "w", buffering=BUFFER_BYTES) as out:
        out.writelines(f"{index} {value!s}\n" for index, value in rows)
    print(time.perf_counter() - start)


if __name__ == "__main__":
    main()
