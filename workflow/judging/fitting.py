"""Least-squares fits that verdict rules rest on."""

import math
import statistics
from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from workflow.judging.thresholds import EXACT_ROUNDING, ROUNDING

GROWTH: dict[str, Callable[[float], float]] = {"log T": math.log, "√T": math.sqrt, "T": float}


class Fit(NamedTuple):
    slope: float
    r2: float


def line(x: Iterable[float], y: Iterable[float]) -> Fit:
    """A straight line, or NaNs (which satisfy no rule) if the points cannot carry one."""
    xs, ys = list(map(float, x)), list(map(float, y))
    if len(set(xs)) < 2 or not all(map(math.isfinite, xs + ys)):
        return Fit(math.nan, math.nan)
    slope = statistics.linear_regression(xs, ys).slope
    return Fit(slope, statistics.correlation(xs, ys) ** 2 if len(set(ys)) > 1 else 0.0)


def exponent(x: Iterable[float], y: Iterable[float]) -> float:
    """The slope on log-log axes."""
    return line(map(math.log, x), (math.log(v) if v > 0 else math.nan for v in y)).slope


def growth_fits(horizons: Collection[float], values: Collection[float]) -> dict[str, Fit]:
    return {name: line(map(shape, horizons), values) for name, shape in GROWTH.items()}


def best_growth(fits: dict[str, Fit]) -> str:
    name = max(fits, key=lambda name: fits[name].r2)
    return name if fits[name].r2 > 0 else "none"


def agrees(
    measured: Iterable[float], expected: Iterable[float], tolerance: float = ROUNDING
) -> bool:
    """Whether there are values, and each is within a relative `tolerance` of its counterpart."""
    pairs = list(zip(measured, expected, strict=True))
    return bool(pairs) and all(
        math.isclose(a, b, rel_tol=tolerance, abs_tol=EXACT_ROUNDING) for a, b in pairs
    )
