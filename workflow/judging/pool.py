"""The worst distortion, incentive ratio and count of lies that a run found, at each size.

`build` makes the pool from the sweeps that declare `measures`, and it is saved as pool.csv. Every
"worst known" value in a table, a figure or a sentence comes from `worst`.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import permutations
from typing import Any, Literal

import numpy as np

from sbm.mechanisms import hybrid
from sbm.mechanisms.registry import RECORDS
from workflow.framework.claims import Objection
from workflow.framework.storage import Evidence, Frame
from workflow.framework.sweeps import Sweep
from workflow.judging import comparing
from workflow.judging.thresholds import ROUNDING, STANDARD_ERRORS
from workflow.measure.measuring import SEGMENT_DELAYS

Measure = Literal["distortion", "ratio", "lies"]
SIZES = ["n", "s", "longest_delay", "horizon"]
EXACT, BOUND, ESTIMATE = "exact", "bound", "estimate"
WORSE = {"distortion": 1, "ratio": -1, "lies": 1}  # the direction in which each gets worse


@dataclass(frozen=True)
class WorstCase:
    """One row of the pool."""

    mechanism: str
    measure: Measure
    value: float
    error: float  # one standard error; NaN if an estimate came without one
    conservative: float  # the value, with every doubt settled in the mechanism's favour
    label: str
    source: str  # the sweep that measured it
    n: int
    s: int
    longest_delay: int
    horizon: int

    def __str__(self) -> str:
        if math.isinf(self.value):
            return "∞"
        places = 3 if self.measure == "ratio" else max(0, 3 - len(f"{self.value:.0f}"))
        if self.label == BOUND:  # rounded in the mechanism's favour, so that it stays true
            worse = WORSE[self.measure]
            rounded = worse * math.floor(worse * self.value * 10**places + 1e-6) / 10**places
            return f"{'≥' if worse > 0 else '≤'} {rounded:,.{places}f}"
        text = f"{self.value:,.{places}f}"
        if self.label == EXACT:
            return text
        shows_error = round(self.error, places) > 0
        return f"{text} ± {self.error:,.{places}f}" if shows_error else f"≈ {text}"


COLUMNS = list(WorstCase.__annotations__)


def _labelled(table: Frame, measure: object, values: Frame, words: Any) -> Frame:
    """Values that come with a label and no standard error. Any other label marks a bound."""
    label = np.where(np.isin(words, [EXACT, ESTIMATE]), words, BOUND)
    error = np.where(label == ESTIMATE, np.nan, 0.0)
    columns = {"value": values, "conservative": values, "error": error[()], "label": label[()]}
    return table.assign(measure=measure, **columns)


def _distortions(table: Frame) -> Frame:
    rows = comparing.with_distortion(table)
    is_solved = rows.optimum_upper <= rows.optimum_lower * (1 + ROUNDING)
    is_exact = np.equal(rows.get("welfare_exact", False), True)
    return rows.assign(
        measure="distortion",
        value=rows.lower,
        error=(rows.optimum_lower * rows.stderr / rows.welfare**2).fillna(0),
        conservative=rows.distortion_lower,
        label=np.where(is_exact, np.where(is_solved, EXACT, BOUND), ESTIMATE),
    )


def _ratios(table: Frame) -> Frame:
    error = table.get("ratio_stderr", 0.0)
    words = table.get("ratio_label", ESTIMATE if "ratio_stderr" in table else EXACT)
    highest = (table.ratio + STANDARD_ERRORS * error).clip(upper=1)
    return _labelled(table, "ratio", table.ratio, words).assign(error=error, conservative=highest)


def _searches(table: Frame) -> Frame:
    measure = table.goal.map({"distortion": "distortion", "incentive": "ratio"})
    return _labelled(table, measure, table.value, table.label)


# How each of a sweep's `measures` becomes the columns of the pool
READERS: dict[str, Callable[[Frame], Frame]] = {
    "distortion": _distortions,
    "least_distortion": lambda table: _labelled(table, "distortion", table.least_distortion, BOUND),
    "ratio": _ratios,
    "search": _searches,
    "lies": lambda table: _labelled(table, "lies", table.profitable, EXACT),
}


def _with_twins(table: Frame) -> Iterator[Frame]:
    """At some sizes two mechanisms are the same, and such a row speaks for both."""
    yield table
    same_where = {
        ("phased_rrsd", "hybrid_rsd"): table.longest_delay > hybrid.SPREAD * table.shortest_delay,
        ("topup_rsd", "quota_rsd"): table.s <= table.n,
        ("phased_rrsd", "quota_rsd"): (table.s > table.n)
        & (table.s >= table.n * table.longest_delay),
    }
    for pair, is_same in same_where.items():
        for name, twin in permutations(pair):
            yield table[is_same & (table.mechanism == name)].assign(mechanism=twin)


def _measurements(sweep: Sweep, data: Evidence) -> Iterator[Frame]:
    """A row with a blank mechanism is about none, and stays out."""
    table = getattr(data, sweep.name)
    if table.empty or (sweep.optima and getattr(data, sweep.optima.name).empty):
        return
    if sweep.optima:
        table = comparing.with_optimum(table, getattr(data, sweep.optima.name))
    for measure in sweep.measures:
        rows = READERS[measure](table).assign(source=sweep.name)
        rows = rows.reindex(columns=[*COLUMNS, "shortest_delay"]).query("mechanism != ''")
        if rows[["mechanism", "measure", *SIZES]].isna().any(axis=None):
            raise ValueError(
                f"evidence/{sweep.name}.csv measures '{measure}', so each row must give its "
                f"mechanism (blank if none), {', '.join(SIZES)}, and a search its goal"
            )
        yield from _with_twins(rows.dropna(subset="value"))


def _is_long_enough(mechanism: str, n: int, longest_delay: int, horizon: int) -> bool:
    """A mechanism that cuts time into segments is promised nothing unless they are long."""
    if mechanism not in RECORDS or not RECORDS[mechanism].has_segments:
        return True
    return horizon >= SEGMENT_DELAYS * longest_delay * RECORDS[mechanism].segments(n)


def build(data: Evidence, sweeps: Iterable[Sweep]) -> Frame:
    """The pool of those sweeps that are among the evidence."""
    pooled = {sweep.name: sweep for sweep in sweeps if sweep.measures and sweep.name in data.paths}
    return ranked(part for name in sorted(pooled) for part in _measurements(pooled[name], data))


def ranked(parts: Iterable[Frame]) -> Frame:
    """The worst of these rows at each size, with each mechanism's worst first.

    Rows are ranked by their conservative value, so that a lucky sample does not win. Ties go to
    an exact value, then to a bound.
    """
    import pandas as pd  # slow to import, and listing the claims does not need it

    filled = [part for part in parts if len(part)] or [pd.DataFrame(columns=COLUMNS)]
    rows = pd.concat(filled, ignore_index=True)
    rows = rows.astype(dict.fromkeys(SIZES, int) | {"conservative": float}).assign(
        mildness=lambda own: (-own.measure.map(WORSE) * own.conservative).round(7),
        doubt=lambda own: own.label.map([EXACT, BOUND, ESTIMATE].index),
    )
    rows = rows.sort_values(["mechanism", "measure", "mildness", "doubt"], kind="stable")
    rows = rows.drop_duplicates(["mechanism", "measure", *SIZES], ignore_index=True)[COLUMNS]
    sizes = rows.mechanism, rows.n, rows.longest_delay, rows.horizon
    return rows.assign(long_enough=np.array(list(map(_is_long_enough, *sizes)), dtype=bool))


def select(
    data: Evidence, mechanism: str, measure: Measure, long_enough: bool = False, **most: int | None
) -> Frame:
    """One mechanism's rows, worst first, with sizes no larger than those given."""
    found = data.pool
    kept = (found.mechanism == mechanism) & (found.measure == measure)
    for size, limit in most.items():
        kept &= found[size] <= (math.inf if limit is None else limit)
    return found[kept & (found.long_enough | (not long_enough))]


def worst(
    data: Evidence, mechanism: str, measure: Measure, long_enough: bool = False, **most: int | None
) -> WorstCase:
    """The worst known, at sizes (n, s, longest_delay) no larger than those given."""
    found = select(data, mechanism, measure, long_enough, **most)
    if found.empty:
        raise ValueError(f"this run measured no {measure} of {mechanism} within {most}")
    return WorstCase(*found[COLUMNS].iloc[0])


def _promise(
    mechanism: str, measure: Measure, limit: Callable[[Frame], Any], long_enough: bool
) -> Objection:
    def objection(data: Evidence) -> str:
        found = select(data, mechanism, measure, long_enough)
        found = found.assign(limit=limit(found)).dropna(subset="limit")
        name = RECORDS[mechanism].label
        if found.empty:
            return f"this run measured no {measure} of {name} to which the claim applies"
        excess = WORSE[measure] * (found.conservative - found.limit)
        if (broken := found[excess > ROUNDING * found.limit]).empty:
            return ""
        case = WorstCase(*broken[COLUMNS].iloc[0])
        return (
            f"evidence/{case.source}.csv breaks it: the {measure} of {name} is {case} at "
            f"n = {case.n}, s = {case.s}, D̃ = {case.longest_delay}, T = {case.horizon}"
        )

    return objection


def at_most(mechanism: str, bound: Callable[[Frame], Any], long_enough: bool = False) -> Objection:
    """A bound on the distortion, from a frame of sizes. It is NaN where nothing is claimed."""
    return _promise(mechanism, "distortion", bound, long_enough)


def at_least(mechanism: str, ratio: float, long_enough: bool = False) -> Objection:
    """A bound on the incentive ratio."""
    return _promise(mechanism, "ratio", lambda at: ratio, long_enough)


def truthful(mechanism: str) -> Objection:
    """No ratio is below 1, and no count of lies found one that pays."""

    def objection(data: Evidence) -> str:
        lies, ratios = select(data, mechanism, "lies"), select(data, mechanism, "ratio")
        if len(paying := lies[lies.value > 0]):
            name = RECORDS[mechanism].label
            return f"evidence/{paying.source.iloc[0]}.csv has a lie that pays under {name}"
        return "" if len(lies) and ratios.empty else at_least(mechanism, 1)(data)

    return objection
