import math

from workflow.experiments.paper.hardness import simulate
from workflow.framework.claims import Judgement, Verdict, claim
from workflow.framework.storage import Evidence
from workflow.judging import fitting
from workflow.judging.thresholds import SOLVER_ROUNDING


@claim(simulate.pinwheels)
def thm7(data: Evidence) -> Judgement:
    rows, wheels = data.solver_effort, data.pinwheels
    agree = wheels.exact & (wheels.schedulable == (wheels.idle_steps == 0))
    within = rows.optimum.between(
        rows.ilp_lower - SOLVER_ROUNDING, rows.ilp_upper + SOLVER_ROUNDING
    )
    growth = math.exp(fitting.line(rows.s, map(math.log, rows.cells)).slope)
    verdict: Verdict = "untestable" if agree.all() and within.all() else "inconclusive"
    return Judgement(verdict, growth=growth, within=within, agree=agree)
