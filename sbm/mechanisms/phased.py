"""Phased RRSD, which is truthful.

Random phases come from blocking bandits: the interleaved scheduling of Papadigenopoulos and
Caramanis (NeurIPS 2021).
"""

import math
from collections.abc import Callable
from functools import partial, reduce

import numpy as np

from sbm.mechanisms import batches, orders, serial
from sbm.mechanisms.batches import NO_OUT, NO_REWARDS
from sbm.mechanisms.record import Kinds, MeanByKind, Proved, Record
from sbm.model import Market, validation
from sbm.model.arrays import Floats, Ints
from sbm.model.market import cut_delays
from sbm.model.schedule import Schedule
from sbm.model.validation import Listing, Seed, Table

FROM_SEEDS = np.empty((0, 0, 0), dtype=np.int64)


def phased_rrsd(
    market: Market, order: Listing | None = None, seed: Seed = None, *, phases: Table | None = None
) -> Schedule:
    """RRSD in which agent i may start service j only at its phase, and every D_ij steps after.

    Her own blocks then never collide, so she gets her best offer at every step, and no lie pays
    under any draw. This mechanism is not the paper's.

    Parameters: the `market`; an `order` of its agents; and n×s `phases`, each below its pair's
        delay and the horizon. `seed` (by default 0) draws whichever is not given, uniformly.
    Returns: the schedule.
    Raises: ValueError that names a bad order or phase; TooLargeError if the horizon is very long
        and the delays have no short common period.
    """
    return _schedule(market, *given_or_drawn(market, order, seed, phases))


def given_or_drawn(
    market: Market, order: Listing | None, seed: Seed, phases: Table | None
) -> tuple[Ints, Ints]:
    """The order and the phases, each checked if it is given, and otherwise drawn from `seed`."""
    agents, generator = orders.with_generator(market, order, seed)
    if phases is None:
        ends = cut_delays(market)
        return agents, (generator.random(ends.shape) * ends).astype(np.int64)
    return agents, checked_phases(market, phases)


def checked_phases(market: Market, phases: Table) -> Ints:
    """A user's table of phases as an array, or an error that names the cell."""
    table = validation.whole_table(phases, market.agents, market.services, "phase", 0)
    if (table >= (ends := cut_delays(market))).any():
        i, j = np.argwhere(table >= ends)[0]
        raise ValueError(
            f"the phase of agent {market.agents[i]} for service {market.services[j]} must be below "
            f"{ends[i, j]} (its delay, or the horizon), not {table[i, j]}"
        )
    return table


def _schedule(market: Market, order: Ints, phases: Ints) -> Schedule:
    """Whole periods are counted rather than run. The counts are exact.

    Each end of the horizon disturbs at most one longest delay for each agent. Between those
    margins the schedule repeats as the permitted starts do, with the delays' common period.
    """
    run, draw = partial(batch, phases=phases[np.newaxis]), np.append(order, 0)
    if market.horizon <= batches.LONG_HORIZON:
        return batches.schedule(run, market, draw)
    ranked = np.take_along_axis(market.delays, market.ranking_table, axis=1)
    ranked[market.ranking_table < 0] = 1
    margin = sum(ranked.max(axis=1).tolist())
    affordable = market.horizon // 16 - 2 * margin
    period = _common_period(ranked, affordable)
    if period > affordable:
        return batches.schedule(run, market, draw)
    skipped, rest = divmod(market.horizon - 2 * margin, period)
    short = batches.counted(run, market.with_horizon(2 * margin + rest), draw)
    longer = batches.counted(run, market.with_horizon(2 * margin + rest + period), draw)
    return Schedule.deferred(
        market,
        short + skipped * (longer - short),
        partial(batches.written, run, market, draw, margin),
    )


def _common_period(delays: Ints, most: int) -> int:
    """The least common multiple, or `most` + 1 if it is above `most`."""
    distinct = np.unique(delays).tolist()
    return reduce(lambda period, delay: min(math.lcm(period, delay), most + 1), distinct, 1)


# A draw is an order and then a seed, or an order and then an index into other `phases`.
batch = partial(serial.batch, phases=FROM_SEEDS)


def mean_by_kind(
    market: Market, kinds: Kinds, most: int, run: Callable[..., tuple[Floats, Floats]] = batch
) -> MeanByKind | None:
    """The mean over every order and every table of phases, if they make at most `most` runs.

    `run` may be the batch of another mechanism that takes phases. It then skips no periods.
    """
    ends = cut_delays(market).ravel()
    skips = run is batch and market.horizon > batches.LONG_HORIZON
    affordable = orders.PYTHON_ORDERS if skips else orders.affordable_runs(market)
    most = min(most, affordable, orders.MEMORY_WORDS // ends.size)
    if np.log2(ends).sum() > most.bit_length():
        return None
    tables = math.prod(ends.tolist())
    found = orders.arrangements(tuple(map(len, kinds)), market.n, most)
    if found is None or len(found[0]) * tables > most:
        return None
    strides = np.cumprod(ends) // ends
    phases = (np.arange(tables)[:, np.newaxis] // strides % ends).reshape(-1, market.n, market.s)
    each_order = np.repeat(np.concatenate(kinds)[found[0]], tables, axis=0)
    draws = np.column_stack([each_order, np.tile(np.arange(tables), len(found[0]))])
    weights = np.repeat(found[1], tables) / tables

    def tally(reported: Market) -> Floats:
        if not skips:
            return run(reported, draws, weights, NO_REWARDS, NO_OUT, phases=phases)[0]
        runs = (_schedule(reported, draw[:-1], phases[draw[-1]]).counts for draw in draws)
        return sum(map(np.multiply, weights, runs), np.zeros(market.delays.shape))

    return partial(orders.by_kind, tally, market, kinds)


PHASED_RRSD = Record(
    phased_rrsd, "phased_rrsd", "phased RRSD", "ours", draws=("order", "seed"), anonymous=True,
    batch=batch, mean_by_kind=mean_by_kind, skips_periods=True,
    proved=Proved("3.17n", 3.17, 1),
    summary="RRSD, but a lottery also fixes the steps at which one may start a service.",
)  # fmt: skip
