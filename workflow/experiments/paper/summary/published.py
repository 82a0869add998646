"""Read each published "worst known" back from its file, and hold it against the evidence."""

import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from workflow.experiments.paper.summary import figures
from workflow.experiments.paper.summary.judge import largest_size
from workflow.framework.storage import Evidence, read_text_rows
from workflow.judging import pool
from workflow.presentation import labels


class Quote(NamedTuple):
    """A cell that gives a worst known case, and the rows of the pool that it speaks for."""

    file: str
    mechanism: str
    measure: pool.Measure
    cell: str
    scope: dict[str, Any]


def _tradeoff(folder: Path, names: dict[str, str]) -> Iterator[Quote]:
    for row in read_text_rows(folder / (file := "tables/tradeoff_table.csv")):
        for column, cell in row.items():
            if found := re.fullmatch(r"(distortion|ratio), n ≤ (\d+)", column):
                measure: pool.Measure = "ratio" if found[1] == "ratio" else "distortion"
                scope = {"n": int(found[2]), "long_enough": "T is long" in cell}
                yield Quote(file, names[row["mechanism"]], measure, cell, scope)
    for row in read_text_rows(folder / (file := "figures/tradeoff.csv")):
        if found := re.fullmatch(r"Worst known, n ≤ (\d+)", row["panel"]):
            measure = "distortion" if row["x_axis"].startswith("distortion") else "ratio"
            scope = {"n": int(found[1]), "long_enough": measure == "distortion"}
            yield Quote(file, names[row["series"]], measure, row["x"], scope)


def _table1(folder: Path, size: int) -> Iterator[Quote]:
    for file in ("tables/table1.csv", "tables/table1_repaired.csv"):
        for row in read_text_rows(folder / file):
            if name := figures.MECHANISMS.get(row["mechanism"].removesuffix(" (upper bound)")):
                (lowest,) = (cell for column, cell in row.items() if "lowest found" in column)
                yield Quote(file, name, "ratio", lowest, {})
                if "repaired" in file:
                    scope = {"n": size, "s": size, "longest_delay": size, "long_enough": True}
                    yield Quote(file, name, "distortion", row["distortion: measured"], scope)


def _headline(folder: Path, names: dict[str, str], size: int) -> Iterator[Quote]:
    for row in read_text_rows(folder / (file := "figures/headline.csv")):
        if row["kind"] == "measured":
            scope = {"n": size, "s": size, "longest_delay": float(row["x"])}
            yield Quote(file, names[row["series"]], "distortion", row["y"], scope)


def _harshest_reading(quote: Quote) -> float:
    """The cell's first number, moved by its last digit so that rounding cannot look mild."""
    worse = pool.WORSE[quote.measure]
    if not (found := re.search(r"\d[\d,]*\.?(\d*)", quote.cell)):
        return math.inf if re.match("unbounded|∞|inf", quote.cell) else math.nan
    return float(found[0].replace(",", "")) + worse * max(10.0 ** -len(found[1]), 1e-6)


def confirm(folder: str | Path, data: Evidence) -> None:
    """Raise ValueError if a table or figure in the folder is milder than a row of the evidence."""
    folder, size = Path(folder), largest_size(data)
    names = {labels.mechanism(name): name for name in pool.rows(data).mechanism.unique()}
    quotes = (*_tradeoff(folder, names), *_table1(folder, size), *_headline(folder, names, size))
    for quote in quotes:
        rows = pool.select(data, quote.mechanism, quote.measure, **quote.scope)
        worse = pool.WORSE[quote.measure]
        beyond = rows[~(worse * rows.sure <= worse * _harshest_reading(quote))]
        if len(beyond):
            raise ValueError(
                f"{quote.file} gives '{quote.cell}' as the worst known {quote.measure} of "
                f"{quote.mechanism}, but evidence/{beyond.source.iloc[0]}.csv has "
                f"{beyond.sure.iloc[0]:.4g}"
            )
