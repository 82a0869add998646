import math
from collections.abc import Callable, Iterator
from itertools import product

import sbm
from sbm import families
from sbm.mechanisms.record import Mechanism
from sbm.mechanisms.registry import describe
from workflow.framework.options import Amount, BaseSettings, Count, Counts
from workflow.framework.sweeps import (
    Effort,
    Label,
    Rows,
    Seeds,
    Task,
    sweep,
)
from workflow.measure import delay_families, measuring

USER_SAMPLES, EXACT_AGENTS = 30, 4
SEGMENTED_SERVICES = 64  # the most in a random market that DRRSD meets
DIRICHLET, MALLOWS = "Dirichlet rewards", "Mallows rankings"
OWN, GROUPED, GRID = delay_families.OWN_SERVICE, "Theorem 2's groups", "grid"
GRID_SHARE = 5  # a market of the grid gets the solver's effort divided by this


class Settings(BaseSettings):
    services: Counts
    agents: Count | None
    longest_delay: Count
    horizon: Count
    grid: Counts
    instances: Count
    samples: Count
    effort: Amount
    user_services: Count


def instances(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    def task(family: str, s: int, instance: sbm.Instance, delay: int = 0, draw: int = 0) -> Task:
        return Task(
            family=Label(family),
            s=s,
            delay=delay,
            draw=draw,
            instance=instance,
            effort=Effort(settings.effort / GRID_SHARE if family == GRID else settings.effort),
            samples=Effort(settings.samples),
            user_services=Effort(settings.user_services),
        )

    random: dict[str, Callable[..., sbm.Instance]] = {
        DIRICHLET: families.dirichlet,
        MALLOWS: families.mallows,
    }
    for s in settings.services:
        n = settings.agents or max(1, s // 2)
        for name, draw in product(random, range(settings.instances)):
            delays = families.random_delays(
                n, s, settings.longest_delay, seed=seeds("delays", s, draw)
            )
            instance = random[name](n, s, delays, settings.horizon, seed=seeds("rewards", s, draw))
            yield task(family=name, s=s, draw=draw, instance=instance)
        own = families.own_service(s, s, measuring.SEGMENT_DELAYS * s)  # so DRRSD's bound applies
        yield task(family=OWN, s=s, instance=own)
        if math.isqrt(s) ** 2 == s:
            yield task(family=GROUPED, s=s, instance=families.grouped(s, 2, 20))
    for s, delay, draw in product(settings.grid, [1, *settings.grid], range(settings.instances)):
        n, horizon = settings.agents or s, measuring.SEGMENT_DELAYS * max(settings.grid)
        instance = families.dirichlet(n, s, delay, horizon, seed=seeds("grid", s, draw))
        yield task(family=GRID, s=s, delay=delay, draw=draw, instance=instance)


def is_stretched(task: Task) -> bool:
    """A stretched horizon is dear and serves DRRSD alone, so only some markets have one."""
    return task.draw == 0 and (task.s <= SEGMENTED_SERVICES or task.family in (OWN, GROUPED))


@sweep(instances)
def scaling_optimum(task: Task) -> Rows:
    horizons = measuring.stretched_horizons if is_stretched(task) else lambda _, own: [own.horizon]
    return measuring.optima(task.instance, horizons, task.seed, task.effort)


@sweep(instances, per_mechanism=True, measures=["distortion"], optima=scaling_optimum)
def scaling_welfare(task: Task, mechanism: Mechanism) -> Rows:
    ours = describe(mechanism).built_in
    if describe(mechanism).has_segments and not is_stretched(task):
        return
    if ours or task.s <= task.user_services:
        instance = measuring.stretched(mechanism, task.instance)
        samples = task.samples if ours else USER_SAMPLES
        yield {"horizon": instance.horizon} | measuring.welfare(
            mechanism, instance, task.seed, samples, exact_agents=EXACT_AGENTS
        )
