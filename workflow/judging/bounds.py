"""Judge the rows of `guarantees.check_bounds` and `guarantees.search_against`."""

import numpy as np

from workflow.framework.claims import Facts, Objection
from workflow.framework.storage import Evidence, Frame
from workflow.judging import pool
from workflow.judging.thresholds import ROUNDING
from workflow.measure.guarantees import Promise, Sizes

RANDOM, HARD, FOUND = "random instances", "hard families", "best of one search"


def with_sources(checks: Frame, searches: Frame) -> Frame:
    """The rows of both tables, each with the `source` of its instance."""
    import pandas as pd  # slow to import, and listing the claims does not need it

    sources = np.where(checks.family == "random", RANDOM, HARD)
    return pd.concat([checks.assign(source=sources), searches.assign(source=FOUND)])


def rows_of(name: str, data: Evidence) -> Frame:
    """The rows of the sweeps <name>_checks and <name>_search, with their sources."""
    return with_sources(getattr(data, f"{name}_checks"), getattr(data, f"{name}_search"))


def all_hold(rows: Frame) -> bool:
    """Whether every inequality holds even at the unfavourable end of its bracket."""
    return bool((rows.tightness_upper <= 1 + ROUNDING).all())


def any_fails(rows: Frame) -> bool:
    """Whether some inequality fails even at the favourable end of its bracket."""
    return bool((rows.tightness_lower > 1 + ROUNDING).any())


def facts(rows: Frame) -> Facts:
    """Each inequality's highest tightness, and a phrase that says where we looked."""
    tried = rows[rows.inequality == "base"].source.value_counts()
    found = rows[rows.source == FOUND]
    widest = found.sort_values(["agents", "delay_limit"]).space.iloc[-1]
    looked = (
        f"{tried[HARD]} hard instances, {tried[RANDOM]} random ones, and {len(found)} searches of "
        f"{int(found.evaluations.max()):,} evaluations each. The widest covered {widest}"
    )
    return {"most": rows.groupby("inequality").tightness_upper.max(), "looked": looked}


def stated(mechanism: str, promise: Promise) -> Objection:
    """For `@claim(states=...)`: the bound on the distortion that a promised share amounts to."""

    def bound(rows: Frame) -> list[float]:
        return [1 / promise(Sizes(*sizes), 1) for sizes in rows[pool.SIZES].to_numpy().tolist()]

    return pool.at_most(mechanism, bound)
