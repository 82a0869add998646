"""The draft."""

import math
from functools import partial

from sbm.mechanisms import batches, kernels, orders, serial
from sbm.mechanisms.record import Proved, Record
from sbm.model import Market
from sbm.model.arrays import Floats, Ints
from sbm.model.schedule import Schedule
from sbm.model.validation import Listing, Seed


def draft(market: Market, order: Listing | None = None, seed: Seed = None) -> Schedule:
    """Agents take turns, round after round. This mechanism is not the paper's.

    In her turn an agent takes her next service that still fits anywhere, at every step it fits.

    Parameters, result and errors are those of `rrsd`, but it skips no periods.
    """
    return batches.schedule(batch, market, orders.given_or_drawn(market, order, seed))


def batch(
    market: Market, orders: Ints, weights: Floats, rewards: Floats, out: Ints
) -> tuple[Floats, Floats]:
    """The draft's batch."""
    return kernels.claiming.draft(*batches.plain_run(market), orders, weights, rewards, out)


DRAFT = Record(
    draft, "draft", "draft", "ours", draws=("order",), anonymous=True,
    batch=batch, first_s_take_all=True,
    equal_delay_batch=partial(serial.picking_batch, at_once=1),
    proved=Proved(per_agent=math.inf),
    summary="People take turns. In a turn, one books all the slots she can of one service.",
)  # fmt: skip
