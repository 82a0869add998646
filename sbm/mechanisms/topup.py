"""Top-up RSD, which is truthful. `definitions.py` has it in plain Python."""

import math
from functools import partial

import numpy as np

from sbm.mechanisms import batches, kernels, orders, serial
from sbm.mechanisms.record import Proved, Record
from sbm.model import Market
from sbm.model.arrays import Ints
from sbm.model.schedule import Schedule
from sbm.model.validation import Listing, Seed

SUMMED_TERMS = 10_000  # of H; a logarithm bounds the rest from above


def topup_rsd(market: Market, order: Listing | None = None, seed: Seed = None) -> Schedule:
    """In turn, each agent goes down her ranking, and each service tops her uses up to its offer.

    An offer is the most uses that she could make of that service alone, rounded down to a number
    ⌈T/e⌉ for a whole e. Offers depend on earlier agents only, so no lie pays under any order. It
    suits markets where services are scarce, and leaves many idle where they are plentiful. This
    mechanism is not the paper's.

    Parameters: the `market`, and an `order` of its agents or a `seed` to draw one (by default 0).
    Returns: the schedule.
    Raises: ValueError if `order` is not a permutation of the agents, or comes with a `seed`;
        TooLargeError, at once, past the limit on steps × services, as it skips no periods.
    """
    return batches.schedule(batch, market, orders.given_or_drawn(market, order, seed))


def by_offers(market: Market) -> Ints:
    """The caps that make RRSD's kernels run top-up RSD."""
    return np.full(market.n, kernels.claiming.BY_OFFERS)


def distortion_bound(market: Market) -> float:
    """The least of ns, 2nb and, if n ≤ s, 43H√(sD̃).

    H is 1 + 1/2 + … + 1/(2D̃), and b is ⌈max(4H + 1, s/n)⌉.
    """
    n, s, longest = market.n, market.s, min(int(market.delays.max()), market.horizon)
    terms = min(2 * longest, SUMMED_TERMS)
    harmonic = math.fsum(1 / np.arange(1, terms + 1)) + math.log(2 * longest / terms)
    near_floor = 43 * harmonic * math.sqrt(s * longest) if n <= s else math.inf
    return min(n * s, 2 * n * math.ceil(max(4 * harmonic + 1, s / n)), near_floor)


batch = partial(serial.batch, caps=by_offers)

TOPUP_RSD = Record(
    topup_rsd, "topup_rsd", "top-up RSD", "ours", draws=("order",), anonymous=True,
    batch=batch, mean_by_kind=partial(serial.shared_prefixes, caps=by_offers),
    replies=partial(serial.replies, caps=by_offers), equal_delay_batch=serial.spaced_batch,
    proved=Proved("min(2nb, ns), and 43H√(sD̃) if n ≤ s", ratio=1, by_market=distortion_bound),
    summary="In a random order, each person books, best service first, as many slots in all as "
    "one service alone could offer her.",
    caveat="Top-up RSD suits scarce services: where they are plentiful it leaves many idle, and "
    "loses to phased RRSD.",
)  # fmt: skip
