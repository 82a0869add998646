import numpy as np

from workflow.experiments.beyond.delays import simulate
from workflow.framework.claims import Judgement, bound_verdict, claim
from workflow.framework.storage import Evidence, Frame
from workflow.judging import pool
from workflow.measure import guarantees

# On keen_few the distortion is near D̃√s / (3/2 + D̃/√s), which is 0.4·D̃√s at D̃ = √s.
TIGHT_SHARE = 0.25


@claim(simulate.floor_policies, ours=True)
def floor(data: Evidence) -> Judgement:
    rows = data.floor_policies
    bound = rows.floor * (1 - guarantees.ROUNDING)
    holds = ((rows.distortion_lower >= bound) & (rows.least_distortion >= bound)).all()
    last = rows[rows.longest_delay == rows.longest_delay.max()]
    return Judgement(
        bound_verdict(holds, (rows.distortion_upper < bound).any()),
        rows=rows,
        last=last,
        closest=(rows.distortion_lower / rows.floor).min(),
    )


def rrsd_bounds(at: Frame) -> list[float]:
    """RRSD's bound on the distortion, for each row of sizes."""
    sizes = at[list(guarantees.Sizes._fields)].to_numpy().tolist()
    return [1 / simulate.product(guarantees.Sizes(*row), 1) for row in sizes]


@claim(simulate.bounded_checks, ours=True, states=[pool.at_most("rrsd", rrsd_bounds)])
def bounded(data: Evidence) -> Judgement:
    rows, tight = guarantees.together(data.bounded_checks, data.bounded_search), data.bounded_tight
    scale = tight.longest_delay * np.sqrt(tight.n)
    is_tight = (tight.distortion_lower >= TIGHT_SHARE * scale).all()
    return Judgement(
        bound_verdict(guarantees.hold(rows) and is_tight, guarantees.fail(rows)),
        **guarantees.facts(rows),
        shares=tight.estimate / scale,
        largest=tight[tight.n == tight.n.max()],
    )
