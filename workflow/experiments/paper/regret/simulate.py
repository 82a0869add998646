import math
from collections.abc import Iterator
from functools import partial
from typing import Annotated

import numpy as np
from pydantic import Field

import sbm
from sbm import families
from sbm.measures.local_search import climb
from sbm.online.learner import EXPLOITATIONS, Learner, paper_repeats, smallest_gap
from workflow.framework.options import Amount, Count, Counts, Distinct
from workflow.framework.sweeps import (
    Bracket,
    Effort,
    Feasible,
    Label,
    Row,
    Rows,
    Seeds,
    Task,
    single_task,
    sweep,
)
from workflow.measure import extra_services, learning, measuring

# A sweep varies one of the gap, the longest delay and the services, and leaves the rest at these.
GAP = 0.1
DELAY = 3
SERVICES = 3
FINE_GAP = 0.05  # for the sweep over services, since many rewards GAP apart cannot sum to 1
TOP_REWARD = 0.8  # of each agent in `rotated`
FORMS, SLOPE_HORIZON = ("rrsd", "stepwise"), 12_000  # a multiple of every delay below
ROTATED, PAIR, WIDE = "rotated rewards", "a quick second choice", "one fast agent, s ≫ n"
PAIR_DELAY, WIDE_AGENTS, WIDE_DELAY = 50, 8, 40
FEW_RUNS = 10


WIDEST_GAP = 2 / (SERVICES * (SERVICES - 1))  # any wider, and the least reward is negative


Sizes = Distinct[learning.AtLeastTwo]  # a size of 1 leaves nothing to rank


class Settings(learning.HorizonSettings):
    gaps: Distinct[Annotated[Amount, Field(le=WIDEST_GAP)]]
    delays: Counts
    services: Sizes
    agents: Sizes
    random_instances: Count
    random_size: learning.Size
    random_delay: Count
    counterexample_services: Sizes
    evaluations: Count


def rotated(s: int, horizon: int = 1) -> sbm.Instance:
    """Theorem 4's family with distinct rewards: for s = 3, the shifts of (0.8, 0.15, 0.05)."""
    rest = (1 - TOP_REWARD) * np.arange(2 * s - 3, 0, -2) / (s - 1) ** 2
    return families.rotated([TOP_REWARD, *rest], s, horizon)


def closed_form(s: int) -> float:
    return TOP_REWARD / math.sqrt(s) - 1 / s


def pair(horizon: int = 1) -> sbm.Instance:
    """Agent 1's favourite is the only service that agent 0 could use at every step."""
    delays = [[PAIR_DELAY, 1], [PAIR_DELAY, PAIR_DELAY]]
    return sbm.Instance([[0.55, 0.45], [0.1, 0.9]], delays, horizon)


def wide(n: int, horizon: int) -> sbm.Instance:
    """All care for little but service 0, which only agent 0 frees at once."""
    one_service = sbm.Instance([[1]] * n, [[1]] + [[WIDE_DELAY]] * (n - 1), horizon)
    return extra_services.learnable(one_service, extra_services.WIDE * n)


def learning_cells(instance: sbm.Instance, runs: int, seed: int) -> Row:
    learner, learned = Learner(instance), sbm.learning_regret(instance, runs=runs, seed=seed)
    steps = instance.horizon - learner.steps_left
    return {
        "horizon": instance.horizon,
        "repeats": learner.repeats,
        "exploration_steps": steps,
        "learning_regret": learned.value,
        "learning_stderr": learned.stderr,
        "learning_bound": learning.learning_bound(instance, steps),
        "longest_exploration": learning.longest_exploration(instance.delays, learner.repeats),
    }


def alpha_cells(instance: sbm.Instance, runs: int, seed: int, exploitation: str = "rrsd") -> Row:
    learner = Learner(instance, exploitation=exploitation)
    alpha = sbm.dynamic_regret(
        instance,
        runs=runs if learner.steps_left else 2,  # exploration alone is deterministic
        seed=seed,
        best=sbm.optimum(instance, effort=0.01, seed=seed),
        exploitation=exploitation,
    )
    row: Row = {
        "alpha_regret": Bracket(alpha.lower, alpha.upper),
        "alpha_stderr": alpha.stderr,
        "paper_bound": learning.paper_bound(instance, 1 / math.sqrt(instance.s)),
    }
    if instance.horizon * instance.n <= measuring.CHECKED_CELLS:
        row["schedule_feasible"] = Feasible(measuring.is_sound(learner.run(seed)))
    return row


def series(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    task = partial(Task, runs=Effort(settings.runs), horizons=Effort(learning.horizons(settings)))
    for gap in settings.gaps:
        yield task(sweep="gap", value=gap, instance=learning.graded(SERVICES, gap, DELAY))
    for delay in settings.delays:
        yield task(sweep="delay", value=delay, instance=learning.graded(SERVICES, GAP, delay))
    for s in settings.services:
        gap = learning.fitting_gap(s, FINE_GAP)
        yield task(sweep="services", value=s, instance=learning.graded(s, gap, DELAY))
    for draw in range(settings.random_instances):
        size, seed = settings.random_size, seeds("random", draw)
        instance = learning.wide_market(*size, settings.random_delay, seed)
        yield task(sweep="random", value=draw, instance=instance)
    for s in settings.counterexample_services:
        yield task(sweep="counterexample", value=s, instance=rotated(s))


@sweep(series)
def regret_scaling(task: Task) -> Rows:
    """Every horizon uses the same seeds, so that a curve's shape is not blurred by its noise."""
    for instance in learning.at_each_horizon(task):
        yield {
            **learning_cells(instance, task.runs, task.seed),
            **alpha_cells(instance, task.runs, task.seed),
            "n": instance.n,
            "s": instance.s,
            "gap": smallest_gap(instance),
        }


def exploitations(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    """Each closed form is α times the optimum's reward a step, less the exploitation's."""
    n, best = WIDE_AGENTS, 0.45 + 0.1 / PAIR_DELAY
    crowd = 1 / math.sqrt(extra_services.WIDE * n) - 1 / n - (n - 1) / (n * WIDE_DELAY)
    pairs = best / math.sqrt(2) - np.array([(best + 1 / PAIR_DELAY) / 2, 1.45 / PAIR_DELAY])
    shifts = closed_form(3), TOP_REWARD / math.sqrt(3) - TOP_REWARD
    for name, instance, slopes in (
        (WIDE, wide(n, SLOPE_HORIZON), (crowd, crowd)),
        (PAIR, pair(SLOPE_HORIZON), pairs.tolist()),
        (ROTATED, rotated(3, SLOPE_HORIZON), shifts),
    ):
        for form, slope in zip(FORMS, slopes, strict=True):
            yield Task(
                family=Label(name), exploitation=form, closed_form=Label(slope), instance=instance
            )


@sweep(exploitations)
def exploitation_slopes(task: Task) -> Rows:
    """The regret a step once the rankings are known, over all orders."""
    instance = task.instance
    row = measuring.distortion(EXPLOITATIONS[task.exploitation], instance, task.seed)
    lower, upper = (
        (best / math.sqrt(instance.s) - row["welfare"]) / instance.horizon
        for best in (row["optimum"].lower, row["optimum"].upper)
    )
    yield {"slope": Bracket(lower, upper)} | row


def printed_tasks(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    task = partial(Task, runs=Effort(FEW_RUNS), horizons=Effort(learning.horizons(settings)))
    yield task(family=Label(PAIR), instance=pair())
    yield task(family=Label(ROTATED), instance=rotated(3))


@sweep(printed_tasks)
def printed_regret(task: Task) -> Rows:
    """Full runs of Algorithm 3 as printed. Every order earns the same here, so few are needed."""
    for each in learning.at_each_horizon(task):
        yield {"horizon": each.horizon} | alpha_cells(each, task.runs, task.seed, "stepwise")


@sweep(lambda settings, seeds: Task.for_each(n=settings.agents))
def learning_by_agents(task: Task) -> Rows:
    """Without blocking, at the horizon that exploration just fills, and at ten times that."""
    instance = sbm.Instance(rotated(task.n).rewards, 1, 1)
    while instance.horizon < (
        steps := sbm.explore(instance.delays, paper_repeats(instance)).makespan
    ):
        instance = instance.with_horizon(steps)
    for horizon in (steps, 10 * steps):
        yield learning_cells(instance.with_horizon(horizon), FEW_RUNS, task.seed)


@single_task
def one_run(task: Task) -> Rows:
    instance = learning.graded(SERVICES, 0.2, 16).with_horizon(20_000)
    run = sbm.brrsd(instance, task.seed)
    rewards = np.pad(instance.rewards, ((0, 0), (0, 1)))  # index -1, no service, earns 0
    informed, learned = (
        rewards[range(instance.n), s.assignments].sum(axis=1)
        for s in (sbm.rrsd(instance.market, seed=task.seed), run)
    )
    cumulative = np.cumsum(informed - learned)
    waits = run.last_exploration + 1
    exploits = run.exploitation_start
    for step in sorted(
        {*range(0, instance.horizon, 200), *range(waits - 40, min(exploits + 30, instance.horizon))}
    ):
        yield {
            "step": step,
            "regret": cumulative[step],
            "wait_start": waits,
            "exploit_start": exploits,
        }


@sweep(lambda settings, seeds: [Task(evaluations=Effort(settings.evaluations))])
def misranking_search(task: Task) -> Rows:
    """Search rewards (in fiftieths) and horizons for the highest T × chance of a wrong ranking."""
    generator = np.random.default_rng(task.seed)

    def instance(point: tuple[int, ...]) -> sbm.Instance:
        a, b, decade = point
        return sbm.Instance([np.array([a, b, 50 - a - b]) / 50], 1, 10**decade)

    def neighbour(point: tuple[int, ...]) -> tuple[int, ...]:
        a, b, decade = (np.array(point) + generator.integers([-4, -4, -1], [5, 5, 2])).tolist()
        shares = {a, b, 50 - a - b}
        return (
            (a, b, decade) if len(shares) == 3 and min(shares) >= 0 and 2 <= decade <= 9 else point
        )

    def score(point: tuple[int, ...]) -> float:
        chance = learning.misranking_chance(instance(point), paper_repeats(instance(point)))
        return math.log10(max(chance, 1e-300)) + point[2]

    point, value = climb(lambda: (5, 15, 5), neighbour, score, task.evaluations, generator)
    yield {
        "rewards": " ".join(map(str, instance(point).rewards[0])),
        "horizon": 10 ** point[2],
        "chance_times_horizon": 10**value,
    }


@single_task
def thm6i_schedules(task: Task) -> Rows:
    instance = rotated(3, 18)
    return measuring.uses(
        {
            "BRRSD's exploitation, with the rankings learned correctly": sbm.rrsd(
                instance.market, order=range(3)
            ),
            "The optimum": sbm.optimum(instance).schedule,
        }
    )
