import math
from collections.abc import Iterator
from itertools import product

import sbm
from sbm.online.learner import Learner, paper_repeats
from workflow.framework.options import Amounts, BaseSettings, Count
from workflow.framework.sweeps import (
    Effort,
    Rows,
    Seeds,
    Task,
    sweep,
)
from workflow.measure import learning, measuring

HALVINGS = 8


class Settings(BaseSettings):
    gaps: Amounts
    horizon: Count
    steps_per_halving: Count
    runs: Count


def gaps(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    for gap in settings.gaps:
        # With these delays RRSD is optimal under true rankings, so no mistake can pay.
        instance = learning.graded(3, gap, 3, top_delay=1).with_horizon(settings.horizon)
        yield Task(
            runs=Effort(settings.runs),
            steps_per_halving=Effort(settings.steps_per_halving),
            gap=gap,
            instance=instance,
        )


@sweep(gaps)
def misranking_by_horizon(task: Task) -> Rows:
    for decade in range(2, 10):
        instance = task.instance.with_horizon(10**decade)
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


@sweep(gaps)
def regret_by_repeats(task: Task) -> Rows:
    instance, paper = task.instance, paper_repeats(task.instance)
    shares = (
        0.5 ** (k / task.steps_per_halving) for k in range(HALVINGS * task.steps_per_halving + 1)
    )
    for repeats in dict.fromkeys(math.ceil(share * paper) for share in shares):
        learner = Learner(instance, repeats)
        runs = (learner.run(task.seed + k) for k in range(task.runs))
        yield {
            "horizon": instance.horizon,
            "repeats": repeats,
            "share": repeats / paper,
            "chance": learning.misranking_chance(instance, repeats),
            "observed": sum(run.reports != instance.market.rankings for run in runs) / task.runs,
            "regret": round(exact_regret(learner), 3),  # a difference of two sums of size T
        }
