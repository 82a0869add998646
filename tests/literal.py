"""Plain versions of the mechanisms, written from their definitions, to compare the kernels with."""

import math
from functools import cache
from itertools import permutations, product

import numpy as np

from sbm.mechanisms import definitions

rrsd, topup_rsd, quota_rsd = definitions.rrsd, definitions.topup_rsd, definitions.quota_rsd
WITH_PHASES = ("phased_rrsd", "hybrid_rsd", "quota_rsd")


def _empty(market):
    return [[-1] * market.n for _ in range(market.horizon)]


def _take(schedule, busy, agent, service, delay, steps, end=None, most=None):
    """Scan the steps, and use the service wherever the agent is free and the block is clear."""
    uses = 0
    for t in steps:
        if schedule[t][agent] != -1 or any(busy[t : t + delay]):
            continue
        if (end is not None and t + delay > end) or uses == most:
            break
        schedule[t][agent] = service
        for blocked in range(t, min(t + delay, len(busy))):
            busy[blocked] = True
        uses += 1
    return uses


def _cyclic_shift(n, first):
    return [(first + k) % n for k in range(n)]


def drrsd_cyclic(market):
    return drrsd(market, [_cyclic_shift(market.n, p) for p in range(market.n)])


def drrsd(market, orders=None):
    if orders is None:
        count = max(1, math.ceil(4 * market.n**2 * math.log(market.n)))
        orders = [_cyclic_shift(market.n, p) for p in range(count)]
    schedule, delays = _empty(market), market.delays.tolist()
    busy = [[False] * market.horizon for _ in range(market.s)]
    for p, order in enumerate(orders):
        start, end = (k * market.horizon // len(orders) for k in (p, p + 1))
        for i in order:
            for j in market.rankings[i]:
                _take(schedule, busy[j], i, j, delays[i][j], range(start, end), end)
    return schedule


def draft(market, order):
    schedule, delays, steps = _empty(market), market.delays.tolist(), range(market.horizon)
    busy = [[False] * market.horizon for _ in range(market.s)]
    untried = [list(ranking) for ranking in market.rankings]
    while any(untried):
        for i in order:
            while untried[i]:
                j = untried[i].pop(0)
                if _take(schedule, busy[j], i, j, delays[i][j], steps):
                    break
    return schedule


def stepwise_rsd(market, order, every=1):
    schedule, free_at = _empty(market), [0] * market.s
    for t in range(0, market.horizon, every):
        for i in order:
            for j in market.rankings[i]:
                if free_at[j] <= t:
                    schedule[t][i], free_at[j] = j, t + int(market.delays[i, j])
                    break
    return schedule


def spaced_rsd(market, order):
    return stepwise_rsd(market, order, every=int(market.delays.max()))


def explore(delays, repeats):
    """Algorithm 3's job list, run until it is empty and every service is free."""
    n, s = len(delays), len(delays[0])
    jobs = [(i, j) for i in range(n) for j in range(s) for _ in range(repeats)]
    schedule, free_at = [], [0] * s
    while jobs or len(schedule) < max(free_at):
        t, matching = len(schedule), [-1] * n
        for i, j in list(jobs):
            if matching[i] == -1 and free_at[j] <= t:
                matching[i], free_at[j] = j, t + int(delays[i][j])
                jobs.remove((i, j))
        schedule.append(matching)
    return schedule


def is_feasible(schedule, delays):
    uses = [(t, i, j) for t, row in enumerate(schedule) for i, j in enumerate(row) if j != -1]
    return not any(
        j == k and t <= u < t + delays[i][j] for (t, i, j), (u, _, k) in permutations(uses, 2)
    )


def counts(schedule, services):
    return np.array(
        [[list(column).count(j) for j in range(services)] for column in zip(*schedule, strict=True)]
    )


def mean_counts(mechanism, market):
    runs = [counts(mechanism(market, order), market.s) for order in permutations(range(market.n))]
    return np.mean(runs, axis=0)


def _matchings(n, services):
    for matching in product([-1, *services], repeat=n):
        used = [j for j in matching if j != -1]
        if len(used) == len(set(used)):
            yield [(i, j) for i, j in enumerate(matching) if j != -1]


def _next_waits(waits, pairs, delays):
    held = {j: int(delays[i][j]) for i, j in pairs}
    return tuple(max(held.get(j, wait) - 1, 0) for j, wait in enumerate(waits))


def optimum(instance):
    """The best welfare, trying every matching at every step."""

    @cache
    def best(steps, waits):
        if steps == 0:
            return 0.0
        return max(
            sum(instance.rewards[pair] for pair in pairs)
            + best(steps - 1, _next_waits(waits, pairs, instance.delays))
            for pairs in _matchings(instance.n, [j for j, wait in enumerate(waits) if not wait])
        )

    return best(instance.horizon, (0,) * instance.s)


def shortest_exploration(delays, repeats):
    """Breadth-first search over the uses left and the waits."""
    n, s = len(delays), len(delays[0])
    frontier, steps = {((repeats,) * (n * s), (0,) * s)}, 0
    while ((0,) * (n * s), (0,) * s) not in frontier:
        frontier = {
            (
                tuple(k - (divmod(cell, s) in pairs) for cell, k in enumerate(left)),
                _next_waits(waits, pairs, delays),
            )
            for left, waits in frontier
            for pairs in _matchings(n, [j for j, wait in enumerate(waits) if not wait])
            if all(left[i * s + j] for i, j in pairs)
        }
        steps += 1
    return steps


def capped_rrsd(market, order):
    uses = [
        [len(range(0, market.horizon, delay)) for delay in row] for row in market.delays.tolist()
    ]
    schedule, delays, steps = _empty(market), market.delays.tolist(), range(market.horizon)
    busy = [[False] * market.horizon for _ in range(market.s)]
    for i in order:
        left = max(math.ceil(sum(uses[i]) / market.n), *uses[i])
        for j in market.rankings[i]:
            left -= _take(schedule, busy[j], i, j, delays[i][j], steps, most=left)
    return schedule


def phased_rrsd(market, order, phases):
    schedule, delays = _empty(market), market.delays.tolist()
    busy = [[False] * market.horizon for _ in range(market.s)]
    for i in order:
        for j in market.rankings[i]:
            starts = range(phases[i][j], market.horizon, delays[i][j])
            _take(schedule, busy[j], i, j, delays[i][j], starts)
    return schedule


def tiered_rsd(market, order, period):
    matching = [-1] * market.n
    for i in order:
        fit = [j for j in market.rankings[i] if market.delays[i, j] <= period]
        matching[i] = next((j for j in fit if j not in matching), -1)
    return [list(matching) if t % period == 0 else [-1] * market.n for t in range(market.horizon)]


def hybrid_rsd(market, order, phases):
    longest = int(market.delays.max())
    if longest > 1.5 * market.delays.min():
        return phased_rrsd(market, order, phases)
    schedule, taken = _empty(market), set()
    quota = min(math.ceil(market.s / market.n), longest, market.horizon)
    for i in order:
        for k, j in enumerate([j for j in market.rankings[i] if j not in taken][:quota]):
            taken.add(j)
            for t in range(k, market.horizon, longest):
                schedule[t][i] = j
    return schedule


def every_draw(name, market):
    """The equally likely values of what a mechanism draws besides its order."""
    if name in WITH_PHASES:
        ends = np.minimum(market.delays, market.horizon)
        tables = product(*map(range, ends.flat))
        return [{"phases": np.reshape(table, ends.shape).tolist()} for table in tables]
    if name == "tiered_rsd":
        longest = int(market.delays.max())
        periods = [2**k for k in range(63) if 2**k < longest] + [longest]
        return [{"period": period} for period in periods + [longest] * len(periods)]
    return [{}]


def one_draw(name, market, generator):
    if name in WITH_PHASES:
        return {"phases": generator.integers(np.minimum(market.delays, market.horizon)).tolist()}
    return generator.choice(every_draw(name, market))
