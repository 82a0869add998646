import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, product

import sbm
from workflow.framework.options import BaseSettings, Count, Counts
from workflow.framework.sweeps import (
    Bracket,
    Effort,
    Feasible,
    Label,
    Rows,
    Seeds,
    Task,
    sweep,
)
from workflow.measure import measuring

LONGEST_DELAY, HORIZON, PINWHEEL_HORIZON = 5, 12, 120


class Settings(BaseSettings):
    services: Counts
    instances: Count
    nodes: Count


def instances(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    for s, draw in product(settings.services, range(settings.instances)):
        instance = measuring.random_market(3, s, LONGEST_DELAY, seeds(s, draw), HORIZON)
        yield Task(s=s, draw=draw, node_limit=Effort(settings.nodes), instance=instance)


@sweep(instances)
def solver_effort(task: Task) -> Rows:
    from sbm.solvers import exact  # slow to import

    best = exact.dynamic_program(task.instance)
    schedule, bound, _ = exact.integer_program(task.instance, node_limit=task.node_limit)
    yield {
        "cells": exact.program_cells(task.instance),
        "optimum": best.welfare(task.instance),
        "ilp": Bracket(schedule.welfare(task.instance), bound),
        "optimum_feasible": Feasible(measuring.is_sound(best) and measuring.is_sound(schedule)),
    }


def dense_pinwheels(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    for tasks in (2, 3, 4):
        for periods in combinations_with_replacement(range(2, 13), tasks):
            if sum(Fraction(1, period) for period in periods) == 1:
                yield Task(name=Label(" ".join(map(str, periods))), periods=periods)


@sweep(dense_pinwheels)
def pinwheels(task: Task) -> Rows:
    """A dense pinwheel has a schedule just when residue classes of its periods tile ℤ."""
    s = len(task.periods)
    tiles = any(
        all(
            (start[a] - start[b]) % math.gcd(task.periods[a], task.periods[b])
            for a, b in combinations(range(s), 2)
        )
        for start in product(*map(range, task.periods))
    )
    best = sbm.optimum(sbm.Instance([[1 / s] * s], task.periods, PINWHEEL_HORIZON))
    yield {
        "schedulable": tiles,
        "exact": best.exact,
        "idle_steps": PINWHEEL_HORIZON - best.schedule.counts.sum(),
    }
