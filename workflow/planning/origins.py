"""What an experiment's evidence is made from."""

from workflow.experiments import Experiment
from workflow.planning import sources
from workflow.planning.plan import Plan
from workflow.planning.sources import Digests


def of_tasks(plan: Plan, experiment: Experiment) -> Digests:
    """What its tasks depend on, besides the library."""
    own = sources.stage("generate", experiment.file("simulate.py"))
    own |= sources.setting(f"experiments.{experiment.name}", plan.inputs(experiment).model_dump())
    if data := plan.user_files(experiment):
        own |= sources.files(*data, sources.READERS) | sources.packages("openpyxl")
    return own | sources.setting("seed", plan.config.seed)


def of_runs(plan: Plan, experiment: Experiment) -> Digests:
    """What running them depends on, besides the library and the tasks."""
    return sources.stage("run", experiment.file("simulate.py"))
