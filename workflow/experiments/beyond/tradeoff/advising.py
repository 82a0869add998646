"""The shapes of market at which each of the two mechanisms that we advise earns more."""

from workflow.framework.claims import Facts
from workflow.framework.storage import Frame
from workflow.judging import comparing

SCARCE, PLENTIFUL = "topup_rsd", "phased_rrsd"


def gains(scarcity: Frame, mechanism: str = SCARCE) -> Frame:
    """A mechanism's gain in welfare over phased RRSD, paired by instance."""
    rows = scarcity.assign(shape=scarcity.s / scarcity.n)
    return comparing.paired_gains(rows, mechanism, PLENTIFUL, ["shape", "delays", "n"])


def shapes(scarcity: Frame) -> Facts:
    """A shape is s/n. Each limit holds for every kind of delay and number of agents, or is None.

    Up to `scarce_to` top-up RSD is never clearly behind, and from `plentiful_from` phased RRSD is
    never clearly behind. `scarce` and `plentiful` are the winner's gains at those shapes, and
    `rrsd_gain` and `hybrid_gain` are those mechanisms' over phased RRSD at the plentiful ones.
    """
    cells = gains(scarcity)
    tried = sorted(set(cells["shape"]))
    behind, ahead = cells["shape"][cells.behind], cells["shape"][cells.ahead]
    scarce = [shape for shape in tried if (behind > shape).all()]
    plentiful = [shape for shape in tried if (ahead < shape).all() and shape not in scarce]
    return {
        "scarce_to": max(scarce, default=None),
        "plentiful_from": min(plentiful, default=None),
        "scarce": cells.gain[cells["shape"].isin(scarce)],
        "plentiful": 1 / (1 + cells.gain[cells["shape"].isin(plentiful)]) - 1,
        "rrsd_gain": gains(scarcity, "rrsd").gain[cells["shape"].isin(plentiful)],
        "hybrid_gain": gains(scarcity, "hybrid_rsd").gain[cells["shape"].isin(plentiful)],
        "tried": tried,
        "agents": sorted(set(cells.n)),
        "longest_delay": scarcity.longest_delay.max(),
    }
