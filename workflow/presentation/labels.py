"""How mechanisms and numbers are written in figures, tables and prose."""

import math
import re
from collections.abc import Iterator
from pathlib import Path

from sbm.mechanisms.registry import RECORDS
from workflow.framework.storage import Frame

# RRSD, then the paper's others, then ours; in each part, deterministic before random.
_ORDERED = sorted(
    RECORDS.values(), key=lambda r: (r.name != "rrsd", r.source == "ours", bool(r.draws))
)
MECHANISMS = {r.name: r.label + (" (ours)" if r.source == "ours" else "") for r in _ORDERED}
DELAY = "longest delay D̃"
EXPLOITATIONS = {"rrsd": "RRSD, as in the text", "stepwise": "step by step, as in Algorithm 3"}

# A CSV keeps the name on the left. A picture or a LaTeX table may stand in someone else's paper,
# where "ours" and "the paper" would mean hers, so it has the name on the right.
_FOR_ANY_PAPER = {
    "1/2 (ours)": "1/2 (proved)",
    "2n (ours)": "2n (proved)",
    "2, our bound": "2 (proved)",
    "our bound": "the repaired bound",
    "221 121 111 (our repair)": "221 121 111 (repaired)",
    "√s (paper)": "√s (Bishop et al.)",
    "the paper's √s": "√s (Bishop et al.)",
    "1 − 1/e (paper)": "1 − 1/e (Bishop et al.)",
    "the paper's (1/√s)-regret": "(1/√s)-regret",
}
_FUNCTION_IN_FILE = r".+\.py:\w+"


class Name(str):
    """Text that a user chose, in which nothing is to be set as mathematics."""


def mechanism(name: str) -> str:
    """Its name in a CSV and in the report. One that a user gave is left as it is."""
    given = f"{Path(name).name} (yours)" if re.fullmatch(_FUNCTION_IN_FILE, name) else name
    return MECHANISMS.get(name) or Name(given)


def shown(text: str) -> str:
    """What a picture or a LaTeX table calls something that a CSV calls `text`."""
    named = "|".join([_FUNCTION_IN_FILE, *(record.label for record in _ORDERED)])
    return _FOR_ANY_PAPER.get(text) or re.sub(rf"(?i)^({named}) \(y?ours\)", r"\1", text)


def by_mechanism(rows: Frame) -> Iterator[tuple[str, Frame]]:
    """Each mechanism's label and rows: the paper's, then ours, then the user's."""
    for name in dict.fromkeys([*MECHANISMS, *rows.mechanism]):
        if (rows.mechanism == name).any():
            yield mechanism(name), rows[rows.mechanism == name]


def bracket(lower: float, upper: float, digits: int = 2) -> str:
    ends = ("∞" if math.isinf(end) else f"{end:.{digits}f}" for end in (lower, upper))
    return " to ".join(dict.fromkeys(ends))
