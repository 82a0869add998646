"""Stage 2: run one shard of an experiment's tasks, or run a user's mechanism on such a shard."""

import argparse
import os
import warnings
from collections.abc import Sequence
from functools import cache

import sbm
from sbm.mechanisms.plugins import find_mechanism
from sbm.mechanisms.registry import BUILT_IN
from sbm.mechanisms.running import MechanismError
from workflow.experiments import Experiment
from workflow.framework import storage
from workflow.framework.errors import exiting_on
from workflow.framework.sweeps import Row, Rows, Sweep
from workflow.measure.measuring import same_as

_found = cache(find_mechanism)


def single_threaded_solver() -> None:
    """HiGHS ignores the environment: its first call makes a pool of half the machine's cores."""
    if (os.cpu_count() or 1) > 2:
        from scipy.optimize import linprog

        with warnings.catch_warnings(action="ignore"):
            linprog([1], options={"threads": 1})


def _rows(sweep: Sweep, stored: Row, rivals: dict[str, str]) -> Rows:
    """One task's rows. `rivals` maps a name for the evidence to a mechanism or a planner."""
    task = sweep.task_type.load(stored)
    fields = {k: v for k, v in stored.items() if k != "seed" and not isinstance(v, dict | list)}
    if not (sweep.per_mechanism or sweep.per_planner):
        yield from (fields | row for row in sweep.measure(task))
        return
    column = "planner" if sweep.per_planner else "mechanism"
    measured = cache(lambda path: list(sweep.measure(task, _found(path))))
    instance = getattr(task, "instance", None)
    for name, path in rivals.items():
        named = {column: name}  # the first column, with the config's name whatever a row says
        yield from (named | fields | row | named for row in measured(same_as(path, instance)))


def run(
    experiment: Experiment,
    tasks: dict[str, list[Row]],
    shard: int,
    shards: int,
    user: str = "",
    name: str = "",
    compare: Sequence[str] = (),
) -> dict[str, list[Row]]:
    """Each sweep's rows, as the fields of `Measured`.

    With `user`, a `file.py:function`, they are that function's alone, and come after all of ours.
    Without `compare`, each sweep compares its usual mechanisms.
    """
    results: dict[str, list[Row]] = {}
    for offset, sweep in enumerate(experiment.sweeps):
        usual = sweep.per_mechanism if isinstance(sweep.per_mechanism, tuple) else BUILT_IN
        rivals = {name or user: user} if user else {each: each for each in compare or usual}
        if (sweep.per_mechanism or sweep.per_planner) if user else not sweep.per_planner:
            results[sweep.name] = [
                {"place": (1 if user else 0, number), "cells": cells}
                for number, task in enumerate(tasks[sweep.name])
                if (offset + number) % shards == shard
                for cells in _rows(sweep, task, rivals)
            ]
    return results


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    for argument in ("experiment", "tasks", "shard", "shards", "output", "--user", "--name"):
        parser.add_argument(argument)
    parser.add_argument("--compare", nargs="*")
    given = parser.parse_args()
    single_threaded_solver()
    with exiting_on(sbm.InfeasibleError, MechanismError):
        results = run(
            Experiment(given.experiment),
            storage.read_json(given.tasks),
            int(given.shard),
            int(given.shards),
            given.user,
            given.name,
            given.compare,
        )
    storage.write_json(given.output, results)
