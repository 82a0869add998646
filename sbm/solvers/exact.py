"""Exact solvers: a dynamic program for few services, an integer program for few steps."""

import math

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, OptimizeResult, milp

from sbm.model import Instance
from sbm.model.arrays import NO_SERVICE, Ints
from sbm.model.market import cut_delays
from sbm.model.schedule import Schedule
from sbm.solvers.kernels import optimising

# HiGHS stops within an absolute gap of 1e-6. Scaled by this, that is the last bits of a reward.
OBJECTIVE_SCALE = 1e9
# A search that was cut short gives a bound from its LPs, which hold only within their tolerances.
UNFINISHED_MARGIN = 1 + 1e-6


def _radices(instance: Instance) -> Ints:
    return np.where(instance.rewards > 0, cut_delays(instance), 0).max(axis=0) + 1


def program_cells(instance: Instance) -> float:
    """The size of the dynamic program's table, which is one byte a cell."""
    states = math.prod(_radices(instance).tolist()) if instance.s <= 64 else math.inf
    return instance.horizon * instance.n * states


def dynamic_program(instance: Instance) -> Schedule:
    """An optimal schedule, at the cost that `program_cells` gives."""
    rows = optimising.best_schedule(
        instance.rewards, cut_delays(instance), instance.horizon, _radices(instance)
    )
    return Schedule(rows.T, instance.market)


def integer_program(instance: Instance, **limit: float) -> tuple[Schedule, float, OptimizeResult]:
    """The time-indexed ILP under a HiGHS `limit`: a schedule, a bound, and the raw result.

    If the solver fails, the schedule is empty and the bound is infinite.
    """
    n, s, horizon = instance.n, instance.s, instance.horizon
    steps, agents, services = np.nonzero(np.broadcast_to(instance.rewards, (horizon, n, s)))
    columns = np.arange(len(steps))
    spans = np.minimum(instance.delays[agents, services], horizon - steps)
    covering = np.repeat(columns, spans)
    offsets = np.arange(len(covering)) - np.repeat(np.cumsum(spans) - spans, spans)
    service_rows = n * horizon + (services * horizon + steps)[covering] + offsets
    cells = np.r_[agents * horizon + steps, service_rows], np.r_[columns, covering]
    constraint = LinearConstraint(sparse.coo_array((np.ones(len(cells[0])), cells)), ub=1)
    try:
        result = milp(
            -OBJECTIVE_SCALE * instance.rewards[agents, services],
            constraints=constraint,
            integrality=1,
            bounds=Bounds(0, 1),
            options={"mip_rel_gap": 0, **limit},
        )
    except (RuntimeError, ValueError) as error:
        result = OptimizeResult(x=None, success=False, message=str(error))
    assignments = np.full((horizon, n), NO_SERVICE)
    if result.x is None or (constraint.A @ (result.x > 0.5).astype(float)).max() > 1:
        return Schedule(assignments, instance.market), math.inf, result
    chosen = result.x > 0.5
    assignments[steps[chosen], agents[chosen]] = services[chosen]
    schedule = Schedule(assignments, instance.market)
    if result.success:
        return schedule, schedule.welfare(instance), result
    bound = -(result.mip_dual_bound or math.nan) / OBJECTIVE_SCALE * UNFINISHED_MARGIN
    return schedule, bound if bound > 0 else math.inf, result
