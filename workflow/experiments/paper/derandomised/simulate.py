import math
from collections.abc import Iterator
from itertools import product

import numpy as np

import sbm
from sbm import families
from sbm.mechanisms.registry import describe
from workflow.framework.options import Amounts, BaseSettings, Count, Counts
from workflow.framework.sweeps import (
    Effort,
    Label,
    Rows,
    Seeds,
    Task,
    single_task,
    sweep,
)
from workflow.measure import extra_services, measuring

DELAY, LONG_SEGMENT = 4, measuring.SEGMENT_DELAYS
VERSIONS = {"paper's P": "drrsd", "cyclic shifts": "drrsd_cyclic"}
SHORT = ((2, 1), (3, 1), (3, 4), (4, 9))  # agents, and the steps in a segment


class Settings(BaseSettings):
    agents: Counts
    block_agents: Counts
    block_lengths: Amounts
    evaluations: Count


@sweep(lambda settings, seeds: Task.for_each(n=settings.agents))
def order_shares(task: Task) -> Rows:
    for name, orders in (
        ("paper's P", sbm.paper_orders(task.n)),
        ("cyclic shifts", sbm.cyclic_orders(task.n)),
    ):
        fewest = min(np.bincount(column, minlength=task.n).min() for column in orders.T)
        permutes = (np.sort(orders, axis=1) == np.arange(task.n)).all()
        yield {
            "orders": name,
            "count": len(orders),
            "all_permutations": permutes,
            "least_share": fewest / len(orders),
        }


def segment_tasks(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    for n in settings.block_agents:
        delays = families.random_delays(n, n, DELAY, seed=seeds("delays", n))
        delays[0, 0] = DELAY
        instances = {
            "random": families.dirichlet(n, n, delays, 1, seed=seeds("rewards", n)),
            "own service": families.own_service(n, DELAY, 1),
            "one fast agent": families.one_fast_agent(n, DELAY, 1),
        }
        for name, orders, length in product(instances, VERSIONS, settings.block_lengths):
            count = describe(getattr(sbm, VERSIONS[orders])).segments(n)
            horizon = math.ceil(length * count * DELAY)
            yield Task(
                family=Label(name),
                orders=Label(orders),
                n=n,
                blocks=count,
                horizon=horizon,
                block_length=length,
                instance=instances[name].with_horizon(horizon),
            )


@sweep(segment_tasks, measures=["distortion"])
def block_length(task: Task) -> Rows:
    yield measuring.distortion(getattr(sbm, VERSIONS[task.orders]), task.instance, task.seed)


def too_short(n: int, s: int, steps: int) -> sbm.Instance:
    """Each of the paper's segments is one step shorter than the delay."""
    horizon = steps * len(sbm.paper_orders(n))
    return extra_services.padded(families.own_service(n, steps + 1, horizon), s)


def short_tasks(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    for width, (n, steps) in product((extra_services.WIDE, 1), SHORT):
        yield Task(n=n, s=width * n, steps=steps)


@sweep(short_tasks, measures=["distortion"])
def short_segments(task: Task) -> Rows:
    instance = too_short(task.n, task.s, task.steps)
    for orders, name in VERSIONS.items():
        yield {
            "horizon": instance.horizon,
            "orders": orders,
            **measuring.distortion(getattr(sbm, name), instance, task.seed),
        }


def searches(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    return Task.for_each(
        orders=map(Label, VERSIONS), agents=(2, 4), evaluations=[Effort(settings.evaluations)]
    )


@sweep(searches, measures=["distortion"])
def drrsd_search(task: Task) -> Rows:
    mechanism, longest = getattr(sbm, VERSIONS[task.orders]), 8
    found = measuring.search(
        mechanism,
        "distortion",
        task,
        longest_delay=longest,
        horizon=lambda n: LONG_SEGMENT * longest * describe(mechanism).segments(n),
    )
    yield found | measuring.distortion(mechanism, found["instance"], task.seed)


@single_task
def thm5_schedules(task: Task) -> Rows:
    for steps in (1, 4):
        market = families.own_service(3, 2, steps * describe(sbm.drrsd).segments(3)).market
        yield from measuring.uses(
            {f"DRRSD, delay 2, T = {market.horizon}: segments of length {steps}": sbm.drrsd(market)}
        )
