"""Judge the rows of `lies.count_lies`, with RRSD as the control."""

from typing import NamedTuple

from workflow.framework.claims import Verdict
from workflow.framework.storage import Frame
from workflow.judging import bounds
from workflow.judging.rules import bound_verdict
from workflow.measure.lies import WORD


class Tally(NamedTuple):
    """A mechanism's `comparisons` and `profitable` lies, and the control's."""

    own: Frame
    control: Frame
    markets: int
    is_telling: bool  # with short delays and with long ones, it was tried and the control caught


def tally(rows: Frame, mechanism: str, by: str = "mechanism") -> Tally:
    """`by` is the column that names the mechanisms."""
    own, control = rows[rows[by] == mechanism], rows[rows[by] == "rrsd"]
    reached = own[own.comparisons > 0], control[control.profitable > 0]
    is_telling = all((each.longest_delay >= WORD).nunique() == 2 for each in reached)
    counts = ["comparisons", "profitable"]
    return Tally(own[counts].sum(), control[counts].sum(), len(own), is_telling)


def verdict(lies: Tally, rows: Frame, is_telling: bool = True, refuted: bool = False) -> Verdict:
    """Whether no lie pays and every inequality in `rows` holds.

    A claim with further checks says whether they showed anything, and whether one `refuted` it.
    """
    fails = refuted or lies.own.profitable > 0 or bounds.any_fails(rows)
    holds = not fails and bounds.all_hold(rows) and lies.is_telling and is_telling
    return bound_verdict(holds, fails)
