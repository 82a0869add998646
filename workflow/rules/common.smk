def plugin(wildcards):
    """The user's mechanism or planner that a job runs."""
    return plan.plugins_in(Experiment(wildcards.experiment))[wildcards.mechanism]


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
    file = Path(plan.caption(exhibit)).absolute()
    return str(file) if file.exists() else None
