"""Tiered RSD, which is truthful and has nearly the least distortion possible in the worst case."""

from functools import partial
from typing import Any

import numpy as np

from sbm.mechanisms import batches, orders, serial
from sbm.mechanisms.record import Kinds, MeanByKind, Proved, Record
from sbm.model import Market, validation
from sbm.model.arrays import NO_SERVICE, Floats, Ints, frozen
from sbm.model.schedule import Schedule
from sbm.model.validation import Listing, Seed


def tiered_rsd(
    market: Market, order: Listing | None = None, seed: Seed = None, *, period: int | None = None
) -> Schedule:
    """One RSD matching among the pairs whose delay is at most a period, repeated every period.

    Everyone served gets the same number of uses, so no lie pays under any draw. At long horizons,
    with n = s and no delay above s, it is within a logarithm of the best possible distortion. It is
    poor on typical instances, and is not the paper's.

    Parameters: the `market`; an `order` of its agents; and a `period`, which is the longest delay
        or a power of 2 below it. `seed` (by default 0) draws whichever is not given: the longest
        delay with probability 1/2, and otherwise any period uniformly.
    Returns: the schedule.
    Raises: ValueError that names a bad order or period.
    """
    agents, generator = orders.with_generator(market, order, seed)
    if period is None:
        period = int(generator.choice(_lots(market)))
    period = validation.whole(period, "the period")
    validation.one_of(period, periods(market), "the period")
    return batches.schedule(partial(one_period, period), market, agents)


def periods(market: Market) -> list[int]:
    """The K periods: the powers of 2 below the longest delay, and then that delay."""
    longest = int(market.delays.max())
    return [2**k for k in range((longest - 1).bit_length())] + [longest]


def _lots(market: Market) -> list[int]:
    """The 2K equally likely draws of a period."""
    each = periods(market)
    return each + each[-1:] * len(each)


def _within(period: int | Ints, rankings: Ints, delays: Ints) -> Ints:
    """The rankings, with a gap for each service whose delay is above the period."""
    ranked_delays = delays[np.arange(len(rankings))[:, np.newaxis], rankings]
    return np.where(ranked_delays <= period, rankings, NO_SERVICE)


def one_period(period: int, market: Market, *runs: Any) -> tuple[Floats, Floats]:
    """A batch of runs with this period."""
    # Read-only, as every other caller's are, so that the kernel compiles once.
    rankings = frozen(_within(period, market.ranking_table, market.delays))
    return serial.repeated_rsd(rankings, period, market, *runs)


_one_period = one_period  # the name by which released pickles call it


def batch(
    market: Market, draws: Ints, weights: Floats, rewards: Floats, out: Ints
) -> tuple[Floats, Floats]:
    """A draw is an order and then a seed, which picks the period."""
    lots = np.array(_lots(market))
    drawn = lots[draws[:, -1] % len(lots)]
    tally, welfare = np.zeros((market.n, market.s)), np.zeros(len(draws))
    for period in np.unique(drawn).tolist():
        rows = np.flatnonzero(drawn == period)
        chosen = np.ascontiguousarray(draws[rows, :-1])
        part, welfare[rows] = one_period(period, market, chosen, weights[rows], rewards, out)
        tally += part
    return tally, welfare


def _mixture(market: Market, kinds: Kinds, chance_of: dict[int, float]) -> MeanByKind:
    one_step = serial.shared_prefixes(market.with_horizon(1), kinds)
    delays = market.delays[[kind[0] for kind in kinds]]
    # Periods that admit the same pairs have the same matchings, so they are worked out once.
    rounds: dict[int, float] = {}
    for period, chance in chance_of.items():
        longest = int(delays.max(initial=0, where=delays <= period))
        rounds[longest] = rounds.get(longest, 0) + chance * -(-market.horizon // period)
    tiers = np.array(list(rounds)).reshape(-1, 1, 1)

    def mean(rankings: Ints) -> Floats:
        total = np.zeros(rankings.shape)
        gapped = _within(tiers, rankings, delays)
        # `one_step` reads a ranking only as far as its first gap.
        closed = np.take_along_axis(gapped, np.argsort(gapped < 0, kind="stable"), axis=-1)
        for admitted, times in zip(closed, rounds.values(), strict=True):
            if not (matched := one_step(admitted)).size:
                return matched
            total += times * matched
        return total

    return mean


def mean_by_kind(market: Market, kinds: Kinds, most: int) -> MeanByKind:
    """The exact means over the orders and the periods."""
    lots = _lots(market)
    return _mixture(market, kinds, {period: lots.count(period) / len(lots) for period in lots})


def period_counts(market: Market, period: int) -> Floats | None:
    """The exact expected n×s counts under one period, or None if they are out of reach."""
    kinds = orders.kinds(market)
    rankings = market.ranking_table[[kind[0] for kind in kinds]]
    totals = _mixture(market, kinds, {period: 1.0})(rankings)
    return orders.shared_out(totals, kinds) if totals.size else None


TIERED_RSD = Record(
    tiered_rsd, "tiered_rsd", "tiered RSD", "ours", draws=("order", "seed"), anonymous=True,
    batch=batch, mean_by_kind=mean_by_kind,
    proved=Proved("6K√(sD̃), if n ≤ s", ratio=1),
    summary="Each person picks a service whose delay fits a random period, and has it that often.",
)  # fmt: skip
