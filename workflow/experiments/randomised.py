"""Theorem 2: every randomised policy has distortion Ω(√s)."""

import math

import numpy as np

import sbm
from sbm import families
from sbm.expectation import kinds
from workflow import certifying, measuring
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
)

DELAY, HORIZON = 2, 20


def printed_sum(instance: sbm.Instance) -> float:
    """A follower's total reward if, as printed, her top reward is her leader's."""
    leader, follower = instance.rewards[[0, math.isqrt(instance.n)]]
    return float(leader.max() + follower.sum() - follower.max())


def instances(settings: Settings, seeds: Seeds) -> Rows:
    for groups in settings.groups:
        yield {
            "n": groups**2,
            "samples": settings.samples,
            "instance": families.grouped(groups**2, DELAY, HORIZON),
        }


def anonymous_bound(job: Job) -> Rows:
    """An anonymous policy gives equal expected counts to agents who report alike.

    Without the agents' own limits, which can only help it, that LP splits by service: all of a
    service's uses go to the group with the highest mean reward for it.
    """
    instance = job.instance
    group_means = [instance.rewards[group].mean(axis=0) for group in kinds(instance.market)]
    bound = math.ceil(HORIZON / DELAY) * float(np.max(group_means, axis=0).sum())
    row = measuring.distortion(sbm.rrsd, instance, job.seed, job.samples)
    yield row | {
        "anonymous_welfare_bound": bound,
        "least_distortion": row["optimum_lower"] / bound,
        "printed_row_sum": printed_sum(instance),
    }


def judge(data: Data) -> Finding:
    rows = data.anonymous_bound
    consistent = (rows.welfare - 4 * rows.stderr <= rows.anonymous_welfare_bound + 1e-8).all()
    holds = consistent and (rows.least_distortion >= np.sqrt(rows.n) / 2).all()
    ratios = ", ".join(f"{row.least_distortion:.2f} at s = {row.n}" for row in rows.itertuples())
    measured = (
        f"No anonymous policy does better than {ratios}. As printed, a follower's rewards sum to"
        f" {rows.printed_row_sum.min():.2f} or more."
    )
    has_typo = (rows.printed_row_sum > 1 + 1e-6).any()
    return Finding(
        "inconclusive" if not holds else "corrected" if has_typo else "reproduced", measured
    )


def draw(canvas: Canvas, data: Data) -> None:
    rows = data.anonymous_bound
    panel = canvas.panel(
        "The instance of Theorem 2, repaired", "services s = n", "distortion", "log2", "log2"
    )
    band = [
        rows.optimum_lower / (rows.welfare + 2 * rows.stderr),
        rows.optimum_upper / (rows.welfare - 2 * rows.stderr),
    ]
    panel.line("RRSD", rows.n, rows.distortion_lower, (band[0], band[1]))
    panel.line("LP bound on every anonymous policy", rows.n, rows.least_distortion)
    panel.guide("√s", rows.n, np.sqrt(rows.n))
    panel.guide("√s / 2", rows.n, np.sqrt(rows.n) / 2)


def cases() -> Rows:
    for groups in (2, 3, 4):
        instance = families.grouped(groups**2, DELAY, HORIZON)
        yield certifying.case(instance, {"follower": groups}, printed_sum=printed_sum(instance))


EXPERIMENT = Experiment(
    sweeps=(Sweep(instances, anonymous_bound),),
    claims=(
        Claim(
            id="thm2",
            title="Theorem 2",
            statement="Every randomised policy has distortion Ω(√s).",
            method=(
                "The proof's instance, with each follower's top reward completing her own row. A"
                " linear program bounds the welfare of every anonymous policy on it, and RRSD is"
                " measured beside that."
            ),
            rule=(
                "The LP must force a ratio of at least √s / 2 at every size, and RRSD must not beat"
                " the LP. Then: corrected if the printed rewards are not unit-sum, and reproduced"
                " if they are."
            ),
            judge=judge,
            evidence=anonymous_bound,
            exhibits=(
                Figure(
                    "thm2_anonymous",
                    draw,
                    "The lower bound holds for all anonymous policies at once. RRSD's band is two"
                    " standard errors.",
                ),
            ),
            conclusions={
                "corrected": (
                    "The theorem and its construction stand. The only repair is a subscript in the"
                    " followers' rewards."
                )
            },
            certificate=Certificate(
                "a follower's rewards, with her leader's top reward as printed, sum to > 1", cases
            ),
        ),
    ),
)
