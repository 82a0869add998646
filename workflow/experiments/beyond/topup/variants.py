"""Top-up RSD without one of its two ideas, to show what each is for."""

from functools import partial

import numpy as np
from numpy.typing import NDArray

import sbm
from sbm.model.arrays import NO_SERVICE, Ints
from sbm.model.validation import Listing


def _earliest(blocked: NDArray[np.bool_], idle: NDArray[np.bool_], delay: int) -> Ints:
    """The earliest starts at which the agent is idle and a whole block fits, one after another."""
    before = np.concatenate([[0], blocked.cumsum()])
    ends = np.minimum(np.arange(len(blocked)) + delay, len(blocked))
    fitting = np.flatnonzero(idle & (before[ends] == before[:-1]))
    if delay == 1:
        return fitting
    following, chosen = np.searchsorted(fitting, fitting + delay), [0]
    while chosen[-1] < len(fitting):
        chosen.append(following[chosen[-1]])
    return fitting[chosen[:-1]]


def by_offers(market: sbm.Market, order: Listing, *, rounds: bool, tops_up: bool) -> Ints:
    """Each agent's service at each step. With both options this is top-up RSD."""
    horizon = market.horizon
    steps = np.full((horizon, market.n), NO_SERVICE)
    blocked, always = np.zeros((market.s, horizon), dtype=bool), np.ones(horizon, dtype=bool)
    for i in map(int, order):
        for j in market.rankings[i]:
            delay, idle = int(market.delays[i, j]), steps[:, i] == NO_SERVICE
            offer = len(_earliest(blocked[j], always, delay))
            if rounds and offer:
                offer = -(-horizon // -(-horizon // offer))
            if (wanted := offer - tops_up * int((~idle).sum())) > 0:
                starts = _earliest(blocked[j], idle, delay)[:wanted]
                steps[starts, i] = j
                covered = (starts[:, np.newaxis] + np.arange(min(delay, horizon))).ravel()
                blocked[j, covered[covered < horizon]] = True
    return steps


UNROUNDED, WHOLE = "without rounding", "taking whole offers"
VARIANTS = {
    UNROUNDED: partial(by_offers, rounds=False, tops_up=True),
    WHOLE: partial(by_offers, rounds=True, tops_up=False),
}
