"""Reads decimal text of any length as an int, whatever the interpreter's limit on digits."""

import functools
import sys
from typing import Self

# No setting of the limit refuses text of this length.
SAFE_DIGITS = sys.int_info.str_digits_check_threshold


def parse(text: str) -> int:
    """Returns int(text). Long text is read in two pieces, which is also faster than int's quadratic method."""
    if len(text) <= SAFE_DIGITS:
        return int(text)
    if text[0] == "-":
        return -parse(text[1:])
    # Doubling means that all values share a few powers of ten.
    low_digits = SAFE_DIGITS
    while 2 * low_digits < len(text):
        low_digits *= 2
    return parse(text[:-low_digits]) * _power_of_ten(low_digits) + parse(text[-low_digits:])


@functools.cache
def _power_of_ten(exponent: int) -> int:
    return int(10**exponent)


class PrintableInt(int):
    """An int that keeps its text. pandas cannot show or save a frame that has a plain int past the limit."""

    _text: str

    def __new__(cls, text: str) -> Self:
        self = super().__new__(cls, parse(text))
        self._text = text
        return self

    def __repr__(self) -> str:
        return self._text

    def __reduce__(self) -> tuple[type[Self], tuple[str]]:
        return type(self), (self._text,)


def parse_printable(text: str) -> int:
    """Returns int(text), as a PrintableInt if str would refuse it."""
    return PrintableInt(text) if 0 < sys.get_int_max_str_digits() < len(text) else parse(text)
