"""Record what the committed evidence was made from, so that other runs can reuse it."""

import json
import sys
from pathlib import Path

from workflow.experiments import Experiment
from workflow.framework import storage
from workflow.planning import origins

if __name__ == "__main__":
    output, given = Path(sys.argv[1]), json.loads(sys.argv[2])
    experiments = {
        name: {"origin": origin, "files": origins.products(output.parent, Experiment(name))}
        for name, origin in given.items()
    }
    storage.write_readable_json(output, {"version": origins.VERSION, "experiments": experiments})
