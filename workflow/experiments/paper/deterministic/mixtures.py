"""Carathéodory's theorem in exact arithmetic: a mean of many points is a mixture of a few."""

import math
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction

Point = tuple[int, ...]


def _dependency(points: list[Point]) -> list[int] | None:
    """Whole coefficients, not all 0, that sum to 0 and combine the points to 0, if any do."""
    width = len(points[0]) + 1
    pivots: dict[int, list[int]] = {}
    for k, point in enumerate(points):
        row = [1, *point, *(int(k == other) for other in range(len(points)))]
        for column, pivot in pivots.items():
            if row[column]:
                row = [a * pivot[column] - b * row[column] for a, b in zip(row, pivot, strict=True)]
                divisor = math.gcd(*row)
                row = [a // divisor for a in row]
        if not any(row[:width]):
            return row[width:]
        pivots[next(column for column, a in enumerate(row) if a)] = row
    return None


def few_with_same_mean(points: Iterable[Point]) -> dict[Point, Fraction]:
    """Weights on at most d + 1 of the points, in d dimensions, that keep their mean."""
    tally = Counter(points)
    weights: dict[Point, Fraction] = {}
    for point, count in tally.items():
        weights[point] = Fraction(count, tally.total())
        if coefficients := _dependency(list(weights)):
            moves = dict(zip(weights, coefficients, strict=True))
            step = min(weights[each] / move for each, move in moves.items() if move > 0)
            moved = {each: weights[each] - step * move for each, move in moves.items()}
            weights = {each: weight for each, weight in moved.items() if weight}
    return weights
