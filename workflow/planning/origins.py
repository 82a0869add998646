"""What an experiment's evidence is made from, and when the committed evidence can stand in."""

from pathlib import Path

from workflow.experiments import Experiment
from workflow.framework import storage
from workflow.planning import sources
from workflow.planning.plan import COMMITTED, PUBLISHED, Plan
from workflow.planning.settings import Plugin
from workflow.planning.sources import Digests

RECORD, VERSION = "origins.json", 1
SEARCHES = Experiment("tradeoff")  # it also gives the files in worst_cases/


def of_tasks(plan: Plan, experiment: Experiment) -> Digests:
    """What its tasks depend on, besides the library."""
    own = sources.stage("generate", experiment.file("simulate.py"))
    own |= sources.setting(f"experiments.{experiment.name}", plan.inputs(experiment).model_dump())
    if data := plan.user_files(experiment):
        own |= sources.files(*data) | sources.packages("openpyxl")
    return own | sources.setting("seed", plan.config.seed)


def of_runs(plan: Plan, experiment: Experiment) -> Digests:
    """What running them with our mechanisms depends on, besides the library and the tasks."""
    own = sources.stage("run", experiment.file("simulate.py"))
    chosen = sources.setting("compare", plan.chosen_for(experiment))
    return own | chosen if experiment.compares else own


def of_plugin(experiment: Experiment, key: str, plugin: Plugin) -> Digests:
    """The same for one of the user's mechanisms or planners."""
    code = sources.plugin(plugin.file)
    own = sources.setting(f"{experiment.name}/{key}", (plugin.model_dump(), sorted(code)))
    return own | code | sources.stage("run", experiment.file("simulate.py"))


def of_evidence(plan: Plan, experiment: Experiment) -> str:
    """One digest of all the code, packages and settings behind its evidence."""
    used = sources.library() | of_tasks(plan, experiment) | of_runs(plan, experiment)
    saving = sources.WORKFLOW / "stages/save_worst_cases.py"
    return sources.digest(sorted((used | sources.stage("check", saving)).items()))


def products(folder: Path, experiment: Experiment) -> Digests:
    """The files in a run's `folder` that the experiment's simulations gave."""
    files = [folder / f"evidence/{sweep.name}.csv" for sweep in experiment.sweeps]
    files += sorted(folder.glob("worst_cases/*.json")) if experiment == SEARCHES else []
    return {str(f.relative_to(folder)): sources.digest(f.read_bytes()) for f in files if f.exists()}


def reusable(plan: Plan) -> dict[Experiment, list[str]]:
    """The committed files of each experiment that this run would only compute again.

    The default run records each experiment's origin with the digests of the files that it gave.
    Both must still match, so neither an edited source nor an edited file can pass.
    """
    if plan.output == PUBLISHED or not plan.config.reuse or not (COMMITTED / RECORD).exists():
        return {}
    record, found = storage.read_json(COMMITTED / RECORD), {}
    for experiment in plan.simulated if record["version"] == VERSION else ():
        files = products(COMMITTED, experiment)
        now = {"origin": of_evidence(plan, experiment), "files": files}
        if record["experiments"].get(experiment.name) == now:
            found[experiment] = [str(COMMITTED / name) for name in files]
    return found
