from collections.abc import Iterator
from itertools import product

import sbm
from workflow.framework.options import Amounts, BaseSettings, Count, Counts
from workflow.framework.sweeps import Bracket, Effort, Rows, Seeds, Task, sweep
from workflow.measure import measuring, typical

COMPARED = ("topup_rsd", "phased_rrsd", "hybrid_rsd", "rrsd")


class Settings(BaseSettings):
    """The shapes, the markets of each, and the draws on each market."""

    agents: Counts
    services_per_agent: Amounts
    instances: Count
    samples: Count


class Typical(Task):
    """One random market. `delays` is its kind of delay."""

    delays: str
    n: int
    s: int
    draw: int
    samples: Effort[int]


def markets(settings: Settings, seeds: Seeds) -> Iterator[Typical]:
    """Each kind of delay, at each shape."""
    for kind, n in product(typical.KINDS, settings.agents):
        sizes = sorted({max(1, round(n * share)) for share in settings.services_per_agent})
        for s, draw in product(sizes, range(settings.instances)):
            yield Typical(delays=kind, n=n, s=s, draw=draw, samples=settings.samples)


@sweep(Typical, markets, measures=["distortion"])
def scarcity(task: Typical) -> Rows:
    """All the mechanisms meet the same market, so their gains can be paired."""
    instance = typical.market(task.delays, task.n, task.s, task.seed)
    best = sbm.optimum(instance, effort=0.002, seed=task.seed)
    optimum = Bracket(best.lower, best.upper)
    for name, cells in typical.compare(
        COMPARED, instance, optimum, task.samples, task.seed
    ).items():
        yield measuring.about(name, instance) | cells
