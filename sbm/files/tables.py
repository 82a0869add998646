"""Read a table, step by step: its headings, its columns' roles, its names, and its answers."""

from dataclasses import replace
from pathlib import Path

from sbm.files import (
    answers,
    borda,
    choices,
    columns,
    header,
    headings,
    long,
    names,
    notices,
    refusals,
    roles,
    wide,
)
from sbm.files.answers import Ratings as Ratings
from sbm.files.delays import read_delays as read_delays
from sbm.files.grid import Grid
from sbm.files.options import Options
from sbm.model import limits


def _sorted_out(grid: Grid, options: Options) -> tuple[Grid, int, list[str]]:
    """The names and answers alone, their number of rows of headings, and the names' headings."""
    top = int(header.has_header(grid, options))
    if top == len(grid.rows):
        raise ValueError("there are no numbers or choices: a table needs rows below its headings")
    limits.check_size("the number of agents", len(grid.rows) - top, limits.MAX_AGENTS)
    found = roles.column_roles(grid, top, options)
    if top:
        refusals.unsettled_headings(grid, found, options)
    named_by = [grid.rows[0][j] if top else "" for j in found.names]
    return roles.arranged(grid, top, found, options), top, named_by


def read_table(grid: Grid, options: Options) -> tuple[Ratings, bool]:
    """Each agent's scores, higher being better, and whether they are Borda scores of rankings."""
    grid = header.one_header(grid, options)
    is_form = columns.is_from_a_form(grid)
    ignored = columns.ignored(grid, options)
    if not (kept := [j for j, n in enumerate(grid.column_numbers) if n not in ignored]):
        raise ValueError("no column is left to read")
    grid = grid.with_columns(kept)
    grid.require_results()
    grid, top, named_by = _sorted_out(answers.with_meanings(grid, options), options)
    left, is_long = int(bool(named_by)), options.layout == "long"
    if options.layout != "choices":
        refusals.text_columns(grid, top, left + is_long, options)
    grid = names.one_answer_each(grid, top, options) if left else grid
    if is_long:
        options = replace(
            options, headed_as_ranks=bool(top) and headings.mentions_ranks(grid.rows[0][2])
        )
        table = long.read_long(grid, top, options)
    elif options.layout == "choices":
        table = choices.read_choices(grid, top, left, options)
    else:
        grid = wide.with_gaps(grid, ignored) if not top and options.allows_blanks else grid
        table = wide.read_wide(grid, top, left, options, is_form=is_form)
    names.check_spellings(table.agents or (), "agents", options)
    notices.tell_oddities(table, options)
    if is_borda := options.are_ranks or options.reverse:
        table = table._replace(
            values=borda.scores(table.values if options.lowest_is_best else -table.values)
        )
    else:
        refusals.all_zero(table, None if is_long else grid.row_numbers[top:])
    notices.tell_reading(table, named_by, options)
    return table, is_borda


def read_ratings(
    grid: Grid, header: bool | None, agent_column: bool | None, decimal: str | None, blanks: bool
) -> Ratings:
    """The numbers of a plain table of ratings, as they stand."""
    options = Options(
        Path("table"), None, (), (), "last" if blanks else None, header, agent_column, decimal
    )
    return read_table(grid, options)[0]
