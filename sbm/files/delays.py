"""Read a table of delays, matching its names to those of the agents and services."""

import re
from collections import Counter
from pathlib import Path
from typing import Any

from sbm.files import answers, headings, names, roles
from sbm.files.cells import is_number, is_text
from sbm.files.grid import Grid
from sbm.files.options import Options
from sbm.model import validation
from sbm.model.arrays import Ints
from sbm.model.validation import Names


def _if_unique(pairs: list[tuple[str, str]]) -> dict[str, str]:
    """The name that each spelling, in lower case, stands for. It is empty if several fit."""
    fits = Counter(spelling.casefold() for spelling, _ in pairs)
    return {key.casefold(): name if fits[key.casefold()] == 1 else "" for key, name in pairs}


def _respelt(labels: list[str], known: Names, *, by_half: bool = False) -> list[str]:
    """Each label as the one name that it matches, letter case and a form's question aside.

    With `by_half`, a first or last name that only one agent has also finds her.
    """
    halves = [
        (half, name)
        for name in (known if by_half else ())
        for gap in re.finditer(" ", name)
        for half in {name[: gap.start()], name[gap.end() :]}
        if is_text(half)
    ]
    spelling = _if_unique(halves) | _if_unique([(name, name) for name in known])
    exact, items = set(known), ((headings.split(label) or ("", label))[1] for label in labels)
    return [
        label
        if label in exact
        else spelling.get(label.casefold()) or spelling.get(item.casefold()) or label
        for label, item in zip(labels, items, strict=True)
    ]


def _lists_services(grid: Grid, agents: Names, services: Names) -> bool:
    """Whether each row is a service and its delay, though some names may be wrong or missing."""
    if len(grid.rows[0]) != 2 or grid.rows[0][1] in services:
        return False
    first = grid.column(0, 0)
    as_agents, labels = _respelt(first, agents, by_half=True), _respelt(first, services)
    if len(labels) <= len(services) + 1 and set(labels[-len(services) :]) == set(services):
        return len(services) > 1 or set(as_agents[-len(agents) :]) != set(agents)
    has_service = any(map(is_text, labels)) and not set(services).isdisjoint(
        labels[is_text(grid.rows[0][1]) :]
    )
    return set(agents).isdisjoint(as_agents) and (
        has_service or (len(services) > 1 and is_text(labels[-1]))
    )


def _labelled(grid: Grid, top: int, known: Names, kind: str, rows: Any) -> dict[str, Any]:
    """The rows by the names in the first column."""
    labels = _respelt(grid.column(0, top), known, by_half=kind == "agent")
    names.require_distinct(labels, kind, lambda k: grid.place(top + k, 0))
    return dict(zip(labels, rows, strict=True))


def _by_agent(grid: Grid, agents: Names, services: Names, options: Options) -> Any:
    """From a table with a column for each service: a row for each agent, or one for all."""
    titles = _respelt(grid.rows[0], services)
    labels = _respelt(grid.column(0, 0), agents, by_half=True)
    is_service = titles[0] in services and is_text(titles[0]) and titles[0] not in titles[1:]
    is_spare = len(titles) == len(services) + 1 and (len(labels) > 1 or labels[0] in (*agents, "0"))
    is_headed = titles[0] not in ("", *services) and headings.names_agents(titles[0])
    left = int(is_headed or is_text(labels[-1]) or (is_spare and not is_service))
    are_services = set(titles[left:]) == set(services) and len(labels) in (2, len(agents) + 1)
    top = int(are_services or any(map(is_text, titles[left:])))
    heads = answers.service_names(grid.with_headings(titles), top, left)
    values = answers.read_numbers(grid, top, left, options, delays=True)
    rows = [dict(zip(heads, row, strict=True)) if heads else row for row in values]
    if len(rows) == 1 and not (left and labels[-1] in agents):
        return rows[0]
    return _labelled(grid, top, agents, "agent", rows) if left else rows


def read_delays(grid: Grid, agents: Names, services: Names, decimal: str | None) -> Ints:
    """A row for each agent, one row for all, or a list of (service, delay). Names are matched."""
    grid.require_results()
    if not any(is_number(cell) for row in grid.rows for cell in row):
        raise ValueError("there are no delays: no cell is a number")
    options, titles = Options(Path(), decimal=decimal), _respelt(grid.rows[0], services)
    ids = [j for j in roles.id_columns(grid) if titles[j] not in services][:1]
    grid = grid.with_columns(ids + [j for j in range(len(titles)) if j not in ids])
    if not _lists_services(grid, agents, services):
        return validation.delays(_by_agent(grid, agents, services, options), agents, services)
    top = int(not grid.rows[0][0] or (titles[0] not in services and not is_number(titles[1])))
    values = answers.read_numbers(grid, top, 1, options, delays=True)[:, 0]
    return validation.delays(_labelled(grid, top, services, "service", values), agents, services)
