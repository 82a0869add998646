import math
from collections.abc import Iterator

from workflow.experiments.paper.regret import simulate
from workflow.framework.claims import Judgement, claim
from workflow.framework.storage import Evidence
from workflow.framework.sweeps import Row
from workflow.judging import fitting
from workflow.judging.rules import bound_verdict
from workflow.judging.thresholds import AGREEMENT_ERRORS, FITTED_SLOPE_TOLERANCE, SLOPE_TOLERANCE


def curves(data: Evidence) -> Iterator[Row]:
    """Each curve past the end of exploration, fitted as a + b·f(T)."""
    past = data.regret_scaling.query("exploration_steps < horizon")
    for (name, value), rows in past.groupby(["sweep", "value"], sort=False):
        regret = rows["alpha_regret_lower" if name == "counterexample" else "learning_regret"]
        fits = fitting.growth_fits(rows.horizon, regret)
        yield {
            "sweep": name,
            "value": value,
            "fits": fits,
            "best": fitting.best_growth(fits),
            "decades": math.log10(rows.horizon.max() / rows.exploration_steps.max()),
            "highest": regret.max(),
            "last": rows.iloc[-1],
        }


@claim(simulate.regret_scaling, repair="weaker benchmark")
def thm6i(data: Evidence) -> Judgement:
    found = [curve for curve in curves(data) if curve["sweep"] == "counterexample"]
    expected = [simulate.closed_form(int(curve["value"])) for curve in found]
    linear = all(
        c["best"] == "T" and c["last"].alpha_regret_lower > c["last"].paper_bound for c in found
    )
    fitted = [curve["fits"]["T"].slope for curve in found]
    fails = linear and fitting.agrees(fitted, expected, FITTED_SLOPE_TOLERANCE)
    slopes = data.exploitation_slopes
    printed = data.printed_regret[data.printed_regret.family == simulate.PAIR].iloc[-1]
    fails &= ((slopes.slope_lower - slopes.closed_form).abs() <= SLOPE_TOLERANCE).all()
    fails &= printed.alpha_regret_lower > printed.paper_bound
    runs = data.regret_scaling, data.printed_regret
    within = all((rows.alpha_regret_upper <= rows.paper_bound).all() for rows in runs)
    return Judgement(
        bound_verdict(found and within and (slopes.slope_upper <= 0).all(), fails),
        curves=found,
        expected=expected,
        slopes=slopes.set_index(["family", "exploitation"]).slope_lower,
        wide=slopes[slopes.family == simulate.WIDE].iloc[0],
        printed=printed,
    )


@claim(simulate.regret_scaling, ours=True)
def learning(data: Evidence) -> Judgement:
    sweeps, search = (data.regret_scaling, data.learning_by_agents), data.misranking_search.iloc[0]
    highest = max((rows.learning_regret / rows.learning_bound).max() for rows in sweeps)
    short = all((rows.exploration_steps <= rows.longest_exploration).all() for rows in sweeps)
    fails = any(
        (rows.learning_regret - AGREEMENT_ERRORS * rows.learning_stderr > rows.learning_bound).any()
        for rows in sweeps
    )
    growing = [c for c in curves(data) if c["sweep"] != "counterexample" and c["highest"] > 0]
    by_gap = data.regret_scaling.query("sweep == 'gap' and horizon == horizon.max()")
    return Judgement(
        bound_verdict(highest <= 1 and short and search.chance_times_horizon <= 1, fails),
        highest=highest,
        points=sum(map(len, sweeps)),
        filled=data.learning_by_agents.query("exploration_steps == horizon"),
        growing=growing,
        logarithmic=sum(curve["best"] == "log T" for curve in growing),
        gap_fit=fitting.line(1 / by_gap.value**2, by_gap.learning_regret),
        search=search,
        fitted=data.regret_scaling.query("sweep != 'counterexample'")[["n", "s", "gap"]].describe(),
    )
