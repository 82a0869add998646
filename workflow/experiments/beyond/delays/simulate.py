import math
from collections.abc import Iterator
from functools import partial
from typing import Annotated

import numpy as np
from pydantic import Field

import sbm
from sbm import families
from sbm.mechanisms.record import Mechanism
from sbm.mechanisms.registry import BUILT_IN, describe
from workflow.framework.options import Count, Counts
from workflow.framework.sweeps import Bracket, Effort, Row, Rows, Seeds, Task, sweep
from workflow.measure import certifying, delay_families, guarantees, hard_families, measuring
from workflow.measure.guarantees import Promise, Sizes

COMPARED = ("rrsd", "phased_rrsd", "tiered_rsd", "topup_rsd")
LONG_DELAY, TIERED_SHARE, PILOT_SHARE = 40, 16, 5
SPOILED_BLOCKS = 32  # longest delays in the spoilers' horizon
FEW, CROWD = 4, 40  # the agents in the trade-off table
TAILORED_HORIZON = 2**18
FLOOR_AGENTS, FLOOR_BLOCKS, FLOOR_SAMPLES = 16, 16, 100


class Settings(guarantees.AttackSettings):
    root: Annotated[Count, Field(ge=2)]
    samples: Count
    floor_delays: Counts


def powers_of_two(most: int) -> list[int]:
    return [2**k for k in range(most.bit_length())]


def delays(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    n = settings.root**2
    return (Task(n=n, longest_delay=d, samples=Effort(settings.samples)) for d in powers_of_two(n))


def sampled(mechanism: Mechanism, instance: sbm.Instance, samples: int, seed: int) -> Row:
    welfare, stderr = delay_families.welfare(mechanism, instance, samples, seed)
    best = guarantees.optimum(instance, seed)
    return {
        "horizon": instance.horizon,
        "estimate": measuring.ratio(best.lower, welfare),
        **measuring.distortion_cells(best, welfare, stderr),
    }


@sweep(delays, measures=["distortion"])
def worst_known(task: Task) -> Rows:
    """A pilot run picks each mechanism's worst family, and fresh draws then measure it."""
    n, delay = task.n, task.longest_delay
    known = {
        name: delay_families.narrowed(each) for name, each in delay_families.known(n, delay).items()
    }
    best = {name: guarantees.optimum(each, task.seed).lower for name, each in known.items()}
    floor = delay_families.highest_floor(n, delay)
    tiered_share = TIERED_SHARE // 4 if delay == n else TIERED_SHARE  # Table 1 quotes the longest
    for name in COMPARED:
        mechanism = getattr(sbm, name)
        # With long delays the order decides nearly all, unless a period is drawn too.
        samples = task.samples // min(delay, tiered_share if name == "tiered_rsd" else LONG_DELAY)
        pilot = partial(
            delay_families.welfare, mechanism, samples=samples // PILOT_SHARE, seed=task.seed
        )
        losses = {f: round(measuring.ratio(best[f], pilot(known[f])[0]), 9) for f in known}
        family = max(losses, key=losses.__getitem__)
        yield {
            "mechanism": name,
            "family": family,
            "floor": floor,
            **sampled(mechanism, known[family], samples, task.seed + 1),
            "s": n,
        }


@sweep(delays, measures=["distortion"])
def spoilers(task: Task) -> Rows:
    """At the headline's size, for the mechanism that they were built against."""
    n, delay = task.n, task.longest_delay
    instance = hard_families.spoilers(n, delay, SPOILED_BLOCKS, task.seed)
    samples, keen = task.samples // (2 * delay), hard_families.keen_agents(n, delay)
    welfare, stderr = delay_families.welfare(sbm.topup_rsd, instance, samples, task.seed + 1, keen)
    # Each keen agent can earn 1 a step, and the others share what the other services are worth.
    best = Bracket(keen * instance.horizon, instance.horizon * instance.rewards.max(axis=0).sum())
    yield measuring.about("topup_rsd", instance) | measuring.distortion_cells(best, welfare, stderr)


def tailored_cases(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    """Instances that cost too much to run under every mechanism. Each has its keen agents first."""
    n, crowd, long = settings.root**2, min(CROWD, settings.root**2), TAILORED_HORIZON
    several, keen = hard_families.keen_on_several, max(1, n // 12)
    segments, half = describe(sbm.drrsd).segments(n), n // 2
    # One agent alone gets 5/7 of her optimum with the first delays, and 7/11 with the second.
    colliding, late = (10, 9, 8, 8, 6, 68, 6, 4), (11, 11, 10, 8, 7, 3)
    cases = [  # the mechanism, the number of keen agents, the samples and the instance
        ("rrsd", keen, 200, several(n, keen, (4, 4, 2), half, half, 1024 * half)),
        # With the longer delay whoever is first blocks every keen agent, so orders hardly differ.
        ("rrsd", keen, 8, several(n, keen, (4, 4, 2), n, n, 1024 * n)),
        ("topup_rsd", 2, 200, hard_families.paired_spoilers(n, n, 16, seeds("paired spoilers"))),
        ("drrsd", 0, 0, families.own_service(n, n, segments * (5 * n - 1))),
        ("rrsd", 1, 8, hard_families.late_starts(FEW, late, 1000 * FEW)),
        ("rrsd", 1, 8, several(crowd, 1, colliding, long, long, long)),
        *(("phased_rrsd", 1, 400, several(k, 1, [8] * 8, 256, long, long)) for k in (FEW, crowd)),
        ("topup_rsd", 1, 40, delay_families.steep_ladder(crowd, long)),
        ("capped_rrsd", 1, 8, families.wasted_caps(crowd, 4 * long)),
    ]
    for case, (name, first, runs, instance) in enumerate(cases):
        yield Task(case=case, mechanism=name, keen=first, samples=Effort(runs), instance=instance)


@sweep(tailored_cases, measures=["distortion"])
def tailored(task: Task) -> Rows:
    """Each mechanism on what was built against it. Where s < n, worthless services are left out."""
    from sbm.solvers.relaxation import service_bound  # SciPy is slow to import

    mechanism, instance = getattr(sbm, task.mechanism), task.instance
    if task.samples:
        welfare = delay_families.welfare(mechanism, instance, task.samples, task.seed, task.keen)
    else:
        welfare = mechanism(instance.market).welfare(instance), 0.0
    best = Bracket(guarantees.achievable(instance), service_bound(instance))
    sizes = measuring.about(mechanism, instance) | {"s": max(instance.n, instance.s)}
    yield sizes | measuring.distortion_cells(best, *welfare) | {"welfare_exact": not task.samples}


def floor_tasks(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    return (Task(n=FLOOR_AGENTS, longest_delay=delay) for delay in settings.floor_delays)


def least_served(mechanism: Mechanism, instance: sbm.Instance, groups: int, seed: int) -> list[int]:
    """In each group, the agent with the fewest expected uses of the group's service."""
    counts = sbm.expected_welfare(mechanism, instance, samples=FLOOR_SAMPLES, seed=seed).counts
    members = np.arange(instance.n).reshape(groups, -1)
    return [int(own[counts[own, k].round(9).argmin()]) for k, own in enumerate(members, 1)]


@sweep(floor_tasks, measures=["distortion", "least_distortion"])
def floor_policies(task: Task) -> Rows:
    n, delay = task.n, task.longest_delay
    groups = delay_families.floor_groups(n, delay)
    for name, mechanism in BUILT_IN.items():
        horizon = FLOOR_BLOCKS * delay * describe(mechanism).segments(n)
        instance = families.floor(n, groups, delay, horizon)
        if not describe(mechanism).anonymous:
            keen = least_served(mechanism, instance, groups, task.seed)
            instance = families.floor(n, groups, delay, horizon, keen)
        steadier = measuring.averaged(instance) if describe(mechanism).anonymous else instance
        welfare, stderr = guarantees.expected(
            mechanism, steadier, FLOOR_SAMPLES, task.seed + 1, stratify=False
        )
        best = guarantees.optimum(instance, task.seed)
        yield {
            "mechanism": name,
            "groups": groups,
            "horizon": horizon,
            "floor": delay_families.floor_bound(n, groups, delay, horizon),
            "least_distortion": best.lower / float(certifying.ceiling(instance)),
            **measuring.distortion_cells(best, welfare, stderr),
            **measuring.about(name, instance),
        }


def square(at: Sizes, best: float) -> float:
    return best**2 / (4 * at.n * at.horizon * (at.longest_delay + 1))


def product(at: Sizes, best: float) -> float:
    delay = at.longest_delay
    return best / math.sqrt(12 * (delay + 1) * max(2 * at.n * delay, at.s))


PROMISES: dict[str, Promise] = {
    "base": guarantees.serial_base,
    "square": square,
    "product": product,
}
bounded_checks, bounded_search = guarantees.bound_sweeps("bounded", "rrsd", PROMISES)


def tight_tasks(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    for root in sorted({max(2, settings.root // k) for k in (1, 2, 4)}):
        yield from Task.for_each(
            n=[root**2], longest_delay=powers_of_two(root), samples=[Effort(settings.samples // 4)]
        )


@sweep(tight_tasks, measures=["distortion"])
def bounded_tight(task: Task) -> Rows:
    n, delay = task.n, task.longest_delay
    instance = delay_families.narrowed(
        families.keen_few(n, delay, delay_families.long_enough(n, delay))
    )
    yield sampled(sbm.rrsd, instance, task.samples, task.seed) | {"mechanism": "rrsd", "s": n}
