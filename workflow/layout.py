"""Which files each job reads and writes. The rules take their paths from here."""

import fcntl
import json
import os
import sys
from pathlib import Path
from typing import IO, Any

import sbm
from sbm.calling import BUILT_IN
from sbm.plugins import split_name
from workflow import experiments
from workflow.experiment import Figure
from workflow.settings import Plan, validated

WORKFLOW, LIBRARY = Path(__file__).parent, Path(sbm.__file__).parent
_held_locks: list[IO[str]] = []


def _sources(folder: Path, *patterns: str) -> list[str]:
    return sorted(str(path) for pattern in patterns for path in folder.glob(pattern))


# Code is an input of each job, since Snakemake does not see edits to imported modules.
PLOT_CODE = _sources(LIBRARY, "plots.py") + _sources(
    WORKFLOW,
    "presentation/style.py",
    "presentation/canvas.py",
    "presentation/latex.py",
    "labels.py",
    "fitting.py",
)
LIBRARY_CODE = [
    source
    for source in _sources(LIBRARY, "*.py", "kernels/*.py", "solvers/*.py", "files/*.py")
    if source not in PLOT_CODE
]
SHARED_CODE = _sources(WORKFLOW, "experiment.py", "measuring.py", "learning.py", "storage.py")
REPORT_CODE = _sources(
    WORKFLOW,
    "report.ipynb",
    "presentation/markup.py",
    "presentation/report.py",
    "labels.py",
    "fitting.py",
)


def code(stage: str, *names: str) -> list[str]:
    """The stage's module, those of the named experiments, and what they share."""
    modules = [f"stages/{stage}.py", *(f"experiments/{name}.py" for name in names)]
    return _sources(WORKFLOW, *modules) + SHARED_CODE


def prepare_environment() -> None:
    """Make each job use this interpreter and this workflow, on one thread."""
    for name, first in (("PATH", Path(sys.executable).parent), ("PYTHONPATH", WORKFLOW.parent)):
        os.environ[name] = os.pathsep.join(filter(None, [str(first), os.environ.get(name)]))
    for pool in ("OMP", "OPENBLAS", "MKL", "NUMBA"):
        os.environ[f"{pool}_NUM_THREADS"] = "1"
    os.environ["PYTHONUTF8"] = "1"


class Layout(Plan):
    @classmethod
    def of(cls, config: dict[str, Any]) -> "Layout":
        """Stop at once, with one message, if the config or a file that it names is wrong."""
        try:
            layout = cls(validated(config))
            for name in layout.experiments:
                layout.user_files(name)
            layout.raw("tradeoff")
        except ValueError as error:
            sys.exit(f"error: {error}")
        return layout

    def lock(self) -> None:
        """Keep out a second run. Unlike Snakemake's own lock, this one ends with a killed run."""
        folder = Path(self.work)
        folder.mkdir(parents=True, exist_ok=True)
        _held_locks.append((folder / ".lock").open("w"))
        try:
            fcntl.flock(_held_locks[-1], fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            sys.exit(f"error: another run is writing to {folder}")
        except OSError:
            return  # some cluster file systems have no locks
        for pattern in (f"{self.output}/**/.*.part", f"{self.work}/.*.part"):
            for leftover in Path().glob(pattern):
                leftover.unlink()

    @property
    def simulated(self) -> list[str]:
        return [name for name in self.experiments if experiments.load(name).sweeps]

    @property
    def groups(self) -> dict[str, tuple[str, ...]]:
        return {g: names for g, names in experiments.GROUPS.items() if names[0] in self.experiments}

    def shown_by(self, group: str) -> list[str]:
        """The experiments whose evidence a group's figures and tables read."""
        names = self.groups[group]
        return [*names, *(other for name in names for other in experiments.load(name).reads)]

    def settings_json(self, experiment: str) -> str:
        return json.dumps(self.settings(experiment))

    def mechanism_file(self, key: str) -> str:
        return str(split_name(self.user_mechanisms[key])[0])

    def raw(self, experiment: str) -> list[str]:
        """Our mechanisms share their code and their jobs. Each of the user's has its own."""
        folders, shards = [experiment], self.shards(experiment)
        if any(sweep.per_mechanism for sweep in experiments.load(experiment).sweeps):
            folders += [f"{experiment}/{key}" for key in self.user_mechanisms]
        return [f"{self.work}/raw/{f}/{k}-of-{shards}.json" for f in folders for k in range(shards)]

    @property
    def mechanisms(self) -> dict[str, str]:
        return {name: name for name in BUILT_IN} | self.user_mechanisms

    def evidence(self, *names: str) -> list[str]:
        return [
            f"{self.output}/evidence/{s.name}.csv"
            for name in names
            for s in experiments.load(name).sweeps
        ]

    def exhibits(self, *names: str) -> list[Path]:
        files = []
        for exhibit in (each for name in names for each in experiments.load(name).exhibits):
            folder, endings = (
                ("figures", ("png", "pdf", "csv"))
                if isinstance(exhibit, Figure)
                else ("tables", ("csv", "tex"))
            )
            files += [Path(self.output, folder, f"{exhibit.name}.{ending}") for ending in endings]
        return files

    def caption(self, exhibit: Path) -> str:
        return f"{self.work}/captions/{exhibit.stem}.rst"
