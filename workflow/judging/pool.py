"""Every distortion and incentive ratio that a run measured, and the worst known of each.

A table joins by its columns, so none can be forgotten. One that holds a measure must also say what
was measured (`measuring.about`), or give a blank mechanism to rows that are about none.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, permutations
from typing import Any, Literal
from weakref import WeakKeyDictionary

import numpy as np

from sbm.measures.efficiency import STANDARD_ERRORS
from sbm.mechanisms.registry import RECORDS
from workflow.framework.claims import Objection
from workflow.framework.storage import Evidence, Frame
from workflow.measure.measuring import SEGMENT_DELAYS

Measure = Literal["distortion", "ratio", "lies"]
SIZES = ["n", "s", "longest_delay", "horizon"]
EXACT, BOUND, ESTIMATE = "exact", "bound", "estimate"
ROUNDING = 1e-8
WORSE = {"distortion": 1, "ratio": -1, "lies": 1}  # the direction in which each gets worse
OPTIMUM = ["optimum_lower", "optimum_upper"]


@dataclass(frozen=True)
class Known:
    """One measurement. `sure` is its mild end, after the bracket and three standard errors."""

    measure: Measure
    value: float
    error: float  # one standard error; NaN if an estimate came without one
    sure: float
    label: str
    source: str
    n: int
    s: int
    longest_delay: int
    horizon: int

    def __str__(self) -> str:
        if math.isinf(self.value):
            return "∞"
        places = 3 if self.measure == "ratio" else max(0, 3 - len(f"{self.value:.0f}"))
        if self.label == BOUND:  # rounded to the mild side, so that it stays true
            worse = WORSE[self.measure]
            mild = worse * math.floor(worse * self.value * 10**places + 1e-6) / 10**places
            return f"{'≥' if worse > 0 else '≤'} {mild:,.{places}f}"
        text = f"{self.value:,.{places}f}"
        if self.label == EXACT:
            return text
        shows_error = round(self.error, places) > 0
        return f"{text} ± {self.error:,.{places}f}" if shows_error else f"≈ {text}"


def _labels(words: Frame) -> Any:
    return np.select([words == EXACT, words == ESTIMATE], [EXACT, ESTIMATE], BOUND)


def _from_welfare(table: Frame) -> Frame:
    best, error = table.optimum_lower, table.get("stderr", 0.0)
    exact = table.get("welfare_exact", "stderr" not in table)
    closed = table.optimum_upper <= best * (1 + ROUNDING)
    return table.assign(
        measure="distortion",
        value=(best / table.welfare).clip(lower=1),
        error=(best * error / table.welfare**2).fillna(0),
        sure=(best / (table.welfare + STANDARD_ERRORS * error)).clip(lower=1),
        label=np.where(np.equal(exact, True), np.where(closed, EXACT, BOUND), ESTIMATE),
    )


def _measures(table: Frame) -> Iterator[Frame]:
    """The table once for each measure in it, with the columns of `Known`."""

    def plain(measure: object, column: str, label: Any) -> Frame:
        error = np.where(np.equal(label, ESTIMATE), np.nan, 0.0)
        values = table[column]
        return table.assign(measure=measure, value=values, error=error, sure=values, label=label)

    if {"welfare", *OPTIMUM} <= set(table):
        yield _from_welfare(table)
    elif "distortion_lower" in table:
        closed = table.distortion_upper <= table.distortion_lower * (1 + ROUNDING)
        yield plain("distortion", "distortion_lower", np.where(closed, EXACT, BOUND))
    elif "distortion" in table:
        yield plain("distortion", "distortion", BOUND)
    elif {"value", "label"} <= set(table):
        goals = table.get("goal", "")  # a table without goals is refused, for want of a measure
        measure = np.select([goals == "distortion", goals == "incentive"], list(WORSE)[:2], "")
        yield plain(measure, "value", _labels(table.label))
    if "least_distortion" in table:
        yield plain("distortion", "least_distortion", BOUND)
    if "ratio" in table:
        error = table.get("ratio_stderr", 0.0)
        unlabelled = ESTIMATE if "ratio_stderr" in table else EXACT
        label = _labels(table.ratio_label) if "ratio_label" in table else unlabelled
        sure = (table.ratio + STANDARD_ERRORS * error).clip(upper=1)
        yield plain("ratio", "ratio", label).assign(error=error, sure=sure)
    if "profitable" in table:
        yield plain("lies", "profitable", EXACT)


def _with_optimum(name: str, data: Evidence) -> Frame:
    """A table of welfares may keep its optima, which run in other jobs, in <first word>_optimum."""
    table, sibling = getattr(data, name), f"{name.split('_')[0]}_optimum"
    if "welfare" not in table or OPTIMUM[0] in table or sibling not in data.paths:
        return table
    optima = getattr(data, sibling)
    keys = [column for column in optima if column in table]
    return table.merge(optima[keys + OPTIMUM], on=keys, how="left", validate="m:1")


def _with_twins(table: Frame) -> Iterator[Frame]:
    """Hybrid RSD is phased RRSD when delays are uneven, so such a row speaks for both."""
    yield table
    if {"mechanism", "longest_delay", "shortest_delay"} <= set(table):
        uneven = table[2 * table.longest_delay > 3 * table.shortest_delay]
        for name, twin in permutations(("phased_rrsd", "hybrid_rsd")):
            yield uneven[uneven.mechanism == name].assign(mechanism=twin)


def _pooled(name: str, data: Evidence) -> Iterator[Frame]:
    if "dataset" in getattr(data, name):  # a user's market is reported apart
        return
    for part in chain.from_iterable(map(_with_twins, _measures(_with_optimum(name, data)))):
        named = part[part.mechanism != ""] if "mechanism" in part else part
        named = named.reindex(columns=["mechanism", *Known.__annotations__]).assign(source=name)
        if named[["mechanism", *SIZES]].isna().any(axis=None) or (named.measure == "").any():
            raise ValueError(
                f"evidence/{name}.csv holds a distortion or a ratio, so each row must give its "
                f"mechanism (blank if none), {', '.join(SIZES)}, and a search its goal"
            )
        if len(measured := named.dropna(subset="value")):
            yield measured


def _long_enough(found: Frame) -> Frame:
    """A mechanism that cuts time into segments is promised nothing unless they are long."""
    pairs = list(zip(found.mechanism, found.n, strict=True))
    cuts = {(m, n): RECORDS[m].segments(int(n)) if m in RECORDS else 1 for m, n in set(pairs)}
    cut = [name for name, record in RECORDS.items() if record.has_segments]
    needed = SEGMENT_DELAYS * found.longest_delay * [cuts[pair] for pair in pairs]
    return ~found.mechanism.isin(cut) | (found.horizon >= needed)


_built: WeakKeyDictionary[Evidence, tuple[list[Frame], Frame]] = WeakKeyDictionary()


def rows(data: Evidence) -> Frame:
    """A row for each measurement: its mechanism, the fields of `Known`, and `long_enough`."""
    import pandas as pd  # slow to import, and simulations do not need it

    names = sorted(data.paths)
    tables = [getattr(data, name) for name in names]
    if data not in _built or list(map(id, tables)) != list(map(id, _built[data][0])):
        parts = [part for name in names for part in _pooled(name, data)]
        nothing = pd.DataFrame(columns=["mechanism", *Known.__annotations__])
        found = pd.concat(parts or [nothing], ignore_index=True).astype(dict.fromkeys(SIZES, int))
        _built[data] = tables, found.assign(long_enough=_long_enough(found))
    return _built[data][1]


def select(
    data: Evidence, mechanism: str, measure: Measure, long_enough: bool = False, **most: int | None
) -> Frame:
    """One mechanism's rows, with sizes no larger than those given."""
    found = rows(data)
    kept = (found.mechanism == mechanism) & (found.measure == measure)
    for size, limit in most.items():
        kept &= found[size] <= (math.inf if limit is None else limit)
    return found[kept & (found.long_enough | (not long_enough))]


def _worst_of(found: Frame) -> Known:
    """Ranked by the sure end, so that a lucky sample does not win. Ties go to the surest label."""
    ranked = found.assign(
        mildness=(-found.measure.map(WORSE) * found.sure).round(7),
        doubt=found.label.map([EXACT, BOUND, ESTIMATE].index),
    )
    first = ranked.sort_values(["mildness", "doubt"], kind="stable").iloc[0]
    return Known(**{field: first[field] for field in Known.__annotations__})


def worst(
    data: Evidence, mechanism: str, measure: Measure, long_enough: bool = False, **most: int | None
) -> Known:
    """The worst known, at sizes (n, s, longest_delay) no larger than those given."""
    found = select(data, mechanism, measure, long_enough, **most)
    if found.empty:
        raise ValueError(f"this run measured no {measure} of {mechanism} within {most}")
    return _worst_of(found)


def _promise(
    mechanism: str, measure: Measure, limit: Callable[[Frame], Any], long_enough: bool
) -> Objection:
    def objection(data: Evidence) -> str:
        found = select(data, mechanism, measure, long_enough)
        found = found.assign(limit=limit(found)).dropna(subset="limit")
        name = RECORDS[mechanism].label
        if found.empty:
            return f"this run measured no {measure} of {name} to which the claim applies"
        broken = found[WORSE[measure] * (found.sure - found.limit) > ROUNDING * found.limit]
        if broken.empty:
            return ""
        case = _worst_of(broken)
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
