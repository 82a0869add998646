"""Run the workflow's stages in one process."""

from functools import cache, cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace

import yaml

from tests.support import ROOT
from workflow.experiments import ALL, OPTIONAL, Experiment
from workflow.framework import storage
from workflow.judging import pool
from workflow.planning.settings import default_config
from workflow.stages import aggregate, check, generate, run

RESULTS = ROOT / "paper_figures"
CLAIMS = {claim.id: claim for experiment in ALL for claim in experiment.claims}
OWNERS = {claim.id: experiment for experiment in ALL for claim in experiment.claims}
SWEEPS = {sweep.name: (e, sweep) for e in ALL if e.name not in OPTIONAL for sweep in e.sweeps}
PUBLISHED = {row["claim"]: row["verdict"] for row in storage.read_text_rows(RESULTS / "claims.csv")}


def quick_settings(name, **changes):
    quick = yaml.safe_load((ROOT / "workflow/config/quick.yaml").read_bytes())["experiments"]
    given = default_config()["experiments"].get(name, {}) | quick.get(name, {}) | changes
    return Experiment(name).settings_type(**given)


def simulate(name, folder, sweeps=None, shards=1, **changes):
    """Write an experiment's evidence, or that of some sweeps, at the quick config's sizes."""
    experiment, file = Experiment(name), folder / "tasks.json"
    wanted = [sweep for sweep in experiment.sweeps if sweeps is None or sweep.name in sweeps]
    part = SimpleNamespace(name=name, sweeps=wanted)
    storage.write_json(file, generate.generate(part, quick_settings(name, **changes), 1))
    raw = [folder / f"{shard}.json" for shard in range(shards)]
    for shard, path in enumerate(raw):
        storage.write_json(path, run.run(part, storage.read_json(file), shard, shards))
    check.write_evidence(folder, raw)


def _simulated(sweep, **changes):
    with TemporaryDirectory() as folder:
        simulate(SWEEPS[sweep][0].name, Path(folder), [sweep], **changes)
        return storage.read_frame(Path(folder, f"{sweep}.csv"))


@cache
def _committed(sweep):
    """A sweep that is still being added has no file, and is run at small sizes."""
    file = RESULTS / f"evidence/{sweep}.csv"
    return storage.read_frame(file) if file.exists() else _simulated(sweep)


@cache
def _committed_pool(sweep):
    return pool.build(Results(), [SWEEPS[sweep][1]])


class Results(storage.Evidence):
    """The committed evidence. A test may change its tables, and the pool then follows them.

    The sweeps of the experiment `rerun` are simulated afresh instead, each when it is first read.
    Rows that are added to `extra_pool` join the pool as if some other sweep had found them.
    """

    def __init__(self, rerun=None, **changes):
        super().__init__(RESULTS / f"evidence/{sweep}.csv" for sweep in SWEEPS)
        self._rerun, self._changes, self.extra_pool = rerun, changes, []

    def _is_rerun(self, sweep):
        return SWEEPS[sweep][0].name == self._rerun

    def __getattr__(self, sweep):
        if sweep not in SWEEPS:
            raise AttributeError(sweep)
        is_rerun = self._is_rerun(sweep)
        table = _simulated(sweep, **self._changes) if is_rerun else _committed(sweep).copy()
        if is_rerun:
            vars(self).pop("pool", None)
        vars(self)[sweep] = table
        return table

    def __setattr__(self, name, value):
        if name in SWEEPS or name == "extra_pool":
            vars(self).pop("pool", None)
        super().__setattr__(name, value)

    def _pool_of(self, sweep):
        tables = [each.name for each in (sweep, sweep.optima) if each and each.name in vars(self)]
        if self._is_rerun(sweep.name):
            return pool.build(self, [sweep] if tables else [])
        if all(vars(self)[name].equals(_committed(name)) for name in tables):
            return _committed_pool(sweep.name)
        return pool.build(self, [sweep])

    @cached_property
    def pool(self):
        parts = [self._pool_of(sweep) for _, (_, sweep) in sorted(SWEEPS.items()) if sweep.measures]
        return pool.ranked(parts + self.extra_pool)


def committed_evidence():
    return Results()


def rerun(name, **changes):
    """One experiment at small sizes. Other experiments' evidence is the committed one."""
    return Results(name, **changes)


def final_row(claim, data, verified=True):
    """As the pipeline writes it, so the prose must render under every verdict too."""
    outcome = aggregate.judge(OWNERS[claim], CLAIMS[claim], data, verified)
    return aggregate.claims_row(OWNERS[claim], CLAIMS[claim], outcome, verified)


@cache
def usual_verdict(claim):
    """The published verdict, or that of a claim which is still being added."""
    return PUBLISHED.get(claim) or final_row(claim, committed_evidence())["verdict"]


def judged_anew(data, rejected=()):
    """The evidence with the verdicts that follow from it, if these certificates were rejected."""

    class Verdicts(dict):
        """Each claim is judged when it is first asked for."""

        def __missing__(self, claim):
            self[claim] = final_row(claim, data, claim not in rejected)["verdict"]
            return self[claim]

        def get(self, claim):
            return self[claim] if claim in CLAIMS else None

    data.verdicts = Verdicts()
    return data


def change(data, sweeps, formula, where=None):
    """Give columns new values, in every row or in those that match the query `where`."""
    for sweep in sweeps.split():
        table = getattr(data, sweep)
        changed = table.eval(formula)
        setattr(data, sweep, changed.where(table.eval(where), table, axis=0) if where else changed)
