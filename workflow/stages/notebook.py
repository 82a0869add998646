"""Run the report's notebook on one run's results. Arguments: their folder, and the output."""

import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient

from sbm import atomic

NOTEBOOK = Path(__file__).parents[1] / "report.ipynb"


def executed(results: str, folder: Path) -> str:
    """The notebook with its outputs, reading `results` when it is opened in `folder`."""
    source = NOTEBOOK.read_text(encoding="utf-8")
    relative = os.path.relpath(results, folder)
    notebook = nbformat.reads(source.replace("../paper_figures", relative), as_version=4)
    # With no kernels listed and an empty profile, nothing that the user has installed plays a part.
    with TemporaryDirectory() as profile:
        kernels = KernelSpecManager(kernel_dirs=[])
        manager = AsyncKernelManager(
            kernel_spec_manager=kernels, transport="ipc", ip=f"{profile}/k"
        )
        client = NotebookClient(notebook, km=manager, record_timing=False, coalesce_streams=True)
        own = {"IPYTHONDIR": profile, "MPLBACKEND": "module://matplotlib_inline.backend_inline"}
        client.execute(cleanup_kc=True, cwd=str(folder), env=os.environ | own)
    return nbformat.writes(notebook) + "\n"


if __name__ == "__main__":
    atomic.write_text(sys.argv[2], executed(sys.argv[1], Path(sys.argv[2]).parent))
