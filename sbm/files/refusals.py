"""Each function refuses one kind of table that would be misread, and says what to do about it."""

import numpy as np

from sbm.files import cells, columns, headings, names, roles
from sbm.files.answers import Ratings
from sbm.files.grid import Grid
from sbm.files.options import Options
from sbm.files.roles import Roles
from sbm.files.text import notify, quoted
from sbm.model.arrays import Floats

_OR_RATINGS = "or as 'ratings' if the columns are services and higher is better"
_AS_RANKS = "give `layout` as 'ranks' if 1 is best"
_AS_CHOICES = "give `layout` as 'choices' if the cells name services"
_AS_LONG = "give `layout` as 'long' if each row is an agent, a service and a rating"


def _long_headings(grid: Grid) -> None:
    """Services may be called "Book" and "Score", but then each agent has one row."""
    parts = [headings.part(title) for title in grid.rows[0]]
    if len(parts) > 2 and "service" in parts and "rating" in parts:
        agents = grid.column(parts.index("agent")) if "agent" in parts else []
        has_rows_for_pairs = agents and (len(parts) == 3 or len(set(agents)) < len(agents))
        if has_rows_for_pairs or columns.holds_text(grid, parts.index("service")):
            raise ValueError(
                f"{grid.heading(parts.index('service'))} heads a list of services; {_AS_LONG}, "
                f"{_OR_RATINGS}"
            )


def _ranking_headings(grid: Grid, found: Roles) -> None:
    titles = grid.rows[0]
    asked = sorted(found.answers + [j for j in found.names if headings.place(titles[j])])
    places = [j for j in asked if headings.place(titles[j])]
    # One such heading, "Third Place", may be a service's name, unless it opens the answers.
    if len(places) > 1 or (places and headings.place(titles[asked[0]]) == 1):
        raise ValueError(
            f"{grid.heading(places[0])} is a place in a ranking; {_AS_CHOICES}, {_OR_RATINGS}"
        )
    ranks = [j for j in asked if headings.mentions_ranks(titles[j])]
    if len(ranks) > 1 or (ranks and headings.split(titles[ranks[0]])):
        raise ValueError(f"{grid.heading(ranks[0])} speaks of ranks; {_AS_RANKS}, {_OR_RATINGS}")
    for j in asked:
        if headings.is_ranking(titles[j]) or (j in ranks and columns.holds_text(grid, j)):
            raise ValueError(
                f"{grid.heading(j)} speaks of a ranking; {_AS_CHOICES}, {_OR_RATINGS}, or skip it "
                "with `ignore`"
            )


def _bookkeeping_headings(grid: Grid, found: Roles) -> None:
    titles = grid.rows[0]
    if odd := [
        j for j in found.answers if headings.derived(titles[j]) or columns.holds_times(grid, j)
    ]:
        is_time = columns.holds_times(grid, odd[0])
        raise ValueError(
            f"{grid.heading(odd[0])} looks like "
            f"{'a timestamp' if is_time else headings.derived(titles[odd[0]])}, not a service; "
            f"{columns.advice_to_ignore(grid, odd)}, or give `layout`"
            + (" to read it as a form's export" if is_time else " as 'ratings' if it is a service")
        )


def _ids_before_names(grid: Grid, found: Roles) -> None:
    """A first column that counts 1, 2, 3 may be ratings, if another is plainly the names."""
    are_plain = any(headings.names_agents(grid.rows[0][j]) for j in found.names)
    if (
        found.names
        and 0 in found.answers
        and roles.stands_out(grid, 1, 0, counting_is_enough=not are_plain)
    ):
        raise ValueError(
            f"{grid.heading(0)} looks like a column of ids, not a service; skip it with `ignore`, "
            "or give `layout` as 'ratings' if it is a service"
        )


def unsettled_headings(grid: Grid, found: Roles, options: Options) -> None:
    """Headings that show another layout, a form's own columns or totals, or more ids."""
    if options.layout is None:
        _long_headings(grid)
        _ranking_headings(grid, found)
        _bookkeeping_headings(grid, found)
        _ids_before_names(grid, found)
    for i, time in enumerate(grid.column(0) if headings.is_timestamp(grid.rows[0][0]) else (), 1):
        if not (options.literal or time[:1].isdigit()) and headings.derived(time) == "a summary":
            raise ValueError(
                f"row {grid.row_numbers[i]}: {time!r} looks like a summary; remove it, "
                f"{names.OR_LITERAL}"
            )
    is_headed = any(headings.identity(grid.rows[0][j]) is not None for j in found.names)
    is_open = options.layout is None or (options.layout in ("ratings", "ranks") and not is_headed)
    if (
        is_open
        and options.agent_column is None
        and (ids := set(roles.id_columns(grid)) & set(found.answers))
    ):
        raise ValueError(
            f"{grid.heading(max(ids))} looks like a second column of agent names; skip it with "
            "`ignore`, or rename it if it is a service"
        )


def _advice_on_words(grid: Grid, i: int, texts: list[int], options: Options) -> str:
    """For a table whose answers, from row `i` on, are all words."""
    sample = [[row[j] for j in texts if cells.is_text(row[j])] for row in grid.rows[i : i + 100]]
    words = list(dict.fromkeys(word for row in sample for word in row))
    as_scale = f"give `scale`, worst first, if the answers are words ({quoted(words)})"
    if options.layout != "long" and all(map(headings.place, words)):
        return _AS_RANKS
    is_scale = options.layout == "long" or any(len(set(row)) < len(row) for row in sample)
    return as_scale if is_scale else f"{_AS_CHOICES}, or {as_scale}"


def text_columns(grid: Grid, top: int, left: int, options: Options) -> None:
    """Columns of words where numbers should be."""
    if texts := [j for j in range(left, len(grid.rows[0])) if columns.holds_text(grid, j, top)]:
        j, width = texts[0], len(grid.rows[0])
        i = next(i for i in range(top, len(grid.rows)) if cells.is_text(grid.rows[i][j]))
        skip = columns.advice_to_ignore(grid, texts if top else [j])
        skip += f", or {_AS_LONG}" if j == 1 and width in (3, 4) else ""
        raise ValueError(
            f"{grid.place(i, j)}: {grid.rows[i][j]!r} is not "
            f"{'in `scale`' if options.scale else 'a number'}, nor is any cell "
            + (f"under {grid.rows[0][j]!r}; " if top else "in its column; ")
            + (skip if len(texts) < width - left else _advice_on_words(grid, i, texts, options))
        )


def all_zero(table: Ratings, row_numbers: list[int] | None) -> None:
    """An agent who answered, and gave everything 0: her rewards cannot sum to 1."""
    for i in np.flatnonzero(np.fmax.reduce(table.values, axis=1) == 0):
        who = (
            f"row {row_numbers[i]}: the agent" if row_numbers else f"agent {table.names()[0][i]!r}"
        )
        raise ValueError(f"{who} values no service at all; remove her answers")


def headings_over_ranks(grid: Grid, left: int, ranks: Floats) -> None:
    """A total, or a place in a ranking, taken for a service that is ranked."""
    for j, is_past_last in enumerate((ranks > ranks.shape[1]).any(axis=0), left):
        title = grid.rows[0][j]
        if is_past_last and (kind := headings.derived(title)):
            raise ValueError(f"{grid.heading(j)} looks like {kind}; skip it with `ignore`")
        if headings.place(title) and (is_past_last or not title[-1].isdigit()):
            raise ValueError(f"{grid.heading(j)} is a place in a ranking; {_AS_CHOICES}")


def _count_like_ranks(values: Floats) -> bool:
    """Whether every agent who answered counts 1, 2, 3, … in some order."""
    ordered = np.sort(values, axis=1)
    counts = np.isnan(ordered) | (ordered == np.arange(1, values.shape[1] + 1))
    return bool(counts.all() and (ordered > 1).any())


def form_grid(grid: Grid, left: int, values: Floats, options: Options) -> None:
    """A column beside a question's items, or ranks with no `layout` to say so.

    Services may be "Lab", "GPU [A]" and "GPU [B]", if the ranks or the user say so.
    """
    fault = columns.outside_the_question(grid, left, one_question=options.layout == "ranks")
    if fault and options.layout is None:
        raise ValueError(f"{fault}, or give `layout` as 'ratings' if it is a service")
    if fault and options.layout == "ranks" and not _count_like_ranks(values):
        raise ValueError(f"{fault}; if it is a service, take the brackets out of the headings")
    if fault and options.layout == "ratings":
        notify(options.path, f"{fault}, unless it is a service")
    if options.layout is None and not options.reverse and _count_like_ranks(values):
        raise ValueError(
            f"{grid.heading(len(grid.rows[0]) - 1)} and its neighbours come from a form, and each "
            f"row counts 1, 2, … as ranks do; {_AS_RANKS}, {_OR_RATINGS}"
        )
