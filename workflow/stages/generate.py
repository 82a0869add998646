"""Stage 1: list an experiment's tasks, each with its instance and its seed."""

import hashlib
import json
import sys
from functools import partial

from workflow.experiments import Experiment
from workflow.framework import storage
from workflow.framework.errors import exiting_on
from workflow.framework.options import BaseSettings
from workflow.framework.sweeps import Row


def derive_seed(*identity: object) -> int:
    digest = hashlib.sha256(json.dumps(identity, sort_keys=True).encode()).digest()
    return int.from_bytes(digest[:7], "big")


def generate(experiment: Experiment, settings: BaseSettings, seed: int) -> dict[str, list[Row]]:
    seeds = partial(derive_seed, seed, experiment.name)
    return {
        sweep.name: [
            task.saved() | {"seed": seeds(sweep.name, task.identity())}
            for task in sweep.tasks(settings, seeds)
        ]
        for sweep in experiment.sweeps
    }


if __name__ == "__main__":
    name, given, seed, output = sys.argv[1:]
    experiment = Experiment(name)
    with exiting_on(ValueError):
        settings = experiment.inputs_type.model_validate_json(given)
        storage.write_json(output, generate(experiment, settings, int(seed)))
