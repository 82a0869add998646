import math
from collections.abc import Iterator

import numpy as np

import sbm
from sbm import families
from sbm.model.arrays import Floats
from workflow.framework.options import BaseSettings, Count, Counts
from workflow.framework.sweeps import (
    Bracket,
    Row,
    Rows,
    Seeds,
    Task,
    sweep,
)
from workflow.measure import extra_services, measuring

WIDE_AGENTS, WIDE_DELAY = (2, 3, 4), 2
FAST_AGENTS = (4, 9, 16, 25)


class Settings(BaseSettings):
    instances: Count
    sizes: Counts


def converted(instance: sbm.Instance) -> tuple[sbm.Market, Floats]:
    """One step of the proof's unblocked instance: D̃ copies of each agent, rewards over delays."""
    rewards = np.repeat(instance.rewards / instance.delays, instance.delays.max(), axis=0)
    return sbm.Market(np.argsort(-rewards, axis=1, kind="stable"), 1, 1), rewards


def best_matching(instance: sbm.Instance) -> float:
    from scipy.optimize import linear_sum_assignment  # slow to import

    rewards = converted(instance)[1]
    return float(rewards[linear_sum_assignment(rewards, maximize=True)].sum())


def convert(schedule: sbm.Schedule, instance: sbm.Instance) -> float:
    """Algorithm 1: an idle copy holds the service through each block. Returns the new welfare."""
    (market, rewards), copies = converted(instance), int(instance.delays.max())
    held = np.full((instance.horizon, market.n), -1)
    for t, i in np.argwhere(schedule.assignments >= 0):
        j = schedule.assignments[t, i]
        copy = next(k for k in range(i * copies, (i + 1) * copies) if held[t, k] < 0)
        held[t : t + instance.delays[i, j], copy] = j
    if not sbm.is_feasible(held, 1):
        raise sbm.InfeasibleError("Algorithm 1 gave one service to two copies at once")
    return float((sbm.Schedule(held, market.with_horizon(instance.horizon)).counts * rewards).sum())


def instances(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    yield Task(n=1, s=1, horizon=1, draw=-1, instance=families.own_service(1, 2, 1))
    yield from measuring.small_instances(settings.instances, seeds)


@sweep(instances)
def conversion(task: Task) -> Rows:
    instance, best = task.instance, sbm.optimum(task.instance)
    steps, agents = np.nonzero(best.schedule.assignments >= 0)
    pairs = agents, best.schedule.assignments[steps, agents]
    past_end = np.maximum(steps + instance.delays[pairs] - task.horizon, 0)
    one_step = best_matching(instance)
    yield {
        "longest_delay": instance.delays.max(),
        "optimum": Bracket(best.lower, best.upper),
        "converted": convert(best.schedule, instance),
        "cut_off": (instance.rewards[pairs] * past_end / instance.delays[pairs]).sum(),
        "printed_bound": task.horizon * one_step,
        "repaired_bound": (task.horizon + instance.delays.max() - 1) * one_step,
    }


def one_shot_rsd(instance: sbm.Instance) -> float:
    market, rewards = converted(instance)
    return float((measuring.counts(sbm.rrsd, market) * rewards).sum())


def family(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    return (Task(n=n, instance=families.own_service(n, n, 4 * n)) for n in settings.sizes)


def both_sides(instance: sbm.Instance) -> Row:
    row = measuring.welfare(sbm.rrsd, instance)
    return row | {
        "rrsd_per_step": row["welfare"] / instance.horizon,
        "one_shot_rsd": one_shot_rsd(instance),
    }


@sweep(family)
def grouped_rsd(task: Task) -> Rows:
    yield both_sides(task.instance)


def wide(n: int) -> sbm.Instance:
    return extra_services.padded(
        families.own_service(n, WIDE_DELAY, 8 * WIDE_DELAY), extra_services.WIDE * n
    )


@sweep(lambda settings, seeds: Task.for_each(n=WIDE_AGENTS))
def wide_rsd(task: Task) -> Rows:
    """The same family with s ≫ n and a bounded delay."""
    instance = wide(task.n)
    yield {"s": instance.s} | both_sides(instance)


def one_fast(n: int, s: int) -> sbm.Instance:
    """All value one service. One agent's delays are 1, and the others block it for s steps."""
    return extra_services.padded(families.one_fast_agent(n, s, 4 * s), s)


def wide_services(n: int) -> int:
    return math.isqrt(n**3)


def shapes(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    yield from (Task(n=n, s=n) for n in FAST_AGENTS)
    yield from (Task(n=n, s=wide_services(n)) for n in FAST_AGENTS)


@sweep(shapes, measures=["distortion"])
def one_round_rsd(task: Task) -> Rows:
    """Both sides of Equations 2 and 3, and so of the ratio that the last step bounds."""
    instance = one_fast(task.n, task.s)
    yield {
        "horizon": instance.horizon,
        "best_matching": best_matching(instance),
        **both_sides(instance),
        **measuring.optimum(instance, task.seed),
    }
