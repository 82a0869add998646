"""Open-shop scheduling, and the shortest exploration, which is a close relative.

In the open shop a task keeps both its row and its column busy for its whole duration. In
exploration the service (column) is busy for the delay, but the agent (row) for one step only.
"""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any

import numpy as np

from sbm.model import limits, validation
from sbm.model.arrays import Ints
from sbm.online.exploration import exploration_lower_bound, explore

Durations = Sequence[Sequence[int]] | Ints

MAX_TASKS = 10_000
WORK = 20.0  # in CP-SAT's deterministic units, which count operations


@dataclass(frozen=True)
class Makespan:
    """The shortest makespan lies in [lower, upper], and some schedule achieves `upper`."""

    lower: int
    upper: int

    @property
    def exact(self) -> bool:
        """Whether the two ends meet."""
        return self.lower == self.upper


def _durations(given: Durations) -> Ints:
    rows = [
        [
            validation.whole(cell, f"the duration in row {i}, column {j}", 0, 10**9)
            for j, cell in enumerate(row)
        ]
        for i, row in enumerate(given)
    ]
    if len({len(row) for row in rows}) != 1 or not rows[0]:
        raise ValueError("durations must be a table with rows of one length")
    return np.array(rows)


def greedy_open_shop(durations: Durations) -> tuple[int, Ints]:
    """The makespan and start times when every task starts as soon as both its sides are idle.

    Parameters: `durations` has a row for each job and a column for each machine; 0 is no task.
    Raises: ValueError unless it is a table of whole numbers.
    """
    table = _durations(durations)
    starts, waiting = np.zeros_like(table), np.argwhere(table).tolist()
    row_free, column_free = [0] * table.shape[0], [0] * table.shape[1]
    while waiting:
        i, j = task = min(waiting, key=lambda task: max(row_free[task[0]], column_free[task[1]]))
        waiting.remove(task)
        starts[i, j] = max(row_free[i], column_free[j])
        row_free[i] = column_free[j] = int(starts[i, j] + table[i, j])
    return max(row_free), starts


def _solve(solver: Any, model: Any) -> Any:
    """The solver's status. It runs in another thread, so that this one can hear Ctrl-C."""
    solver.parameters.catch_sigint_signal = False  # or CP-SAT replaces Python's handler for good
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solver.solve, model)
        try:
            return solving.result()
        finally:
            while wait([solving], 0.01).not_done:  # a search that has not begun cannot be stopped
                solver.stop_search()


def _shortest(
    row_time: Ints, column_time: Ints, repeats: int, known: Makespan, work: float
) -> Makespan:
    work = validation.amount(work, "the work")
    if known.exact:
        return known
    limits.check_size("the number of tasks", column_time.size * repeats, MAX_TASKS)
    from ortools.sat.python import cp_model  # slow to import, and needed only here

    model = cp_model.CpModel()
    makespan = model.new_int_var(known.lower, known.upper, "")
    rows: list[list[Any]] = [[] for _ in column_time]
    columns: list[list[Any]] = [[] for _ in column_time.T]
    for i, j in np.argwhere(column_time).tolist():
        duration, previous_end = int(column_time[i, j]), None
        for _ in range(repeats):
            start = model.new_int_var(0, known.upper - duration, "")
            rows[i].append(model.new_fixed_size_interval_var(start, int(row_time[i, j]), ""))
            columns[j].append(model.new_fixed_size_interval_var(start, duration, ""))
            if previous_end is not None:
                model.add(start >= previous_end)  # repeats are interchangeable
            previous_end = start + duration
            model.add(makespan >= previous_end)
    for intervals in rows + columns:
        model.add_no_overlap(intervals)
    model.minimize(makespan)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_deterministic_time = work
    status = _solve(solver, model)
    if status == cp_model.UNKNOWN:
        return known
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise RuntimeError(f"no schedule exists within {known}, so one of its ends is wrong")
    return Makespan(round(solver.best_objective_bound), round(solver.objective_value))


def shortest_open_shop(durations: Durations, *, work: float = WORK) -> Makespan:
    """The shortest makespan, or a bracket around it if the solver's `work` runs out.

    Parameters and errors are those of `greedy_open_shop`, and TooLargeError past 10,000 tasks.
    """
    table = _durations(durations)
    load = int(max(table.sum(axis=0).max(), table.sum(axis=1).max()))
    return _shortest(table, table, 1, Makespan(load, greedy_open_shop(table)[0]), work)


def shortest_exploration(delays: validation.Table, repeats: int, *, work: float = WORK) -> Makespan:
    """The shortest way to use every pair `repeats` times, until every service is free again.

    Parameters: those of `explore`, and the solver's `work`.
    Returns: a Makespan, which is a bracket if the work runs out.
    Raises: the errors of `explore`, and TooLargeError past 10,000 uses.
    """
    table, repeats = validation.delay_table(delays)[0], validation.whole(repeats, "repeats")
    known = Makespan(exploration_lower_bound(table, repeats), explore(table, repeats).makespan)
    return _shortest(np.ones_like(table), table, repeats, known, work)
