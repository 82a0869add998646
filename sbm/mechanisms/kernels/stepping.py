"""Mechanisms that match one step at a time: step-by-step RSD, and greedy exploration."""

import numpy as np

from sbm.compiling import kernel
from sbm.mechanisms.kernels.claiming import credit
from sbm.model.arrays import Floats, Ints

UNFINISHED = -1


@kernel()
def run(
    rankings: Ints, delays: Ints, horizon: int, order: Ints, quota: int, out: Ints, patience: int
) -> tuple[Ints, int, int]:
    """At each step, agents in order take their best free service used fewer than `quota` times.

    Returns the counts, the step of the last use, and the step at which all services are free.
    Both steps are UNFINISHED if it gave up after simulating `patience` steps.

    Unless `out` is wanted, Brent's method finds a repeat of the time left on each block, and whole
    periods are skipped while neither the horizon nor a quota is reached.
    """
    n, s = delays.shape
    counts, free_at = np.zeros((n, s), np.int64), np.zeros(s, np.int64)
    marked_counts, marked_left = np.zeros((n, s), np.int64), np.zeros(s, np.int64)
    t, last_use, marked_step, since_mark, window = 0, 0, -1, 0, 2
    if out.size:
        horizon = out.shape[1]
    while t < horizon:
        patience -= 1
        if patience < 0:
            return counts, UNFINISHED, UNFINISHED
        available, next_release, repeated = 0, horizon, marked_step >= 0
        for j in range(s):
            left = max(free_at[j] - t, 0)
            repeated &= left == marked_left[j]
            available += left == 0
            next_release = min(next_release, free_at[j]) if left else next_release
        if repeated:
            period = t - marked_step
            skipped = (horizon - 1 - t) // period
            for i, j in np.ndindex(n, s):
                if counts[i, j] > marked_counts[i, j]:
                    gain = counts[i, j] - marked_counts[i, j]
                    skipped = min(skipped, int((quota - 1 - counts[i, j]) // gain))
            for j in range(s):
                free_at[j] += skipped * period if free_at[j] > marked_step else 0
            counts += skipped * (counts - marked_counts)
            t, last_use, marked_step = t + skipped * period, last_use + skipped * period, -1
            continue
        if since_mark >= window and not out.size:
            marked_step, since_mark, window = t, 0, 2 * window
            marked_left, marked_counts = np.maximum(free_at - t, 0), counts.copy()
        since_mark += 1
        used = False
        for i in order:
            if available == 0:
                break
            for rank in range(s):
                j = rankings[i, rank]
                if j >= 0 and free_at[j] <= t and counts[i, j] < quota:
                    counts[i, j] += 1
                    free_at[j], last_use, used = t + delays[i, j], t, True
                    available -= 1
                    if counts[i, j] == quota:
                        marked_step, since_mark, window = -1, 0, 2
                    if out.size:
                        out[i, t] = j
                    break
        t = t + 1 if used else next_release
    return counts, last_use, free_at.max()


@kernel()
def stepwise(
    rankings: Ints,
    delays: Ints,
    horizon: int,
    orders: Ints,
    weights: Floats,
    rewards: Floats,
    out: Ints,
    patience: int,
) -> tuple[Floats, Floats]:
    """Step-by-step RSD under each order: the weighted sum of the counts, and each order's welfare.

    Both are empty if a run gave up.
    """
    n, s = delays.shape
    tally, welfare = np.zeros((n, s)), np.zeros(len(orders))
    for k in range(len(orders)):
        counts, last_use, _ = run(rankings, delays, horizon, orders[k], horizon + 1, out, patience)
        if last_use == UNFINISHED:
            return np.zeros((0, 0)), np.zeros(0)
        for i, j in np.ndindex(n, s):
            if counts[i, j]:
                welfare[k] += credit(tally, weights[k], rewards, i, j, counts[i, j])
    return tally, welfare
