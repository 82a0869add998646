import math

from workflow.experiments.beyond.gap_free import simulate
from workflow.framework.claims import Facts, Judgement, claim, section
from workflow.framework.rounding import power
from workflow.framework.storage import Evidence, Frame
from workflow.judging import fitting
from workflow.judging.rules import bound_verdict
from workflow.judging.thresholds import AGREEMENT_ERRORS, STANDARD_ERRORS
from workflow.measure.learning import FROM_GAP, FROM_HORIZON, ORDINARY


def curves(data: Evidence) -> Frame:
    """One row for each kind and size of market, rule and horizon, over all such markets."""
    rows = data.regret_by_rule.eval(
        "share = 1 - learning_regret / informed_welfare\nexploring = exploration_steps == horizon"
    )
    return rows.groupby(
        ["market", "kind", "n", "s", "planner", "horizon"], sort=False, as_index=False
    ).agg(
        regret=("learning_regret", "median"),
        share=("share", "mean"),
        share_stderr=("share", "sem"),
        exploring=("exploring", "sum"),
        markets=("draw", "size"),
    )


def by_size(rows: Frame) -> Frame:
    """The rows of ordinary markets, with the largest last."""
    ordinary = rows[rows.kind == ORDINARY].eval("pairs = n * s")
    return ordinary.sort_values(["pairs", "n"], kind="stable")


@section
def ordinary_markets(data: Evidence) -> Facts:
    surveyed, paper = by_size(data.paper_exploration), by_size(curves(data))
    sizes = surveyed.groupby("market", sort=False).median(numeric_only=True)
    largest = paper[(paper.market == sizes.index[-1]) & (paper.planner == FROM_GAP)]
    return {
        "surveyed": surveyed.draw.nunique(),
        "delay": surveyed.longest_delay.max(),
        "small": sizes.iloc[0].to_dict(),
        "large": sizes.iloc[-1].to_dict(),
        "usual": largest[largest.horizon == simulate.USUAL_HORIZON].iloc[0],
        "last": largest.iloc[-1],
    }


def useful_from(rows: Frame) -> str:
    """The first horizon at which the bound is below the trivial one in every row."""
    useful = (rows.bound < rows.trivial_bound).groupby(rows.horizon).all()
    return power(useful.idxmax()) if useful.any() else f"more than {power(rows.horizon.max())}"


def exponents(data: Evidence) -> dict[str, float]:
    """The growth of the repair's median learning regret, wherever that is always positive."""
    repaired = curves(data).query(f"planner == {FROM_HORIZON!r}").groupby("market", sort=False)
    fits = {market: fitting.exponent(rows.horizon, rows.regret) for market, rows in repaired}
    return {market: fit for market, fit in fits.items() if math.isfinite(fit)}


@claim(simulate.gap_free_regret, ours=True, rests_on=["linear", "phased"])
def gap_free(data: Evidence) -> Judgement:
    regret = data.gap_free_regret
    both = regret, data.gap_free_ic_regret
    highest = [((r.regret_upper + STANDARD_ERRORS * r.stderr) / r.bound).max() for r in both]
    fails = any((r.regret_lower - AGREEMENT_ERRORS * r.stderr > r.bound).any() for r in both)
    useful = [int((rows.bound < rows.trivial_bound).sum()) for rows in both]
    short = (regret.exploration_steps <= regret.longest_exploration).all()
    shown = by_size(curves(data)).query(f"horizon == {simulate.USUAL_HORIZON}")
    shares = shown[shown.market == shown.market.iloc[-1]].set_index("planner")
    return Judgement(
        bound_verdict(max(highest) <= 1 and all(useful) and short, fails),
        points=list(map(len, both)),
        useful=useful,
        highest=highest,
        highest_shared=regret.query(f"market != {simulate.ALONE!r}").regret_upper.max(),
        useful_from=useful_from(regret[regret.market == shown.market.iloc[-1]]),
        exponents=list(exponents(data).values()),
        share_paper=shares.share[FROM_GAP],
        share_repair=shares.share[FROM_HORIZON],
        share_error=shares.share_stderr.max(),
        **ordinary_markets.facts(data),
    )
