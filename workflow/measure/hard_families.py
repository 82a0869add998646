"""Families that were built against one mechanism, and that every mechanism then meets."""

import math

import numpy as np

import sbm
from sbm import families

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


def keen_agents(n: int, delay: int) -> int:
    """How many of the spoilers' agents are keen. They come first."""
    return max(1, round(math.sqrt(n / delay)))


def spoilers(n: int, delay: int, blocks: int, seed: int) -> sbm.Instance:
    """Top-up RSD's worst known family with n = s, at a horizon of `blocks` longest delays.

    Keen agent k values only service k, and has delay 1 on it. The others rank those services
    first, with delays that fall by quarters, so that one turn blocks several. They value nearly
    all services equally. The rest are drawn at random and ranked last, with delays that fall by
    halves, so that each agent also tops up on what her rivals value.
    """
    keen, generator = keen_agents(n, delay), np.random.default_rng(seed)
    halves = [delay >> k for k in range(1, delay.bit_length())]
    falling = np.repeat(halves, n // SPOILED_SHARE // max(1, len(halves)))
    delays, rankings = np.full((n, n), delay), []
    delays[:, :keen] = [max(1, delay // 4**k) for k in range(keen)]
    for agent in range(n):
        last = generator.choice(np.arange(keen, n), len(falling), replace=False).tolist()
        first = [agent] if agent < keen else []
        rankings.append([*first, *sorted(set(range(n)) - {*first, *last}), *last])
        delays[agent, last], delays[agent, first] = falling, 1
    tops = [1] * keen + [n - len(falling)] * (n - keen)
    return families.top_k_instance(sbm.Market(rankings, delays, blocks * delay), tops)
