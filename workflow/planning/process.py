"""What the Snakemake process sets up before it runs a job."""

import fcntl
import os
import re
import shlex
import sys
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from workflow.planning.plan import Plan
from workflow.planning.sources import WORKFLOW

_held_locks: list[IO[str]] = []


def prepare_environment() -> None:
    """Make each job use this interpreter, on one thread."""
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])
    for pool in ("OMP", "OPENBLAS", "MKL", "NUMBA"):
        os.environ[f"{pool}_NUM_THREADS"] = "1"
    os.environ["PYTHONUTF8"] = "1"
    os.environ["PYTHONSAFEPATH"] = "1"  # a folder of the user's must not hide a module
    # Otherwise glibc keeps large arrays after they are freed, which adds to a job's peak.
    os.environ.setdefault("MALLOC_MMAP_THRESHOLD_", str(2**22))


def shell_prefix() -> str:
    """It lets a job import the workflow even under `--sdm conda`, which clears PYTHONPATH."""
    root = shlex.quote(str(WORKFLOW.parent)).replace("{", "{{").replace("}", "}}")
    return f"set -euo pipefail; export PYTHONPATH={root}${{{{PYTHONPATH:+:$PYTHONPATH}}}}; "


def require_writable_folder() -> None:
    """Snakemake would otherwise end in a traceback."""
    try:
        TemporaryFile(dir=".").close()
    except OSError as error:
        sys.exit(
            f"error: cannot write in {Path.cwd()}: {error.strerror}. "
            "Add --directory FOLDER to put the results somewhere else."
        )


def drawing_notices(plan: Plan) -> list[str]:
    """What drawing the present figures warned of, such as a missing font. Few read the logs."""
    logs = {each.name: Path(plan.work, f"logs/render/{each.name}.log") for each in plan.experiments}
    return [
        f"notice: in the figures of {name}: {notice} Then delete them, and run again."
        for name, log in logs.items()
        if log.exists()
        for notice in sorted(set(re.findall("Notice: (.*)", log.read_text(encoding="utf-8"))))
    ]


def closing_message(plan: Plan, started: float) -> str:
    """It names the report only if this run wrote it."""
    report = Path(plan.work, "report.html")
    if not (report.exists() and report.stat().st_mtime > started):
        return f"Results are in {plan.output}/. Run without a target to build the report."
    report.with_suffix(".previous.html").unlink(missing_ok=True)
    return f"Open {report}. Figures, tables and verdicts are in {plan.output}/."


def set_report_aside(plan: Plan) -> None:
    """After a failure, the last good run's report must not pass for this one's."""
    report = Path(plan.work, "report.html")
    if report.exists():
        moved = report.replace(report.with_suffix(".previous.html"))
        print(f"The run failed, so there is no report. The last one is now {moved}.")


def lock(plan: Plan) -> None:
    """Keep out a second run. Unlike Snakemake's own lock, this one ends with a killed run."""
    folder = Path(plan.work)
    folder.mkdir(parents=True, exist_ok=True)
    _held_locks.append((folder / ".lock").open("w"))
    try:
        fcntl.flock(_held_locks[-1], fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        sys.exit(f"error: another run is writing to {folder}")
    except OSError:
        return  # some cluster file systems have no locks
    for pattern in (f"{plan.output}/**/.*.part", f"{plan.work}/.*.part"):
        for leftover in Path().glob(pattern):
            leftover.unlink()
