import numpy as np

from workflow.experiments.paper.randomised import simulate
from workflow.framework.claims import Judgement, claim
from workflow.framework.storage import Evidence
from workflow.judging.rules import repair_verdict
from workflow.judging.thresholds import AGREEMENT_ERRORS, REWARD_ROUNDING, ROUNDING


@claim(simulate.anonymous_bound, repair="misprint")
def thm2(data: Evidence) -> Judgement:
    rows = data.anonymous_bound
    consistent = (
        rows.welfare - AGREEMENT_ERRORS * rows.stderr <= rows.anonymous_welfare_bound + ROUNDING
    ).all()
    holds = consistent and (rows.least_distortion >= np.sqrt(rows.n) / 2).all()
    return Judgement(
        repair_verdict(holds, (rows.printed_row_sum > 1 + REWARD_ROUNDING).any()), rows=rows
    )
