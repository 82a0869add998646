"""Numbers as people type them: decimal commas, percentages and fractions."""

import math
import re
from collections.abc import Iterable
from fractions import Fraction

_NUMBER = re.compile(
    r"(?P<value>[-+−]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?) ?"
    r"(?:(?P<percent>%)|/ ?(?P<over>0*[1-9]\d*))?",
    re.ASCII,
)
_COULD_BE_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．％", "0123456789.%")


def is_number(cell: str) -> bool:
    """Whether the text is a number in one of these forms."""
    return _NUMBER.fullmatch(cell.translate(_FULL_WIDTH)) is not None


def value(cell: str, decimal: str | None = None) -> float:
    """The number in a cell. If `decimal` is given, the other mark separates thousands."""
    cell = cell.translate(_FULL_WIDTH)
    if decimal:
        thousands = "," if decimal == "." else "."
        if re.fullmatch(rf"[1-9]\d{{0,2}}(\{thousands}\d{{3}})+(\{decimal}\d+)?", cell):
            cell = cell.replace(thousands, "")
        elif thousands in cell and is_number(cell):
            raise ValueError(f"{cell!r} is not a number with the decimal mark {decimal!r}")
    if not (match := _NUMBER.fullmatch(cell)):
        raise ValueError(f"{cell!r} is not a number")
    number = float(match["value"].replace(",", ".").replace("−", "-"))
    divisor = 100 if match["percent"] else int(match["over"] or 1)
    # Rounded once, so that 1.1% equals 0.011.
    return number if divisor == 1 or math.isinf(number) else float(Fraction(repr(number)) / divisor)


def check_decimal_mark(cells: Iterable[tuple[str, str]], delimiter: str) -> None:
    """Refuse (text, place) cells whose marks could be read in two ways."""
    first: dict[str, tuple[str, str]] = {}
    plainly_decimal = False
    for cell, place in cells:
        if is_number(cell) and (mark := re.search("[.,]", cell)):
            first.setdefault(mark[0], (cell, place))
            plainly_decimal |= not _COULD_BE_THOUSANDS.fullmatch(cell)
    fix = "give `decimal` as '.' or ','"
    if len(first) == 2:
        shown = " but ".join(f"{place} is {cell!r}" for cell, place in first.values())
        raise ValueError(f"{shown}: the decimal marks are mixed; use one, or {fix}")
    for found, (cell, place) in first.items():
        if not plainly_decimal and (found == "," or delimiter == ";"):
            raise ValueError(f"{place}: {cell!r} may be a decimal or a number of thousands; {fix}")
