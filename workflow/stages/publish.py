"""Stage 6: write the figures' README, then execute the notebook and export it as one HTML file."""

import json
import os
import sys
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbconvert import HTMLExporter

from sbm import atomic
from workflow.presentation import markup
from workflow.presentation.report import PLAN_VARIABLE, Report
from workflow.settings import Plan

NOTEBOOK = Path(__file__).parents[1] / "report.ipynb"


def execute(path: Path) -> nbformat.NotebookNode:
    """Run a notebook with this interpreter, whatever kernels the user has installed."""
    notebook = nbformat.read(path, as_version=4)
    manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    return NotebookClient(notebook, km=manager, record_timing=False).execute(cleanup_kc=True)


if __name__ == "__main__":
    config, readme, executed, page = sys.argv[1:]
    report = Report(Plan(json.loads(config)))
    atomic.write_text(readme, report.readme())
    os.environ[PLAN_VARIABLE] = config
    notebook = execute(NOTEBOOK)
    atomic.write_text(executed, nbformat.writes(notebook))
    # The basic template loads no script, font or style sheet, so the page needs no network.
    exporter = HTMLExporter(
        template_name="basic",
        exclude_input=True,
        exclude_output_prompt=True,
        exclude_anchor_links=True,
    )
    atomic.write_text(page, markup.page(exporter.from_notebook_node(notebook)[0]))
