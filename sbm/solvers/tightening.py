"""Tighten the LP bound, which cannot see that uses collide (as delays 2 and 3 must, at full rate).

Agents who share services in the LP's solution are grouped. Within a group the blocks of its main
services are followed step by step; everything else is only paid for.
"""

import math

import numpy as np

from sbm.model import Instance, rank_by
from sbm.model.arrays import Floats, Ints
from sbm.model.market import cut_delays
from sbm.solvers.kernels import pricing
from sbm.solvers.kernels.corners import ROUND_UP
from sbm.solvers.relaxation import Relaxation

TRACKED_SERVICES = 8
ROUNDS = 20


def _radices(delays: Ints, members: list[int]) -> list[int]:
    return (delays[members].max(axis=0) + 1).tolist()


def _groups(delays: Ints, earned: Floats, states: int) -> list[list[int]]:
    """Merge agents, those who share the most first, while their services' states stay few."""
    group_of = [[i] for i in range(len(delays))]
    shared = np.array([np.minimum(row, earned).sum(axis=1) for row in earned])
    links = np.argwhere(np.triu(shared, 1) > 0)
    for i, k in links[rank_by(shared[tuple(links.T)])]:
        if group_of[i] is not group_of[k]:
            members = group_of[i] + group_of[k]
            radices, used = _radices(delays, members), np.flatnonzero(earned[members].any(axis=0))
            if len(used) <= TRACKED_SERVICES and math.prod(radices[j] for j in used) <= states:
                for member in members:
                    group_of[member] = members
    return [members for i, members in enumerate(group_of) if members[0] == i]


def _layer(delays: Ints, shape: tuple[int, ...], ends_step: bool) -> Ints:
    """One agent's moves between states, each state being the waits on the tracked services."""
    waits = np.indices(shape).reshape(len(shape), -1)

    def state(waits: Ints) -> Ints:
        return np.asarray(np.ravel_multi_index(tuple(np.maximum(waits - ends_step, 0)), shape))

    moves = np.full((waits.shape[1], TRACKED_SERVICES + 1), -1, dtype=np.int32)
    moves[:, -1] = state(waits)
    for move, delay in enumerate(delays):
        used = waits.copy()
        used[move] = delay
        moves[:, move] = np.where(waits[move] == 0, state(used), -1)
    return moves


def tighten(instance: Instance, relaxation: Relaxation, achieved: float, nodes: int) -> float:
    """An upper bound no worse than the LP's, from graphs of at most `nodes` nodes in all."""
    delays, states = cut_delays(instance), nodes // instance.n
    if states < 100:
        return relaxation.bound
    earned = np.round(relaxation.uses * instance.rewards / relaxation.bound, 9)
    tracked = np.full(delays.shape, -1)
    graphs, layers, groups, first = [], [], [0], 0
    for members in _groups(delays, earned, states):
        radices = _radices(delays, members)
        appeal = (instance.rewards - relaxation.rents)[members].max(axis=0)
        chosen: list[int] = []
        for j in np.lexsort((-appeal, -earned[members].sum(axis=0))).tolist():
            fits = math.prod(radices[k] for k in [*chosen, j]) <= states
            if fits and len(chosen) < TRACKED_SERVICES:
                chosen.append(j)
        shape = (*(radices[j] for j in chosen), 1)
        size = math.prod(shape)
        for position, i in enumerate(members):
            tracked[i, chosen] = range(len(chosen))
            moves = _layer(delays[i, chosen], shape, ends_step=i == members[-1])
            following = first + (position + 1) % len(members) * size
            graphs.append(np.where(moves >= 0, moves + following, -1))
            layers.append((i, first + position * size, first + (position + 1) * size))
        first += len(members) * size
        groups.append(len(layers))
    bound = pricing.rented_bound(
        instance.rewards,
        delays,
        instance.horizon,
        tracked,
        np.concatenate(graphs),
        np.array(layers),
        np.array(groups),
        relaxation.prices.copy(),
        achieved,
        ROUNDS,
    )
    return min(relaxation.bound, bound * ROUND_UP)
