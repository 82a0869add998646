import math
from collections.abc import Iterator

import numpy as np

import sbm
from sbm import families
from workflow.framework.options import Counts, SearchSettings
from workflow.framework.sweeps import (
    Effort,
    Label,
    Rows,
    Seeds,
    Task,
    single_task,
    sweep,
)
from workflow.measure import delay_families, extra_services, measuring

FIXED_DELAY, LARGEST_SLOW, SAMPLES = 8, 64, 2000
MAIN, BOUNDED = delay_families.OWN_SERVICE_DELAY_S, f"own service, delay {FIXED_DELAY}"
WIDE, CROWDED = "own service, delay n, s = n^1.5", "no blocking, n = s²"
SEARCH_HORIZON = 1000
SHAPE_SAMPLES, TRAP_HORIZONS, TRAP_AGENTS = 400, (10, 100, 1000), (2, 4, 8)


class Settings(SearchSettings):
    services: Counts
    search_agents: Counts


def family(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    def task(name: str, instance: sbm.Instance, closed_form: float = math.nan) -> Task:
        return Task(
            family=Label(name), n=instance.n, closed_form=Label(closed_form), instance=instance
        )

    for s in settings.services:
        yield task(MAIN, families.own_service(s, s, 4 * s), s)
        if s <= LARGEST_SLOW:
            one_fast = families.one_fast_agent(s, s * s, s * s)
            yield task("one fast agent", one_fast, s**3 / (s * s + s - 1))
            yield task(BOUNDED, families.own_service(s, FIXED_DELAY, 32))
        if math.isqrt(s) ** 2 == s:
            yield task("Theorem 2's instance, no blocking", families.grouped(s, 1, 1))


@sweep(family, measures=["distortion"])
def hard_families(task: Task) -> Rows:
    samples = SAMPLES if math.isnan(task.closed_form) else 0
    yield measuring.distortion(sbm.rrsd, task.instance, task.seed, samples)


def wide(n: int, s: int) -> sbm.Instance:
    return extra_services.padded(families.own_service(n, n, 2 * n), s)


def crowded(n: int, s: int) -> sbm.Instance:
    """One step. Each service has one agent who values only it, and the rest are indifferent."""
    return sbm.Instance(np.vstack([np.eye(s), np.full((n - s, s), 1 / s)]), 1, 1)


def shapes(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    sizes = [size for size in settings.services if 2 < size <= LARGEST_SLOW]
    yield from (Task(family=Label(WIDE), n=n, s=math.isqrt(n**3)) for n in sizes)
    yield from (Task(family=Label(CROWDED), n=s * s, s=s) for s in sizes)


@sweep(shapes, measures=["distortion"])
def other_shapes(task: Task) -> Rows:
    """Far more services than agents, as the paper assumes; and far fewer, as its proof allows."""
    instance = (wide if task.s > task.n else crowded)(task.n, task.s)
    yield measuring.distortion(sbm.rrsd, instance, task.seed, SHAPE_SAMPLES)


def trap_tasks(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    instances = [("a long block", families.long_block(horizon)) for horizon in TRAP_HORIZONS]
    instances += [("wasted caps", families.wasted_caps(n, 1000 * n)) for n in TRAP_AGENTS]
    for name, instance in instances:
        yield Task(family=Label(name), n=instance.n, horizon=instance.horizon, instance=instance)


@sweep(trap_tasks, measures=["distortion"])
def traps(task: Task) -> Rows:
    """Instances on which mechanisms close to RRSD exceed 2n, so that the bound can fail."""
    yield measuring.distortion(sbm.rrsd, task.instance, task.seed)


@sweep(
    lambda settings, seeds: measuring.small_instances(settings.instances, seeds, 6),
    measures=["distortion"],
)
def random_distortion(task: Task) -> Rows:
    yield measuring.distortion(sbm.rrsd, task.instance, task.seed)


def searches(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    return (
        Task(agents=n, evaluations=Effort(settings.evaluations)) for n in settings.search_agents
    )


@sweep(searches, measures=["distortion"])
def distortion_search(task: Task) -> Rows:
    found = measuring.search(sbm.rrsd, "distortion", task, horizon=SEARCH_HORIZON)
    yield found | measuring.distortion(sbm.rrsd, found["instance"], task.seed)


@single_task
def thm4_schedules(task: Task) -> Rows:
    instance = families.own_service(4, 4, 16)
    return measuring.uses(
        {
            "RRSD: the first agent takes every service": sbm.rrsd(instance.market, order=range(4)),
            "The optimum: each agent takes the one she values": sbm.optimum(instance).schedule,
        }
    )
