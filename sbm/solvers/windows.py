"""The optimum when every delay is D, so that any D steps use each service at most once.

The best D steps are then an assignment. Repeating them is optimal if D divides the horizon.
"""

import math

import numpy as np
from scipy.optimize import linear_sum_assignment

from sbm.mechanisms import batches, serial
from sbm.model import Instance
from sbm.model.arrays import NO_SERVICE
from sbm.model.schedule import Schedule
from sbm.solvers import bracket, heuristics
from sbm.solvers.relaxation import ROUND_UP

# With fewer services the general method is often exact. A cell is an agent, a step and a service.
FEWEST_SERVICES, MOST_CELLS = 30, 10**6


def suit(instance: Instance) -> bool:
    """Whether this method should stand in for the general one."""
    return bool(
        instance.delays.min() == instance.delays.max()
        and instance.s >= FEWEST_SERVICES
        and instance.delays.sum(dtype=float) <= MOST_CELLS
    )


def _repeated(instance: Instance) -> Schedule:
    """The best schedule that repeats every D steps."""
    uses = serial.pick_uses(instance.market)
    worth = np.kron(instance.rewards, uses[:, np.newaxis])  # a row for each agent and step
    rows, services = linear_sum_assignment(worth, maximize=True)
    window = batches.blank(instance.market, int(instance.delays.max()))
    window[np.divmod(rows, len(uses))] = np.where(worth[rows, services], services, NO_SERVICE)
    return heuristics.tiled(window, instance.market)


def optimum(instance: Instance, **unused: float) -> bracket.Optimum:
    """As `sbm.optimum`, with no use for an effort or a seed.

    The bound lets the steps that are left over after whole windows choose their services afresh.
    """
    schedule, rest = _repeated(instance), instance.horizon % int(instance.delays.max())
    most_uses = sum(
        _repeated(instance.with_horizon(steps)).counts
        for steps in (instance.horizon - rest, rest)
        if steps
    )
    gap = math.fsum(((most_uses - schedule.counts) * instance.rewards).flat)
    return bracket.between(instance, schedule, (schedule.welfare(instance) + gap) * ROUND_UP, gap)
