"""Check and attack inequalities of the form "a mechanism earns at least this much".

An inequality's tightness is the welfare that it promises over the welfare earned. Above 1 it is
false.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np

import sbm
from sbm import families
from sbm.measures import expectation
from sbm.measures.local_search import climb
from sbm.measures.search_space import Population, Space
from sbm.mechanisms.orders import kinds
from sbm.mechanisms.record import Mechanism
from workflow.framework.options import Counts, SearchSettings
from workflow.framework.sweeps import Bracket, Effort, Label, Row, Rows, Seeds, Sweep, Task, sweep
from workflow.measure import delay_families, measuring

SEARCH_SERVICES = 6
SEARCH_HORIZON = 60
# One long delay loosens most bounds, and a search rarely sheds them all. So some allow none.
SEARCH_DELAYS = (3, SEARCH_HORIZON)
SAMPLES = 400  # for a welfare that is reported
TRIAL_SAMPLES = 32  # for one that only steers a search
EFFORT = 0.01  # of the solver
EXACT_KINDS = 6  # of agent; with more, an exact welfare is not tried


class Sizes(NamedTuple):
    n: int
    s: int
    longest_delay: int
    horizon: int

    @classmethod
    def of(cls, instance: sbm.Instance) -> "Sizes":
        return cls(instance.n, instance.s, int(instance.delays.max()), instance.horizon)


# (sizes, the optimum) -> the welfare that is promised, or NaN if nothing is claimed at these sizes
Promise = Callable[[Sizes, float], float]


class AttackSettings(SearchSettings):
    hard_delays: Counts
    search_agents: Counts


def serial_base(at: Sizes, best: float) -> float:
    """What RRSD and phased RRSD earn whatever the optimum is."""
    return at.horizon * min(1 / (6 * at.longest_delay), at.n / (3 * at.s))


def cases(settings: AttackSettings, seeds: Seeds) -> Iterator[Task]:
    """The families that we know to be hard, at small sizes, and then random instances."""
    for delay in settings.hard_delays:
        for family, instance in delay_families.small(delay).items():
            yield Task(family=Label(family), instance=instance)
    yield Task(family=Label("a long block"), instance=families.long_block(1000))
    yield Task(family=Label("wasted caps"), instance=families.wasted_caps(4, 1000))
    for task in measuring.small_instances(settings.instances, seeds, agents=5):
        yield Task(family=Label("random"), instance=task.instance)


def attacks(
    inequalities: Iterable[str],
    settings: AttackSettings,
    delay_limits: Iterable[int] = SEARCH_DELAYS,
) -> Iterator[Task]:
    """A search for each inequality, number of agents and limit on the delays."""
    return Task.for_each(
        inequality=inequalities,
        agents=settings.search_agents,
        delay_limit=delay_limits,
        evaluations=[Effort(settings.evaluations)],
    )


def optimum(instance: sbm.Instance, seed: int) -> Bracket:
    """A quick bracket on the optimal welfare."""
    best = sbm.optimum(instance, effort=EFFORT, seed=seed)
    return Bracket(best.lower, best.upper)


def check_bounds(
    mechanism: Mechanism, promises: Mapping[str, Promise], instance: sbm.Instance, seed: int
) -> Rows:
    """A row for each inequality that applies to the instance."""
    at, best = Sizes.of(instance), optimum(instance, seed)
    exact = exact_welfare(mechanism, instance, SAMPLES)
    welfare, stderr = sampled(mechanism, instance, SAMPLES, seed) if exact is None else (exact, 0.0)
    row = {
        **at._asdict(),
        **measuring.distortion_cells(best, welfare, stderr),
        **measuring.spot_check(mechanism, instance.market, seed),
        "welfare_exact": exact is not None,
        **measuring.about(mechanism, instance),
    }
    for name, promise in promises.items():
        least, most = promise(at, best.lower), promise(at, best.upper)
        if not math.isnan(most):
            tightness = Bracket(*measuring.over_welfare(least, most, welfare, stderr))
            yield {"inequality": name} | row | {"tightness": tightness}


def exact_distortion(mechanism: Mechanism, instance: sbm.Instance, seed: int) -> Row:
    """On a market whose draws are few enough to run."""
    welfare = float((measuring.counts(mechanism, instance.market) * instance.rewards).sum())
    return {
        **measuring.about(mechanism, instance),
        **measuring.distortion_cells(optimum(instance, seed), welfare),
        "welfare_exact": True,
    }


def exact_welfare(mechanism: Mechanism, instance: sbm.Instance, runs: int) -> float | None:
    """The expected welfare, if it costs no more than this many runs."""
    if len(kinds(instance.market)) > EXACT_KINDS:
        return None
    counts = expectation.exact_counts(mechanism, instance.market, runs)
    return None if counts is None else float((counts * instance.rewards).sum())


def expected(
    mechanism: Mechanism, instance: sbm.Instance, samples: int, seed: int, stratify: bool = True
) -> tuple[float, float]:
    """The welfare and its standard error, which is 0 where the exact value is cheap."""
    exact, sample = (
        exact_welfare(mechanism, instance, samples),
        sampled if stratify else plainly_sampled,
    )
    return sample(mechanism, instance, samples, seed) if exact is None else (exact, 0.0)


def sampled(
    mechanism: Mechanism, instance: sbm.Instance, samples: int, seed: int
) -> tuple[float, float]:
    """An estimate of the welfare, and its standard error. A crowd's orders are stratified."""
    is_crowd = instance.n > measuring.EXACT_AGENTS
    return (delay_families.welfare if is_crowd else plainly_sampled)(
        mechanism, instance, samples, seed
    )


def plainly_sampled(
    mechanism: Mechanism, instance: sbm.Instance, samples: int, seed: int
) -> tuple[float, float]:
    """The same from uniform draws. With one seed, all mechanisms meet the same orders."""
    _, runs = expectation.sampled_counts(
        mechanism, instance.market, instance.rewards, samples, seed
    )
    return float(runs.mean()), expectation.standard_error(runs)


def achievable(instance: sbm.Instance) -> float:
    """A quick lower bound on the optimum, to steer a search."""
    from sbm.solvers.heuristics import quick_schedules  # SciPy is slow to import

    return max(schedule.welfare(instance) for schedule in quick_schedules(instance))


def best_found(
    task: Task,
    space: Space,
    score: Callable[[Population], float],
    start: Callable[[], Population] | None = None,
) -> Population:
    """The highest-scoring point that a local search meets, by default from random starts."""
    return climb(
        start or space.start, space.neighbour, cache(score), task.evaluations, space.generator
    )[0]


def find_tightest(
    task: Task, tightness: Callable[[sbm.Instance], float], services: int = SEARCH_SERVICES
) -> tuple[sbm.Instance, Row]:
    """The instance with the highest `tightness` that a local search finds, and where it looked."""
    horizon = max(SEARCH_HORIZON, task.delay_limit)
    space = Space(
        task.agents, services, task.delay_limit, horizon, True, np.random.default_rng(task.seed)
    )

    def score(population: Population) -> float:
        value = tightness(space.instance(population))
        return 0.0 if math.isnan(value) else value

    return space.instance(best_found(task, space, score)), {"space": str(space)}


def search_against(
    mechanism: Mechanism,
    promise: Promise,
    task: Task,
    adapted: Callable[[sbm.Instance], sbm.Instance] = lambda instance: instance,
    services: int = SEARCH_SERVICES,
) -> Rows:
    """Search on a few shared draws, then measure on fresh ones so that luck is not counted.

    `adapted` maps each instance of the search to one of those that the claim is about.
    """

    def tightness(instance: sbm.Instance) -> float:
        welfare, _ = expected(mechanism, instance, TRIAL_SAMPLES, task.seed + 1)
        return measuring.ratio(promise(Sizes.of(instance), achievable(instance)), welfare)

    found, where = find_tightest(task, lambda instance: tightness(adapted(instance)), services)
    for row in check_bounds(mechanism, {task.inequality: promise}, adapted(found), task.seed + 2):
        yield row | where


def bound_sweeps(
    name: str,
    mechanism: str,
    promises: Mapping[str, Promise],
    tasks: Callable[[Any, Seeds], Iterable[Task]] = cases,
    searches: Callable[[Iterable[str], Any], Iterable[Task]] = attacks,
    adapted: Callable[[sbm.Instance], sbm.Instance] = lambda instance: instance,
) -> tuple[Sweep, Sweep]:
    """The sweeps <name>_checks, of each promise on the `tasks`, and <name>_search, against it."""

    @sweep(tasks, measures=["distortion"])
    def checks(task: Task) -> Rows:
        return check_bounds(getattr(sbm, mechanism), promises, adapted(task.instance), task.seed)

    @sweep(lambda settings, seeds: searches(promises, settings), measures=["distortion"])
    def search(task: Task) -> Rows:
        return search_against(getattr(sbm, mechanism), promises[task.inequality], task, adapted)

    return replace(checks, name=f"{name}_checks"), replace(search, name=f"{name}_search")
