import math
from collections.abc import Iterator

import sbm
from sbm import families
from workflow.framework.options import BaseSettings, Count, Counts
from workflow.framework.sweeps import (
    Effort,
    Rows,
    Seeds,
    Task,
    sweep,
)
from workflow.measure import measuring

DELAY, HORIZON = 2, 20


class Settings(BaseSettings):
    groups: Counts
    samples: Count


def printed_sum(instance: sbm.Instance) -> float:
    """A follower's total reward if, as printed, her top reward is her leader's."""
    leader, follower = instance.rewards[[0, math.isqrt(instance.n)]]
    return float(leader.max() + follower.sum() - follower.max())


def instances(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    for n in (groups**2 for groups in settings.groups):
        yield Task(
            n=n, samples=Effort(settings.samples), instance=families.grouped(n, DELAY, HORIZON)
        )


@sweep(instances, measures=["distortion", "least_distortion"])
def anonymous_bound(task: Task) -> Rows:
    """An anonymous policy gives equal expected counts to agents who report alike.

    Without the agents' own limits, which can only help it, that LP splits by service: all of a
    service's uses go to the group with the highest mean reward for it.
    """
    instance = task.instance
    bound = math.ceil(HORIZON / DELAY) * float(
        measuring.averaged(instance).rewards.max(axis=0).sum()
    )
    row = measuring.distortion(sbm.rrsd, instance, task.seed, task.samples)
    yield row | {
        "anonymous_welfare_bound": bound,
        "least_distortion": row["optimum"].lower / bound,
        "printed_row_sum": printed_sum(instance),
    }
