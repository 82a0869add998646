"""Stage 3: merge an experiment's shards into evidence tables, and refuse what cannot be true."""

import math
import sys
from collections.abc import Iterable
from pathlib import Path

import sbm
from workflow.framework import storage
from workflow.framework.errors import exiting_on
from workflow.framework.sweeps import Bracket, Feasible, Measured, Row

ROUNDING = 1e-9


def checked_columns(row: Measured) -> Row:
    """The row's columns. Raises ValueError on an infeasible schedule or an impossible bracket."""
    columns: Row = {}
    for key, cell in row.cells.items():
        if isinstance(cell, Feasible):
            if not cell.passed:
                raise ValueError(f"infeasible or miscounted schedule ({key}) in {row.cells}")
            columns[key] = cell.passed
        elif isinstance(cell, Bracket):
            ceiling = cell.upper * (1 + math.copysign(ROUNDING, cell.upper))
            if not cell.lower <= ceiling:  # written so that NaN fails too
                raise ValueError(f"inverted or undefined bracket ({key}) in {row.cells}")
            if cell.achieved is not None and not cell.achieved <= ceiling:
                raise ValueError(f"a mechanism beats the upper bound ({key}) in {row.cells}")
            columns |= {f"{key}_lower": cell.lower, f"{key}_upper": cell.upper}
        elif not isinstance(cell, sbm.Instance):
            columns[key] = cell
    return columns


def write_evidence(folder: Path, files: Iterable[str | Path]) -> None:
    """`files` are shards, and any committed tables that are reused, whose rows come first."""
    paths = list(map(Path, files))
    evidence: dict[str, list[Row]] = {
        path.stem: storage.read_text_rows(path) for path in paths if path.suffix == ".csv"
    }
    for sweep, rows in storage.read_raw(path for path in paths if path.suffix != ".csv").items():
        evidence.setdefault(sweep, []).extend(map(checked_columns, rows))
    for sweep, table in evidence.items():
        storage.write_csv(folder / f"{sweep}.csv", table)


if __name__ == "__main__":
    with exiting_on(ValueError):
        write_evidence(Path(sys.argv[1]), sys.argv[2:])
