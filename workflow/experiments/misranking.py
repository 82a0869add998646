"""How often agents mis-rank, and how far below the paper's formula exploration can go."""

import math
from itertools import product

import numpy as np

import sbm
from sbm.online import Learner, paper_repeats
from workflow import learning, measuring
from workflow.experiment import (
    Canvas,
    Data,
    Experiment,
    Figure,
    Job,
    Rows,
    Section,
    Seeds,
    Settings,
    Sweep,
)

HALVINGS = 8


def gaps(settings: Settings, seeds: Seeds) -> Rows:
    for gap in settings.gaps:
        # With these delays RRSD is optimal under true rankings, so no mistake can pay.
        instance = learning.graded(3, gap, 3, top_delay=1).with_horizon(settings.horizon)
        yield {
            "gap": gap,
            "runs": settings.runs,
            "steps_per_halving": settings.steps_per_halving,
            "instance": instance,
        }


def misranking_by_horizon(job: Job) -> Rows:
    for decade in range(2, 10):
        instance = job.instance.with_horizon(10**decade)
        yield {
            "horizon": 10**decade,
            "chance": learning.misranking_chance(instance, paper_repeats(instance)),
        }


def exact_regret(learner: Learner) -> float:
    """The learning regret, summed over every profile of rankings that the agents may report."""
    instance = learner.instance
    earned = learner.exploration.welfare(instance)
    chances = [
        learning.ranking_chances(means, learner.repeats).items() for means in instance.rewards
    ]
    for profile in product(*chances) if learner.steps_left else ():
        market = sbm.Market(
            [ranking for ranking, _ in profile], instance.delays, learner.steps_left
        )
        earned += (
            math.prod(p for _, p in profile)
            * (measuring.counts(sbm.rrsd, market) * instance.rewards).sum()
        )
    return float(sbm.expected_welfare(sbm.rrsd, instance).value - earned)


def regret_by_repeats(job: Job) -> Rows:
    instance, paper = job.instance, paper_repeats(job.instance)
    shares = (
        0.5 ** (k / job.steps_per_halving) for k in range(HALVINGS * job.steps_per_halving + 1)
    )
    for repeats in dict.fromkeys(math.ceil(share * paper) for share in shares):
        learner = Learner(instance, repeats)
        runs = (learner.run(job.seed + k) for k in range(job.runs))
        yield {
            "horizon": instance.horizon,
            "repeats": repeats,
            "share": repeats / paper,
            "chance": learning.misranking_chance(instance, repeats),
            "observed": sum(run.reports != instance.market.rankings for run in runs) / job.runs,
            "regret": round(exact_regret(learner), 3),  # a difference of two sums of size T
        }


def advice(data: Data) -> list[str]:
    rows, by_horizon = data.regret_by_repeats, data.misranking_by_horizon
    paper = rows[rows.share == 1].set_index("gap")
    safe = rows[rows.chance <= 1 / rows.horizon].groupby("gap").share.min()
    best = rows.loc[rows.groupby("gap").regret.idxmin()].set_index("gap")
    saving = paper.regret / best.regret
    return [
        (
            "With the paper's repeats, the chance that anyone mis-ranks is at most"
            f" {(by_horizon.chance * by_horizon.horizon).max():.1g}/T on these instances: the"
            " formula is cautious."
        ),
        (
            f"At T = {rows.horizon.max():.0e}, {safe.max():.0%} of the paper's repeats keeps that"
            f" chance below 1/T for every gap tried. Regret is lowest at {best.share.min():.0%} to"
            f" {best.share.max():.0%} of them, where it is {saving.min():.1f} to {saving.max():.1f}"
            " times smaller. Below that, rare wrong rankings, each costing a share of T, take"
            " over. These figures are for two agents and three services, with Bernoulli rewards"
            " and delays under which RRSD is optimal. They are not a guarantee. Where RRSD is not"
            " optimal, a wrong ranking can even raise welfare."
        ),
    ]


def draw(canvas: Canvas, data: Data) -> None:
    canvas.grid(3, columns=3)
    share = "repeats / paper's repeats"
    by_horizon = canvas.panel(
        "With the paper's repeats", "horizon T", "chance of mis-ranking", "log", "log"
    )
    by_repeats = canvas.panel("With fewer repeats", share, "chance of mis-ranking", "log", "log")
    regret = canvas.panel("Regret", share, "learning regret", "log", "log")
    for gap, rows in data.regret_by_repeats.groupby("gap"):
        own = data.misranking_by_horizon[data.misranking_by_horizon.gap == gap]
        by_horizon.line(f"Δ = {gap:g}", own.horizon, own.chance)
        by_repeats.line(f"Δ = {gap:g}", rows.share, rows.chance)
        regret.line(f"Δ = {gap:g}", rows.share, rows.regret)
    seen = data.regret_by_repeats.query("observed > 0")
    error = 1.96 * np.sqrt(seen.observed * (1 - seen.observed) / seen.runs)
    by_repeats.points(
        "simulated",
        seen.share,
        seen.observed,
        size=8,
        errors=(0 * error, np.minimum(error, 0.99 * seen.observed)),
    )
    horizons = data.misranking_by_horizon.horizon.unique()
    by_horizon.guide("1/T", horizons, 1 / horizons)
    by_repeats.level("1/T", 1 / data.regret_by_repeats.horizon.max())


EXPERIMENT = Experiment(
    sweeps=(Sweep(gaps, misranking_by_horizon), Sweep(gaps, regret_by_repeats)),
    sections=(
        Section(
            "How much exploration is needed",
            advice,
            (
                Figure(
                    "misranking",
                    draw,
                    "Lines are exact. Simulated frequencies, with 95% intervals, are shown where"
                    " any run mis-ranked.",
                ),
            ),
        ),
    ),
)
