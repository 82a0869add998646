import math

from workflow.experiments.paper.incentives import simulate
from workflow.framework.claims import Judgement, claim
from workflow.framework.storage import Evidence
from workflow.judging import pool
from workflow.judging.rules import bound_verdict
from workflow.judging.thresholds import EXACT_ROUNDING, HORIZON_END_EFFECT, SEGMENT_END_EFFECT

PAPER, HALF = 1 - 1 / math.e, 0.5


def closed_form(n: float) -> float:
    return (n + 7) / (2 * n + 6)


def matches_closed_form(data: Evidence) -> bool:
    """End effects are a few uses, so the allowance shrinks as 1/T."""
    rows, wide = data.crowded_liar, data.wide_liar
    curves = (rows, rows.ratio), (rows, rows.ratio_with_extra_services), (wide, wide.ratio)
    return all(
        ((y - closed_form(at.n)).abs() <= HORIZON_END_EFFECT / at.horizon).all() for at, y in curves
    )


def lowest(data: Evidence) -> float:
    sweeps = data.crowded_liar, data.wide_liar, data.random_incentives
    return min(data.incentive_search.value.min(), *(rows.ratio.min() for rows in sweeps))


@claim(simulate.crowded_liar, repair="weaker bound", states=[pool.at_least("rrsd", PAPER)])
def thm3(data: Evidence) -> Judgement:
    longest, wide = data.crowded_liar.query("horizon == horizon.max()"), data.wide_liar
    below, last = wide[wide.ratio < PAPER], longest.iloc[-1]
    verdict = bound_verdict(lowest(data) >= PAPER, len(below) and matches_closed_form(data))
    found = data.incentive_search.query(f"longest_delay == {simulate.SHORT_DELAY}")
    return Judgement(verdict, last=last, expected=closed_form(last.n), below=below, found=found)


@claim(simulate.incentive_search, ours=True, states=[pool.at_least("rrsd", HALF)])
def half(data: Evidence) -> Judgement:
    fails = lowest(data) < HALF - EXACT_ROUNDING
    verdict = bound_verdict(not fails and matches_closed_form(data), fails)
    sampled, found = data.random_incentives, data.incentive_search
    return Judgement(verdict, lowest=lowest(data), sampled=sampled, found=found)


@claim(simulate.drrsd_liar, repair="weaker bound", states=[pool.at_least("drrsd", PAPER)])
def drrsd_ratio(data: Evidence) -> Judgement:
    rows = data.drrsd_liar
    expected = closed_form(1 / rows.first_share)
    matches = ((rows.ratio - expected).abs() <= SEGMENT_END_EFFECT / rows.segment_length).all()
    wide = rows[rows.s > 3]
    below = wide[wide.ratio < PAPER]
    verdict = bound_verdict((rows.ratio >= PAPER).all(), len(below) and matches)
    return Judgement(verdict, below=below, rows=rows, last=wide.iloc[-1])
