import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Annotated

import numpy as np
from pydantic import Field

import sbm
from sbm import families
from sbm.mechanisms import tiered
from sbm.mechanisms.record import Mechanism
from workflow.framework.options import BaseSettings, Count, Counts
from workflow.framework.sweeps import Effort, Label, Rows, Seeds, Task, sweep
from workflow.measure import certifying, delay_families, guarantees, measuring

BLOCKS = 16  # longest delays in the horizon


class Settings(BaseSettings):
    agents: Counts
    services: Annotated[list[Annotated[Count, Field(ge=2)]], Field(min_length=1)]
    delays: Counts
    samples: Count


def first_floor(n: int, s: int, delay: int) -> tuple[sbm.Instance, float]:
    """`families.floor` with the proof's groups, which may be unequal, and its floor."""
    groups, horizon = max(1, min(s - 1, math.isqrt(n // delay))), BLOCKS * delay
    own, delays = 1 + np.arange(n) % groups, np.full((n, s), delay)
    delays[np.arange(n), own] = 1
    market = sbm.Market(
        [[0, k, *range(1, k), *range(k + 1, s)] for k in own.tolist()], delays, horizon
    )
    instance = families.top_k_instance(market, [2] * groups + [1] * (n - groups))
    return instance, delay_families.floor_bound(n, groups, delay, horizon)


def second_floor(n: int, s: int, delay: int = 1) -> tuple[sbm.Instance, float]:
    """Group k ranks service k first. One member values only it, and the rest are indifferent."""
    groups = min(s, math.ceil(n / math.sqrt(s)))
    rankings = [[k, *range(k), *range(k + 1, s)] for k in (i % groups for i in range(n))]
    market = sbm.Market(rankings, delay, BLOCKS)
    instance = families.top_k_instance(market, [1] * groups + [s] * (n - groups))
    return instance, 1 / (1 / (n // groups) + n / (groups * s))


def keen_few(n: int, s: int, delay: int) -> tuple[sbm.Instance, float]:
    """`families.keen_few` at any n and s. It is hard for phased RRSD, and sets no floor."""
    keen, horizon = min(s - 1, math.isqrt(n - 1)), delay_families.long_enough(n, delay)
    return delay_families.with_keen_agents(n, keen, [delay] * s, horizon), 1


def indifferent(n: int, s: int, delay: int) -> tuple[sbm.Instance, float]:
    """Top-up RSD gives each agent one service, where she could use several in turn.

    They value no more services than they could use, so that phased RRSD's starts collide too.
    """
    market = sbm.Market([range(s)] * n, delay, BLOCKS * delay)
    return families.top_k_instance(market, [min(s, n * delay)] * n), 1


FAMILIES = {
    "first floor": first_floor,
    "second floor": second_floor,
    "keen few": keen_few,
    "all indifferent": indifferent,
}


def members(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    for n, s, family in product(settings.agents, settings.services, FAMILIES):
        for delay in [1] if family == "second floor" else settings.delays:
            yield Task(
                family=Label(family),
                n=n,
                s=s,
                longest_delay=delay,
                samples=Effort(settings.samples),
            )


def with_period(period: int) -> Mechanism:
    """Tiered RSD, once its period is drawn."""
    function, batch = partial(sbm.tiered_rsd, period=period), partial(tiered.one_period, period)
    return replace(
        tiered.TIERED_RSD, function=function, draws=("order",), batch=batch, mean_by_kind=None
    )


def period_chances(periods: list[int]) -> list[float]:
    """How the lottery draws tiered RSD's period. One term favours short periods, and one long."""
    return [
        (d**-0.25 / sum(each**-0.25 for each in periods) + d / sum(periods)) / 2 for d in periods
    ]


def welfares(instance: sbm.Instance, samples: int, seed: int) -> dict[str, tuple[float, float]]:
    """Each mechanism's welfare and its standard error. The coin and the lottery mix others."""
    averaged, periods = measuring.averaged(instance), tiered.periods(instance.market)
    parts = [sbm.rrsd, sbm.topup_rsd, sbm.phased_rrsd, *map(with_period, periods)]
    means, errors = np.transpose(
        [guarantees.sampled(part, averaged, samples, seed + k) for k, part in enumerate(parts)]
    )
    alone = np.eye(len(parts))
    chances = {
        "rrsd": alone[0],
        "topup_rsd": alone[1],
        "phased_rrsd": alone[2],
        "coin": (alone[1] + alone[2]) / 2,
        "lottery": (alone[2] + period_chances(periods) @ alone[3:]) / 2,
    }
    return {name: (float(p @ means), math.hypot(*p * errors)) for name, p in chances.items()}


@sweep(members, measures=["distortion"])
def every_size(task: Task) -> Rows:
    """`forced` is what the instance forces on any policy, once its rewards are shuffled."""
    instance, floor = FAMILIES[task.family](task.n, task.s, task.longest_delay)
    narrow = delay_families.narrowed(instance)
    best = guarantees.optimum(narrow, task.seed)
    ceiling = min(certifying.ceiling(instance, base) for base in (Fraction(0), Fraction(1, task.s)))
    shared = {"floor": floor, "forced": max(1, best.lower / float(ceiling))}
    for name, (welfare, stderr) in welfares(narrow, task.samples, task.seed).items():
        cells = measuring.distortion_cells(best, welfare, stderr)
        yield measuring.about(name, instance) | shared | cells
