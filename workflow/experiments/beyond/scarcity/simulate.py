from collections.abc import Iterator
from functools import lru_cache
from itertools import product

import sbm
from sbm.mechanisms.record import Mechanism
from sbm.mechanisms.registry import describe
from workflow.framework.options import Amounts, BaseSettings, Count, Counts
from workflow.framework.sweeps import Bracket, Effort, Rows, Seeds, sweep
from workflow.measure import guarantees, measuring, typical
from workflow.measure.typical import Typical

COMPARED = ("quota_rsd", "topup_rsd", "phased_rrsd", "hybrid_rsd", "rrsd", "draft")
USER_SAMPLES = 2  # a user's mechanism is plain Python, and a mean over markets absorbs the noise


class Settings(BaseSettings):
    """The shapes, the markets of each, and the draws on each market."""

    agents: Counts
    services_per_agent: Amounts
    instances: Count
    samples: Count


def markets(settings: Settings, seeds: Seeds) -> Iterator[Typical]:
    """Each kind of delay with each kind of reward, at each shape."""
    for delays, rewards, n in product(typical.DELAYS, typical.REWARDS, settings.agents):
        sizes = sorted({max(1, round(n * share)) for share in settings.services_per_agent})
        yield from Typical.for_each(
            delays=[delays],
            rewards=[rewards],
            n=[n],
            s=sizes,
            draw=range(settings.instances),
            samples=[Effort(settings.samples)],
        )


@lru_cache(maxsize=1)
def solved(task: Typical) -> tuple[sbm.Instance, Bracket]:
    """The market and its optimum, which serve each mechanism in turn."""
    best = sbm.optimum(instance := task.instance, effort=0.0005, seed=task.seed)
    return instance, Bracket(best.lower, best.upper)


@sweep(markets, task_type=Typical, per_mechanism=COMPARED, measures=["distortion"])
def scarcity(task: Typical, mechanism: Mechanism) -> Rows:
    """All the mechanisms meet the same market and the same orders, so gains can be paired."""
    instance, best = solved(task)
    samples = task.samples if describe(mechanism).built_in else USER_SAMPLES
    earned = guarantees.plainly_sampled(mechanism, instance, samples, task.seed)
    cells = measuring.distortion_cells(best, *earned)
    yield {"samples": samples} | measuring.about(mechanism, instance) | cells
