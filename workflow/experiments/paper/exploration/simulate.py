from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np

import sbm
from sbm import families
from sbm.measures.local_search import climb
from sbm.model.arrays import Ints
from workflow.framework.options import BaseSettings, Count, Counts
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

TIGHT_REPEATS, SOLVER_WORK = 100, 0.5
SMALL = "small, against the optimum"
LARGE = "large, against the load bound"
TIGHT, WIDE = "n = s, delay 1", "s ≫ n, delay 1"
FEW_REPEATS, SLOW_DELAYS = (1, 2, 3, 5, 10, 18, 32), (2, 4, 8, 16, 32, 64)
FEW_SERVICES = (1, 9, 17)  # odd, so that greedy leaves the last service for both agents' last turn


class Settings(BaseSettings):
    small: Count
    large: Count
    tight_sizes: Counts
    evaluations: Count


def fewest_steps(delays: Ints, repeats: int) -> int:
    """A lower bound on a matching sequence, which may end before its last block does."""
    busiest = (repeats * delays.sum(axis=0) - delays.max(axis=0) + 1).max()
    return max(repeats * delays.shape[1], int(busiest))


def lengths(delays: Ints, repeats: int) -> Row:
    (n, s), longest, run = delays.shape, int(delays.max()), sbm.explore(delays, repeats)
    bound = sbm.exploration_lower_bound(delays, repeats)
    return {
        "n": n,
        "s": s,
        "makespan": run.makespan,
        "shortest": Bracket(bound, run.makespan),
        "printed_bound": longest * s * repeats + longest,
        "repaired_bound": learning.longest_exploration(delays, repeats),
        "steps": run.last_use + 1,
        "fewest_steps": Bracket(fewest_steps(delays, repeats), run.last_use + 1),
        "schedule_feasible": Feasible(measuring.is_sound(run) and (run.counts == repeats).all()),
    }


def explorations(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    for family, count, least, most in (
        (SMALL, settings.small, (2, 2, 1, 1), (4, 4, 6, 3)),
        (LARGE, settings.large, (5, 5, 1, 5), (20, 40, 8, 50)),
    ):
        for draw in range(count):
            generator = np.random.default_rng(seeds(least, most, draw))
            n, s, longest, repeats = generator.integers(least, most, endpoint=True).tolist()
            delays = families.random_delays(n, s, longest, seed=generator).tolist()
            yield Task(family=Label(family), repeats=repeats, delays=delays)
    for n in settings.tight_sizes:
        yield Task(family=Label(TIGHT), repeats=TIGHT_REPEATS, delays=[[1] * n] * n)
    for s in settings.tight_sizes:
        if (n := s // extra_services.WIDE) > 1:
            yield Task(family=Label(WIDE), repeats=TIGHT_REPEATS, delays=[[1] * s] * n)


@sweep(explorations)
def greedy_exploration(task: Task) -> Rows:
    row = lengths(np.array(task.delays), task.repeats)
    if task.family == SMALL:
        best = sbm.shortest_exploration(task.delays, task.repeats, work=SOLVER_WORK)
        row["shortest"] = Bracket(best.lower, best.upper)
    elif task.family == TIGHT:
        n = row["n"]
        latin_square = (np.arange(n * task.repeats)[:, np.newaxis] + np.arange(n)) % n
        row["shortest"] = Bracket(row["shortest"].lower, len(latin_square))
        row["optimum_feasible"] = Feasible(sbm.is_feasible(latin_square, 1))
    yield row


def searches(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    for bound, (n, s) in product(("shortest_lower", "repaired_bound"), ((3, 6), (5, 10), (8, 8))):
        yield Task(against=bound, n=n, s=s, repeats=4, evaluations=Effort(settings.evaluations))


@sweep(searches)
def exploration_search(task: Task) -> Rows:
    generator = np.random.default_rng(task.seed)

    def neighbour(delays: Ints) -> Ints:
        changed = delays.copy()
        changed[generator.integers(task.n), generator.integers(task.s)] = generator.integers(
            1, 1 + generator.integers(1, 9)
        )
        return changed

    bounds = {
        "shortest_lower": sbm.exploration_lower_bound,
        "repaired_bound": learning.longest_exploration,
    }

    def score(delays: Ints) -> float:
        bound = bounds[task.against](delays, task.repeats)
        return sbm.explore(delays, task.repeats).makespan / bound

    start = partial(families.random_delays, task.n, task.s, 3, seed=generator)
    yield lengths(climb(start, neighbour, score, task.evaluations, generator)[0], task.repeats)


@single_task
def last_use_reading(task: Task) -> Rows:
    """Counted to the last use instead, greedy can be far off: the slow agent should go last."""
    greedy, swapped = (
        sbm.explore(delays, 1).last_use + 1 for delays in ([[100], [1]], [[1], [100]])
    )
    yield {"greedy": greedy, "other_order": swapped}


def slow_last(s: int, delay: int) -> Ints:
    """Two agents. The first, whom greedy serves first, is slow on the last service."""
    delays = np.ones((2, s), dtype=np.int64)
    delays[0, -1] = delay
    return delays


def backwards(delays: Ints, repeats: int) -> Ints:
    """The greedy sequence when the pairs are listed in reverse, up to its last use."""
    run = sbm.explore(delays[::-1, ::-1], repeats)
    steps = run.assignments[: run.last_use + 1, ::-1]
    return np.where(steps < 0, -1, delays.shape[1] - 1 - steps)


def few_repeats_tasks(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    return Task.for_each(s=FEW_SERVICES, repeats=FEW_REPEATS)


@sweep(few_repeats_tasks)
def few_repeats(task: Task) -> Rows:
    for delay in SLOW_DELAYS:
        delays = slow_last(task.s, delay)
        row, other = lengths(delays, task.repeats), backwards(delays, task.repeats)
        yield (
            {"delay": delay}
            | row
            | {
                "fewest_steps": Bracket(row["fewest_steps"].lower, min(len(other), row["steps"])),
                "other_feasible": Feasible(sbm.is_feasible(other, delays)),
            }
        )


def open_shops(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    for draw in range(settings.large):
        size = 2 + draw % 3
        durations = families.random_delays(size, size, 20, seed=seeds("shop", draw))
        yield Task(size=size, draw=draw, durations=durations.tolist())


@sweep(open_shops)
def classic_open_shop(task: Task) -> Rows:
    best, greedy = sbm.shortest_open_shop(task.durations), sbm.greedy_open_shop(task.durations)[0]
    yield {"makespan": greedy, "shortest": Bracket(best.lower, best.upper)}


@single_task
def exploration_schedules(task: Task) -> Rows:
    run = sbm.explore(np.ones((5, 5), dtype=int), 3)
    yield from measuring.uses(
        {f"Greedy exploration, n = s = 5, delay 1, 3 repeats: {run.makespan} steps": run}, 30
    )
