# Replicates Sequential Blocked Matching: generate, simulate, check, judge, render.
#
# Snakemake decides what reruns. It cannot see imported code, packages or the config, so a rule
# lists those as `watched(...)`: one small input file for each, which changes when its source does.

import gc
import json
import sys
import time
from pathlib import Path

sys.path.insert(0, workflow.basedir)
gc.set_threshold(100_000)  # by default, collecting garbage takes a third of the start-up

from workflow.experiments import Experiment
from workflow.planning import origins, process, sources
from workflow.planning.origins import SEARCHES
from workflow.planning.plan import PUBLISHED, Plan
from workflow.planning.watching import Watcher


configfile: Path(workflow.basedir, "workflow/config/default.yaml")


STARTED = time.time()
process.require_writable_folder()
process.prepare_environment()
shell.prefix(process.shell_prefix())

plan = Plan.of(config)
watched = Watcher(plan, writes=workflow.is_main_process)
WORK, OUTPUT = plan.work, plan.output
CONFIG = plan.config.model_dump_json()
REUSED = origins.reusable(plan)


include: "workflow/rules/common.smk"
include: "workflow/rules/simulate.smk"
include: "workflow/rules/judge.smk"
include: "workflow/rules/present.smk"
include: "workflow/rules/targets.smk"


rule all:
    default_target: True
    input:
        rules.notebook.output,
        rules.publish.output,
        rules.typeset.output,
        rules.save_worst_cases.output,
        rules.record_origins.output if OUTPUT == PUBLISHED else [],


# With `--sdm conda`, every job runs in this environment.
for each in workflow.rules:
    if not each.norun:
        each.conda_env = str(sources.WORKFLOW / "environment.yml")


onstart:
    process.lock(plan)
    watched.save()
    if REUSED:
        print("Reusing the committed evidence of", ", ".join(each.name for each in REUSED))


onsuccess:
    watched.save()
    print(*process.drawing_notices(plan), process.closing_message(plan, STARTED), sep="\n")


onerror:
    process.set_report_aside(plan)
