"""DRRSD: RRSD in consecutive segments of time, each under its own order of the agents."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from sbm.mechanisms import batches, segments, serial
from sbm.mechanisms.record import Proved, Record, Reply
from sbm.model import Market, limits, require, validation
from sbm.model.arrays import Floats, Ints
from sbm.model.schedule import Schedule

_write_out = segments.written  # the name by which pickles of release 1.1.0 call it


def paper_order_count(n: int) -> int:
    """⌈4n² ln n⌉, and one order for a single agent, where the formula gives none."""
    return max(1, math.ceil(4 * n * n * math.log(n)))


def _shifts(n: int, first_agents: Ints) -> Ints:
    return (first_agents[..., np.newaxis] + np.arange(n)) % n


def cyclic_orders(n: int) -> Ints:
    """The n cyclic shifts, which put each agent in each position once.

    Returns: a row for each order of `n` agents.
    Raises: ValueError unless `n` is a positive whole number, within the size limits.
    """
    n = validation.whole(n, "the number of agents")
    limits.check_schedule(n, n)
    return _shifts(n, np.arange(n))


def paper_orders(n: int) -> Ints:
    """The paper's number of balanced orders, built by going round the cyclic shifts.

    Returns: a row for each order of `n` agents.
    Raises: ValueError unless `n` is a positive whole number, within the size limits.
    """
    n = validation.whole(n, "the number of agents")
    limits.check_schedule(paper_order_count(n), n)
    return _shifts(n, np.arange(paper_order_count(n)))


def _segment(market: Market, orders: list[Ints], shortest: int, key: int) -> Schedule:
    """A key is twice the number of the segment's order, plus 1 if it is one of the longer ones."""
    number, extra = divmod(key, 2)
    order = orders[number] if orders else _shifts(market.n, np.array(number))
    batch = partial(serial.batch, overrun=False)
    return batches.periodic_schedule(batch, market.with_horizon(shortest + extra), order)


def _schedule(market: Market, count: int, orders: list[Ints]) -> Schedule:
    """With no `orders` the segments go round the cyclic shifts, made one at a time."""
    numbers, lengths = segments.cut(market.horizon, count)
    shortest = int(lengths.min())
    keys = 2 * (numbers % (len(orders) or market.n)) + (lengths - shortest)
    return segments.joined(market, partial(_segment, market, orders, shortest), keys, lengths)


def drrsd(market: Market, orders: Sequence[validation.Listing] | Ints | None = None) -> Schedule:
    """Derandomised RRSD. No use overruns the end of its segment.

    Parameters: the `market`, and `orders` of its agents, one a segment (by default `paper_orders`).
    Returns: the schedule.
    Raises: ValueError if an order is not a permutation of the agents; TooLargeError past a limit.
    """
    require(market, Market)
    if orders is not None and not (validation.is_sequence(orders) and len(orders)):
        raise ValueError("orders must be a list of one or more permutations of the agents")
    checked = [] if orders is None else [validation.order(each, market.agents) for each in orders]
    return _schedule(market, len(checked) or paper_order_count(market.n), checked)


def drrsd_cyclic(market: Market) -> Schedule:
    """The schedule of `drrsd` with the n cyclic shifts: far fewer segments, so far longer ones."""
    require(market, Market)
    return _schedule(market, market.n, [])


def one_for_each_agent(n: int) -> int:
    """Cyclic DRRSD's number of segments."""
    return n


def replies(
    count: Callable[[int], int], market: Market, draws: Ints, agent: int, rewards: Floats
) -> Reply | None:
    """Each segment is one order of RRSD. Nothing is drawn, so there is one utility a report."""
    numbers, lengths = segments.cut(market.horizon, count(market.n))
    limit, parts = serial.PREFIX_WORDS // market.n, []
    for length in np.unique(lengths).tolist():
        firsts, times = np.unique(numbers[lengths == length] % market.n, return_counts=True)
        if len(firsts) > limit:
            return None
        orders, segment = _shifts(market.n, firsts), market.with_horizon(length)
        if (reply := serial.replies(segment, orders, agent, rewards, overrun=False)) is None:
            return None
        parts.append((times, reply))
    return lambda report, _: np.array(
        [sum((times * reply(report, slice(None))).sum() for times, reply in parts)]
    )


PROVED = Proved("4n, if T is long", 4, 1 / 2)
DRRSD = Record(
    drrsd, "drrsd", "DRRSD", "paper",
    segments=paper_order_count, replies=partial(replies, paper_order_count),
    proved=PROVED,
    summary="RRSD without a lottery: many short segments of time, each with its own order.",
)  # fmt: skip
CYCLIC_DRRSD = Record(
    drrsd_cyclic, "drrsd_cyclic", "cyclic DRRSD", "ours",
    segments=one_for_each_agent, replies=partial(replies, one_for_each_agent),
    proved=PROVED,
    summary="DRRSD with only as many segments as people, so that each goes first once.",
)  # fmt: skip
