"""One module for each stage of the DAG. A rule runs one with `python -m`."""

import atexit
import gc
import sys
from pathlib import Path

_ROOT = Path(__file__).parents[2]
if _ROOT.name == "replication":
    # A wheel keeps the workflow inside the library, which `--sdm conda` would not find.
    sys.path.append(str(_ROOT.parents[1]))

# Jobs are short and mostly importing; the default threshold spends a fifth of that on collection.
gc.set_threshold(100_000)
atexit.register(gc.freeze)  # and a last collection would only delay the exit
