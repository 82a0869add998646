"""Step-by-step RSD."""

import math
from functools import partial

from sbm.mechanisms import batches, kernels, orders, serial
from sbm.mechanisms.record import Proved, Record
from sbm.model import Market
from sbm.model.arrays import Floats, Ints
from sbm.model.schedule import Schedule
from sbm.model.validation import Listing, Seed


def stepwise_rsd(market: Market, order: Listing | None = None, seed: Seed = None) -> Schedule:
    """At every step, agents in one fixed order take their best unblocked service.

    Parameters, result and errors are those of `rrsd`.
    """
    # The kernel skips periods only while it writes nothing.
    return batches.schedule(batch, market, orders.given_or_drawn(market, order, seed), eager=False)


def batch(
    market: Market, orders: Ints, weights: Floats, rewards: Floats, out: Ints
) -> tuple[Floats, Floats]:
    """Step-by-step RSD's batch."""
    tally, welfare = kernels.stepping.stepwise(
        market.ranking_table, market.delays, market.horizon, orders, weights, rewards, out,
        batches.patience(market),
    )  # fmt: skip
    if not tally.size:
        raise batches.gave_up(market)
    return tally, welfare


replies = None  # a record in a pickle of release 1.2.0 asks for this shortcut by name
STEPWISE_RSD = Record(
    stepwise_rsd, "stepwise_rsd", "step-by-step RSD", "paper", draws=("order",), anonymous=True,
    batch=batch, first_s_take_all=True,
    equal_delay_batch=partial(serial.picking_batch, at_once=1),
    proved=Proved(per_agent=math.inf),
    summary="At every step, people take their best free service, in one random order.",
)  # fmt: skip
