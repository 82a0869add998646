import math

import numpy as np

from sbm.mechanisms.record import Proved
from sbm.mechanisms.registry import RECORDS
from workflow.experiments.beyond.tradeoff.simulate import AGENTS, CROWD
from workflow.framework.claims import Facts, section
from workflow.framework.storage import Evidence, Frame
from workflow.judging import comparing, pool
from workflow.judging.rules import stand
from workflow.judging.thresholds import ROUNDING, STANDARD_ERRORS
from workflow.measure.hard_families import ONE_AGENT
from workflow.presentation import labels

# The claim behind a mechanism's bound on the distortion, and that behind its bound on the ratio
CLAIMED_IN = {
    "rrsd": ("linear", "half"),
    "drrsd": ("thm5", "half"),
    "drrsd_cyclic": ("thm5", "half"),
    "spaced_rsd": ("", "spaced"),
    "capped_rrsd": ("", "half"),
    "phased_rrsd": ("phased", "phased"),
    "hybrid_rsd": ("hybrid", "hybrid"),
    "tiered_rsd": ("tiered", "tiered"),
    "topup_rsd": ("topup", "topup"),
    "quota_rsd": ("quota", "quota"),
}
QUOTES = sorted({claim for claims in CLAIMED_IN.values() for claim in claims if claim})


def _proved(data: Evidence, name: str) -> Facts:
    """What is proved of a mechanism, and whether this run bears it out."""
    proved = RECORDS[name].proved if name in RECORDS else Proved()
    per_agent = proved.per_agent or math.inf
    seen = pool.select(data, name, "distortion", long_enough=True)
    distortion_claim, ratio_claim = CLAIMED_IN.get(name, ("", ""))
    return {
        "proved_distortion": proved.distortion,
        "proved_per_agent": per_agent,
        "has_bound": math.isfinite(per_agent) or proved.by_market is not None,
        "proved_ratio": proved.ratio,
        "distortion_refuted": (seen.conservative > per_agent * seen.n + ROUNDING).any(),
        "ratio_refuted": pool.worst(data, name, "ratio").conservative < proved.ratio - ROUNDING,
        "distortion_confirmed": stand(data, distortion_claim),
        "ratio_confirmed": stand(data, ratio_claim),
    }


def hard_results(data: Evidence) -> Frame:
    """`distortion` and `ratio` give sampled utilities the benefit of the doubt."""
    rows = comparing.with_optimum(data.hard_cases, data.hard_optimum)
    highest = (rows.ratio + STANDARD_ERRORS * rows.ratio_stderr).clip(upper=1)
    return rows.assign(distortion=rows.distortion_lower, ratio=highest)


def keeps_growing(values: Frame) -> bool:
    """At tenfold sizes, a ratio that has a limit closes on it in steps a tenth as long."""
    steps = np.diff(values)
    return len(steps) >= 2 and steps.min() > 1 and steps[-1] > steps[-2] / 2


def _growing_families(rows: Frame, values: Frame) -> list[str]:
    """Those on which the values pass every bound in n and s alone."""
    members = values.groupby([rows.family, rows.n, rows.s], sort=False)
    return [name for (name, *_), each in members if np.isinf(each).any() or keeps_growing(each)]


def _worst_known(data: Evidence, name: str, hard: Frame) -> Facts:
    """One mechanism's worst cases in the pool, and the hard families on which it has no limit."""
    long, found = hard[hard.long_enough], data.worst_found
    result: Facts = {
        "unbounded_on": next(iter(_growing_families(long, long.distortion)), ""),
        "grows_with_s": keeps_growing(long.distortion[long.family == ONE_AGENT]),
        "ratio_vanishes": bool(_growing_families(long, 1 / long.ratio)),
        "needs_long_horizon": name in RECORDS and RECORDS[name].has_segments,
        "evaluations": found[found.mechanism == name].evaluations.sum(),
    }
    for n in (AGENTS, CROWD):
        result[f"distortion_{n}"] = pool.worst(data, name, "distortion", long_enough=True, n=n)
        result[f"narrow_{n}"] = pool.worst(data, name, "distortion", long_enough=True, n=n, s=n)
        result[f"incentive_{n}"] = pool.worst(data, name, "ratio", n=n)
    return result


def standings(data: Evidence) -> Frame:
    """One row for each mechanism: typical values, the worst known, and what is proved."""
    import pandas as pd  # slow, and listing the claims does not need it

    typical = comparing.with_optimum(data.typical, data.typical_optimum)
    means = typical.groupby("mechanism").agg(
        distortion=("lower", "mean"),
        upper=("upper", "mean"),
        distortion_error=("lower", "sem"),
        ratio=("ratio", "mean"),
        ratio_error=("ratio", "sem"),
    )
    known = {
        name: _worst_known(data, name, hard) | _proved(data, name)
        for name, hard in hard_results(data).groupby("mechanism")
    }
    rows = means.join(pd.DataFrame.from_dict(known, orient="index"))
    trusted = rows.distortion_confirmed & rows.ratio_confirmed
    trusted &= ~(rows.distortion_refuted | rows.ratio_refuted)
    bounded = rows.has_bound & ~rows.needs_long_horizon & (rows.unbounded_on == "")
    return rows.assign(label=rows.index.map(labels.mechanism), safe=trusted & bounded)


@section
def tradeoff(data: Evidence) -> Facts:
    """`safe` mechanisms have a proved bound at every horizon, which this run bears out."""
    rows = standings(data).sort_values("distortion", kind="stable")
    safe = rows[rows.safe]
    return {
        "rows": rows,
        "safe": safe,
        "truthful": safe[safe.proved_ratio == 1],
        "worst": rows[f"distortion_{CROWD}"],
        "lowest": rows[f"incentive_{CROWD}"],
    }
