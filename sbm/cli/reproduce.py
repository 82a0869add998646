"""`sbm reproduce`."""

import argparse
import importlib.util
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import sbm

SUMMARY = "Run the whole replication into a folder."
EXAMPLE = "Other options go to Snakemake. Example: sbm reproduce out --quick --cores 2"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.allow_abbrev = False
    parser.add_argument("folder", metavar="DIR", help="where results/ and paper_figures/ go")
    parser.add_argument("--quick", action="store_true", help="small sizes, to try the set-up")
    parser.add_argument("--cores", default="all", help="how many cores to use (default: all)")
    parser.add_argument(
        "--configfile",
        action="append",
        default=[],
        metavar="FILE",
        help="settings to merge into the defaults; relative paths in it start from DIR",
    )


def _replication() -> Path:
    """A wheel carries the workflow inside the package; a checkout has it alongside."""
    package = Path(sbm.__file__).parent
    return package / "replication" if (package / "replication").is_dir() else package.parent


def _environment(folder: Path) -> dict[str, str]:
    """Snakemake, numba and matplotlib keep caches at home. If they cannot, they go in `folder`."""
    try:
        cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
        cache.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=cache).close()
    except (OSError, RuntimeError):  # the latter if there is no home at all
        spare = str(folder / ".cache")
        return {"MPLCONFIGDIR": spare} | os.environ | {"XDG_CACHE_HOME": spare}
    return dict(os.environ)


def execute(options: argparse.Namespace) -> int:
    if any(importlib.util.find_spec(name) is None for name in ("snakemake", "seaborn", "typst")):
        raise ValueError('this needs the pipeline extra: pip install "PATH/TO/sbm[pipeline]"')
    root, folder = _replication(), Path(options.folder).resolve()
    configs = [root / "workflow/config/quick.yaml"] * options.quick
    configs += [Path(name).resolve(strict=True) for name in options.configfile]
    folder.mkdir(parents=True, exist_ok=True)
    command = [
        sys.executable, "-m", "snakemake", *options.passed_on,
        "--snakefile", str(root / "Snakefile"), "--cores", options.cores,
    ]  # fmt: skip
    command += ["--configfile", *map(str, configs)] if configs else []
    return subprocess.run(command, cwd=folder, env=_environment(folder), check=False).returncode
