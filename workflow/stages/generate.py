"""Stage 1: list an experiment's tasks, each with its instance and its seed."""

import hashlib
import json
import sys
from functools import partial
from typing import Any

from workflow import experiments, storage
from workflow.experiment import Row, Settings


def derive_seed(*identity: Any) -> int:
    digest = hashlib.sha256(json.dumps(identity, sort_keys=True).encode()).digest()
    return int.from_bytes(digest[:7], "big")


def generate(name: str, settings: dict[str, Any]) -> dict[str, list[Row]]:
    seeds, listed = partial(derive_seed, settings["seed"], name), {}
    for sweep in experiments.load(name).sweeps:
        listed[sweep.name] = [
            task | {"seed": seeds(sweep.name, {k: v for k, v in task.items() if k != "instance"})}
            for task in sweep.tasks(Settings(**settings), seeds)
        ]
    return listed


if __name__ == "__main__":
    name, settings, output = sys.argv[1:]
    try:
        storage.write_json(output, generate(name, json.loads(settings)))
    except ValueError as error:
        sys.exit(f"error: {error}")
