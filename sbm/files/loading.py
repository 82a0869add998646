"""Turn any supported file into an Instance."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from sbm.files import notices, preflib, stored, tables
from sbm.files.borda import BordaInstance
from sbm.files.grid import WORKBOOKS, read_grid
from sbm.files.options import Layout, Options, as_scale
from sbm.files.text import RESAVE, read_text, reading
from sbm.model import Instance, rank_by
from sbm.model.validation import Table, as_tuple

TABLES = (".csv", ".tsv", ".txt", ".tab", *WORKBOOKS)
_FOR_TABLES = ("scale", "layout", "ignore", "missing", "repeated", "reverse")
DEFAULT_DELAY, DEFAULT_HORIZON = 3, 100


def _normalised(ratings: tables.Ratings, options: Options, *, borda: bool) -> dict[str, Any]:
    """The arguments of an instance, less its delays and horizon."""
    values = np.nan_to_num(ratings.values)
    agents, services = ratings.names()
    is_silent = ~values.any(axis=1)
    if options.unranked == "never" and is_silent.any():
        raise ValueError(
            f"agent {agents[is_silent.argmax()]} ranks no service, so she could never be given one"
        )
    notices.tell_ties(ratings.values, options)
    values[is_silent] = 1  # everything is tied in last place
    sums = values.sum(axis=1, keepdims=True)
    rewards = np.where(np.abs(sums - 1) < 1e-12, values, values / sums)
    is_ranked = ~np.isnan(ratings.values)
    orders, ranked = rank_by(np.where(is_ranked, rewards, -1)), is_ranked.sum(axis=1).tolist()
    fields: dict[str, Any] = {"rewards": rewards, "agents": agents, "services": services}
    if options.unranked == "never":
        fields["rankings"] = [row[:count] for row, count in zip(orders, ranked, strict=True)]
    elif not np.array_equal(orders, rank_by(rewards)):
        fields["rankings"] = orders
    return fields | {"ranked": ranked} if borda else fields


def _read(options: Options, encoding: str | None, sheet: str | None) -> dict[str, Any]:
    path, suffix = options.path, options.path.suffix.lower()
    if suffix in TABLES:
        ratings, borda = tables.read_table(read_grid(path, encoding, sheet, options), options)
        return _normalised(ratings, options, borda=borda)
    if suffix not in (*preflib.SUFFIXES, ".json"):
        known = " ".join((*TABLES, *preflib.SUFFIXES, ".json"))
        raise ValueError(f"the ending {suffix!r} is not one of {known}; {RESAVE}")
    if given := [name for name in _FOR_TABLES if getattr(options, name)]:
        raise ValueError(f"`{given[0]}` is for tables, and a {suffix} file is not one")
    text = read_text(path, encoding)
    if suffix == ".json":
        return stored.arguments_of(stored.read_instance(text))
    return _normalised(preflib.read_preflib(text, suffix), options, borda=True)


def load(
    path: str | os.PathLike[str],
    delays: Table | str | os.PathLike[str] | None = None,
    horizon: int | None = None,
    *,
    layout: Layout | None = None,
    ignore: str | int | Iterable[str | int] | None = None,
    missing: str | float | Iterable[str | float] | None = None,
    unranked: str | None = None,
    header: bool | None = None,
    agent_column: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    scale: str | Iterable[str] | None = None,
    repeated: str | None = None,
    reverse: bool = False,
    literal: bool = False,
) -> Instance:
    """Read a table (CSV, TSV, xlsx), a PrefLib file, or a saved instance.

    The options settle what a file leaves open, and an error says when one is needed.

    Parameters:
        path: The file. Its ending gives its format.
        delays: What Instance takes, or the path of a table. The default is a saved instance's
            own, or else 3.
        horizon: The number of steps. The default is a saved instance's own, or else 100.
        layout: What a table holds. "ratings": a column for each service, higher being better.
            "ranks": the same, 1 being best. "choices": a column for each place, or one cell such
            as a;b;c. "long": a row for each agent, service and rating. The default is ratings,
            unless the headings say otherwise, which is an error.
        ignore: Columns to skip: headings, numbers from 1, or ranges such as "1-17".
        missing: Numbers or text that stand for no answer, such as 99.
        unranked: Services left out come "last", or are "never" assigned. The default is "last",
            but a blank cell among ratings needs this option.
        header: Whether the first row holds headings.
        agent_column: Whether the first column that is not ignored names the agents.
        decimal: The decimal mark in text cells, "." or ",".
        encoding: That of text which is not Unicode.
        sheet: The sheet of a workbook that has several with data.
        scale: The words that serve as answers, worst first, such as ["No", "Maybe", "Yes"]. They
            are worth 0, 1, 2, …, and the layout is "ratings" unless another is given.
        repeated: Whether the "first" or the "last" row counts, where an agent answered twice.
        reverse: Turn the answers round, so that what would be read as best is worst. Only their
            order is kept, as for rankings.
        literal: Take every name as written. No choice is read as a tie or as no answer, no agent
            as a row of totals, capacities or delays, and no heading loses its question.

    Returns:
        The instance, with each agent's rewards scaled to sum to 1. It is a BordaInstance if the
        file holds only rankings. A `Notice` warning says what a table's first agent likes most
        and least, and others tell what was assumed on the way.

    Raises:
        ValueError: An option is wrong, or the file is unreadable, faulty or ambiguous. The
            message names the file, the cell, and any option that would settle it.
        TooLargeError: The file is past a limit.
    """
    options = Options(
        Path(path), "ratings" if layout is None and scale is not None else layout, as_tuple(ignore),
        as_tuple(missing), unranked, header, agent_column, decimal, as_scale(scale), repeated,
        reverse or False, literal or False,
    )  # fmt: skip
    with reading(options.path):
        fields = _read(options, encoding, sheet)
    if isinstance(delays, str | os.PathLike):
        with reading(Path(delays)):
            grid = read_grid(Path(delays), encoding, None)
            delays = tables.read_delays(grid, fields["agents"], fields["services"], decimal)
    fields["delays"] = fields.get("delays", DEFAULT_DELAY) if delays is None else delays
    fields["horizon"] = fields.get("horizon", DEFAULT_HORIZON) if horizon is None else horizon
    with reading(options.path):
        return (BordaInstance if "ranked" in fields else Instance)(**fields)
