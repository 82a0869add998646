"""Any mechanism that takes an order, run in turns so that different agents go first."""

from functools import partial
from typing import Any

import numpy as np

from sbm.mechanisms import orders, running, segments
from sbm.mechanisms.record import Batch, Kinds, MeanByKind, Mechanism, Proved, Record
from sbm.mechanisms.registry import describe
from sbm.model import Market, limits, require, validation
from sbm.model.arrays import Floats, Ints
from sbm.model.phrases import counted
from sbm.model.schedule import Schedule
from sbm.model.validation import Listing, Seed


def in_turns(mechanism: Mechanism, turns: int) -> Record:
    """Run a mechanism afresh in each of k = `turns` segments of the horizon, with a rotated order.

    Turn r, from 0, starts at step ⌊rT/k⌋, with the first ⌊rn/k⌋ agents moved to the end. All but
    the last stop D̃ - 1 steps early, so that no report affects another turn. A proved incentive
    ratio therefore holds still. If each turn lasts 2D̃ steps, a proved distortion at most doubles.

    Returns: a mechanism, to be called with a market and an `order` or a `seed`. If the first
        takes both at once, so does this one, and all its turns share one seed.
    Raises: ValueError if `mechanism` takes no order. The new mechanism raises ValueError if the
        turns do not fit a market's horizon, and says how many do.
    """
    inner, turns = _by_order(describe(mechanism)), validation.whole(turns, "the number of turns")
    suffix = f" in {counted(turns, 'turn')}"
    return Record(
        partial(_schedule, inner, turns), inner.name + suffix, inner.label + suffix,
        "ours" if inner.built_in else "user", inner.draws, inner.anonymous,
        Proved(ratio=inner.proved.ratio, by_market=partial(_bound, inner.proved, turns)),
        f"{inner.summary} It runs{suffix}, and the order rotates between them.".lstrip(),
        batch=inner.batch and partial(_batch, inner.batch, turns),
        mean_by_kind=inner.mean_by_kind and partial(_mean_by_kind, inner, turns),
        skips_periods=inner.skips_periods,
    )  # fmt: skip


def most_turns(market: Market) -> int:
    """The most turns that fit the horizon. Each needs the longest delay, unless it is alone."""
    return max(1, market.horizon // int(market.delays.max()))


def _by_order(record: Record) -> Record:
    if "order" not in record.draws:
        raise ValueError(f"{record.name} takes no order of the agents, so it cannot run in turns")
    return record


def _plan(market: Market, turns: int) -> tuple[list[list[int]], Ints, Ints]:
    """The distinct runs, each a rotation and a horizon; then each turn's run, and its length."""
    require(market, Market)
    longest = int(market.delays.max())
    if turns > most_turns(market):
        raise ValueError(
            f"{turns:,} turns do not fit a horizon of {market.horizon:,} with delays of up to "
            f"{longest:,}: the most that fit is {most_turns(market):,}"
        )
    numbers, lengths = segments.cut(market.horizon, turns)
    horizons, which = np.unique(
        lengths - (longest - 1) * (numbers < turns - 1), return_inverse=True
    )
    codes, keys = np.unique(numbers * market.n // turns + which * market.n, return_inverse=True)
    return np.column_stack([codes % market.n, horizons[codes // market.n]]).tolist(), keys, lengths


def _schedule(
    inner: Record, turns: int, market: Market, order: Listing | None = None, seed: Seed = None
) -> Schedule:
    runs, keys, lengths = _plan(market, turns)
    inner = _by_order(running.resolve(inner, market.with_horizon(runs[0][1])))
    if "seed" in inner.draws:
        agents, generator = orders.with_generator(market, order, seed)
        draw = {"seed": int(generator.integers(2**32))}
    else:
        agents, draw = orders.given_or_drawn(market, order, seed), {}
    turn = partial(_turn, inner, market, agents, draw, runs)
    if inner.built_in:
        return segments.joined(market, turn, keys, lengths)
    limits.check_schedule(market.horizon, market.n)  # a user's function is not run again later
    return Schedule(segments.written(market, turn, keys, lengths, market.horizon), market)


def _turn(
    inner: Record,
    market: Market,
    order: Ints,
    draw: dict[str, Any],
    runs: list[list[int]],
    key: int,
) -> Schedule:
    rotation, horizon = runs[key]
    return running.call(
        inner, market.with_horizon(horizon), order=np.roll(order, -rotation).tolist(), **draw
    )


def _batch(
    batch: Batch,
    turns: int,
    market: Market,
    draws: Ints,
    weights: Floats,
    rewards: Floats,
    out: Ints,
) -> tuple[Floats, Floats]:
    """For expectations only: it is never given steps to write."""
    runs, keys, _ = _plan(market, turns)
    tally, welfare, rotated = np.zeros((market.n, market.s)), np.zeros(len(draws)), draws.copy()
    for (rotation, horizon), times in zip(runs, np.bincount(keys), strict=True):
        rotated[:, : market.n] = np.roll(draws[:, : market.n], -rotation, axis=1)
        part, earned = batch(market.with_horizon(horizon), rotated, weights, rewards, out)
        tally, welfare = tally + times * part, welfare + times * earned
    return tally, welfare


def _mean_by_kind(
    inner: Record, turns: int, market: Market, kinds: Kinds, most: int
) -> MeanByKind | None:
    """A rotated uniform order is uniform, so only the turns' horizons matter."""
    runs, keys, _ = _plan(market, turns)
    horizons, times = np.unique(np.array(runs)[keys, 1], return_counts=True)
    means = [
        inner.mean_by_kind and inner.mean_by_kind(market.with_horizon(horizon), kinds, most)
        for horizon in horizons
    ]

    def mean(rankings: Ints) -> Floats:
        parts = [each(rankings) for each in filter(None, means)]
        in_reach = all(part.size for part in parts)
        return (times.reshape(-1, 1, 1) * parts).sum(axis=0) if in_reach else np.empty((0, 0))

    return mean if all(means) else None


def _bound(proved: Proved, turns: int, market: Market) -> float | None:
    """Every bound of a mechanism that takes an order holds at every horizon."""
    bound = proved.distortion_on(market)
    doubled = 2 * bound if bound and 2 * turns <= most_turns(market) else None
    return bound if turns == 1 else doubled
