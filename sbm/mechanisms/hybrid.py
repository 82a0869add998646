"""Hybrid RSD: phased RRSD's guarantees, without its idle services when the delays are alike."""

from functools import partial

import numpy as np

from sbm.mechanisms import batches, orders, phased, serial
from sbm.mechanisms.record import Kinds, MeanByKind, Record
from sbm.model import Market, require
from sbm.model.arrays import Floats, Ints
from sbm.model.schedule import Schedule
from sbm.model.validation import Listing, Seed, Table

# The longest delay over the shortest, up to which the quota provably keeps phased RRSD's bounds
SPREAD = 3 / 2


def hybrid_rsd(
    market: Market, order: Listing | None = None, seed: Seed = None, *, phases: Table | None = None
) -> Schedule:
    """RSD with a quota if the longest delay D̃ is at most 3/2 of the shortest, else phased RRSD.

    Under the quota, each agent in turn takes her best min(⌈s/n⌉, D̃, T) free services, and uses
    the k-th of them at steps k, k + D̃, and so on. With n ≥ s that is spaced RSD. The choice rests
    on the delays alone, so no lie pays under any draw. This mechanism is not the paper's.

    Parameters, result and errors are those of `phased_rrsd`. The quota makes no use of `phases`.
    """
    require(market, Market)
    if not has_even_delays(market):
        return phased.phased_rrsd(market, order, seed, phases=phases)
    if phases is not None:
        phased.checked_phases(market, phases)
    agents = orders.given_or_drawn(market, order, seed if order is None else None)
    return batches.schedule(_quota_batch, market, agents)


def has_even_delays(market: Market) -> bool:
    """Whether hybrid RSD uses its quota on this market, and is not phased RRSD."""
    return int(market.delays.max()) <= SPREAD * int(market.delays.min())


_quota_batch = partial(serial.picking_batch, shared=True)  # released pickles call it by this name


def batch(
    market: Market, draws: Ints, weights: Floats, rewards: Floats, out: Ints
) -> tuple[Floats, Floats]:
    """A draw is an order and then a seed, as for phased RRSD."""
    if has_even_delays(market):
        return _quota_batch(market, np.ascontiguousarray(draws[:, :-1]), weights, rewards, out)
    return phased.batch(market, draws, weights, rewards, out)


def mean_by_kind(market: Market, kinds: Kinds, most: int) -> MeanByKind | None:
    """The exact means of whichever branch the delays choose, if at most `most` runs give them."""
    if not has_even_delays(market):
        return phased.mean_by_kind(market, kinds, most)
    if len(serial.pick_uses(market, shared=True)) == 1:
        return serial.spaced_mean_by_kind(market, kinds, most)
    found = orders.arrangements(
        tuple(map(len, kinds)), market.n, min(most, orders.affordable_runs(market.with_horizon(1)))
    )
    if found is None:
        return None
    runs = np.concatenate(kinds)[found[0]], found[1].copy(), batches.NO_REWARDS, batches.NO_OUT
    return partial(orders.by_kind, lambda reported: _quota_batch(reported, *runs)[0], market, kinds)


HYBRID_RSD = Record(
    hybrid_rsd, "hybrid_rsd", "hybrid RSD", "ours", draws=("order", "seed"), anonymous=True,
    batch=batch, mean_by_kind=mean_by_kind, skips_periods=True,
    proved=phased.PHASED_RRSD.proved,
    summary="If the delays are alike, each person in turn picks a quota. If not, phased RRSD.",
)  # fmt: skip
