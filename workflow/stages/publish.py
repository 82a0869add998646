"""Stage 6: write the captions, the figures' README, this run's notebook and the report."""

import os
import re
import sys
from pathlib import Path

from sbm import atomic
from workflow.documents.report import Report
from workflow.planning.plan import PUBLISHED, Plan
from workflow.planning.settings import Config

NOTEBOOK = Path(__file__).parents[1] / "report.ipynb"


def notebook(plan: Plan) -> str:
    """The notebook, reading this run's files when it is opened in this run's folder."""
    folder = os.path.relpath(plan.output, plan.work)
    return NOTEBOOK.read_text(encoding="utf-8").replace(f"../{PUBLISHED}", folder)


if __name__ == "__main__":
    config, readme, copy, page = sys.argv[1:]
    report = Report(Plan(Config.model_validate_json(config)))
    for shown in report.exhibits:
        as_rst = re.sub(r"([*_`|\\])", r"\\\1", shown.caption)
        atomic.write_text(report.plan.caption(shown.exhibit), as_rst + "\n")
    atomic.write_text(readme, report.written("README.md"))
    atomic.write_text(copy, notebook(report.plan))
    atomic.write_text(page, report.written("report.html"))
