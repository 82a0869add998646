"""The built-in mechanisms, and the record of any mechanism."""

import inspect
from functools import partial

from sbm.mechanisms import (
    derandomised,
    drafting,
    hybrid,
    phased,
    quotas,
    serial,
    stepwise,
    tiered,
    topup,
)
from sbm.mechanisms.record import Draws, Mechanism, Record

RECORDS = {
    record.name: record
    for record in (
        serial.RRSD,
        stepwise.STEPWISE_RSD,
        serial.SPACED_RSD,
        drafting.DRAFT,
        serial.CAPPED_RRSD,
        derandomised.DRRSD,
        derandomised.CYCLIC_DRRSD,
        phased.PHASED_RRSD,
        tiered.TIERED_RSD,
        hybrid.HYBRID_RSD,
        topup.TOPUP_RSD,
        quotas.QUOTA_RSD,
    )
}
BUILT_IN = {name: record.function for name, record in RECORDS.items()}


def _draws(function: Mechanism) -> Draws:
    parameters = inspect.signature(function).parameters
    takes_any = any(each.kind is each.VAR_KEYWORD for each in parameters.values())
    bound = function.keywords if isinstance(function, partial) else {}
    if "seed" in bound:  # it draws the order too, unless one is required
        required = "order" in parameters and parameters["order"].default is inspect.Parameter.empty
        return ("order",) if required else ()
    both: Draws = ("order", "seed")
    return tuple(name for name in both if (takes_any or name in parameters) and name not in bound)


def describe(mechanism: Mechanism) -> Record:
    """A built-in mechanism's record, or a new one for a user's function.

    A user's function is random only through an `order` or a `seed` keyword. Setting its
    attribute `anonymous = True` promises that it treats identical agents alike.
    """
    if isinstance(mechanism, Record):
        return mechanism
    for record in RECORDS.values():
        if record.function is mechanism:
            return record
    if not callable(mechanism):
        raise ValueError(f"a mechanism must be a function of a market, not {mechanism!r}")
    inner = mechanism.func if isinstance(mechanism, partial) else mechanism
    name = getattr(inner, "__name__", type(inner).__name__)
    anonymous = getattr(mechanism, "anonymous", False) is True
    return Record(mechanism, name, name, "user", _draws(mechanism), anonymous)
