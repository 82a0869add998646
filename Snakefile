# Replicates Sequential Blocked Matching: generate, run, check, aggregate, render.

import json
import sys
from pathlib import Path

sys.path.insert(0, workflow.basedir)

from workflow import experiments, layout


configfile: Path(workflow.basedir, "workflow/config/default.yaml")


layout.prepare_environment()
plan = layout.Layout.of(config)
WORK, OUTPUT = plan.work, plan.output
ENVIRONMENT = str(Path(workflow.basedir, "environment.yml"))


include: "workflow/rules/simulate.smk"
include: "workflow/rules/judge.smk"
include: "workflow/rules/present.smk"


onstart:
    plan.lock()


onsuccess:
    print(f"Open {WORK}/report.html. Figures, tables and verdicts are in {OUTPUT}/.")


rule all:
    default_target: True
    input:
        f"{WORK}/report.html",
        rules.save_worst_cases.output,
        # Asking for the raw runs makes a fresh clone rebuild the committed figures.
        [plan.raw(name) for name in plan.simulated],
        KERNELS,
