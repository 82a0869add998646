"""Judge the rows of `lies.count_lies`, with RRSD as the control."""

from typing import NamedTuple

from workflow.framework.storage import Frame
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
