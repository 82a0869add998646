"""Families of instances: random ones, and constructions that are hard for some mechanism.

`n` counts agents and `s` services. `delays` and `horizon` are as in Instance. A size that is not a
positive whole number raises ValueError.
"""

import math
from collections.abc import Iterable, Sequence
from itertools import count, islice

import numpy as np

from sbm.model import Instance, Market, limits, require, validation
from sbm.model.arrays import Floats, Ints
from sbm.model.validation import Seed

__all__ = [
    "common_ranking",
    "crowded_liar",
    "dirichlet",
    "draft_liar",
    "floor",
    "grouped",
    "keen_few",
    "long_block",
    "mallows",
    "one_fast_agent",
    "own_service",
    "padded",
    "random_delays",
    "rotated",
    "stepwise_liar",
    "top_k_instance",
    "wasted_caps",
]


def _sizes(n: int, s: int) -> tuple[int, int]:
    n, s = (
        validation.whole(n, "the number of agents"),
        validation.whole(s, "the number of services"),
    )
    limits.check_pairs(n, s)
    return n, s


def _root(n: int) -> int:
    root = math.isqrt(_sizes(n, n)[0])
    if root * root != n:
        raise ValueError(f"the number of agents must be a square, not {n}")
    return root


def random_delays(n: int, s: int, longest: int, by: str = "pair", seed: Seed = 0) -> Ints:
    """Delays from 1 to `longest`, drawn for each "pair" or each "service"; or all `longest`."""
    (n, s), longest = _sizes(n, s), validation.whole(longest, "the longest delay")
    if validation.one_of(by, ("pair", "service", "uniform"), "`by`") == "uniform":
        return np.full((n, s), longest)
    drawn = validation.generator(seed).integers(1, longest + 1, (n if by == "pair" else 1, s))
    return np.broadcast_to(drawn, (n, s)).copy()


def dirichlet(
    n: int,
    s: int,
    delays: validation.Table,
    horizon: int,
    *,
    concentration: float = 1.0,
    seed: Seed = 0,
) -> Instance:
    """Independent rewards. A concentration of 1 is uniform on the simplex; less is more peaked."""
    n, s = _sizes(n, s)
    if validation.number(concentration, "the concentration") <= 0:
        raise ValueError(f"the concentration must be positive, not {concentration}")
    return Instance(validation.generator(seed).dirichlet([concentration] * s, n), delays, horizon)


def mallows(
    n: int,
    s: int,
    delays: validation.Table,
    horizon: int,
    *,
    dispersion: float = 0.5,
    seed: Seed = 0,
) -> Instance:
    """Rankings scattered round 0 ≻ 1 ≻ … (dispersion 0: identical, 1: independent).

    Each agent's rewards are a uniform draw from the simplex, sorted along her ranking.
    """
    (n, s), generator = _sizes(n, s), validation.generator(seed)
    if not 0 <= validation.number(dispersion, "the dispersion") <= 1:
        raise ValueError(f"the dispersion must be between 0 and 1, not {dispersion}")
    cumulative = np.cumsum([dispersion**jump for jump in range(s)])
    rewards = np.empty((n, s))
    for row in rewards:
        ranking: list[int] = []
        for service, draw in enumerate(generator.random(s) * cumulative):
            ranking.insert(service - int(np.searchsorted(cumulative, draw)), service)
        row[ranking] = np.sort(generator.dirichlet(np.ones(s)))[::-1]
    return Instance(rewards, delays, horizon)


def top_k_instance(market: Market, tops: Iterable[int]) -> Instance:
    """The market with rewards 1/k on each agent's top k services, for k in `tops`."""
    rewards = np.zeros((market.n, market.s))
    for agent, row, ranking, k in zip(market.agents, rewards, market.rankings, tops, strict=True):
        k = validation.whole(k, f"k for agent {agent}", most=len(ranking))
        row[list(ranking[:k])] = 1 / k
    return Instance(
        rewards, market.delays, market.horizon,
        rankings=market.rankings, agents=market.agents, services=market.services,
    )  # fmt: skip


def common_ranking(n: int, delay: int, horizon: int) -> Market:
    """n agents who all rank n services in index order. An adversary then picks top-k rewards."""
    return Market([range(_sizes(n, n)[0])] * n, delay, horizon)


def grouped(n: int, delay: int, horizon: int) -> Instance:
    """√n groups, each reporting one ranking. Only one member cares much for its top service."""
    root = _root(n)
    number = np.arange(1, n + 1)
    rewards = np.tile((n - number) / (10 * n**3 * validation.whole(delay, "the delay")), (n, 1))
    rewards[root:, :root] = 1 / root - number[:root] / (10 * n**2)
    tops = np.arange(n), np.arange(n) % root
    rewards[tops] = 0
    rewards[tops] = 1 - rewards.sum(axis=1)
    return Instance(rewards, delay, horizon)


def own_service(s: int, delay: int, horizon: int) -> Instance:
    """Agent i values only service i."""
    return Instance(np.eye(_sizes(s, s)[0]), delay, horizon)


def one_fast_agent(n: int, slow_delay: int, horizon: int) -> Instance:
    """n agents value only the first of n services. Agent 0 has delay 1, the others `slow_delay`."""
    rewards = np.zeros(_sizes(n, n))
    rewards[:, 0] = 1
    return Instance(rewards, [[1] * n] + [[slow_delay] * n] * (n - 1), horizon)


def rotated(rewards: Sequence[float] | Floats, delay: int, horizon: int) -> Instance:
    """Agent i has `rewards` shifted i places to the right."""
    return Instance([np.roll(rewards, i) for i in range(len(rewards))], delay, horizon)


def floor(
    n: int,
    groups: int,
    delay: int,
    horizon: int,
    keen: Sequence[int] | None = None,
    services: int | None = None,
) -> Instance:
    """The family on which every policy has high distortion.

    Everyone ranks service 0 first. The kth of the `groups` (runs of consecutive agents, from
    k = 1) ranks service k second and has delay 1 on it. Every other delay is `delay`. All value
    only service 0, except one agent a group, who values her top two equally.

    Parameters: `keen` lists those agents, by default each group's last. The market does not show
        them. `services` defaults to n, or to one more than `groups` if that is more.
    Raises: ValueError unless `groups` divides n and is below `services`, and each keen agent is
        in her group.
    """
    groups = validation.whole(groups, "the number of groups")
    n, s = _sizes(n, max(_sizes(n, 1)[0], groups + 1) if services is None else services)
    if n % groups or groups >= s:
        raise ValueError(f"{groups} groups must divide {n} agents and be fewer than {s} services")
    size = n // groups
    keen = range(size - 1, n, size) if keen is None else keen
    chosen = [validation.whole(agent, "a keen agent", least=0) for agent in keen]
    if [agent // size for agent in chosen] != list(range(groups)):
        raise ValueError(f"`keen` must list one agent of each group of {size}, not {chosen}")
    own = 1 + np.arange(n) // size
    delays = np.full((n, s), validation.whole(delay, "the delay"))
    delays[np.arange(n), own] = 1
    rankings = [[0, k, *range(1, k), *range(k + 1, s)] for k in own.tolist()]
    tops = [2 if agent == chosen[agent // size] else 1 for agent in range(n)]
    return top_k_instance(Market(rankings, delays, horizon), tops)


def keen_few(n: int, delay: int, horizon: int) -> Instance:
    """The family on which RRSD's distortion grows as `delay`·√n, for n a square of at least 4.

    Agent i < √n values only service i + 1, and has delay 1 on it. The others value only service
    0, and block the rest in index order. It needs a horizon far above `delay`²·√n.
    """
    keen = np.arange(_root(validation.whole(n, "the number of agents", least=4)))
    rewards, delays = np.zeros((n, n)), np.full((n, n), validation.whole(delay, "the delay"))
    rewards[len(keen) :, 0] = rewards[keen, keen + 1] = delays[keen, keen + 1] = 1
    return Instance(rewards, delays, horizon)


def long_block(horizon: int) -> Instance:
    """Two agents on whom the draft and step-by-step RSD have distortion near a third of `horizon`.

    Agent 0 could use service 1 at every step. Agent 1 takes it first, and blocks it to the end.
    """
    horizon = validation.whole(horizon, "the horizon")
    return Instance([[0.5, 0.5], [0.0, 1.0]], [[horizon, 1], [horizon, horizon]], horizon)


def wasted_caps(n: int, horizon: int) -> Instance:
    """The family on which capped RRSD's distortion tends to n² as the horizon grows.

    All value the first n of n + 1 services equally. Agent 0 could use them in turn at every step,
    but her cap stops her. Each of the others blocks them to the end, since the last service,
    which is worthless and quick, lifts her cap.
    """
    n, horizon = (
        validation.whole(n, "the number of agents"),
        validation.whole(horizon, "the horizon"),
    )
    rewards = np.zeros(_sizes(n, n + 1))
    rewards[:, :n] = 1 / n
    return Instance(rewards, [[n] * n + [horizon]] + [[horizon] * n + [1]] * (n - 1), horizon)


def padded(instance: Instance, services: int = 1, delay: int = 1) -> Instance:
    """The instance with that many more `services`, worthless, ranked last and of one `delay`."""
    require(instance, Instance)
    more = validation.whole(services, "the number of services to add", least=0)
    _sizes(instance.n, instance.s + more)
    columns = (0, 0), (0, more)
    unused = (str(j) for j in count(instance.s) if str(j) not in instance.services)
    return Instance(
        np.pad(instance.rewards, columns),
        np.pad(instance.delays, columns, constant_values=validation.whole(delay, "the delay")),
        instance.horizon,
        rankings=[
            (*row, *range(instance.s, instance.s + more)) for row in instance.market.rankings
        ],
        agents=instance.agents,
        services=(*instance.services, *islice(unused, more)),
    )


def crowded_liar(n: int, horizon: int, gap: float = 0.0) -> Instance:
    """Under RRSD agent 0, whose rewards are `gap` apart, gains by reporting 1 ≻ 2 ≻ 0."""
    others = _sizes(n, 3)[0] - 1
    rewards = [1 / 3 + gap * np.array([1.0, 0, -1])] + [np.array([0.1, 0.6, 0.3])] * others
    return Instance(rewards, [[2, 1, 1]] + [[5, 2, 7]] * others, horizon)


def stepwise_liar(horizon: int, gap: float = 0.0) -> Instance:
    """Under step-by-step RSD agent 0, whose top two are `gap` apart, gains by swapping them."""
    rewards = [[(1 + gap) / 2, (1 - gap) / 2, 0], [0.6, 0.3, 0.1]]
    return Instance(rewards, [[8, 1, 2], [4, 8, 3]], horizon)


def draft_liar(horizon: int) -> Instance:
    """Under the draft agent 0, who is indifferent, gains by asking first for her quick service."""
    return Instance([[1 / 3] * 3, [0.6, 0.1, 0.3]], [[8, 8, 1], [8, 4, 4]], horizon)
