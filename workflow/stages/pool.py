"""Gather the worst known cases of a run. Arguments: the output, then evidence files."""

import sys

from workflow.experiments import ALL
from workflow.framework import storage
from workflow.framework.errors import exiting_on
from workflow.judging import pool


def pooled(data: storage.Evidence) -> storage.Frame:
    """The pool of this evidence, by what each experiment's sweeps declare."""
    return pool.build(data, (sweep for experiment in ALL for sweep in experiment.sweeps))


if __name__ == "__main__":
    output, *files = sys.argv[1:]
    with exiting_on(ValueError):
        storage.write_csv(output, pooled(storage.Evidence(files)).to_dict("records"))
