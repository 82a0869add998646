"""The best schedule in hindsight: exact where that is affordable, otherwise a true bracket."""

import math
from dataclasses import dataclass, field

from sbm.model import Instance, require, validation
from sbm.model.schedule import Schedule
from sbm.model.validation import Seed

# Limits count work, never seconds, so a result does not depend on the machine's speed.
PROGRAM_CELLS = 100_000_000
TRIVIAL_PROGRAM_CELLS = 200_000
ILP_VARIABLES, ILP_NODES = 400, 500
ANNEALING_MOVES = 20_000_000
TIGHTENING_NODES = 400_000
ROUNDING = 1e-12  # relative: a schedule further than this above a bound is a bug


@dataclass(frozen=True)
class Optimum:
    """The optimal welfare lies in [lower, upper]. `schedule` earns `lower`.

    If it is `exact`, no schedule earns more, but for the last bits of a floating-point number.
    """

    lower: float
    upper: float
    exact: bool
    schedule: Schedule = field(repr=False)


def _optimal(instance: Instance, schedule: Schedule) -> Optimum:
    welfare = schedule.welfare(instance)
    return Optimum(welfare, welfare, True, schedule)


def between(instance: Instance, schedule: Schedule, upper: float, gap: float = math.inf) -> Optimum:
    """Only a `gap` closes a bracket: two numbers that look equal may differ by a whole use."""
    lower = schedule.welfare(instance)
    if not upper >= lower * (1 - ROUNDING):
        raise RuntimeError(f"inverted bracket: a schedule earns {lower}, above the bound {upper}")
    if gap <= math.ulp(lower):
        return _optimal(instance, schedule)
    return Optimum(lower, max(upper, math.nextafter(lower, math.inf)), False, schedule)


def optimum(instance: Instance, *, effort: float = 1.0, seed: Seed = 0) -> Optimum:
    """Bracket the optimal welfare. `effort` scales the work spent on closing the bracket.

    Parameters: `seed` drives the annealing that looks for a good schedule.
    Returns: an Optimum, which says whether it is exact.
    Raises: ValueError if `effort` is negative.
    """
    # SciPy's solvers are slow to import, and most uses of the library never need them.
    from sbm.solvers import exact, heuristics, relaxation, tightening

    require(instance, Instance)
    effort = validation.amount(effort, "the effort")
    cells = exact.program_cells(instance)
    if cells <= TRIVIAL_PROGRAM_CELLS:
        return _optimal(instance, exact.dynamic_program(instance))

    def best_of(*schedules: Schedule) -> Schedule:
        return max(schedules, key=lambda schedule: schedule.welfare(instance))

    if instance.horizon == 1 or instance.delays.max() == 1:
        return _optimal(instance, heuristics.one_service_each(instance))
    start = best_of(*heuristics.quick_schedules(instance))
    gap = relaxation.service_gap(instance, start.counts)
    if (result := between(instance, start, relaxation.service_bound(instance), gap)).exact:
        return result
    relaxed = relaxation.relax(instance)
    if (result := between(instance, start, relaxed.bound, relaxed.gap(start.counts))).exact:
        return result
    if cells <= PROGRAM_CELLS * min(effort, 4):
        return _optimal(instance, exact.dynamic_program(instance))

    stream = int(validation.generator(seed).integers(2**62))
    schedule = heuristics.annealed(instance, relaxed, start, int(ANNEALING_MOVES * effort), stream)
    if (result := between(instance, schedule, relaxed.bound, relaxed.gap(schedule.counts))).exact:
        return result
    if instance.rewards.size * instance.horizon <= ILP_VARIABLES * effort:
        solved, bound, _ = exact.integer_program(instance, node_limit=ILP_NODES)
        if bound < result.lower * (1 - ROUNDING):
            return result  # our own schedule refutes the solver
        if bound == solved.welfare(instance):
            return _optimal(instance, best_of(schedule, solved))
        return between(instance, best_of(schedule, solved), min(bound, result.upper))
    nodes = int(TIGHTENING_NODES * min(effort, 16))
    return between(instance, schedule, tightening.tighten(instance, relaxed, result.lower, nodes))
