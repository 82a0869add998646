import numpy as np

from workflow.experiments.paper.derandomised import simulate
from workflow.framework.claims import Judgement, claim
from workflow.framework.storage import Evidence, Frame
from workflow.judging import pool
from workflow.judging.rules import repair_verdict


@claim(simulate.order_shares)
def lemma1(data: Evidence) -> Judgement:
    rows = data.order_shares.query("orders != 'cyclic shifts'")
    enough = (rows["count"] == np.maximum(1, np.ceil(4 * rows.n**2 * np.log(rows.n)))).all()
    least = (rows.least_share * rows.n).min()
    holds = enough and rows.all_permutations.all() and least >= 0.5
    return Judgement("reproduced" if holds else "inconclusive", rows=rows, least=least)


def _printed_bound(at: Frame) -> Frame:
    """4n, once there is a step for each of the paper's segments."""
    return (4 * at.n).where(at.horizon >= np.ceil(4 * at.n**2 * np.log(at.n)))


@claim(
    simulate.block_length,
    repair="longer horizon",
    states=[pool.at_most("drrsd", _printed_bound)],
    repaired=[
        pool.at_most(name, lambda at: 4 * at.n, long_enough=True)
        for name in simulate.VERSIONS.values()
    ],
    may_lack=["distortion_lower", "distortion_upper"],  # short segments can earn nothing
)
def thm5(data: Evidence) -> Judgement:
    rows, found = data.block_length, data.drrsd_search
    allowed = rows[(rows.orders == "paper's P") & (rows.horizon >= rows.blocks)]
    long = rows[rows.block_length >= simulate.LONG_SEGMENT]
    fails = allowed.distortion_lower > 4 * allowed.n
    worst = max((part.distortion_upper / part.n).max() for part in (long, found))
    wide = data.short_segments.query("orders != 'cyclic shifts' and s > n")
    wide_fails = wide.distortion_lower > 4 * wide.n
    return Judgement(
        repair_verdict(worst <= 4, fails.any() or wide_fails.any()),
        fails=fails,
        wide_fails=wide_fails,
        cyclic=data.short_segments.query("orders == 'cyclic shifts'"),
        allowed=allowed,
        worst=worst,
        long=long,
        found=found,
    )
