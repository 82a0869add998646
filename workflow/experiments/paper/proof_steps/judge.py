import numpy as np

from workflow.experiments.paper.proof_steps import simulate
from workflow.framework.claims import Judgement, claim
from workflow.framework.storage import Evidence
from workflow.judging import fitting
from workflow.judging.rules import bound_verdict, repair_verdict
from workflow.judging.thresholds import EXACT_ROUNDING, ROUNDING, SOLVER_ROUNDING
from workflow.measure import extra_services


def one_shot_closed_form(n: int) -> float:
    return sum((n - k) / (n * n - k) for k in range(n))


@claim(simulate.conversion, repair="end effect")
def alg1(data: Evidence) -> Judgement:
    rows = data.conversion
    lost = rows.converted < rows.optimum_lower - ROUNDING
    gap = (rows.converted + rows.cut_off - rows.optimum_lower).abs().max()
    exact = gap < SOLVER_ROUNDING
    wide = lost[rows.s >= extra_services.WIDE * rows.n]
    return Judgement(repair_verdict(exact, lost.any()), lost=lost, wide=wide, exact=exact, gap=gap)


@claim(simulate.conversion, repair="end effect")
def eq2(data: Evidence) -> Judgement:
    rows = data.conversion
    printed = rows.optimum_lower / rows.printed_bound
    repaired = (rows.optimum_upper / rows.repaired_bound).max()
    broken = printed > 1 + ROUNDING
    verdict = repair_verdict(repaired <= 1 + ROUNDING, broken.any())
    wide = broken[rows.s >= extra_services.WIDE * rows.n]
    return Judgement(verdict, broken=broken, wide=wide, printed=printed.max(), repaired=repaired)


@claim(simulate.grouped_rsd, repair="new proof")
def eq3(data: Evidence) -> Judgement:
    rows, wide = data.grouped_rsd, data.wide_rsd
    holds = all(
        (part.rrsd_per_step >= part.one_shot_rsd - EXACT_ROUNDING).all() for part in (rows, wide)
    )
    matches = fitting.agrees(rows.rrsd_per_step, 1 / rows.n)
    matches &= fitting.agrees(rows.one_shot_rsd, map(one_shot_closed_form, rows.n))
    return Judgement(bound_verdict(holds, matches), last=rows.iloc[-1], wide=wide)


@claim(simulate.one_round_rsd, repair="weaker bound")
def one_round(data: Evidence) -> Judgement:
    rows = data.one_round_rsd.eval("ratio = best_matching / one_shot_rsd")
    square, wide = rows[rows.s == rows.n], rows[rows.s > rows.n]
    growth = [fitting.exponent(part.s, part.ratio) for part in (square, wide)]
    holds = (
        len(rows) > 0
        and rows.ratio.between(1 - EXACT_ROUNDING, np.sqrt(rows.s) + EXACT_ROUNDING).all()
    )
    matches = fitting.agrees(rows.ratio, rows.n * rows.s / (rows.n + rows.s - 1))
    tight = fitting.agrees(rows.optimum_lower, rows.horizon * rows.best_matching)
    tight &= fitting.agrees(rows.rrsd_per_step, rows.one_shot_rsd)
    verdict = bound_verdict(holds, matches and all(power > 0.5 for power in growth))
    return Judgement(verdict, square=square.iloc[-1], wide=wide.iloc[-1], tight=tight)
