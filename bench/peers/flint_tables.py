"""Writes a b-file with python-flint, and prints the seconds that it took.

usage: flint_tables.py FILE power N LAST | flint_tables.py FILE FAMILY LAST
"""

import sys
import time
from collections.abc import Iterator

from flint import fmpq, fmpz


def values(family: str, last: int) -> Iterator[fmpz]:
    a, b = fmpz(0 if family == "fibonacci" else 1), fmpz(1)
    if family == "power":
        exponent = int(sys.argv[3])
        yield from (fmpz(x) ** exponent for x in range(1, last + 1))
        return
    if family == "zigzag":
        fmpq.bernoulli(last + 1, cache=True)
    for n in range(last + 1):
        if family != "zigzag":
            yield a
        elif n % 2 == 0:
            yield abs(fmpz.euler_number(n))
        else:
            yield abs((fmpq.bernoulli(n + 1) * (2 ** (n + 1) - 1) * 2 ** (n + 1) / (n + 1)).p)
        if family == "fibonacci":
            a, b = b, a + b
        elif family == "factorial":
            a *= n + 1
        elif family == "catalan":
            a = a * (4 * n + 2) // (n + 2)


def main() -> None:
    start, family = time.perf_counter(), sys.argv[2]
    with open(sys.argv[1], "w", buffering=256 << 10) as out:
        rows = enumerate(values(family, int(sys.argv[-1])), int(family == "power"))
        out.writelines(f"{index} {value!s}\n" for index, value in rows)
    print(time.perf_counter() - start)


if __name__ == "__main__":
    main()
