import numpy as np

from workflow.experiments.beyond.optimal import simulate
from workflow.framework.claims import Judgement, claim
from workflow.framework.storage import Evidence, Frame
from workflow.judging import pool
from workflow.judging.rules import bound_verdict
from workflow.judging.thresholds import ROUNDING

FLOOR_DIVISOR = 15
MAP_AGENTS = 256
SIZE = ["n", "s", "longest_delay"]


def phi(at: Frame) -> Frame:
    """Φ, the best distortion up to a constant."""
    root = np.sqrt(at.s + at.n * at.longest_delay)
    return np.minimum(np.minimum(at.n, at.s * at.longest_delay), root)


def regime(n: float, s: float, delay: float) -> str:
    """The term that is within a factor √2 of Φ."""
    if s > n * n or delay >= n:
        return "n"
    return "sD̃" if s * s * delay <= n else "√s" if s >= n * delay else "√(nD̃)"


def rrsd_bound(at: Frame) -> Frame:
    return 7 * np.sqrt(at.longest_delay) * phi(at)


def with_bounds(rows: Frame) -> Frame:
    """The rows of the coin, the lottery and RRSD, each with its proved `bound`."""
    delay, root = rows.longest_delay, np.sqrt(rows.s + rows.n * rows.longest_delay)
    harmonic = np.cumsum(1 / np.arange(1, 2 * delay.max() + 1))[2 * delay - 1]
    shared = np.minimum(6.34 * rows.n, 12 * rows.s * delay)
    bounds = {
        "coin": np.minimum(shared, 31 * np.sqrt(harmonic) * root),
        "lottery": np.minimum(shared, 420 * root),
        "rrsd": rrsd_bound(rows),
    }
    bound = np.select([rows.mechanism == name for name in bounds], list(bounds.values()), np.nan)
    names = list(map(regime, rows.n, rows.s, delay))
    return rows.assign(bound=bound, phi=phi(rows), regime=names).dropna(subset="bound")


def by_size(rows: Frame) -> Frame:
    """At each size, the most that is forced and the worst measured, as multiples of Φ.

    Shorter delays count too.
    """
    sizes = rows.groupby([*SIZE, "regime", "phi"]).forced.max().to_frame()
    worst = rows.groupby([*SIZE, "regime", "phi", "mechanism"]).distortion_upper.max().unstack()
    highest = sizes.join(worst).groupby(["n", "s"]).cummax()
    return highest.div(highest.index.get_level_values("phi"), axis=0).reset_index()


@claim(
    simulate.every_size,
    ours=True,
    states=[pool.at_most("rrsd", rrsd_bound)],
    rests_on=["floor", "topup", "phased", "tiered"],
)
def optimal(data: Evidence) -> Judgement:
    rows = with_bounds(data.every_size)
    sizes, least = by_size(rows), rows.floor * (1 - ROUNDING)
    is_forced = (rows.forced >= least).all() and sizes.forced.min() >= 1 / FLOOR_DIVISOR
    holds = is_forced and (rows.distortion_upper <= rows.bound).all()
    fails = (rows.distortion_upper < least).any() or (rows.distortion_lower > rows.bound).any()
    return Judgement(
        bound_verdict(holds and not fails, fails),
        instances=len(rows.drop_duplicates(["family", *SIZE])),
        sizes=len(sizes),
        largest=sizes[SIZE].max(),
        crowded=(sizes.n > sizes.s).sum(),
        wide=(sizes.s > sizes.n**2).sum(),
        least=sizes.forced.min(),
        most=sizes[["coin", "lottery", "rrsd"]].max(),
        of_bound=(rows.distortion_upper / rows.bound).groupby(rows.mechanism).max(),
    )
