"""Read ratings or ranks that have a column for each service."""

from sbm.files import answers, columns, refusals
from sbm.files.answers import Ratings
from sbm.files.grid import Grid
from sbm.files.options import Options
from sbm.model import limits


def with_gaps(grid: Grid, ignored: set[int]) -> Grid:
    """Put back empty columns between others: with no headings, they are services nobody rated."""
    numbers = grid.column_numbers
    every = [number for number in range(numbers[0], numbers[-1] + 1) if number not in ignored]
    limits.check_pairs(len(grid.rows), len(every) - 1)
    filled = (dict(zip(numbers, row, strict=True)) for row in grid.rows)
    rows = grid.rows if every == numbers else [[row.get(n, "") for n in every] for row in filled]
    return grid._replace(rows=rows, column_numbers=every)


def read_wide(grid: Grid, top: int, left: int, options: Options, *, is_form: bool) -> Ratings:
    """The numbers as they stand in the table."""
    may_cut = top and (is_form or options.layout) and not options.literal
    titled = columns.without_question(grid, left) if may_cut else grid
    services = answers.service_names(titled, top, left)
    values = answers.read_numbers(grid, top, left, options)
    if top and (is_form or options.layout == "ranks"):
        refusals.form_grid(grid, left, values, options)
    if top and options.layout == "ranks":
        refusals.headings_over_ranks(grid, left, values)
    return Ratings(values, tuple(map(str, grid.column(0, top))) if left else None, services)
