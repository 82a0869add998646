"""Python's `format`, rounded so that "at most" and "at least" stay true of the printed number."""

import decimal


def _formatted(value: float, spec: str, direction: str) -> str:
    cleaned = decimal.Decimal(f"{value:.8g}")  # or floating-point noise would move the last digit
    with decimal.localcontext(rounding=direction):
        digits = format(cleaned, spec.replace(",", ""))
    return format(float(digits.replace("%", "e-2")), spec)


def up(value: float, spec: str) -> str:
    """For an upper bound."""
    return _formatted(value, spec, decimal.ROUND_CEILING)


def down(value: float, spec: str) -> str:
    """For a lower bound."""
    return _formatted(value, spec, decimal.ROUND_FLOOR)


def power(value: float) -> str:
    """A positive number to one significant digit, such as 3×10⁴ or 10⁶."""
    digit, exponent = f"{value:.0e}".split("e")
    raised = str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{digit}×10{raised}".removeprefix("1×")
