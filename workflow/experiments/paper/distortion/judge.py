import numpy as np

from workflow.experiments.paper.distortion import simulate
from workflow.framework.claims import Judgement, claim
from workflow.framework.storage import Evidence
from workflow.judging import fitting, pool
from workflow.judging.rules import bound_verdict
from workflow.judging.thresholds import EXACT_ROUNDING, LINEAR_EXPONENT


@claim(
    simulate.hard_families,
    repair="weaker bound",
    states=[pool.at_most("rrsd", lambda at: np.sqrt(at.s).where(at.n <= at.s))],
    may_lack=["closed_form"],
)
def thm4(data: Evidence) -> Judgement:
    rows = data.hard_families
    wide, crowded = data.other_shapes.query("s > n"), data.other_shapes.query("s < n")
    main, known = rows[rows.family == simulate.MAIN], rows.dropna(subset="closed_form")
    growth = fitting.exponent(main.n, main.distortion_lower)
    square = growth > LINEAR_EXPONENT and fitting.agrees(known.distortion_lower, known.closed_form)
    holds = all(
        (part.distortion_upper <= np.sqrt(s) + EXACT_ROUNDING).all()
        for part, s in ((rows, rows.n), (wide, wide.s))
    )
    return Judgement(
        bound_verdict(holds, square and fitting.agrees(wide.distortion_lower, wide.n)),
        wide=wide.iloc[-1],
        crowded=crowded.iloc[-1],
        last=main.iloc[-1],
        bounded=rows[rows.family == simulate.BOUNDED],
        growth=growth,
    )


@claim(
    simulate.distortion_search,
    ours=True,
    states=[pool.at_most("rrsd", lambda at: 2 * at.n)],
    may_lack=["closed_form"],
)
def linear(data: Evidence) -> Judgement:
    sampled, found = data.random_distortion, data.distortion_search
    sweeps = data.hard_families, data.other_shapes, data.traps, sampled, found
    at_least = max((rows.distortion_lower / rows.n).max() for rows in sweeps)
    at_most = max((rows.distortion_upper / rows.n).max() for rows in sweeps)
    verdict = bound_verdict(at_most <= 2, at_least > 2)
    return Judgement(verdict, at_most=at_most, sampled=sampled, found=found)
