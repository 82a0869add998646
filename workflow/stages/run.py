"""Stage 2: run one shard of an experiment's tasks, or run a user's mechanism on such a shard."""

import os
import sys
import warnings

import sbm
from sbm.calling import BUILT_IN, MechanismError
from sbm.files.stored import from_document
from sbm.plugins import find_mechanism
from workflow import experiments, storage
from workflow.experiment import Job, Row, Sweep


def single_threaded_solver() -> None:
    """HiGHS ignores the environment: its first call makes a pool of half the machine's cores."""
    if (os.cpu_count() or 1) > 2:
        from scipy.optimize import linprog

        with warnings.catch_warnings(action="ignore"):
            linprog([1], options={"threads": 1})


def _rows(sweep: Sweep, task: Row, mechanism: str, found: object) -> list[Row]:
    job = Job(**task, mechanism=found)
    if "instance" in task:
        job.instance = from_document(task["instance"])
    fields = {k: v for k, v in task.items() if k != "seed" and not isinstance(v, dict | list)}
    named = {"mechanism": mechanism} if mechanism else {}
    return [named | fields | row for row in sweep.measure(job)]


def run(
    name: str, tasks: dict[str, list[Row]], shard: int, shards: int, users: str = ""
) -> dict[str, list[Row]]:
    """Rows by sweep. `_task` records each row's place, so that shards merge in one order."""
    mechanisms = {each: find_mechanism(each) for each in ([users] if users else BUILT_IN)}
    results: dict[str, list[Row]] = {}
    for offset, sweep in enumerate(experiments.load(name).sweeps):
        if users and not sweep.per_mechanism:
            continue
        rows = results[sweep.name] = []
        for number, task in enumerate(tasks[sweep.name]):
            for k, each in enumerate(mechanisms if sweep.per_mechanism else [""]):
                if (offset + number + k) % shards == shard:
                    place = {"_task": [number, len(BUILT_IN) if users else k]}
                    rows += [place | row for row in _rows(sweep, task, each, mechanisms.get(each))]
    return results


if __name__ == "__main__":
    name, tasks, shard, shards, output, *users = sys.argv[1:]
    single_threaded_solver()
    try:
        results = run(name, storage.read_json(tasks), int(shard), int(shards), *users)
    except (sbm.InfeasibleError, MechanismError) as error:
        sys.exit(f"error: {error}")
    storage.write_json(output, results)
