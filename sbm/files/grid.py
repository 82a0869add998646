"""Read a CSV, TSV or xlsx file as a rectangle of cells that remember where they came from."""

import csv
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, pairwise, zip_longest
from pathlib import Path
from typing import NamedTuple

from sbm.files import cells, headings, numerals, sizes
from sbm.files.options import Options
from sbm.files.sizes import MAX_CELLS
from sbm.files.text import clean, lines_of, notify, read_text
from sbm.model import limits

WORKBOOKS = (".xlsx", ".xlsm")
DELIMITERS = "\t;|,"

Rows = Iterator[tuple[int, list[str]]]


class Grid(NamedTuple):
    """Rows of equal length, and the numbers that the rows and columns have in the file."""

    rows: list[list[str]]
    row_numbers: list[int]
    column_numbers: list[int]
    delimiter: str  # empty for a workbook

    def place(self, row: int, column: int) -> str:
        """For an error: where a cell is in the file."""
        return f"row {self.row_numbers[row]}, column {self.column_numbers[column]}"

    def heading(self, column: int) -> str:
        """For an error: where a column's heading is, and what it says."""
        return f"{self.place(0, column)}: {self.rows[0][column]!r}"

    def column(self, column: int, top: int = 1) -> list[str]:
        """A column's cells, from row `top` down."""
        return [row[column] for row in islice(self.rows, top, None)]

    def with_rows(self, rows: Sequence[int]) -> "Grid":
        """These rows alone, in this order."""
        return self._replace(
            rows=[self.rows[i] for i in rows], row_numbers=[self.row_numbers[i] for i in rows]
        )

    def with_columns(self, columns: Sequence[int]) -> "Grid":
        """These columns alone, in this order."""
        if list(columns) == list(range(len(self.column_numbers))):
            return self
        return self._replace(
            rows=[[row[j] for j in columns] for row in self.rows],
            column_numbers=[self.column_numbers[j] for j in columns],
        )

    def with_headings(self, titles: list[str]) -> "Grid":
        """With another first row."""
        return self._replace(rows=[titles, *self.rows[1:]])

    def require_results(self) -> None:
        """Refuse a workbook's formula that has no result."""
        for i, row in enumerate(() if self.delimiter else self.rows):
            for j, cell in enumerate(row):
                if isinstance(cell, cells.Uncalculated):
                    raise ValueError(
                        f"{self.place(i, j)}: the formula in cell {cell} was saved without its "
                        "result; open the workbook in a spreadsheet, recalculate and save it"
                    )


def _split(text: str, delimiter: str) -> Rows:
    reader = csv.reader(lines_of(text), delimiter=delimiter, skipinitialspace=True)
    try:
        yield from ((reader.line_num, row) for row in reader)
    except csv.Error as error:
        raise ValueError(f"row {reader.line_num}: {error}") from None


def _sample(text: str, delimiter: str) -> list[list[str]]:
    rows = (row for _, row in _split(text[:100_000], delimiter))
    return list(islice((row for row in rows if any(map(str.strip, row))), 50))


def _is_inside_cells(mark: str, text: str, layout: str | None) -> bool:
    """Whether commas part the cells, and `mark` only the lists within them: `Ann,3;1;2;`."""
    rows = _sample(text, ",")
    if len({len(row) for row in rows}) != 1:
        return False
    in_first_row = any(mark in cell for cell in rows[0])
    if layout == "choices" and len(rows[0]) > 1 and not in_first_row:
        return True
    is_outside = any(mark in row[0] for row in rows) or (in_first_row and layout != "choices")
    reads_as_prose = any(", " in line for line in islice(lines_of(text), 2))
    return not is_outside and (not reads_as_prose or any(map(headings.is_known, rows[0])))


def _delimiter(text: str, layout: str | None) -> str:
    """The first candidate that splits most rows. The comma is last: it may be a decimal mark."""
    for delimiter in DELIMITERS:
        widths = [sum(map(bool, map(str.strip, row))) for row in _sample(text, delimiter)]
        if widths and 2 * sum(width > 1 for width in widths) > len(widths):
            return (
                ","
                if delimiter in ";|" and _is_inside_cells(delimiter, text, layout)
                else delimiter
            )
    if re.match(r'"[^"\n]*"( "[^"\n]*")+\n', text):
        return " "  # R's write.table
    return max(reversed(DELIMITERS), key=text.count)


def _text_rows(text: str, delimiter: str, options: Options) -> Rows:
    marks = text.count(delimiter)
    limits.check_size("the number of cells", marks, MAX_CELLS)
    if marks + text.count("\n") > limits.MAX_AGENTS:
        is_plain = options.layout is None and not options.ignore
        sizes.check_ahead((row for _, row in _split(text, delimiter)), all_are_services=is_plain)
    shared = lru_cache(maxsize=4096)(clean)  # equal cells then take no more memory than one
    return ((number, list(map(shared, row))) for number, row in _split(text, delimiter))


def borrowed_headings(rows: list[list[str]]) -> int:
    """Where the second row lists a question's items, how many columns only the first row heads.

    It is 0 if the first two of these rows are not both headings.
    """
    stacks = [(c[0], c[1], c[2:]) for c in zip_longest(*rows, fillvalue="") if rows[2:]]
    items = [lower for upper, lower, _ in stacks if lower and lower != upper]
    spanned = any(
        before[1] and lower and upper in ("", before[0])
        for before, (upper, lower, _) in pairwise(stacks)
    )
    if not (spanned and cells.all_text(items)) or any(set(items) & set(row) for row in rows[2:]):
        return 0
    return sum(any(below) for upper, lower, below in stacks if upper and lower in ("", upper))


def _title_rows(rows: list[list[str]]) -> int:
    """How many leading rows are a few words in the first cells, above a wider table."""
    width = max(sum(map(bool, row)) for row in rows[-3:])
    for count, row in enumerate(rows):
        filled = [cell for cell in row if cell]
        header_follows = count + 1 < len(rows) and not any(map(numerals.is_number, rows[count + 1]))
        may_be_one_short = row[0] != "" and (len(filled) == 1 or header_follows)
        is_short = len(filled) < (width if may_be_one_short else width - 1)
        is_header = borrowed_headings(rows[count : count + 12]) > 1
        if not is_short or is_header or any(map(numerals.is_number, filled)):
            break  # at the widest of the last rows, if not before
    return count


def _titles_above_choices(rows: list[list[str]]) -> int:
    """A ballot may be a few words too, so only short rows above known headings are titles."""
    first = enumerate(rows[: _title_rows(rows) + 1])
    return next(
        (k for k, row in first if sum(map(bool, row)) > 1 and any(map(headings.is_known, row))), 0
    )


def _lacks_corner(rows: list[list[str]], layout: str | None) -> bool:
    """R writes no heading above its row names, so its first row is one cell short."""
    first, below = rows[0], rows[1:]
    is_short = below and all(len(row) == len(first) + 1 for row in below)
    may_be_ballot = layout == "choices" and not any(map(headings.place, first))
    if not is_short or may_be_ballot or not all(map(cells.is_text, first)):
        return False
    if all(cells.is_text(row[0]) for row in below):
        return headings.identity(first[0]) is None and not headings.is_timestamp(first[0])
    return all(row[0] == str(i) for i, row in enumerate(below, 1))


def read_grid(
    path: Path, encoding: str | None, sheet: str | None, options: Options | None = None
) -> Grid:
    """The table, less empty rows and columns and any title above it."""
    are_agents = options is not None and options.layout != "long" and not options.repeated
    options = options or Options(path)
    if path.suffix.lower() in WORKBOOKS:
        from sbm.files import workbook  # openpyxl is slow to import

        delimiter, source = "", workbook.read_rows(path, sheet)
    else:
        text = read_text(path, encoding)
        if declared := re.match(r'"?sep=(.)"?[ \t]*(?=\n)', text):
            delimiter, text = declared[1], text[declared.end() :]
        else:
            delimiter = _delimiter(text, options.layout)
        source = _text_rows(text, delimiter, options)
    rows: list[list[str]] = []
    numbers, width = [], 0
    for number, row in source:
        while row and not row[-1]:
            row.pop()
        if row:
            rows.append(row)
            numbers.append(number)
            width = max(width, len(row))
            sizes.check_rows(len(rows), width, are_agents=are_agents)
    if not rows:
        raise ValueError("the file is empty")
    if titles := (_titles_above_choices if options.layout == "choices" else _title_rows)(rows):
        notify(path, f"skipped the title {' '.join(rows[0]).strip()!r} above row {numbers[titles]}")
        rows, numbers = rows[titles:], numbers[titles:]
    if delimiter and options.header is not False and _lacks_corner(rows, options.layout):
        rows[0].insert(0, "")
    used = sorted({j for row in rows for j, cell in enumerate(row) if cell})
    for i, row in enumerate(rows):
        if not len(row) == len(used) == used[-1] + 1:
            rows[i] = [row[j] if j < len(row) else "" for j in used]
    return Grid(rows, numbers, [j + 1 for j in used], delimiter)
