"""Turn a batch kernel, run on one draw, into a schedule."""

from contextvars import ContextVar
from functools import partial

import numpy as np

from sbm.mechanisms import kernels
from sbm.mechanisms.record import Batch
from sbm.model import Market, limits, phrases
from sbm.model.arrays import NO_SERVICE, Ints, count_uses, frozen
from sbm.model.schedule import Schedule

NO_OUT = np.empty((0, 0), dtype=np.int32)
NO_REWARDS = np.empty((0, 0))
ONCE = np.ones(1)

# Below this many cells, writing the steps at once is cheaper than running again to get them.
EAGER_CELLS = 2**23
PERIOD_SEARCH_CELLS = 2**24
# Past this horizon one run that skips periods is quicker than a compiled plain one.
LONG_HORIZON = 2**15
# The audit lowers this for one trial run, to learn whether a mechanism skips periods on its market.
most_steps = ContextVar("most_steps", default=limits.MAX_HORIZON)


def blank(market: Market, steps: int | None = None) -> Ints:
    """An empty schedule, or its first steps, as the kernels write it: a row for each agent."""
    return np.full((market.n, steps or market.horizon), NO_SERVICE, dtype=np.int32)


def plain_run(market: Market) -> tuple[Ints, Ints, int]:
    """What a kernel that runs every step reads of a market, if that is within the limit."""
    if market.horizon > patience(market):
        raise limits.TooLargeError(
            f"a run of {phrases.counted(market.horizon, 'step')} × "
            f"{phrases.counted(market.s, 'service')}, with no period skipped, is "
            f"{market.horizon * market.s:,}, above the limit of {limits.MAX_SERVICE_STEPS:,}"
        )
    return market.ranking_table, market.delays, market.horizon


def patience(market: Market) -> int:
    """How many steps a kernel may simulate."""
    return min(limits.MAX_SERVICE_STEPS // market.s, most_steps.get())


def gave_up(market: Market) -> limits.TooLargeError:
    """The error for a run that used up its `patience`."""
    return limits.TooLargeError(f"no period was found within {patience(market):,} steps")


def counted(batch: Batch, market: Market, draw: Ints, out: Ints = NO_OUT) -> Ints:
    """The n×s counts under one draw."""
    return batch(market, draw[np.newaxis], ONCE, NO_REWARDS, out)[0].astype(np.int64)


def written(batch: Batch, market: Market, draw: Ints, margin: int, steps: int) -> Ints:
    """The first steps, if the end of the horizon disturbs only the last `margin`."""
    out = blank(market, steps)
    counted(batch, market.with_horizon(min(steps + margin, market.horizon)), draw, out)
    return out.T


def schedule(batch: Batch, market: Market, order: Ints, *, eager: bool = True) -> Schedule:
    """The schedule under one draw. If `eager`, a small one has its steps written at once."""
    out = blank(market) if eager and market.n * market.horizon <= EAGER_CELLS else NO_OUT
    write_out = partial(written, batch, market, order, market.horizon)
    result = Schedule.deferred(market, counted(batch, market, order, out), write_out)
    if out.size:
        result.assignments = frozen(out.T)
    return result


def periodic_schedule(batch: Batch, market: Market, order: Ints) -> Schedule:
    """Uncapped RRSD, with whole periods counted rather than run. The counts are exact.

    An agent's choice at a step depends on her own last D̃ steps, and on earlier agents within D̃
    steps either way. So once D̃ whole steps recur p later, the schedule has period p from there,
    and the end of the horizon disturbs at most one longest delay for each agent. A horizon that
    is shorter by a multiple of p therefore ends in the same way.
    """
    longest = np.minimum(market.delays.max(axis=1), market.horizon)
    memory, margin = int(longest.max()), int(longest.sum())
    window = max(256, 4 * margin)
    while 16 * window <= market.horizon and window * market.n <= PERIOD_SEARCH_CELLS:
        sample = written(batch, market, order, 0, window)
        start = (window - margin) // 2
        if period := kernels.claiming.shortest_repeat(sample.T, start, memory, window - margin):
            skipped = (market.horizon - window) // period
            counts = counted(batch, market.with_horizon(market.horizon - skipped * period), order)
            counts += skipped * count_uses(sample[start : start + period], market.s)
            return Schedule.deferred(market, counts, partial(written, batch, market, order, margin))
        window *= 4
    return schedule(batch, market, order)
