"""Bound the optimum over expected welfare at every corner of the rewards at once.

At a corner, agent i has reward 1/k on each of her top k services. Tables have her in row i and k
in column k − 1. `welfare` is what she expects there from the mechanism, and `allowed` says which
k she may have. `prices` are the rents of one blocked step of each service.
"""

import numpy as np

from sbm.compiling import kernel
from sbm.model.arrays import Floats, Ints

ROUND_UP = 1 + 1e-9  # far more than these sums can lose
FIRST_STRIDE, LAST_STRIDE, MEMORY = 0.5, 0.004, 0.99


@kernel(_nrt=False)
def _earn(
    ranking: Ints,
    delays: Ints,
    horizon: int,
    prices: Floats,
    last: int,
    cheapest: Ints,
    earnings: Floats,
    demand: Floats,
) -> None:
    """The most that one agent could earn net of rents, for each k up to `last`.

    She fills her steps with the cheapest uses. The steps that she blocks at `last` join `demand`.
    """
    held = 0
    for k in range(1, last + 1):
        new, place = ranking[k - 1], held
        rent = prices[new] * delays[new]
        while place and prices[cheapest[place - 1]] * delays[cheapest[place - 1]] > rent:
            cheapest[place] = cheapest[place - 1]
            place -= 1
        cheapest[place] = new
        left, total, candidates, held = horizon, 0.0, held + 1, 0
        # A service that is not worth using at this k is not at any larger one.
        while held < candidates and left:
            j = cheapest[held]
            net = 1 / k - prices[j] * delays[j]
            if net <= 0:
                break
            uses = min(left, (horizon - 1) // delays[j] + 1)
            left, total, held = left - uses, total + uses * net, held + 1
            if k == last:
                demand[j] += uses * delays[j]
        earnings[k - 1] = total


@kernel(_nrt=False)
def worst_corner(
    rent: float, earnings: Floats, welfare: Floats, allowed: Ints, tops: Ints
) -> float:
    """A bound on (rent + earnings) / welfare at every corner. `tops` becomes one that nears it.

    This is Dinkelbach's method. It stops only on showing that no corner exceeds the ratio.
    """
    ratio = 0.0
    while True:
        earned, expected = rent, 0.0
        for i in range(len(tops)):
            best, most = 0, -np.inf
            for column in range(allowed.shape[1]):
                if allowed[i, column] and earnings[i, column] - ratio * welfare[i, column] > most:
                    best, most = column, earnings[i, column] - ratio * welfare[i, column]
            tops[i] = best + 1
            earned, expected = earned + earnings[i, best], expected + welfare[i, best]
        if earned <= ratio * expected:
            return ratio * ROUND_UP
        if expected == 0:
            return np.inf
        ratio = earned / expected * ROUND_UP


@kernel()
def priced_bound(
    rankings: Ints,
    delays: Ints,
    horizon: int,
    capacity: Floats,
    welfare: Floats,
    allowed: Ints,
    lasts: Ints,
    prices: Floats,
    rounds: int,
) -> tuple[float, Ints]:
    """The least bound met while prices follow demand, and the worst corner of each round.

    Any prices give a true bound. Each moves by a factor, scaled by its recent excess demands.
    `lasts` holds the largest k that each agent is allowed.
    """
    n, s = delays.shape
    earnings, cheapest = np.zeros((n, s)), np.empty(s, np.int64)
    demand, spread = np.zeros(s), np.zeros(s)
    tops, least = np.empty((rounds, n), np.int64), np.inf
    for step in range(rounds):
        rent = 0.0
        for i in range(n):
            _earn(rankings[i], delays[i], horizon, prices, lasts[i], cheapest, earnings[i], demand)
        for j in range(s):
            rent, demand[j] = rent + prices[j] * capacity[j], 0
        least = min(least, worst_corner(rent, earnings, welfare, allowed, tops[step]))
        for i, top in enumerate(tops[step]):
            _earn(rankings[i], delays[i], horizon, prices, top, cheapest, earnings[i], demand)
        stride = FIRST_STRIDE * (LAST_STRIDE / FIRST_STRIDE) ** (step / rounds)
        for j in range(s):
            excess = demand[j] / capacity[j] - 1
            spread[j] = MEMORY * spread[j] + (1 - MEMORY) * excess**2 if step else excess**2
            if excess:
                prices[j] *= np.exp(stride * excess / np.sqrt(spread[j]))
    return least, tops
