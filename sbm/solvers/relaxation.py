"""Upper bounds on the optimum, from how often each pair could be used.

Weak duality holds for any prices, so no bound rests on a solver's tolerances, or on its success.
A gap is a bound less a schedule's welfare. It is summed from terms that are never negative, since
at long horizons a plain difference would lose a whole use to rounding.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from sbm.model import Instance
from sbm.model.arrays import EPSILON, Floats, Ints
from sbm.model.market import cut_delays

# Relative: rewards this close are equal but for rounding, and a bound is raised to allow for it.
SAME_REWARD = 4 * EPSILON
ROUND_UP = 1 + 4 * SAME_REWARD
WELL_SOLVED = 1 + 1e-6


class Relaxation(NamedTuple):
    """The linear program's bound on the optimum, with its solution and its prices."""

    bound: float
    uses: Floats  # n×s, fractional
    rents: Floats  # n×s: what the agent's step and the service's blocked steps are worth elsewhere
    prices: Floats  # the rent of one blocked step of each service
    gap: Callable[[Ints], float]  # of a schedule with these counts


def _excess(rewards: Floats, costs: Floats) -> Floats:
    return np.where(np.abs(rewards - costs) <= SAME_REWARD * rewards, 0.0, rewards - costs)


def _most_uses(instance: Instance) -> Ints:
    return -(-instance.horizon // instance.delays.min(axis=0))


def service_bound(instance: Instance) -> float:
    """A bound that needs no solver: each service is used as often as can be, at its best reward."""
    return math.fsum(_most_uses(instance) * instance.rewards.max(axis=0)) * ROUND_UP


def service_gap(instance: Instance, counts: Ints) -> float:
    """`service_bound`, less the welfare of these counts."""
    best = instance.rewards.max(axis=0)
    unused = best * (_most_uses(instance) - counts.sum(axis=0))
    return float(unused.sum() + (_excess(best, instance.rewards) * counts).sum())


class _Program:
    """Maximise gains·x, with matrix·x ≤ capacity and 0 ≤ x ≤ ceilings.

    x holds each valued pair's uses other than its service's last, and then those last uses. Each
    agent has T steps. Each service has one last use, and its other blocks end by T − 1.
    """

    def __init__(self, instance: Instance) -> None:
        n, s, horizon = instance.n, instance.s, instance.horizon
        self.agents, self.services = agents, services = np.nonzero(instance.rewards)
        self.delays = np.minimum(instance.delays[agents, services], horizon)
        most_uses = (horizon - 1) // self.delays
        most_per_service = np.zeros(s)
        np.maximum.at(most_per_service, services, most_uses)
        ones, columns = np.ones(len(agents)), np.arange(len(agents))
        lasts = columns + len(columns)
        rows = np.r_[agents, agents, n + services, n + s + services, n + 2 * s + services]
        self.matrix = sparse.csr_array(
            (
                np.r_[ones, ones, self.delays, ones, ones],
                (rows, np.r_[columns, lasts, columns, columns, lasts]),
            ),
            shape=(n + 3 * s, 2 * len(columns)),
        )
        self.capacity = np.r_[
            np.full(n, horizon), np.full(s, horizon - 1), most_per_service, np.ones(s)
        ]
        self.gains = np.tile(instance.rewards[agents, services], 2)
        self.ceilings = np.r_[most_uses, ones]

    def surplus(self, prices: Floats) -> Floats:
        """Each variable's gain, less its cost at these prices."""
        return _excess(self.gains, self.matrix.T @ prices)

    def bound(self, prices: Floats) -> float:
        """The upper bound that these prices give."""
        kept = np.maximum(self.surplus(prices), 0) * self.ceilings
        return math.fsum([*prices * self.capacity, *kept[kept > 0]]) * ROUND_UP

    def gap(self, prices: Floats, counts: Ints) -> float:
        """That bound, less the welfare of these counts."""
        uses = counts[self.agents, self.services]
        # Calling a service's longest block its last keeps every constraint.
        used = np.flatnonzero(uses)
        used = used[np.argsort(-self.delays[used], kind="stable")]
        last = np.zeros(len(uses))
        last[used[np.unique(self.services[used], return_index=True)[1]]] = 1
        x, surplus = np.r_[uses - last, last], self.surplus(prices)
        forgone = np.where(surplus > 0, surplus * (self.ceilings - x), -surplus * x)
        return float((prices * (self.capacity - self.matrix @ x)).sum() + forgone.sum())


def _solved(program: _Program, *, scaled: bool) -> Iterator[tuple[Floats, Floats]]:
    """Uses and prices, unless the solver fails. Scaling helps it where delays differ vastly."""
    per_row = np.maximum(program.capacity, 1) if scaled else np.ones(len(program.capacity))
    per_column = np.maximum(program.ceilings, 1) if scaled else np.ones(len(program.gains))
    unit = float((program.gains * per_column).max()) if scaled else 1.0
    matrix = sparse.diags_array(1 / per_row) @ program.matrix @ sparse.diags_array(per_column)
    try:
        result = linprog(
            -program.gains * per_column / unit,
            A_ub=matrix,
            b_ub=program.capacity / per_row,
            bounds=np.column_stack([np.zeros(len(per_column)), program.ceilings / per_column]),
            method="highs-ds",
        )
    except (RuntimeError, ValueError):
        return
    if result.success and result.x.max() > 0 and np.isfinite(result.ineqlin.marginals).all():
        prices = np.maximum(-result.ineqlin.marginals, 0) * unit / per_row
        yield np.maximum(result.x, 0) * per_column, prices


def _unsolved(instance: Instance, program: _Program) -> tuple[Floats, Floats]:
    """Each use of a service costs its best reward, and goes to those who earn that."""
    best = instance.rewards.max(axis=0)
    prices = np.r_[np.zeros(instance.n + instance.s), best, best]
    return program.ceilings * (program.surplus(prices) >= 0), prices


def relax(instance: Instance) -> Relaxation:
    """The linear program's bound. A service's last use is counted apart: it may overrun T."""
    n, s, program = instance.n, instance.s, _Program(instance)
    found = list(_solved(program, scaled=False))
    if not any(program.bound(p) <= WELL_SOLVED * (program.gains * x).sum() for x, p in found):
        found += [*_solved(program, scaled=True), _unsolved(instance, program)]
    x, prices = min(found, key=lambda solution: program.bound(solution[1]))
    uses, delays = np.zeros((n, s)), cut_delays(instance)
    uses[program.agents, program.services] = x.reshape(2, -1).sum(axis=0)
    per_step, per_use = prices[n : n + s], prices[n + s : n + 2 * s]
    rents = prices[:n, np.newaxis] + delays * per_step + per_use
    step_prices = per_step + per_use / delays.min(axis=0)
    return Relaxation(program.bound(prices), uses, rents, step_prices, partial(program.gap, prices))
