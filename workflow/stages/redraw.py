"""Draw figures and tables from the evidence as it stands, simulating nothing."""

import sys
from pathlib import Path

from workflow.framework import storage
from workflow.framework.errors import exiting_on
from workflow.planning.plan import COMMITTED, PUBLISHED, Plan
from workflow.planning.settings import Config, published_config
from workflow.stages.render import render


def located(plan: Plan, file: str) -> Path:
    """One of the run's files. The committed one stands in, if the config only restyles."""
    default = published_config()
    unstyled = plan.config.model_copy(update={"name": default.name, "figures": default.figures})
    if Path(file).exists() or unstyled != default or plan.output == PUBLISHED:
        return Path(file)
    return COMMITTED / Path(file).relative_to(plan.output)


def redraw(plan: Plan) -> list[str]:
    """The names of those drawn: of the committed ones, only those that are missing.

    Raises ValueError if one's evidence is missing.
    """
    drawn = []
    for experiment in plan.experiments:
        files = plan.evidence(*experiment.reads)
        files += [plan.verdicts, plan.pool] if experiment.whole_run or experiment.quotes else []
        needed = [located(plan, file) for file in files]
        for exhibit in experiment.exhibits:
            if plan.output != PUBLISHED or not all(Path(f).exists() for f in plan.files(exhibit)):
                if absent := [file for file in needed if not file.exists()]:
                    raise ValueError(f"{exhibit.name} needs {absent[0]}; run without a target")
                render(exhibit, storage.Evidence(needed), Path(plan.output), plan.config.figures)
                drawn.append(exhibit.name)
    return drawn


if __name__ == "__main__":
    given = Plan(Config.model_validate_json(sys.argv[1]))
    with exiting_on(ValueError):
        redrawn = redraw(given)
    print(f"Redrew {', '.join(redrawn)}." if redrawn else "No figure or table is missing.")
