"""Quota RSD, which is truthful. `definitions.py` has it in plain Python."""

import math
from functools import partial

import numpy as np

from sbm.mechanisms import batches, phased, serial, topup
from sbm.mechanisms.record import Kinds, MeanByKind, Proved, Record
from sbm.model import Market, validation
from sbm.model.arrays import Ints
from sbm.model.market import cut_delays
from sbm.model.schedule import Schedule
from sbm.model.validation import Listing, Row, Seed, Table

FIRST_SHARE = 8  # whoever goes first may have one in this many of the uses that she could make


def quota_rsd(
    market: Market,
    order: Listing | None = None,
    seed: Seed = None,
    *,
    quota: Row | None = None,
    phases: Table | None = None,
) -> Schedule:
    """In turn, each agent goes down her ranking, and each service tops up her uses.

    If a service's offer, as in top-up RSD, reaches her quota, it tops her up to that offer.
    Otherwise she takes its starts of phased RRSD until she has her quota. So a quota of 0 gives
    top-up RSD, and a quota of T gives phased RRSD. No lie pays under any draw, whatever the quotas.
    This mechanism is not the paper's.

    Parameters: those of `phased_rrsd`, and a `quota`: one whole number, or one for each agent.
        By default it is 0 if s ≤ n. Otherwise it is min(T, ⌈U/n⌉), where U = Σ_j ⌈T/D_ij⌉, and
        at least ⌈min(T, U)/8⌉ for the first in the order. The distortion bounds need the default.
    Returns: the schedule.
    Raises: ValueError that names a bad order, quota or phase; TooLargeError, at once, past the
        limit on steps × services. If every quota is T, it skips periods as phased RRSD does.
    """
    agents, table = phased.given_or_drawn(market, order, seed, phases)
    if quota is None:
        quotas = fair_shares(market)
        quotas[agents[0]] = first_shares(market)[agents[0]]
    else:
        quotas = validation.whole_by_agent(quota, market.agents, "quota", least=0)
    if quotas.min() >= market.horizon:
        return phased.phased_rrsd(market, agents, phases=table)
    run = partial(serial.batch, caps=partial(_cut, quotas), phases=table[np.newaxis])
    is_short = market.horizon <= batches.LONG_HORIZON
    return batches.schedule(run, market, np.append(agents, 0), eager=is_short)


def _cut(quotas: Ints, market: Market) -> Ints:
    return np.minimum(quotas, market.horizon)


def _share(market: Market, parts: int, most: int) -> Ints:
    """One of `parts` shares of the uses that each agent's delays allow, counted up to `most`."""
    possible = (-(-market.horizon // market.delays)).sum(axis=1, dtype=np.uint64)
    shares = -(-np.minimum(possible, most).astype(np.int64) // parts)
    return shares if market.s > market.n else np.zeros_like(shares)


def fair_shares(market: Market) -> Ints:
    """Each agent's default quota, unless she is first. No report affects it."""
    return _share(market, market.n, market.n * market.horizon)


def first_shares(market: Market) -> Ints:
    """Each agent's default quota if she is first. Without it the distortion could reach n²."""
    return np.maximum(fair_shares(market), _share(market, FIRST_SHARE, market.horizon))


def distortion_bound(market: Market) -> float:
    """Top-up RSD's if s ≤ n. Otherwise phased RRSD's, times the most that a quota can cost.

    That is the lesser of 3.17n·min(n, κ, 8) and 9D̃√s·min(n, κ), where κ = max(1, nD̃/s).
    """
    n, s, longest = market.n, market.s, int(cut_delays(market).max())
    if s <= n:
        return topup.distortion_bound(market)
    cost = min(n, max(1, n * longest / s))
    return min(3.17 * n * min(cost, FIRST_SHARE), 9 * longest * math.sqrt(s) * cost)


batch = partial(phased.batch, caps=fair_shares, first_caps=first_shares)


def mean_by_kind(market: Market, kinds: Kinds, most: int) -> MeanByKind | None:
    """The exact means, by the quicker method of top-up RSD or phased RRSD where it is either."""
    if market.s <= market.n:
        return serial.shared_prefixes(market, kinds, caps=topup.by_offers)
    is_phased = fair_shares(market).min() == market.horizon
    return phased.mean_by_kind(market, kinds, most, phased.batch if is_phased else batch)


QUOTA_RSD = Record(
    quota_rsd, "quota_rsd", "quota RSD", "ours", draws=("order", "seed"), anonymous=True,
    batch=batch, mean_by_kind=mean_by_kind, skips_periods=True,
    proved=Proved("min(2nb, ns) if s ≤ n, else 3.17n·min(n, κ, 8)", None, 1, distortion_bound),
    summary="In a random order, each person books, best service first, her fair share of the "
    "slots, or as many as one service alone could offer her if that is more.",
)  # fmt: skip
