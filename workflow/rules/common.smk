def plugin(wildcards):
    """The user's mechanism or planner that a job runs."""
    return plan.plugins_in(Experiment(wildcards.experiment))[wildcards.mechanism]


def quotes(wildcards):
    return Experiment(wildcards.experiment).quotes


def verdicts_for(experiment):
    """The verdicts and the pool, if the experiment's figures show them."""
    if experiment.quotes:
        return [f"{WORK}/claims/quoted/{experiment.name}/claims.csv", plan.pool]
    return [plan.verdicts, plan.pool] if experiment.whole_run else []


def shards_of(experiment):
    """Where the committed evidence is reused, only the user's own jobs are added to it."""
    return plan.user_raw(experiment) if experiment in REUSED else plan.raw(experiment)


def jobs_of(experiment):
    """Dates cannot tell that a job has left the list, or that other evidence is now reused."""
    reused = experiment in REUSED and origins.of_evidence(plan, experiment)
    return sources.setting(f"jobs/{experiment.name}", (OUTPUT, shards_of(experiment), reused))


def judging(experiments):
    """The stand-ins for the verdict rules and the prose of these experiments."""
    return watched(
        sources.stage("aggregate", *(each.file("judge.py") for each in experiments)),
        sources.files(*(each.file("text.md") for each in experiments)),
        sources.files(sources.WORKFLOW / "framework/prose.py"),
        sources.packages(*sources.JUDGING),
    )


def caption(exhibit):
    """For `snakemake --report`, which must work before `publish` has written the captions."""
    file = Path(plan.caption(exhibit.name)).absolute()
    return str(file) if file.exists() else None
