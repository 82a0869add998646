"""How mechanisms and numbers are written in figures, tables and prose."""

import math
from collections.abc import Iterator
from pathlib import Path

from sbm.mechanisms.registry import RECORDS
from workflow.framework.storage import Frame

# RRSD, then the paper's others, then ours; in each part, deterministic before random.
_FIRST, *_REST = RECORDS.values()
_ORDERED = [
    _FIRST,
    *sorted(_REST, key=lambda record: (record.source == "ours", bool(record.draws))),
]
MECHANISMS = {r.name: r.label + (" (ours)" if r.source == "ours" else "") for r in _ORDERED}
HEADLINE = MECHANISMS["topup_rsd"]
DELAY = "longest delay D̃"


def mechanism(name: str) -> str:
    return MECHANISMS.get(name) or f"{Path(name).name} (yours)"


def by_mechanism(rows: Frame) -> Iterator[tuple[str, Frame]]:
    """Each mechanism's label and rows: the paper's, then ours, then the user's."""
    for name in dict.fromkeys([*MECHANISMS, *rows.mechanism]):
        if (rows.mechanism == name).any():
            yield mechanism(name), rows[rows.mechanism == name]


def bracket(lower: float, upper: float, digits: int = 2) -> str:
    ends = ("∞" if math.isinf(end) else f"{end:.{digits}f}" for end in (lower, upper))
    return " to ".join(dict.fromkeys(ends))
