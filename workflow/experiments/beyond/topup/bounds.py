"""The inequalities of top-up RSD's proof, with the constants that proofs/Statements.v checks."""

import math
from collections.abc import Iterable
from functools import cache

import numpy as np

import sbm
from sbm.mechanisms import running
from sbm.mechanisms.record import Mechanism
from sbm.mechanisms.registry import describe
from workflow.framework.sweeps import Row
from workflow.measure.guarantees import Promise, Sizes


def capped(at: Sizes) -> int:
    """D̃. Capping the delays at the horizon changes no schedule."""
    return int(min(at.longest_delay, at.horizon))


@cache
def harmonic(at: Sizes) -> float:
    """H = 1 + 1/2 + … + 1/2D̃."""
    return float((1 / np.arange(1, 2 * capped(at) + 1)).sum())


def base(at: Sizes, best: float) -> float:
    """The first lower bound on the welfare."""
    promised = at.horizon * at.n / (12 * harmonic(at) * capped(at) * at.s)
    return promised if at.n <= at.s else math.nan


def square(at: Sizes, best: float) -> float:
    """The second."""
    return best**2 / (152 * harmonic(at) * at.n * at.horizon)


def product(at: Sizes, best: float) -> float:
    """The distortion is at most 43H√(sD̃)."""
    return best / (43 * harmonic(at) * math.sqrt(at.s * capped(at))) if at.n <= at.s else math.nan


def linear(at: Sizes, best: float) -> float:
    """The distortion is at most 2nb."""
    return best / (2 * at.n * math.ceil(max(4 * harmonic(at) + 1, at.s / at.n)))


def pairs(at: Sizes, best: float) -> float:
    """The distortion is at most ns."""
    return best / (at.n * at.s)


PROMISES: dict[str, Promise] = {
    each.__name__: each for each in (base, square, product, linear, pairs)
}


def staleness(mechanism: Mechanism, market: sbm.Market, orders: Iterable[Iterable[int]]) -> Row:
    """The most stale services for each turn taken, after any number of turns of these orders.

    A service is stale once one of its blocks ends after T/2. No turn changes an earlier one, so
    one schedule shows the state after each.
    """
    at = Sizes(market.n, market.s, int(market.delays.max()), market.horizon)
    counts = []
    for order in map(list, orders):
        assigned = running.call(describe(mechanism), market, order=order).assignments
        steps, agents = np.nonzero(assigned >= 0)
        services = assigned[steps, agents]
        late = 2 * (steps + market.delays[agents, services]) > market.horizon
        spoilt = np.zeros((market.n, market.s), dtype=bool)
        spoilt[agents[late], services[late]] = True
        counts.append(np.logical_or.accumulate(spoilt[order]).sum(axis=1))
    most = np.max(counts, axis=0)
    turns = 1 + int((most / np.arange(1, market.n + 1)).argmax())
    stale, allowed = int(most[turns - 1]), (4 * harmonic(at) + 1) * turns
    return at._asdict() | {"turns": turns, "stale": stale, "tightness": stale / allowed}


def fine_steps(s: int, horizon: int) -> sbm.Market:
    """Two turns that spoil about √T services, unless offers are rounded.

    Agent 0 blocks the first T/j steps of the j-th service, so their offers to agent 1 rise in fine
    steps. Agent 1 has filled every other step on the last service, so each rise spills past T/2.
    """
    falling = [-(-horizon // j) for j in range(1, s)]
    rankings = [range(s), [s - 1, *range(s - 1)]]
    return sbm.Market(rankings, [[*falling, horizon], [1] * (s - 1) + [2]], horizon)
