"""Run any mechanism once. What a user's mechanism returns is checked before it is believed."""

import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from sbm.mechanisms.record import Draws, Mechanism, Record
from sbm.mechanisms.registry import describe
from sbm.model import Market, limits, validation
from sbm.model.feasibility import check_feasible
from sbm.model.schedule import Schedule

# A search for hidden randomness reruns a function this often, or less on a large market.
REPEATS = 32
REPEATED_CELLS = 2**22


class MechanismError(ValueError):
    """A user's mechanism raised an error, or did not return a schedule."""


def describe_failure(error: BaseException, file: str | None) -> str:
    """The error, and the last line of the user's file that it passed through."""
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == file]
    place = f" at {Path(frames[-1].filename).name}, line {frames[-1].lineno}" if frames else ""
    return f"{type(error).__name__}{place}: {error}"


@contextmanager
def blaming(culprit: object, code: object) -> Iterator[None]:
    """Turn a failure of a user's `code`, a function or a file's name, into a MechanismError."""
    try:
        yield
    except (Exception, SystemExit) as error:  # sys.exit(0) must not look like success
        file = getattr(getattr(getattr(code, "func", code), "__code__", None), "co_filename", code)
        raise MechanismError(f"{culprit} raised {describe_failure(error, str(file))}") from error


def call(mechanism: Mechanism, market: Market, **draw: Any) -> Schedule:
    """One run, under the given `order` or `seed`."""
    record = describe(mechanism)
    if record.built_in:
        return record.function(market, **draw)
    limits.check_schedule(market.horizon, market.n)
    with blaming(record.name, record.function):
        result = record.function(market, **draw)
    try:
        schedule = Schedule(result, market)
        check_feasible(schedule.assignments, market)
    except ValueError as error:
        raise type(error)(f"{record.name}: {error}") from None
    return schedule


def _first_draw(market: Market, draws: Draws) -> dict[str, Any]:
    return {name: list(range(market.n)) if name == "order" else 0 for name in draws}


def _accepts(record: Record, market: Market, draws: Draws) -> bool:
    try:
        call(record, market, **_first_draw(market, draws))
    except MechanismError as error:
        cause = error.__cause__
        unknown = isinstance(cause, TypeError) and "keyword argument" in str(cause)
        return not (unknown or ("order" in str(cause) and "seed" in str(cause)))
    return True


def resolve(mechanism: Mechanism, market: Market) -> Record:
    """`describe`, with one trial run where a signature leaves the randomness in doubt.

    A user's function may pass its keywords on to one that takes an order or a seed but not both,
    as `rrsd` does, or that takes neither.
    """
    record = describe(mechanism)
    in_doubt = len(record.draws) == 2 or isinstance(record.function, partial)
    if record.built_in or "seed" not in record.draws or not in_doubt:
        return record
    options: list[Draws] = [record.draws, *((name,) for name in record.draws), ()]
    accepted = (draws for draws in options if _accepts(record, market, draws))
    return replace(record, draws=next(accepted, record.draws))


def call_repeatably(record: Record, market: Market, repeats: int | None = None) -> Schedule:
    """One run under a fixed draw. A user's function must give it again, `repeats` times."""
    if repeats is None:
        repeats = min(REPEATS, 1 + REPEATED_CELLS // (market.n * market.s * market.horizon))
    schedule = call(record, market, **_first_draw(market, record.draws))
    for _ in range(0 if record.built_in else repeats):
        again = call(record, market, **_first_draw(market, record.draws))
        if not np.array_equal(schedule.assignments, again.assignments):
            raise MechanismError(
                f"{record.name} gave two schedules for one market: a random mechanism must take "
                "all its randomness from its `order` and `seed` parameters"
            )
    return schedule


def check_repeatable(mechanism: Mechanism, market: Market) -> None:
    """Look for randomness of a function's own, before calling any result of it exact."""
    record = resolve(mechanism, market)
    if not record.built_in and "seed" not in record.draws:
        call_repeatably(record, market)


def call_deterministic(mechanism: Mechanism, market: Market) -> Schedule:
    """One run with no draw. A user's function must give the same schedule twice."""
    return call_repeatably(replace(describe(mechanism), draws=()), market, repeats=1)


def draw_and_call(mechanism: Mechanism, market: Market, seed: validation.Seed) -> Schedule:
    """One run of any mechanism, with its randomness drawn from `seed`."""
    generator = validation.generator(seed)
    record = resolve(mechanism, market)
    draw = {
        name: generator.permutation(market.n).tolist()
        if name == "order"
        else int(generator.integers(2**32))
        for name in record.draws
    }
    return call(record, market, **draw) if draw else call_deterministic(record, market)
