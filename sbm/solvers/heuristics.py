"""Good feasible schedules. Each is a lower bound on the optimum."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.optimize import linear_sum_assignment

from sbm.mechanisms import batches
from sbm.mechanisms.kernels import claiming
from sbm.model import Instance, Market, rank_by
from sbm.model.arrays import Floats, Ints, count_uses
from sbm.model.market import cut_delays
from sbm.model.schedule import Schedule
from sbm.solvers.kernels import optimising
from sbm.solvers.relaxation import Relaxation

MAX_CELLS = 4_000_000  # steps × (agents + services) in one pattern
GREEDY_STEPS = 2520  # a multiple of every delay up to 10, so that tiling it wastes little
# Relative to the mean reward of a use: the starting temperature, and how far below its rent a
# pair's reward may be and still be proposed.
HEAT, REACH = 0.15, 0.4
RENT_SHARE = 0.9
THRESHOLDS = np.array([-math.log((k + 0.5) / 1024) for k in range(1024)])


def _repeated(pattern: Ints, steps: int) -> Ints:
    return pattern.T[np.arange(steps) % pattern.shape[1]]


def tiled(pattern: Ints, market: Market) -> Schedule:
    """Repeat a pattern, with a row for each agent, to the end of the horizon."""
    times, rest = divmod(market.horizon, pattern.shape[1])
    counts = times * count_uses(pattern.T, market.s) + count_uses(pattern.T[:rest], market.s)
    return Schedule.deferred(market, counts, partial(_repeated, pattern))


def _evenly_spaced(market: Market, counts: Ints, steps: int) -> Ints:
    rows = batches.blank(market, steps)
    for i, j in np.argwhere(counts):
        rows[i, :: market.delays[i, j]] = j
    return rows.T


def one_service_each(instance: Instance) -> Schedule:
    """The best schedule in which each agent keeps to one service: optimal if nothing blocks."""
    uses = -(-instance.horizon // instance.delays) * (instance.rewards > 0)
    matched = linear_sum_assignment(instance.rewards * uses, maximize=True)
    counts = np.zeros_like(uses)
    counts[matched] = uses[matched]
    return Schedule.deferred(
        instance.market, counts, partial(_evenly_spaced, instance.market, counts)
    )


def greedy(instance: Instance, priority: Floats) -> Schedule:
    """Pairs claim every step they fit, from the highest `priority` down."""
    steps = max(1, min(instance.horizon, GREEDY_STEPS, MAX_CELLS // (instance.n + instance.s)))
    pairs = np.argwhere(instance.rewards)
    pairs = np.ascontiguousarray(pairs[rank_by(priority[tuple(pairs.T)])])
    pattern = batches.blank(instance.market, steps)
    claiming.by_pairs(pairs, instance.delays, steps, steps == instance.horizon, pattern)
    return tiled(pattern, instance.market)


def quick_schedules(instance: Instance) -> Iterator[Schedule]:
    """The best matching, and the greedy schedules by reward per step and by reward."""
    yield one_service_each(instance)
    yield greedy(instance, instance.rewards / instance.delays)
    yield greedy(instance, instance.rewards)


def _periods(delays: list[int]) -> tuple[int, int]:
    """A short and a long period that suit the delays in use."""
    short, common = 12 * math.ceil(max(delays) / 12), math.lcm(*delays)
    return short, common * math.ceil(5 * short / common) if common <= 10 * short else 5 * short


def annealed(
    instance: Instance, relaxation: Relaxation, start: Schedule, moves: int, seed: int
) -> Schedule:
    """Anneal short cyclic patterns, then the whole horizon. No worse than `start`."""
    rewards, horizon = instance.rewards, instance.horizon
    delays = cut_delays(instance)
    scale = relaxation.bound / relaxation.uses.sum()
    rents = RENT_SHARE * np.minimum(relaxation.rents, rewards)
    promising = (rewards > 0) & (rewards - relaxation.rents > -REACH * scale)
    longest = MAX_CELLS // (instance.n + instance.s)

    def improve(pattern: Ints, allowed: np.ndarray, warmth: float) -> Schedule:
        pairs, steps = np.ascontiguousarray(np.argwhere(allowed)), pattern.shape[1]
        if not len(pairs):
            return start
        sweeps = 20_000 if warmth else 50
        budget = min(int(moves / (1 + delays[allowed].mean() / 16)), sweeps * len(pairs) * steps)
        optimising.anneal(
            rewards, warmth * rents, delays, pairs, pattern, steps < horizon, budget,
            warmth * HEAT * scale, THRESHOLDS, seed,
        )  # fmt: skip
        return tiled(pattern, instance.market)

    blank = partial(batches.blank, instance.market)
    periods = _periods(np.unique(delays[relaxation.uses > 0]).tolist())
    found = [
        improve(blank(period), promising & (delays <= period), 1.0)
        for period in periods
        if period < horizon and period <= longest
    ]
    if horizon <= min(longest, 4 * periods[1]):
        found.append(improve(blank(horizon), promising, 1.0))
    best = max([start, *found], key=lambda schedule: schedule.welfare(instance))
    return improve(best.assignments.T.copy(), rewards > 0, 0.0) if horizon <= longest else best
