"""Turn the cells that hold answers into numbers."""

import re
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sbm.files import cells, headings, names, numerals, sizes
from sbm.files.grid import Grid
from sbm.files.options import Options
from sbm.files.text import quoted
from sbm.model import validation
from sbm.model.arrays import Floats
from sbm.model.validation import Names

_LABELLED_RANK = re.compile(r"#?([0-9]{1,6})(?:\.| ?\(.*\)| ?[-–=:] ?[^\W\d].*)?")


class Ratings(NamedTuple):
    """A number for each agent and service, and the names that the file gives them."""

    values: Floats  # NaN where a cell is blank
    agents: Names | None
    services: Names | None

    def names(self) -> tuple[Names, Names]:
        """The agents and the services, numbered from 0 where the file does not name them."""
        return (
            validation.names(self.agents, self.values.shape[0], "agent"),
            validation.names(self.services, self.values.shape[1], "service"),
        )


def _as_rank(cell: str) -> str:
    """Forms offer ranks as words: "2nd", "Second choice", "1 (best)"."""
    labelled = _LABELLED_RANK.fullmatch(cell)
    rank = int(labelled[1]) if labelled else headings.place(cell)
    return cell if rank is None else cells.Known(cell, rank)


def with_meanings(grid: Grid, options: Options) -> Grid:
    """Apply `missing` and `scale`, and read ranks in words. Cells keep their text, for names."""
    are_ranks = options.layout == "ranks" and not options.scale
    if not (options.missing or options.scale or are_ranks):
        return grid
    numbers = {cells.number(text) for text in options.no_answers if cells.is_number(text)}

    @lru_cache(maxsize=4096, typed=True)
    def meaning(cell: str, may_be_rank: bool) -> str:
        with suppress(ValueError):
            if cell.casefold() in options.no_answers or (
                numbers and cells.number(cell, options.decimal) in numbers
            ):
                return cells.Known(cell)
        if cell.casefold() in options.points:
            return cells.Known(cell, options.points[cell.casefold()])
        return _as_rank(cell) if may_be_rank and cells.is_text(cell) else cell

    first = int(options.header is not False)  # "1st" among the headings is no rank
    return grid._replace(
        rows=[
            [meaning(cell, are_ranks and i >= first) for cell in row]
            for i, row in enumerate(grid.rows)
        ]
    )


def read_numbers(
    grid: Grid, top: int, left: int, options: Options, *, delays: bool = False
) -> Floats:
    """The cells below and beside the names, with NaN for a blank where one is allowed."""

    @lru_cache(maxsize=4096, typed=True)
    def read(cell: str) -> float:
        if cells.is_declared_missing(cell) or (cells.is_blank(cell) and options.allows_blanks):
            return np.nan
        if cells.is_blank(cell):
            raise ValueError(
                f"there is no {'delay' if delays else 'number'} ({cell!r}); fill it in"
            )
        if options.scale and cell.casefold() not in options.points:
            raise ValueError(f"{cell!r} is not in `scale` ({quoted(options.scale, 12)})")
        if not 0 <= (number := cells.number(cell, options.decimal)) < 1e300:
            raise ValueError(f"{cell!r} is negative or too large")
        if number < 1 and options.are_ranks and options.lowest_is_best and not options.scale:
            raise ValueError(f"{cell!r} is not a rank, since the best is 1")
        return number

    rows = range(top, len(grid.rows))
    if options.decimal is None:
        marked = (
            (cell, grid.place(i, j))
            for i in rows
            for j, cell in enumerate(grid.rows[i][left:], left)
            if ("." in cell or "," in cell) and not isinstance(cell, cells.Known)
        )
        numerals.check_decimal_mark(marked, grid.delimiter)
    values = np.empty((len(rows), len(grid.rows[0]) - left))
    for i in rows:
        try:
            values[i - top] = [read(latest := cell) for cell in grid.rows[i][left:]]
        except ValueError as error:
            advice = (
                ", or give `unranked` as 'last' or 'never'"
                if cells.is_blank(latest)
                else "; if it stands for no answer, give it as `missing`"
                + (
                    ", or if answers are words, give `scale`"
                    if cells.is_text(latest) and not options.scale
                    else ""
                )
            )
            place = grid.place(i, grid.rows[i].index(latest, left))
            raise ValueError(f"{place}: {error}{'' if delays else advice}") from None
    return values


def service_names(grid: Grid, top: int, left: int) -> Names | None:
    """The headings of a table with a column for each service, once its size is within limits."""
    sizes.check_table(len(grid.rows) - top, len(grid.rows[0]) - left)
    titles = grid.rows[0][left:] if top else []
    names.require_distinct(titles, "service", lambda k: grid.place(0, left + k))
    return tuple(map(str, titles)) or None
