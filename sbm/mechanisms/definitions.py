"""RRSD, quota RSD and top-up RSD in plain Python, to be read or copied.

Their namesakes in `sbm` are compiled, and the tests hold them to these schedules.
A schedule has a row for each step, with a service or -1 for each agent.
"""

import math
from collections.abc import Iterable, Sequence

from sbm.model import Market

Rows = list[list[int]]


def earliest_starts(blocked: set[int], delay: int, steps: Iterable[int]) -> list[int]:
    """The starts among `steps`, earliest first, of blocks that avoid `blocked` and one another."""
    starts: list[int] = []
    for t in steps:
        if (not starts or t >= starts[-1] + delay) and blocked.isdisjoint(range(t, t + delay)):
            starts.append(t)
    return starts


def rrsd(market: Market, order: Iterable[int]) -> Rows:
    """Each agent in turn goes down her ranking, and takes each service at every step it fits."""
    T = market.horizon
    schedule = [[-1] * market.n for _ in range(T)]
    blocked: list[set[int]] = [set() for _ in market.services]
    for i in order:
        for j in market.rankings[i]:
            delay = min(market.delays[i, j], T)
            idle = [t for t in range(T) if schedule[t][i] == -1]
            for t in earliest_starts(blocked[j], delay, idle):
                schedule[t][i] = j
                blocked[j].update(range(t, t + delay))
    return schedule


def default_quotas(market: Market, first: int) -> list[int]:
    """No quota unless s > n. Then each agent's fair share, and the `first` gets an eighth."""
    T = market.horizon
    if market.s <= market.n:
        return [0] * market.n
    possible = [sum(math.ceil(T / delay) for delay in row) for row in market.delays.tolist()]
    quotas = [min(T, math.ceil(uses / market.n)) for uses in possible]
    quotas[first] = max(quotas[first], math.ceil(min(T, possible[first]) / 8))
    return quotas


def quota_rsd(
    market: Market, order: Sequence[int], phases: Rows, quota: Sequence[int] | None = None
) -> Rows:
    """As RRSD, but a service whose offer reaches the agent's quota tops her uses up to that offer.

    Any other service tops them up to her quota, and only at her phase or whole delays after it.
    """
    T = market.horizon
    schedule = [[-1] * market.n for _ in range(T)]
    blocked: list[set[int]] = [set() for _ in market.services]
    round_numbers = {0} | {math.ceil(T / e) for e in range(1, T + 1)}
    quotas = default_quotas(market, order[0]) if quota is None else quota
    for i in order:
        for j in market.rankings[i]:
            delay = min(market.delays[i, j], T)
            alone = len(earliest_starts(blocked[j], delay, range(T)))
            offer = max(number for number in round_numbers if number <= alone)
            idle = [t for t in range(T) if schedule[t][i] == -1]
            wanted = max(offer, quotas[i]) - (T - len(idle))
            allowed = idle if offer >= quotas[i] else [t for t in idle if t % delay == phases[i][j]]
            for t in earliest_starts(blocked[j], delay, allowed)[: max(wanted, 0)]:
                schedule[t][i] = j
                blocked[j].update(range(t, t + delay))
    return schedule


def topup_rsd(market: Market, order: Iterable[int]) -> Rows:
    """With no quota, every service tops the agent up to its offer, and no phase is read."""
    return quota_rsd(market, list(order), phases=[], quota=[0] * market.n)
