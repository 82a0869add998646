"""Stage 6: write the captions, the report and the other pages, each from its template."""

import re
import sys
from pathlib import Path

from sbm import atomic
from workflow.documents.report import Report
from workflow.planning.plan import Plan
from workflow.planning.settings import Config

if __name__ == "__main__":
    config, *pages = sys.argv[1:]
    report = Report(Plan(Config.model_validate_json(config)))
    for shown in (shown for part in report.parts.values() for shown in part.exhibits):
        as_rst = re.sub(r"([*_`|\\])", r"\\\1", shown.caption)
        atomic.write_text(report.plan.caption(shown.name), as_rst + "\n")
    for page in pages:
        atomic.write_text(page, report.written(Path(page).name))
