from collections.abc import Iterator
from typing import Self

from pydantic import model_validator

import sbm
from sbm.model import limits
from sbm.online.planners import Planner
from workflow.framework.options import Counts
from workflow.framework.sweeps import Rows, Seeds, Task, sweep
from workflow.measure import learning


class Settings(learning.MarketSettings):
    horizons: Counts

    @model_validator(mode="after")
    def _fit_in_memory(self) -> Self:
        """A planner's schedule is written out, so a long horizon is refused before any job runs."""
        limits.check_schedule(max(self.horizons), max(n for n, _ in [self.wide_size, *self.sizes]))
        return self


def markets(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    return learning.markets(settings, seeds, settings.markets, sorted(settings.horizons))


@sweep(markets)
def brrsd_regret(task: Task) -> Rows:
    return (row | {"sees_rewards": False} for row in learning.under_both_rules(task))


@sweep(markets, per_planner=True)
def planner_regret(task: Task, planner: Planner) -> Rows:
    """Each horizon has runs of its own, since a planner may plan for it."""
    for instance in learning.at_each_horizon(task):
        regret = sbm.learning_regret(instance, runs=task.runs, seed=task.seed, planner=planner)
        yield {
            "horizon": instance.horizon,
            "learning_regret": regret.value,
            "learning_stderr": regret.stderr,
            "sees_rewards": regret.sees_rewards,
        }
