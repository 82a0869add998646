"""Record what the committed evidence was made from, so that other runs can reuse it."""

import sys
from pathlib import Path

from workflow.framework import storage
from workflow.planning import origins, sources
from workflow.planning.plan import Plan
from workflow.planning.settings import published_config

if __name__ == "__main__":
    output, *given = sys.argv[1:]
    plan = Plan(published_config())
    experiments = {
        experiment.name: {
            "origin": origin,
            "evidence": {
                file.name: sources.digest(file.read_bytes())
                for file in map(Path, plan.evidence(experiment))
            },
        }
        for experiment, origin in zip(plan.simulated, given, strict=True)
    }
    storage.write_readable_json(output, {"version": origins.VERSION, "experiments": experiments})
