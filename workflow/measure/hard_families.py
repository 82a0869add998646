"""Families that were built against one mechanism, and that every mechanism then meets."""

import math
from collections.abc import Sequence

import numpy as np

import sbm
from sbm import families
from sbm.model.arrays import Ints
from workflow.measure.delay_families import with_keen_agents

ONE_AGENT, SPOILERS, THREE_SERVICES = "one agent", "spoilers", "three services each"
SPOILED_SHARE = 6  # each agent spoils about one service in this many


def one_agent(s: int) -> sbm.Instance:
    """Equal rewards, and every delay s = T. Top-up RSD gives her one use out of s."""
    return sbm.Instance([[1 / s] * s], s, s)


def three_services(n: int) -> sbm.Instance:
    """Each agent values three services of her own, with delays 4, 4 and 2. Other delays are T.

    Under RRSD the first agent leaves a quarter of her steps idle, and there she blocks everyone
    else's services for good. So the distortion tends to 4n/3.
    """
    own = np.arange(3 * n) // 3 == np.arange(n)[:, np.newaxis]
    horizon = 125 * n * n  # the steps before those blocks then add about a twentieth
    return sbm.Instance(own / 3, np.where(own, np.tile([4, 4, 2], n), horizon), horizon)


def keen_on_several(
    n: int, keen: int, own: Sequence[int], delay: int, shared: int, horizon: int
) -> sbm.Instance:
    """Each keen agent values services of her own equally, on which her delays are `own`.

    Her uses collide, so even when she is first she earns only part of what she could. The others
    value only service 0, whose delay is `shared`, and block the rest with `delay`.
    """
    return with_keen_agents(n, keen, [shared] + [delay] * keen * len(own), horizon, own)


def late_starts(n: int, own: Sequence[int], s: int) -> sbm.Instance:
    """Agent 0 ranks her slowest services first, and then has no time to use the others again.

    T is the longest of her delays, `own`. The others are indifferent among all s services, so
    they earn next to nothing, and they block hers to the end, from the quickest up.
    """
    delays, mine = np.full((n, s), max(own)), range(len(own))
    delays[0, mine] = own
    rankings = [range(s)] + [[*reversed(mine), *range(len(own), s)]] * (n - 1)
    market = sbm.Market(rankings, delays, max(own))
    return families.top_k_instance(market, [len(own)] + [s] * (n - 1))


def _halving(n: int, delay: int) -> Ints:
    """A spoiler's delays on the services that she ranks last."""
    halves = [delay >> k for k in range(1, delay.bit_length())]
    return np.repeat(halves, n // SPOILED_SHARE // max(1, len(halves)))


def keen_agents(n: int, delay: int) -> int:
    """How many of the spoilers' agents are keen. They come first."""
    return max(1, round(math.sqrt(n / delay)))


def spoilers(n: int, delay: int, blocks: int, seed: int) -> sbm.Instance:
    """A hard family for top-up RSD with n = s, at a horizon of `blocks` longest delays.

    Keen agent k values only service k, and has delay 1 on it. The others rank those services
    first, with delays that fall by quarters, so that one turn blocks several. They value nearly
    all services equally. The rest are drawn at random and ranked last, with delays that fall by
    halves, so that each agent also tops up on what her rivals value.
    """
    keen, generator = keen_agents(n, delay), np.random.default_rng(seed)
    delays, rankings, falling = np.full((n, n), delay), [], _halving(n, delay)
    delays[:, :keen] = [max(1, delay // 4**k) for k in range(keen)]
    for agent in range(n):
        last = generator.choice(np.arange(keen, n), len(falling), replace=False).tolist()
        first = [agent] if agent < keen else []
        rankings.append([*first, *sorted(set(range(n)) - {*first, *last}), *last])
        delays[agent, last], delays[agent, first] = falling, 1
    tops = [1] * keen + [n - len(falling)] * (n - keen)
    return families.top_k_instance(sbm.Market(rankings, delays, blocks * delay), tops)


def paired_spoilers(n: int, delay: int, blocks: int, seed: int) -> sbm.Instance:
    """Top-up RSD's worst known family with n = s = 256 and delays as long.

    Agents 0 and 1 each value two of the first four services, with delay 2, and get the uses of
    only one. Each other agent ranks two of the four first, with long delays, and the other two
    just after all that she values, with short ones. So one turn blocks nearly all of the four.
    """
    generator, falling = np.random.default_rng(seed), _halving(n, delay)
    delays, rankings = np.full((n, n), delay), []
    for agent in range(n):
        four = np.roll(range(4), 2 * agent) if agent < 2 else generator.permutation(4)
        last = generator.choice(np.arange(4, n), len(falling), replace=False).tolist()
        rankings.append([*four[:2], *sorted(set(range(4, n)) - set(last)), *four[2:], *last])
        delays[agent, four] = (2, 2, 4, 1) if agent < 2 else (delay, math.ceil(delay / 8), 4, 1)
        delays[agent, last] = falling
    tops = [2, 2] + [n - 2 - len(falling)] * (n - 2)
    return families.top_k_instance(sbm.Market(rankings, delays, blocks * delay), tops)
