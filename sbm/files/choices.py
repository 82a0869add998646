"""Read ballots that name services: a column for each place, or one cell such as `a;b;c;`."""

import math
import re
from itertools import pairwise

import numpy as np

from sbm.files import cells, columns, headings, names, sizes
from sbm.files.answers import Ratings
from sbm.files.grid import Grid
from sbm.files.options import Options
from sbm.files.text import clean, notify, quoted
from sbm.model.phrases import listed

_NO_CHOICE = re.compile(
    r"no (\w+ )?(preferences?|pref|choice|opinion|answer)|none( of (these|them|the above))?|nothing"
    r"|any(thing)?|either|indifferent|(i )?(don ?t|do not) (care|mind|know)|not applicable"
)
_MAY_JOIN = re.compile(r" ?[=,;|/&+>] ?| (?:and|or) ")


def _holds_ranks(grid: Grid, j: int) -> bool:
    """A heading such as `Vote [Van]` over ranks: the layout of ranks, asked for by mistake."""
    parts = headings.split(grid.rows[0][j])
    words = filter(cells.is_text, set(grid.column(j)))
    return (
        parts is not None and not re.search("[0-9]", parts[1]) and all(map(headings.place, words))
    )


def _in_order(grid: Grid, top: int, left: int, options: Options) -> list[int]:
    """The columns of choices, best first: by their headings if these say, else from the left."""
    every, titles = list(range(left, len(grid.rows[0]))), grid.rows[0]
    counts = [j for j in every if headings.is_count(titles[j]) and not columns.holds_text(grid, j)]
    if top and counts:
        raise ValueError(
            f"{grid.heading(counts[0])} looks like a count of ballots, but each row is one agent; "
            "repeat the rows or use a PrefLib file, or skip it with `ignore`"
        )
    if not top or all(cells.is_number(titles[j]) or not titles[j] for j in every[1:]):
        return every
    places = {j: place for j in every if (place := headings.place(titles[j]))}
    if not places and all(_holds_ranks(grid, j) for j in every):
        raise ValueError(
            f"{grid.heading(left)} names a service, not a place; give `layout` as 'ranks' if the "
            "cells are ranks"
        )
    lists = [j for j in every if cells.separator(grid.column(j)) in (";", ">")]
    rankings = [j for j in every if headings.is_ranking(titles[j])]
    wanted = list(places) or (rankings if len(rankings) == 1 else lists[:1]) or every
    if extra := [j for j in every if j not in wanted or headings.derived(titles[j])]:
        raise ValueError(
            f"{grid.heading(extra[0])} is not part of the ranking; "
            f"{columns.advice_to_ignore(grid, extra)}"
        )
    order = sorted(every, key=lambda j: places.get(j, j))
    if twice := [k for j, k in pairwise(order) if places and places[j] == places[k]]:
        raise ValueError(
            f"{grid.heading(twice[-1])} is a second column for its place; skip one with `ignore`"
        )
    if not places:
        notify(
            options.path,
            f"these columns were read as first choice, second, …: {quoted(titles[left:])}",
        )
    return order


def _entries(row: list[str], order: list[int], separator: str | None, literal: bool) -> list[str]:
    """What an agent wrote for each place. pandas writes service 12 as 12.0 beside blanks."""
    parts = [clean(part) for j in order for part in row[j].split(separator or "\n")]
    if literal:
        return list(filter(None, parts))
    return [re.sub(r"^([0-9]+)\.0+$", r"\1", part) for part in parts if not cells.is_blank(part)]


def _meanings(entries: set[str], options: Options) -> dict[str, list[str]]:
    """The services that each entry stands for: one, none, or several that are tied.

    A name may hold a comma or an equals sign, so an entry is a tie only if each of its parts is
    also named alone. The notice also shows entries that might be ties, and numbers among words.
    """
    meanings = {
        entry: [entry] for entry in sorted(entries) if entry.casefold() not in options.no_answers
    }
    readings, has_words = [], any(map(cells.is_text, meanings))
    for entry in () if options.literal else meanings:
        parts = re.split(r" ?[=,;|] ?", entry.strip("=,;| "))
        if _NO_CHOICE.fullmatch(headings.words(entry)):
            meanings[entry] = []
            readings.append(f"{entry!r} as no answer")
        elif len(parts) > 1 and all(part in meanings for part in parts):
            meanings[entry] = parts
            readings.append(f"{entry!r} as a tie")
        elif (
            re.search("[=|]", entry)
            or entries.intersection(_MAY_JOIN.split(entry)) - {entry}
            or (has_words and cells.is_number(entry))
        ):
            readings.append(f"{entry!r} as one service's name")
    if readings:
        notify(
            options.path,
            f"among the choices, read {listed(readings, 12)}; a tie is read only between services "
            "that are also named alone; give `literal` as true to take every name as written",
        )
    return meanings


def _natural(name: str) -> tuple[str, str]:
    """A key that sorts "Room 9" before "Room 10"."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(30), name.casefold()), name


def read_choices(grid: Grid, top: int, left: int, options: Options) -> Ratings:
    """Each agent's ranks. The services are all that anybody chose, in the order of their names."""
    order = _in_order(grid, top, left, options)
    is_one_cell = len(order) == 1 and not (top and headings.place(grid.rows[0][order[0]]))
    separator = cells.separator(grid.column(order[0], top)) if is_one_cell else None
    ballots = [_entries(row, order, separator, options.literal) for row in grid.rows[top:]]
    meanings = _meanings(set().union(*ballots), options)
    services = sorted(set().union(*meanings.values()), key=_natural)
    if not services:
        raise ValueError("there are no choices: nobody names a service")
    sizes.check_table(len(ballots), len(services))
    names.check_spellings(services, "services", options)
    position = {name: j for j, name in enumerate(services)}
    ranks, twice = np.full((len(ballots), len(services)), np.nan), []
    for i, ballot in enumerate(ballots):
        for place, entry in enumerate(ballot, 1):
            for name in meanings.get(entry, ()):
                if math.isnan(ranks[i, position[name]]):
                    ranks[i, position[name]] = place
                else:
                    twice.append(f"{name!r} in row {grid.row_numbers[top + i]}")
    if twice:
        notify(
            options.path,
            f"where a service is chosen twice, its first mention counts: {listed(twice)}; if the "
            "cells are ratings, give `layout` as 'ratings' (with `scale` for words)",
        )
    return Ratings(ranks, tuple(map(str, grid.column(0, top))) if left else None, tuple(services))
