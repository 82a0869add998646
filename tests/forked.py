"""Run Snakemake's command line in a fork of a process that has already imported it.

That halves the cost of a short run. This module imports nothing of the project, so each fork
takes the library and the workflow from the folder that it runs in.
"""

import gc
import multiprocessing
import os
import sys
from tempfile import NamedTemporaryFile

FORKS = multiprocessing.get_context("forkserver")
FORKS.set_forkserver_preload(["snakemake.cli", "snakemake_executor_plugin_slurm", "pydantic.main"])


def _main(folder, environment, arguments, log):
    from snakemake.cli import main

    gc.freeze()  # or each collection would copy the pages that the forks share
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    sys.path[:0] = [folder, *filter(None, environment.get("PYTHONPATH", "").split(os.pathsep))]
    for stream in (1, 2):
        os.dup2(os.open(log, os.O_WRONLY | os.O_APPEND), stream)
    sys.argv = ["snakemake", *arguments]
    main(arguments)


def run(folder, environment, arguments):
    """The exit status, and all that was printed."""
    with NamedTemporaryFile("r", encoding="utf-8") as log:
        fork = FORKS.Process(target=_main, args=(str(folder), environment, arguments, log.name))
        fork.start()
        fork.join()
        return fork.exitcode, log.read()
