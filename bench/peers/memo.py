"""The memoised recursions that one would write for summa's nested sums.

usage: memo.py CASE [LAST]

Writes the same b-file as the command beside each case, whose range ends at LAST. In each,
inside is the value of the sums that are still to be entered, given what they can see of
the indices around them. Its depth is how many of those sums there are.
"""

import sys
from collections.abc import Callable, Iterator
from functools import cache

Rows = Iterator[tuple[int, int]]


def catalan(last: int) -> Rows:
    """summa sum n=0..LAST --upper 'i+1'"""

    @cache
    def inside(depth: int, i: int) -> int:
        return sum(inside(depth - 1, k) for k in range(i + 2)) if depth else 1

    for n in range(last + 1):
        yield n, inside(n - 1, 0) if n else 1


def zigzag(last: int) -> Rows:
    """summa sum n=1..LAST --upper 'n-1-j-i'"""

    @cache
    def inside(depth: int, i: int) -> int:
        return sum(inside(depth - 1, k) for k in range(depth - i)) if depth else 1

    for n in range(1, last + 1):
        yield n, inside(n - 1, 0)


def trees(last: int) -> Rows:
    """summa sum n=0..LAST x=1 --upper '2*i+1'"""

    @cache
    def inside(depth: int, i: int) -> int:
        return sum(inside(depth - 1, k) for k in range(2 * i + 2)) if depth else 1

    for n in range(last + 1):
        yield n, inside(n, 0)


def totals(last: int) -> Rows:
    """summa sum n=0..LAST x=1 --upper 'x+sum'"""

    @cache
    def inside(depth: int, total: int) -> int:
        return sum(inside(depth - 1, total + k) for k in range(total + 2)) if depth else 1

    for n in range(last + 1):
        yield n, inside(n, 0)


def moessner(last: int) -> Rows:
    """summa sum n=12 x=0..LAST --upper 'i + i/j'"""

    @cache
    def inside(j: int, i: int) -> int:
        return sum(inside(j + 1, k) for k in range(i + i // j + 1)) if j < 12 else 1

    value = 0
    for x in range(last + 1):
        value += inside(1, x)
        yield x, value


def pairs(last: int) -> Rows:
    """summa sum n=0..LAST --upper 'j == 1 ? 1 : prev+i'"""

    @cache
    def inside(depth: int, prev: int, i: int) -> int:
        return sum(inside(depth - 1, i, k) for k in range(prev + i + 1)) if depth else 1

    for n in range(last + 1):
        yield n, inside(n - 2, 0, 0) + inside(n - 2, 0, 1) if n > 1 else 1


# Each with a LAST that it reaches in seconds.
CASES: dict[str, tuple[Callable[[int], Rows], int]] = {
    "catalan": (catalan, 400),
    "zigzag": (zigzag, 400),
    "trees": (trees, 13),
    "totals": (totals, 13),
    "moessner": (moessner, 200),
    "pairs": (pairs, 15),
}


def main() -> None:
    if len(sys.argv) not in (2, 3) or sys.argv[1] not in CASES:
        sys.exit(f"usage: memo.py {'|'.join(CASES)} [LAST]")
    rows, last = CASES[sys.argv[1]]
    sys.set_int_max_str_digits(0)
    sys.setrecursionlimit(100_000)
    for index, value in rows(int(sys.argv[2]) if len(sys.argv) == 3 else last):
        print(index, value)


if __name__ == "__main__":
    main()
