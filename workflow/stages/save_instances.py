"""Save each task's instance as a file that `sbm.load` opens, with an index of the tasks."""

import sys
from pathlib import Path

import sbm
from workflow.experiments import Experiment
from workflow.framework import storage

if __name__ == "__main__":
    name, tasks, index = sys.argv[1:]
    saved, rows = storage.read_json(tasks), []
    for sweep in Experiment(name).sweeps:
        for number, fields in enumerate(saved[sweep.name]):
            if instance := getattr(sweep.task_type.load(fields), "instance", None):
                sbm.save(instance, file := Path(index).with_name(f"{sweep.name}-{number}.json"))
                plain = {k: v for k, v in fields.items() if not isinstance(v, dict | list)}
                rows.append({"file": file.name, "sweep": sweep.name} | plain)
    storage.write_csv(index, rows)
