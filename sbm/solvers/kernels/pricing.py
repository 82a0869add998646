"""A Lagrangian bound: groups of agents rent services, and respect blocks within the group.

A group's graph has a layer of nodes for each member, and one step passes through every layer.
`moves[node]` gives the next node (-1 if blocked) on using each tracked service, and last on using
any other service or none. `layers` has a row (agent, first node, end node) for each agent, and
group g owns rows groups[g] to groups[g + 1].
"""

import numpy as np

from sbm.compiling import kernel
from sbm.model.arrays import EPSILON, Floats, Ints

SWEEPS, WALK = 20, 120


@kernel(_nrt=False)
def _best_move(moves: Ints, worth: Floats, i: int, value: Floats, node: int) -> tuple[float, int]:
    most, best = -np.inf, 0
    for move in range(moves.shape[1]):
        after = moves[node, move]
        if after >= 0 and worth[i, move] + value[after] > most:
            most, best = worth[i, move] + value[after], move
    return most, best


@kernel(_nrt=False)
def _group_bound(moves: Ints, layers: Ints, worth: Floats, value: Floats, horizon: int) -> float:
    """For any h, T steps earn at most T·max(best step + h(next) − h) + h(start) − min h."""
    start, end, gain, floor = layers[0, 1], layers[0, 2], 0.0, 0.0
    spare = len(moves) - start  # the first layer's new values wait past the last node
    for sweep in range(SWEEPS):
        if sweep:
            # Averaging damps the oscillation that periodic schedules cause.
            for node in range(start, end):
                value[node] = (value[node] + value[node + spare] - gain) / 2
        for layer in range(len(layers) - 1, -1, -1):
            for node in range(layers[layer, 1], layers[layer, 2]):
                most = _best_move(moves, worth, layers[layer, 0], value, node)[0]
                value[node if layer else node + spare] = most
        gain, floor = -np.inf, np.inf
        for node in range(start, end):
            gain, floor = max(gain, value[node + spare] - value[node]), min(floor, value[node])
    largest = 0.0
    for node in range(start, layers[-1, 2]):
        largest = max(largest, abs(value[node]))
    # The horizon multiplies a step's rounding errors too, of which each layer adds one.
    rounding = (len(layers) + 2) * EPSILON * (largest + abs(gain))
    return horizon * (gain + rounding) + value[start] - floor


@kernel()
def rented_bound(
    rewards: Floats,
    delays: Ints,
    horizon: int,
    tracked: Ints,
    moves: Ints,
    layers: Ints,
    groups: Ints,
    prices: Floats,
    target: float,
    rounds: int,
) -> float:
    """The least bound met while subgradient steps move `prices`, the rents of a blocked step.

    Any prices give a true bound. `tracked[i, j]` is service j's column in `moves`, or -1.
    """
    n, s = rewards.shape
    value = np.zeros(2 * len(moves))
    worth, service = np.zeros((n, moves.shape[1])), np.zeros((n, moves.shape[1]), np.int64)
    slack = np.zeros(s)
    least, stride = np.inf, 1.0
    for _ in range(rounds):
        bound, worth[:], service[:] = 0.0, 0, -1
        for j in range(s):
            slack[j] = horizon + delays[:, j].max() - 1  # all the steps that can be blocked
            bound += prices[j] * slack[j]
            for i in range(n):
                net, move = rewards[i, j] - prices[j] * delays[i, j], tracked[i, j]
                if move >= 0 or net > worth[i, -1]:
                    worth[i, move], service[i, move] = net, j
        for group in range(len(groups) - 1):
            members = layers[groups[group] : groups[group + 1]]
            bound += _group_bound(moves, members, worth, value, horizon)
            node = members[0, 1]
            for step in range(2 * WALK):
                for layer in range(len(members)):
                    i = members[layer, 0]
                    move = _best_move(moves, worth, i, value, node)[1]
                    node, j = moves[node, move], service[i, move]
                    if step >= WALK and j >= 0:
                        slack[j] -= delays[i, j] * (horizon / WALK)
        least, stride, norm = min(least, bound), stride * (1 - 3 / (rounds + 3)), 1.0
        for j in range(s):
            norm += slack[j] ** 2 if prices[j] > 0 or slack[j] < 0 else 0.0
        for j in range(s):
            prices[j] = max(0.0, prices[j] - stride * (least - target) * slack[j] / norm)
    return least
