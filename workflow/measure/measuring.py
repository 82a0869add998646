"""Measurements that several experiments share, each returned as fields of a row."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

import sbm
from sbm import families
from sbm.measures.efficiency import STANDARD_ERRORS
from sbm.measures.expectation import exact_counts
from sbm.mechanisms import batches
from sbm.mechanisms.hybrid import has_even_delays
from sbm.mechanisms.orders import kinds
from sbm.mechanisms.record import Mechanism
from sbm.mechanisms.registry import BUILT_IN, describe
from sbm.mechanisms.running import draw_and_call
from sbm.model.arrays import Floats, frozen
from sbm.model.feasibility import check_feasible
from sbm.model.market import unchecked
from workflow.framework.sweeps import (
    Bracket,
    Feasible,
    Row,
    Rows,
    Seeds,
    Task,
)

CHECKED_CELLS = 500_000
EXACT_AGENTS = 8
SEGMENT_DELAYS = 4  # DRRSD's bounds need this many longest delays in each segment


def about(mechanism: Mechanism | str, instance: sbm.Instance) -> Row:
    """What was measured. The pool of worst known cases needs it in every row."""
    return {
        "mechanism": mechanism if isinstance(mechanism, str) else describe(mechanism).name,
        "n": instance.n,
        "s": instance.s,
        "longest_delay": int(instance.delays.max()),
        "horizon": instance.horizon,
        "shortest_delay": int(instance.delays.min()),
    }


def same_as(mechanism: str, instance: sbm.Instance | None) -> str:
    """With uneven delays hybrid RSD is phased RRSD, so one measurement serves for both."""
    is_phased = mechanism == "hybrid_rsd" and instance and not has_even_delays(instance.market)
    return "phased_rrsd" if is_phased else mechanism


def is_sound(schedule: sbm.Schedule) -> bool:
    """Whether the written-out steps are feasible, and are the ones that were counted."""
    try:
        check_feasible(schedule.assignments, schedule.market)
    except sbm.InfeasibleError:
        return False
    return np.array_equal(sbm.Schedule(schedule, schedule.market).counts, schedule.counts)


def spot_check(mechanism: Mechanism, market: sbm.Market, seed: int = 0) -> Row:
    """Expectations only count uses, so one schedule is written out in full and checked."""
    short = market.with_horizon(min(market.horizon, max(1, CHECKED_CELLS // market.n)))
    schedule = draw_and_call(mechanism, short, seed)
    sound = is_sound(schedule)
    if (record := describe(mechanism)).batch and record.draws == ("order",):
        order = np.random.default_rng(seed).permutation(market.n)
        sound &= np.array_equal(
            batches.schedule(record.batch, short, order).counts, schedule.counts
        )
    return {"schedule_feasible": Feasible(sound)}


def welfare(
    mechanism: Mechanism,
    instance: sbm.Instance,
    seed: int = 0,
    samples: int = 0,
    try_exact: bool = False,
    exact_agents: int = EXACT_AGENTS,
) -> Row:
    """Exact if that is affordable, and `samples` is 0, the agents are few, or `try_exact`."""
    few = exact_agents if describe(mechanism).built_in else EXACT_AGENTS // 2
    exact = False if samples and instance.n > few and not try_exact else None
    result = sbm.expected_welfare(
        mechanism, instance, samples=samples or 2000, seed=seed, exact=exact
    )
    return {
        "welfare": result.value,
        "stderr": result.stderr,
        "welfare_exact": result.exact,
        **spot_check(mechanism, instance.market, seed),
        **about(mechanism, instance),
    }


def counts(mechanism: Mechanism, market: sbm.Market) -> Floats:
    """Exact expected counts."""
    expected = exact_counts(mechanism, market)
    if expected is None:
        raise ValueError(f"the exact expectation is out of reach on {market}")
    return expected


def optimum(instance: sbm.Instance, seed: int = 0, effort: float = 0.1) -> Row:
    """The optimum's bracket, with its schedule checked unless that is too long to write out."""
    best = sbm.optimum(instance, effort=effort, seed=seed)
    row: Row = {"optimum": Bracket(best.lower, best.upper)}
    if instance.horizon * instance.n <= CHECKED_CELLS:
        row["optimum_feasible"] = Feasible(is_sound(best.schedule))
    return row


def ratio(top: float, bottom: float) -> float:
    return top / bottom if bottom > 0 else float("inf")


def over_welfare(lower: Any, upper: Any, welfare: Any, stderr: Any) -> tuple[Any, Any]:
    """The two ends of a bracketed amount over a welfare, allowing for its sampling error.

    With the optimum's bracket, this is the one definition of `distortion_lower` and
    `distortion_upper`. It takes numbers or columns. An end is infinite if nothing may be earned.
    """
    margin = STANDARD_ERRORS * stderr
    with np.errstate(divide="ignore", invalid="ignore"):
        ends = (lower, welfare + margin), (upper, welfare - margin)
        low, high = (np.where(earned <= 0, np.inf, np.divide(top, earned)) for top, earned in ends)
    return low[()], high[()]


def distortion_cells(best: Bracket, welfare: float, stderr: float = 0.0) -> Row:
    """A welfare and its standard error, the optimum, and the distortion that they give."""
    return {
        "welfare": welfare,
        "stderr": stderr,
        "optimum": Bracket(best.lower, best.upper, achieved=welfare),
        "distortion": Bracket(*over_welfare(best.lower, best.upper, welfare, stderr)),
    }


def distortion(
    mechanism: Mechanism, instance: sbm.Instance, seed: int = 0, samples: int = 0
) -> Row:
    """The cells of `welfare` and `optimum`, and the distortion's bracket."""
    row = welfare(mechanism, instance, seed, samples) | optimum(instance, seed)
    return row | distortion_cells(row["optimum"], row["welfare"], row["stderr"])


def stretched(mechanism: Mechanism, instance: sbm.Instance) -> sbm.Instance:
    """The instance at a horizon that makes each of the mechanism's blocks as long as its own."""
    return instance.with_horizon(instance.horizon * describe(mechanism).segments(instance.n))


def optima(
    instance: sbm.Instance,
    horizons: Callable[[Mechanism, sbm.Instance], Iterable[int]],
    seed: int,
    effort: float = 0.1,
) -> Rows:
    """The optimum at each of the `horizons` at which a built-in mechanism runs, shortest first."""
    for horizon in sorted({t for each in BUILT_IN.values() for t in horizons(each, instance)}):
        yield {"horizon": horizon} | optimum(instance.with_horizon(horizon), seed, effort)


def stretched_horizons(mechanism: Mechanism, instance: sbm.Instance) -> list[int]:
    """For `optima`, where each mechanism meets the `stretched` instance."""
    return [stretched(mechanism, instance).horizon]


def averaged(instance: sbm.Instance) -> sbm.Instance:
    """With rewards averaged among agents who report alike.

    An anonymous mechanism earns the same on it, and a sample has far less noise.
    """
    rewards = np.array(instance.rewards)
    for alike in kinds(instance.market):
        rewards[alike] = rewards[alike].mean(axis=0)
    return unchecked(sbm.Instance, rewards=frozen(rewards), market=instance.market)


def search(mechanism: Mechanism, goal: str, task: Task, **options: Any) -> Row:
    """The worst case that `sbm.search` finds with the task's agents, evaluations and seed."""
    given = {"agents": task.agents, "evaluations": task.evaluations, "seed": task.seed}
    found = sbm.search(mechanism, goal, **given | options)
    return {
        "value": found.value,
        "label": found.label,
        "n": found.instance.n,
        "evaluations": found.evaluations,
        "instance": found.instance,
        "goal": goal,
        **about(mechanism, found.instance),
    }


def random_market(
    n: int,
    s: int,
    longest_delay: int,
    seed: int | np.random.Generator,
    horizon: int = 1,
    family: Callable[..., sbm.Instance] = families.dirichlet,
    delays_by: str = "pair",
) -> sbm.Instance:
    """Random delays, and then rewards. By default these are uniform among all that sum to 1."""
    generator = np.random.default_rng(seed)
    delays = families.random_delays(n, s, longest_delay, delays_by, generator)
    return family(n, s, delays, horizon, seed=generator)


def small_instances(count: int, seeds: Seeds, agents: int = 4, horizon: int = 30) -> Iterator[Task]:
    """Tasks on random instances that are small enough to solve exactly."""
    for draw in range(count):
        generator = np.random.default_rng(seeds("small", draw))
        n, s, steps, longest = generator.integers(
            [1, 2, 1, 2], [agents + 1, 5, horizon + 1, 9]
        ).tolist()
        instance = random_market(
            n, s, longest, generator, steps, delays_by=("pair", "service")[draw % 2]
        )
        yield Task(n=n, s=s, horizon=steps, draw=draw, instance=instance)


def uses(schedules: dict[str, sbm.Schedule], steps: int = 24) -> Rows:
    """The first steps of each titled schedule, for Gantt charts. Step -1 lists the services."""
    for title, schedule in schedules.items():
        market, frame = schedule.market, schedule.to_frame()
        shared = {
            "panel": title,
            "steps": min(steps, market.horizon),
            "schedule_feasible": Feasible(is_sound(schedule)),
        }
        for service in market.services:
            yield shared | {"step": -1, "agent": "", "service": service, "free_at": -1}
        for row in frame[frame.step < steps].to_dict("records"):
            yield shared | row


def uses_with_lie(
    title: str,
    mechanism: Callable[..., sbm.Schedule],
    market: sbm.Market,
    lie: tuple[int, ...],
    order: list[int],
) -> Rows:
    """Two charts under one order: agent 0 is truthful, and then she reports `lie`."""
    return uses(
        {
            f"{title} truthful": mechanism(market, order=order),
            f"{title} reporting {' ≻ '.join(map(str, lie))}": mechanism(
                market.with_report(0, lie), order=order
            ),
        }
    )
