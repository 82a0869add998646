"""RRSD, and the two mechanisms that share its kernel: capped RRSD and spaced RSD.

`definitions.py` has RRSD in plain Python.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from sbm.mechanisms import batches, kernels, orders
from sbm.mechanisms.record import Kinds, MeanByKind, Proved, Record, Reply
from sbm.model import Market, limits
from sbm.model.arrays import Floats, Ints
from sbm.model.schedule import Schedule
from sbm.model.validation import Listing, Seed

Caps = Callable[[Market], Ints]
PREFIX_WORDS = 2**22


def rrsd(market: Market, order: Listing | None = None, seed: Seed = None) -> Schedule:
    """Repeated random serial dictatorship, agent by agent over the whole horizon.

    Each agent goes down her ranking and takes each service at every step it fits, earliest first.

    Parameters: the `market`, and an `order` of its agents or a `seed` to draw one (by default 0).
    Returns: the schedule.
    Raises: ValueError if `order` is not a permutation of the agents, or comes with a `seed`;
        TooLargeError if the horizon is very long and the schedule has no short period.
    """
    return batches.periodic_schedule(batch, market, orders.given_or_drawn(market, order, seed))


def capped_rrsd(market: Market, order: Listing | None = None, seed: Seed = None) -> Schedule:
    """RRSD in which each agent stops after a number of uses. This mechanism is not the paper's.

    Her cap is an nth of the uses that her delays allow over all services, or the uses of her
    quickest service if that is more. No report can move it, so the ratio of 1/2 still holds.

    Parameters, result and errors are those of `rrsd`, but it skips no periods.
    """
    return batches.schedule(capped_batch, market, orders.given_or_drawn(market, order, seed))


def spaced_rsd(market: Market, order: Listing | None = None, seed: Seed = None) -> Schedule:
    """One RSD matching, repeated once every longest delay, with nothing in between.

    Parameters, result and errors are those of `rrsd`, but no horizon is too long.
    """
    return batches.schedule(spaced_batch, market, orders.given_or_drawn(market, order, seed))


def uncapped(market: Market) -> Ints:
    """Caps that stop nobody."""
    return np.full(market.n, market.horizon)


def fair_caps(market: Market) -> Ints:
    """An nth of all the uses an agent could make, or all those of her quickest service if more."""
    uses = -(-market.horizon // market.delays)
    return np.clip(-(-uses.sum(axis=1) // market.n), uses.max(axis=1), market.horizon)


def spaced_rounds(market: Market) -> int:
    """How often spaced RSD uses its matching."""
    return -(-market.horizon // int(market.delays.max()))


def batch(
    market: Market,
    orders: Ints,
    weights: Floats,
    rewards: Floats,
    out: Ints,
    *,
    caps: Caps = uncapped,
    overrun: bool = True,
    phases: Ints | None = None,
    first_caps: Caps | None = None,
) -> tuple[Floats, Floats]:
    """The batch of every mechanism in which each agent takes one turn over the whole horizon."""
    if market.horizon == 1 and overrun and phases is None:
        return repeated_rsd(
            market.ranking_table, limits.MAX_HORIZON, market, orders, weights, rewards, out
        )
    return kernels.claiming.serial(
        *batches.plain_run(market), orders, weights, rewards, out, caps(market), overrun, phases,
        (first_caps or caps)(market),
    )  # fmt: skip


capped_batch = partial(batch, caps=fair_caps)


def repeated_rsd(
    rankings: Ints,
    period: int,
    market: Market,
    orders: Ints,
    weights: Floats,
    rewards: Floats,
    out: Ints,
) -> tuple[Floats, Floats]:
    """The batch of one RSD matching on `rankings`, used again every `period` steps."""
    tally, welfare = kernels.claiming.one_shot(
        rankings, orders, weights, rewards, out, None, period
    )
    rounds = -(-market.horizon // period)
    return tally * rounds, welfare * rounds


def spaced_batch(market: Market, *runs: Any) -> tuple[Floats, Floats]:
    """Spaced RSD's batch."""
    return repeated_rsd(market.ranking_table, int(market.delays.max()), market, *runs)


def pick_uses(market: Market, shared: bool = False) -> Ints:
    """How often an agent uses her kth pick, if she has it at step k and each longest delay after.

    If the services are `shared`, she picks at most an nth of them.
    """
    period = int(market.delays.max())
    picks = min(-(-market.s // market.n) if shared else market.s, period, market.horizon)
    return -((np.arange(picks) - market.horizon) // period)


def picking_batch(
    market: Market, *runs: Any, shared: bool = False, at_once: int | None = None
) -> tuple[Floats, Floats]:
    """Each agent in turn picks whole services, `at_once` in a turn, as `pick_uses` allows.

    If all delays are equal, whoever takes a service fills it. This is then RRSD, and with one pick
    a turn it is both the draft and step-by-step RSD.
    """
    return kernels.claiming.one_shot(
        market.ranking_table, *runs, pick_uses(market, shared), int(market.delays.max()), at_once
    )


def shared_prefixes(
    market: Market, kinds: Kinds, most: int = 0, caps: Caps = uncapped
) -> MeanByKind:
    """Exact means in which orders that begin alike share their work, so no run counts to `most`."""
    first, sizes = [kind[0] for kind in kinds], np.array(list(map(len, kinds)))
    fixed = market.delays[first], market.horizon, caps(market)[first], sizes
    return lambda rankings: kernels.claiming.serial_mean(
        rankings, *fixed, orders.MEMORY_WORDS, orders.WORK_WORDS
    )


def mean_by_kind(market: Market, kinds: Kinds, most: int) -> MeanByKind | None:
    """RRSD's exact means, unless runs that skip periods would be quicker."""
    return shared_prefixes(market, kinds) if market.horizon <= batches.LONG_HORIZON else None


def spaced_mean_by_kind(market: Market, kinds: Kinds, most: int) -> MeanByKind:
    """Spaced RSD's exact means."""
    one_step, rounds = shared_prefixes(market.with_horizon(1), kinds), spaced_rounds(market)
    return lambda rankings: rounds * one_step(rankings)


def replies(
    market: Market,
    orders: Ints,
    agent: int,
    rewards: Floats,
    *,
    caps: Caps = uncapped,
    overrun: bool = True,
) -> Reply | None:
    """An agent's outcome depends only on those before her, so one prefix serves all her reports."""
    words = len(orders) * market.s * (market.horizon // 64 + 3)
    if market.horizon > batches.LONG_HORIZON or words > PREFIX_WORDS:
        return None
    most = caps(market)
    busy, gaps = kernels.claiming.blocked_before(
        market.ranking_table, market.delays, market.horizon, orders, agent, most, overrun
    )
    own = market.delays[agent], rewards, market.horizon, most[agent]
    return lambda report, part: kernels.claiming.reply(busy[part], gaps[part], report, *own)


RRSD = Record(
    rrsd, "rrsd", "RRSD", "paper", draws=("order",), anonymous=True,
    batch=batch, mean_by_kind=mean_by_kind, replies=replies, skips_periods=True,
    equal_delay_batch=picking_batch,
    proved=Proved("2n", 2, 1 / 2),
    summary="In a random order, each person books all the slots she can, best service first.",
)  # fmt: skip
CAPPED_RRSD = Record(
    capped_rrsd, "capped_rrsd", "capped RRSD", "ours", draws=("order",), anonymous=True,
    batch=capped_batch, mean_by_kind=partial(shared_prefixes, caps=fair_caps),
    replies=partial(replies, caps=fair_caps),
    proved=Proved(ratio=1 / 2),
    summary="RRSD, but each person stops at a fair number of uses.",
)  # fmt: skip
SPACED_RSD = Record(
    spaced_rsd, "spaced_rsd", "spaced RSD", "paper", draws=("order",), anonymous=True,
    batch=spaced_batch, mean_by_kind=spaced_mean_by_kind,
    proved=Proved(per_agent=math.inf, ratio=1),
    summary="In a random order, each person picks a service, and has it once every longest delay.",
)  # fmt: skip
