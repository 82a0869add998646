"""Which rows of a table hold its headings."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, product, takewhile
from os.path import commonprefix

from sbm.files import cells, headings
from sbm.files.cells import is_text
from sbm.files.grid import Grid, borrowed_headings
from sbm.files.options import Options
from sbm.files.text import notify, quoted

_QUALTRICS_PAIRS = {("StartDate", "Start Date"), ("ResponseId", "Response ID")}
# How Qualtrics marks the answers that a form's author gave to try it, in words or in codes.
_TRIALS = {
    *product(["Status"], ["Survey Preview", "Survey Test", "1", "2"]),
    *product(["DistributionChannel"], ["preview", "test"]),
}


def _qualtrics_titles(pairs: list[tuple[str, str]], dash: str) -> Iterator[str]:
    """`Q1_2` over `Vote - Lab - North` gives `Q1_2 [Lab - North]`.

    Both a question and an item may hold a dash, so only what all of its items share is cut.
    """
    texts = defaultdict(list)
    for key, text in pairs:
        texts[key.rpartition("_")[0]].append(text)
    ends = {name: commonprefix(own).rfind(dash) for name, own in texts.items()}  # noqa: RUF071
    for key, text in pairs:
        end = ends[key.rpartition("_")[0]] if "_" in key else -1
        yield key if end < 0 else f"{key} [{text[end + len(dash) :]}]"


def _under_questions(upper: list[str], lower: list[str]) -> list[str]:
    """One heading for each column, where a question stands over several: `Vote [Van]`."""
    questions = list(accumulate(upper, lambda before, title: title or before, initial=""))[1:]
    spans = Counter(questions)
    return [
        f"{question} [{item}]" if item and question and spans[question] > 1 else title or item
        for question, title, item in zip(questions, upper, lower, strict=True)
    ]


def one_header(grid: Grid, options: Options) -> Grid:
    """Fold a survey tool's two or three rows of headings into one."""
    if len(grid.rows) < 2 or options.header is False:
        return grid
    third = grid.rows[2][0] if len(grid.rows) > 2 else ""
    is_legacy = third.startswith("{'ImportId'")
    has_import_ids = is_legacy or third.startswith('{"ImportId"')
    pairs = list(zip(grid.rows[0], grid.rows[1], strict=True))
    if has_import_ids or _QUALTRICS_PAIRS.intersection(pairs):
        titles = list(_qualtrics_titles(pairs, "-" if is_legacy else " - "))
        rows = zip(grid.row_numbers, grid.rows, strict=True)
        if trials := [k for k, row in rows if _TRIALS.intersection(zip(titles, row, strict=True))]:
            notify(
                options.path,
                f"the form's own preview or test answers (row {quoted(trials)}) were read as "
                "agents; delete those rows to leave them out",
            )
    elif borrowed_headings(grid.rows[:12]):
        titles = _under_questions(*grid.rows[:2])
        notify(options.path, f"row {grid.row_numbers[1]} was read as a second row of headings")
    else:
        return grid
    return grid.with_rows([0, *range(2 + has_import_ids, len(grid.rows))]).with_headings(titles)


def _numbers(rows: Iterable[list[str]]) -> list[list[float]]:
    return [[cells.number(cell) for cell in row if cells.is_number(cell)] for row in rows]


def look_like_ids(
    labels: list[str], others: Iterable[list[str]], *, counting_is_enough: bool
) -> bool:
    """Whether distinct whole numbers stand apart from the rest of the table as labels would."""
    labels = [cell for cell in labels if not cells.is_declared_missing(cell)]
    ids = [int(cell) for cell in takewhile(re.compile(r"[0-9]{1,18}").fullmatch, labels)]
    if not 1 < len(set(ids)) == len(labels) or not any(rest := _numbers(others)):
        return False
    totals = {round(number + sum(row), 6) for number, row in zip(ids, rest, strict=False)}
    if counting_is_enough and len(totals) == 1:
        return False  # each agent shared out the same number of points
    largest = max(max(row, default=0) for row in rest)
    counting = len(ids) > 2 and ids == list(range(ids[0], ids[0] + len(ids)))
    are_shares = largest < 1 and all(abs(sum(row) - 1) < 0.02 for row in rest)
    return (
        (counting and (counting_is_enough or ids[-1] > largest + 1))
        or (are_shares and ids != [1, 0])
        or max(ids) > max(10, 2 * largest)
    )


def counts_up(row: Sequence[str]) -> bool:
    """Whether cells read 0, 1, 2, … or 1, 2, 3, …, as numbered headings do."""
    runs = (map(str, range(start, start + len(row))) for start in (0, 1))
    return len(row) > 1 and any(list(row) == list(run) for run in runs)


def _is_numbered(corner: str, labels: list[str], body: list[list[str]]) -> bool:
    """A row that counts, after a word such as "Team" or as pandas numbers its columns."""
    if corner != "0" or len(labels) < 3 or not counts_up(labels):
        return counts_up(labels) and headings.identity(corner) is not None
    own, rest = list(range(len(labels))), _numbers(body)
    are_scores = all(sorted(row) == own for row in rest)  # every agent gave them, in some order
    return not are_scores and (len(labels) > 4 or not set().union(*rest) <= set(own))


def _heads_numbers(grid: Grid) -> bool:
    (corner, *titles), *below = grid.rows
    if not titles:
        return is_text(corner)
    if cells.all_text(titles) or (below and headings.names_agents(corner)):
        return True
    are_names = [is_text(row[0]) for row in below]
    labels = titles if below and all(are_names) else [corner, *titles]
    odd = next((j for j, cell in enumerate(titles, 1) if is_text(cell)), 0)
    if (
        odd
        or (is_text(corner) and below and not any(are_names))
        or look_like_ids(labels, below, counting_is_enough=False)
        or _is_numbered(corner, labels, below)
    ):
        raise ValueError(
            f"{grid.place(0, odd)} is {grid.rows[0][odd]!r}: the row may be service names or an "
            "agent's ratings; correct it, or give `header` as true or false"
        )
    return False


def _items(row: list[str]) -> set[str]:
    return set(map(str.strip, re.split(f"[{cells.SEPARATORS}]", ";".join(row)))) - {""}


def _heads_choices(grid: Grid) -> bool:
    first, *below = grid.rows
    known = set(filter(headings.is_known, first))
    # Services may be called "Lab [2]", or "Group", but then they come again.
    if known and not any(known.intersection(row) for row in below):
        return True
    answers = _items(first[1:] or first)
    if cells.separator(grid.column(-1)) in (";", ">") and cells.separator(first) in (None, ","):
        return not answers & set().union(*map(_items, below))
    if not counts_up(first[1:]) and any(answers & _items(row) for row in below):
        return False
    raise ValueError(
        f"row {grid.row_numbers[0]} may be headings or an agent's choices; give `header` as true "
        "or false"
    )


def has_header(grid: Grid, options: Options) -> bool:
    """Whether the first row holds headings. A row that could be read both ways is an error."""
    if options.header is not None:
        return options.header
    if options.layout == "long":  # names may be text or numbers, but every row has a rating
        return not any(map(cells.is_number, grid.rows[0])) and any(map(is_text, grid.rows[0][2:]))
    return _heads_choices(grid) if options.layout == "choices" else _heads_numbers(grid)
