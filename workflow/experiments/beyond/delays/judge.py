import numpy as np

from workflow.experiments.beyond.delays import simulate
from workflow.framework.claims import Judgement, claim
from workflow.framework.storage import Evidence
from workflow.judging import bounds
from workflow.judging.rules import bound_verdict
from workflow.judging.thresholds import ROUNDING, TIGHT_SHARE


@claim(simulate.floor_policies, ours=True)
def floor(data: Evidence) -> Judgement:
    rows = data.floor_policies
    least = rows.floor * (1 - ROUNDING)
    holds = ((rows.distortion_lower >= least) & (rows.least_distortion >= least)).all()
    last = rows[rows.longest_delay == rows.longest_delay.max()]
    return Judgement(
        bound_verdict(holds, (rows.distortion_upper < least).any()),
        rows=rows,
        last=last,
        closest=(rows.distortion_lower / rows.floor).min(),
    )


@claim(simulate.bounded_checks, ours=True, states=[bounds.stated("rrsd", simulate.product)])
def bounded(data: Evidence) -> Judgement:
    rows, tight = bounds.rows_of("bounded", data), data.bounded_tight
    scale = tight.longest_delay * np.sqrt(tight.n)
    is_tight = (tight.distortion_lower >= TIGHT_SHARE * scale).all()
    return Judgement(
        bound_verdict(bounds.all_hold(rows) and is_tight, bounds.any_fails(rows)),
        **bounds.facts(rows),
        shares=tight.estimate / scale,
        largest=tight[tight.n == tight.n.max()],
    )
