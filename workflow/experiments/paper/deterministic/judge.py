import numpy as np

from workflow.experiments.paper.deterministic import simulate
from workflow.framework.claims import Judgement, claim
from workflow.framework.storage import Evidence, Frame
from workflow.judging.rules import bound_verdict, repair_verdict
from workflow.judging.thresholds import EXACT_ROUNDING, ROUNDING


def harmonic(n: int) -> float:
    return sum(1 / k for k in range(1, n + 1))


@claim(simulate.pigeonhole_adversary, repair="new proof")
def thm1(data: Evidence) -> Judgement:
    adversary = data.pigeonhole_adversary.query("policy == 'DRRSD'")
    explicit, enumerated = data.one_step_adversary, data.best_policy.query("one_step")
    pairs, every = data.paired_adversary, data.paired_policies
    one_step = all((rows.distortion >= rows.n).all() for rows in (explicit, enumerated))
    always = all((rows.least_distortion >= rows.n // 2).all() for rows in (pairs, every))
    excess = adversary.uses_over_printed_bound.max()
    return Judgement(
        repair_verdict(one_step and always, excess > 1 + EXACT_ROUNDING),
        excess=excess,
        last=adversary.iloc[-1],
        one_step=explicit.iloc[-1],
        largest=pairs[pairs.n == pairs.n.max()],
        every=every.iloc[-1],
        harmonic=harmonic,
    )


def one_step_gap(data: Evidence) -> Frame:
    """At T = 1: the least distortion of a deterministic policy, and the highest seen for RSD."""
    rows = data.one_step_adversary.set_index("n")
    return rows.assign(rsd=data.one_step_rsd.groupby("n").distortion_upper.max()).reset_index()


@claim(simulate.time_sharing, repair="short horizons only")
def separation(data: Evidence) -> Judgement:
    short, long = one_step_gap(data), data.time_sharing
    separated = (short.distortion >= np.sqrt(short.n) * short.rsd).all()
    gap = long.distortion_upper / long.rrsd_distortion_lower
    closed = (long.least_share >= 1 - EXACT_ROUNDING).all() and (gap <= 2).all()
    verdict = repair_verdict(separated, closed)
    if verdict == "reproduced" and not (gap >= np.sqrt(long.s)).all():
        verdict = "inconclusive"
    return Judgement(verdict, short=short.iloc[-1], long=long, gap=gap)


@claim(simulate.few_draws, ours=True)
def sharing(data: Evidence) -> Judgement:
    """Each step of the proof, on the schedules that it builds."""
    rows = data.few_draws
    built = (rows.draws <= rows.most_draws) & (rows.segments <= 2 * rows.most_draws)
    built &= rows.least_share >= 1 - ROUNDING
    growth = rows.optimum_upper / (rows.most_draws * rows.short_optimum_lower)
    gap = rows.distortion_upper / rows.rrsd_distortion_lower
    holds = built.all() and max(growth.max(), gap.max()) <= 4 * (1 + ROUNDING)
    fails = (rows.distortion_lower > 4 * (1 + ROUNDING) * rows.rrsd_distortion_upper).any()
    return Judgement(
        bound_verdict(holds, fails),
        rows=rows,
        widest=rows.loc[rows.distinct_draws.idxmax()],
        growth=growth.max(),
        gap=gap.max(),
    )


def one_shot_bound(s: Frame) -> Frame:
    """No deterministic policy has a lower distortion at T = 1, for an even s = n."""
    return s**2 / 4 + s / 2 + 1


@claim(simulate.one_shot_policies, ours=True)
def one_shot(data: Evidence) -> Judgement:
    """Only the enumeration of all rewards can refute the bound."""
    every, serial = data.one_shot_policies, data.one_shot_adversary
    holds = all(
        (rows.least_distortion >= one_shot_bound(rows.n) * (1 - ROUNDING)).all()
        for rows in (every, serial)
    )
    fails = (every.distortion < one_shot_bound(every.n) * (1 - ROUNDING)).any()
    return Judgement(
        bound_verdict(holds and not fails, fails),
        every=every.assign(bound=one_shot_bound(every.n)),
        largest=serial.assign(bound=one_shot_bound(serial.n)).iloc[-1],
    )
