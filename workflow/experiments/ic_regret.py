"""Theorem 6(ii): BRRSD's (1 − 1/e)-IC regret is logarithmic."""

import math
from itertools import product

import sbm
from sbm import families
from sbm.measures import IncentiveRatio
from sbm.online import EXPLOITATIONS, Learner
from workflow import certifying, learning, measuring
from workflow.experiment import (
    Canvas,
    Certificate,
    Claim,
    Data,
    Experiment,
    Figure,
    Finding,
    Job,
    Rows,
    Seeds,
    Settings,
    Sweep,
    Table,
    once,
)

ALPHAS = {"1 − 1/e": 1 - 1 / math.e, "1/2": 0.5}
CROWD, CROWD_GAP, PAIR_GAP = 40, 0.02, 0.1
CROWDED, PAIR = f"Theorem 3's family, n = {CROWD}", "Two agents"
FORMS = {"rrsd": "RRSD, as in the text", "stepwise": "step by step, as in Algorithm 3"}
SLOPE_HORIZON, Z = 10**6, 1.96


def tasks(settings: Settings, seeds: Seeds) -> Rows:
    instances = {
        CROWDED: families.crowded_liar(CROWD, 1, CROWD_GAP),
        PAIR: families.stepwise_liar(1, PAIR_GAP),
    }
    for (name, instance), form, alpha in product(instances.items(), FORMS, ALPHAS):
        yield {
            "family": name,
            "exploitation": form,
            "alpha": alpha,
            "runs": settings.runs,
            "horizons": learning.horizons(settings, 4),
            "instance": instance,
        }


def best_lie(form: str, instance: sbm.Instance, alpha: float) -> tuple[IncentiveRatio, float]:
    """Agent 0's best lie in the exploitation phase, and the IC regret a step that it causes."""
    lie = sbm.incentive_ratio(EXPLOITATIONS[form], instance, 0, exact=True)
    return lie, (alpha * lie.lying - lie.truthful) / instance.horizon


def ic_scaling(job: Job) -> Rows:
    alpha = ALPHAS[job.alpha]
    lie, slope = best_lie(job.exploitation, job.instance.with_horizon(SLOPE_HORIZON), alpha)
    for horizon in job.horizons:
        instance = job.instance.with_horizon(horizon)
        learner = Learner(instance, exploitation=job.exploitation)
        explored = float((learner.exploration.counts[0] * instance.rewards[0]).sum())
        regret = sbm.ic_regret(
            instance,
            0,
            alpha,
            report=lie.report,
            runs=job.runs if learner.steps_left else 2,  # exploration alone is deterministic
            seed=job.seed,
            exploitation=job.exploitation,
        )
        yield {
            "horizon": horizon,
            "exploration_steps": horizon - learner.steps_left,
            "regret": regret.value,
            "stderr": regret.stderr,
            "ratio": lie.value,
            "exact_slope": slope,
            "predicted": slope * learner.steps_left - (1 - alpha) * explored,
            "paper_bound": learning.paper_bound(instance, alpha),
        }


def thm6ii_schedules(job: Job) -> Rows:
    market = families.stepwise_liar(24, PAIR_GAP).market
    for title, reported in (
        ("truthful", market),
        ("reporting 1 ≻ 0 ≻ 2", market.with_report(0, (1, 0, 2))),
    ):
        yield from measuring.uses(
            f"Algorithm 3's exploitation, agent 0 first and {title}",
            sbm.stepwise_rsd(reported, order=[0, 1]),
        )


def judge(data: Data) -> Finding:
    rows = data.ic_scaling
    last = rows[rows.horizon == rows.horizon.max()].set_index(["family", "exploitation", "alpha"])
    paper, half, printed = (
        last.loc[CROWDED, "rrsd", "1 − 1/e"],
        last.loc[CROWDED, "rrsd", "1/2"],
        last.loc[PAIR, "stepwise", "1/2"],
    )
    measured = (
        f"At T = {paper.horizon:.0e} the (1 − 1/e)-IC regret on Theorem 3's family is"
        f" {paper.regret:.3g} ± {paper.stderr:.2g} (one standard error), against the proof's bound"
        f" of {paper.paper_bound:.3g}. The exploitation phase's exact slope is"
        f" {paper.exact_slope:+.4f} a step, and {half.exact_slope:+.4f} for α = 1/2. Under"
        f" Algorithm 3 as printed, two agents give a ratio of {printed.ratio:.3f} and a slope of"
        f" {printed.exact_slope:+.4f} even for α = 1/2."
    )
    as_predicted = abs(paper.regret - paper.predicted) <= 4 * paper.stderr
    if paper.exact_slope > 0 and paper.regret > paper.paper_bound and as_predicted:
        return Finding("counterexample", measured)
    text = rows.query("exploitation == 'rrsd'")
    holds = (text.exact_slope <= 0).all() and (text.regret <= text.paper_bound).all()
    return Finding("reproduced" if holds else "inconclusive", measured)


def draw(canvas: Canvas, data: Data) -> None:
    canvas.grid(4, height=2.5)
    for (family, form), own in data.ic_scaling.groupby(["family", "exploitation"], sort=False):
        panel = canvas.panel(
            f"{family}; {FORMS[form].partition(',')[0]}", "horizon T", "IC regret", "log", "symlog"
        )
        for alpha, rows in own.groupby("alpha", sort=False):
            panel.line(
                f"α = {alpha}",
                rows.horizon,
                rows.regret,
                (rows.regret - Z * rows.stderr, rows.regret + Z * rows.stderr),
            )
        rows = own[own.alpha == "1 − 1/e"]
        panel.guide("the proof's bound", rows.horizon, rows.paper_bound)
        panel.moment(
            "exploration ends", rows.query("exploration_steps < horizon").exploration_steps.min()
        )


def slopes(data: Data) -> Rows:
    for row in data.ic_scaling.query("horizon == horizon.max()").itertuples():
        yield {
            "instance": row.family,
            "exploitation": FORMS[row.exploitation],
            "α": row.alpha,
            "exact slope": f"{row.exact_slope:.4f}",
            "predicted regret": f"{row.predicted:.3g}",
            "measured regret": f"{row.regret:.3g}",
            "standard error": f"{row.stderr:.2g}",
        }


def cases() -> Rows:
    """Each instance's rate is the least of its slopes at three horizons, rounded down."""
    instances = [("rrsd", families.crowded_liar(n, 1, CROWD_GAP)) for n in (20, CROWD)]
    for form, base in [*instances, ("stepwise", families.stepwise_liar(1, PAIR_GAP))]:
        sizes = [base.with_horizon(horizon) for horizon in (200, 400, 1000)]
        least = min(best_lie(form, instance, ALPHAS["1 − 1/e"])[1] for instance in sizes)
        rate = certifying.exact(math.floor(10**4 * least) / 10**4)
        for instance in sizes:
            yield certifying.best_lie(EXPLOITATIONS[form], instance, exploitation=form, rate=rate)


EXPERIMENT = Experiment(
    sweeps=(Sweep(tasks, ic_scaling), Sweep(once, thm6ii_schedules)),
    claims=(
        Claim(
            id="thm6ii",
            title="Theorem 6(ii)",
            statement="BRRSD's (1 − 1/e)-IC regret is O(D̃ s log(Tsn) / Δ²).",
            method=(
                "Full BRRSD runs with agent 0 truthful and with her best fixed lie, for α = 1 −"
                " 1/e and 1/2 and both forms of exploitation. The instances are Theorem 3's family"
                f" with her rewards {CROWD_GAP} apart, and a pair with delays [[8,1,2],[4,8,3]]."
                " One lie gives a lower bound on the IC regret."
            ),
            rule=(
                "Counterexample if, under RRSD on Theorem 3's family, the exact slope is positive,"
                " and the regret at the longest horizon is above the proof's bound and within four"
                " standard errors of the slope's prediction. Reproduced if no slope under RRSD is"
                " positive and no point passes the bound."
            ),
            judge=judge,
            evidence=ic_scaling,
            exhibits=(
                Figure(
                    "thm6ii_regret",
                    draw,
                    "IC regret, on an axis that is logarithmic either side of ±100. Bands are 95%"
                    " intervals.",
                ),
                Table(
                    "ic_slopes",
                    slopes,
                    "The exploitation phase's regret a step (over all orders, at a horizon of a"
                    " million), and the whole regret at the longest horizon.",
                ),
                Figure(
                    "thm6ii_schedules",
                    lambda canvas, data: canvas.gantt(data.thm6ii_schedules),
                    "Under Algorithm 3 as printed, a truthful agent 0 lets agent 1 block her quick"
                    " service for good.",
                ),
            ),
            conclusions={
                "counterexample": (
                    "The theorem inherits the failure of Theorem 3. With α = 1/2 and RRSD as the"
                    " text describes it, the paper's argument goes through. The step-by-step form"
                    " printed in Algorithm 3 fails at α = 1/2 as well."
                )
            },
            certificate=Certificate("(1 - 1/e) lying - truthful >= rate T", cases),
        ),
    ),
)
