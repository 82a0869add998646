import numpy as np

from workflow.experiments.paper.randomised import simulate
from workflow.framework.claims import Judgement, claim, repair_verdict
from workflow.framework.storage import Evidence


@claim(simulate.anonymous_bound, repair="misprint")
def thm2(data: Evidence) -> Judgement:
    rows = data.anonymous_bound
    consistent = (rows.welfare - 4 * rows.stderr <= rows.anonymous_welfare_bound + 1e-8).all()
    holds = consistent and (rows.least_distortion >= np.sqrt(rows.n) / 2).all()
    return Judgement(repair_verdict(holds, (rows.printed_row_sum > 1 + 1e-6).any()), rows=rows)
