"""Turn what users pass into checked arrays, with errors that name the agent or the cell."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from difflib import get_close_matches
from fractions import Fraction
from numbers import Integral
from typing import Any, TypeGuard

import numpy as np
from numpy.typing import ArrayLike

from sbm.model import limits
from sbm.model.arrays import Floats, Ints
from sbm.model.phrases import counted

Names = tuple[str, ...]
Ranking = tuple[int, ...]

# What users may pass. ArrayLike covers a number, nested lists, an array, a Series and a DataFrame.
Row = ArrayLike | Mapping[str, float]
Table = Row | Sequence[Row] | Mapping[str, Row]
Listing = Sequence[int | str] | Ints  # agents or services, by position or by name
Listings = Sequence[Listing] | Mapping[str, Listing] | Ints
Seed = int | np.integer[Any] | np.random.SeedSequence | np.random.Generator | None

UNIT_SUM_TOLERANCE = 1e-6


def is_sequence(value: object) -> TypeGuard[Any]:
    """Whether it holds entries in an order, as a list or a table does and text does not."""
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return hasattr(value, "__len__") and not isinstance(value, str | bytes | set | frozenset)


def as_tuple(given: Any) -> tuple[Any, ...]:
    """One value or several."""
    if given is None:
        return ()
    return tuple(given) if isinstance(given, Iterable) and not isinstance(given, str) else (given,)


def number(value: Any, what: str) -> float:
    """A finite float from a number, or from text such as "1/3"."""
    try:
        is_ratio = isinstance(value, str) and "/" in value
        result = float(Fraction(value) if is_ratio else value)
    except (TypeError, ValueError, ZeroDivisionError, OverflowError):
        raise ValueError(f"{what} must be a number, not {value!r}") from None
    if not math.isfinite(result):
        raise ValueError(f"{what} must be a finite number, not {result}")
    return result


def amount(value: Any, what: str) -> float:
    """A number that is not negative."""
    if (result := number(value, what)) < 0:
        raise ValueError(f"{what} must not be negative, not {result:g}")
    return result


def whole(value: Any, what: str, least: int = 1, most: int = limits.MAX_DELAY) -> int:
    """A whole number from `least` to `most`. It may be given as a float or as text."""
    is_exact = isinstance(value, Integral) or (isinstance(value, str) and value.isdecimal())
    result = int(value) if is_exact else number(value, what)
    if isinstance(value, bool | np.bool_) or result % 1:
        raise ValueError(f"{what} must be a whole number, not {value}")
    if result < least:
        raise ValueError(f"{what} must be at least {least}, not {int(result)}")
    limits.check_size(what, int(result), most)
    return int(result)


def one_of(value: Any, allowed: Collection[Any], what: str) -> Any:
    """The value, if it is among those allowed."""
    if value not in allowed:
        raise ValueError(f"{what} must be one of {', '.join(map(repr, allowed))}, not {value!r}")
    return value


def names(given: Any, count: int, kind: str) -> Names:
    """Distinct names, one for each agent or service. They default to "0", "1", …"""
    if not (given is None or isinstance(given, Iterable)):
        raise ValueError(f"the {kind} names must be a list, not {given!r}")
    result = tuple(map(str, range(count) if given is None else given))
    if len(result) != count:
        raise ValueError(f"there must be {counted(count, f'{kind} name')}, not {len(result):,}")
    if len(set(result)) != count:
        raise ValueError(f"the {kind} name {Counter(result).most_common(1)[0][0]!r} is repeated")
    return result


def index(value: Any, known: Names, kind: str) -> int:
    """The position of an agent or service, given by name (text) or by position."""
    if isinstance(value, str):
        if value not in known:
            raise ValueError(f"there is no {kind} named {value!r}")
        return known.index(value)
    position = whole(value, f"the {kind} number", least=0)
    if position >= len(known):
        raise ValueError(f"there is no {kind} {position}: they run from 0 to {len(known) - 1}")
    return position


def keys_of(value: Any) -> list[Any] | None:
    """The labels of a dictionary, a Series or a DataFrame's rows."""
    if isinstance(value, Mapping):
        return list(value)
    return list(value.index) if hasattr(value, "iloc") else None


def entries_of(value: Any) -> Any:
    """The values of a dictionary, the rows of a table, or the items of a list."""
    if isinstance(value, Mapping):
        return list(value.values())
    if hasattr(value, "iterrows"):
        return [row for _, row in value.iterrows()]
    return value if isinstance(value, np.ndarray) else list(value)


def _aligned(value: Any, wanted: Names, kind: str, what: str) -> Any:
    """One entry for each wanted name: matched by name if `value` has labels, else by position."""
    if not is_sequence(value):
        raise ValueError(f"{what}: expected one entry for each {kind}, not {value!r}")
    keys, entries = keys_of(value), entries_of(value)
    has_default_labels = hasattr(value, "iloc") and keys == list(range(len(entries)))
    if keys is None or (has_default_labels and set(map(str, keys)) != set(wanted)):
        if len(entries) != len(wanted):
            raise ValueError(
                f"{what}: the shape is wrong, {counted(len(entries), 'entry', 'entries')} "
                f"for {counted(len(wanted), kind)}"
            )
        return entries
    by_name = dict(zip(names(keys, len(keys), kind), entries, strict=True))
    missing = [name for name in wanted if name not in by_name]
    if unknown := sorted(by_name.keys() - set(wanted)):
        hint = "".join(f"; perhaps {name!r}" for name in get_close_matches(unknown[0], missing, 1))
        raise ValueError(f"{what}: there is no {kind} named {unknown[0]!r}{hint}")
    if missing:
        raise ValueError(f"{what}: {kind} {missing[0]!r} is missing")
    return [by_name[name] for name in wanted]


def _rows(table: Any, agents: Names, services: Names, what: str) -> list[Any]:
    return [
        _aligned(row, services, "service", f"{what} of agent {agent}")
        for agent, row in zip(agents, _aligned(table, agents, "agent", what), strict=True)
    ]


def first_entry(table: Any) -> Any:
    """The first of `entries_of`, without building the rest."""
    if hasattr(table, "iloc"):
        return table.iloc[0]
    return next(iter(table.values() if isinstance(table, Mapping) else table))


def agent_names(table: Any, given: Any, what: str) -> Names:
    """The `given` names, else the table's own labels, else numbers."""
    if not is_sequence(table) or len(table) == 0:
        raise ValueError(f"{what} must have one row for each agent, and at least one agent")
    limits.check_size("the number of agents", len(table), limits.MAX_PAIRS)
    return names(keys_of(table) if given is None else given, len(table), "agent")


def service_names(row: Any, given: Any, agents: int, what: str) -> Names:
    """The services, read from one row of a table."""
    if not is_sequence(row) or len(row) == 0:
        raise ValueError(f"{what} must be a table: a row for each agent, a column for each service")
    limits.check_pairs(agents, len(row))
    return names(keys_of(row) if given is None else given, len(row), "service")


def rewards(table: Any, agents: Names, services: Names) -> Floats:
    """An n×s table of finite rewards that are not negative, whose rows sum to 1."""
    result = np.empty((len(agents), len(services)))
    for i, row in enumerate(_rows(table, agents, services, "rewards")):
        is_array = isinstance(row, np.ndarray) and row.ndim == 1 and row.dtype.kind in "fiu"
        if is_array or (set(map(type, row)) == {float} and math.isfinite(sum(row))):
            result[i] = row
        else:
            cell = f"the reward of agent {agents[i]} for service "
            result[i] = [number(value, cell + services[j]) for j, value in enumerate(row)]
    if (wrong := ~np.isfinite(result) | (result < 0)).any():
        i, j = np.argwhere(wrong)[0]
        raise ValueError(
            f"the reward of agent {agents[i]} for service {services[j]} must be finite and "
            f"not negative, not {result[i, j]}"
        )
    sums = result.sum(axis=1)
    if (wrong := np.abs(sums - 1) > UNIT_SUM_TOLERANCE).any():
        i = int(wrong.argmax())
        raise ValueError(f"the rewards of agent {agents[i]} must sum to 1, not {sums[i]:.9g}")
    return result


def _in_range(given: Any, dimensions: int, least: int) -> bool:
    """Whether it is an array of whole numbers that needs no check cell by cell."""
    is_whole = (
        isinstance(given, np.ndarray) and given.ndim == dimensions and given.dtype.kind == "i"
    )
    return bool(is_whole and given.min() >= least and given.max() <= limits.MAX_DELAY)


def _whole_row(row: Any, services: Names, cell: str, least: int) -> Any:
    is_list = not isinstance(row, np.ndarray) and set(map(type, row)) == {int}
    if _in_range(row, 1, least) or (is_list and least <= min(row) <= max(row) <= limits.MAX_DELAY):
        return row
    return [whole(value, f"{cell} service {services[j]}", least) for j, value in enumerate(row)]


def whole_table(given: Any, agents: Names, services: Names, noun: str, least: int) -> Ints:
    """An n×s table of whole numbers from `least` up. An error calls each a `noun`."""
    if getattr(given, "shape", None) != (len(agents), len(services)) or not _in_range(
        given, 2, least
    ):
        given = [
            _whole_row(row, services, f"the {noun} of agent {agent} for", least)
            for agent, row in zip(agents, _rows(given, agents, services, f"{noun}s"), strict=True)
        ]
    return np.array(given, dtype=np.int64, order="C")


def whole_by_agent(given: Any, agents: Names, noun: str, least: int) -> Ints:
    """A whole number for each agent, from one number or one each. An error calls it a `noun`."""
    if not is_sequence(given):
        return np.full(len(agents), whole(given, f"the {noun}", least))
    named = zip(agents, _aligned(given, agents, "agent", f"{noun}s"), strict=True)
    return np.array([whole(value, f"the {noun} of agent {agent}", least) for agent, value in named])


def service_row(delays: Any) -> Any:
    """The first row of a table of delays, or a list of delays itself. A number has an empty one."""
    if not (is_sequence(delays) and len(delays)):
        return ()
    return first_entry(delays) if is_sequence(first_entry(delays)) else delays


def delays(given: Any, agents: Names, services: Names) -> Ints:
    """An n×s matrix from one number, one for each service, or a table."""
    if not is_sequence(given):
        row = whole(given, "the delay")
    elif len(given) == 0 or not is_sequence(first_entry(given)):
        row = _whole_row(
            _aligned(given, services, "service", "delays"), services, "the delay of", 1
        )
    else:
        return whole_table(given, agents, services, "delay", 1)
    return np.full((len(agents), len(services)), row, dtype=np.int64)


def delay_table(given: Any) -> tuple[Ints, Names, Names]:
    """A full table of delays standing alone, with the agents and services it names."""
    agents = agent_names(given, None, "delays")
    services = service_names(first_entry(given), None, len(agents), "delays")
    return delays(given, agents, services), agents, services


def _distinct_positions(values: Any, known: Names, kind: str, what: str) -> Ranking:
    if not is_sequence(values) or isinstance(values, Mapping):
        raise ValueError(f"{what} must be a list of {kind}s, not {values!r}")
    items = values.tolist() if isinstance(values, np.ndarray) else list(values)
    if not all(type(item) is int and 0 <= item < len(known) for item in items):
        try:
            items = [index(item, known, kind) for item in items]
        except ValueError as error:
            raise ValueError(f"{what}: {error}") from None
    if len(set(items)) != len(items):
        raise ValueError(f"{what} repeats {kind} {known[Counter(items).most_common(1)[0][0]]}")
    return tuple(items)


def ranking(values: Any, agent: str, services: Names) -> Ranking:
    """One agent's distinct services, as positions."""
    return _distinct_positions(values, services, "service", f"the ranking of agent {agent}")


def rankings(table: Any, agents: Names, services: Names) -> tuple[Ranking, ...]:
    """A ranking for each agent."""
    rows = _aligned(table, agents, "agent", "rankings")
    return tuple(ranking(row, agent, services) for agent, row in zip(agents, rows, strict=True))


def order(values: Listing, agents: Names) -> Ints:
    """A permutation of the agents, as positions."""
    what = "the order must be a permutation of the agents, but it"
    result = _distinct_positions(values, agents, "agent", what)
    if len(result) != len(agents):
        raise ValueError(f"{what} omits agent {agents[min(set(range(len(agents))) - set(result))]}")
    return np.array(result, dtype=np.int64)


def generator(seed: Seed) -> np.random.Generator:
    """A private generator. There is no fallback to the clock: None means seed 0."""
    if not isinstance(seed, np.random.SeedSequence | np.random.Generator):
        seed = 0 if seed is None else whole(seed, "the seed", 0, 2**128)
    return np.random.default_rng(seed)
