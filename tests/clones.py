"""Run Snakemake for real, in a copy of the project whose path has spaces."""

import contextlib
import os
import re
import shutil

from tests import forked
from tests.support import ROOT


def clone(folder):
    """numba's cache comes along, which saves compiling."""
    skipped = shutil.ignore_patterns(
        ".git", ".venv", ".snakemake", "results", ".*_cache", ".coverage*"
    )
    return shutil.copytree(ROOT, folder / "a path with spaces", ignore=skipped)


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def untraced():
    """The environment without coverage, which counts nothing in a copy and would only slow it."""
    return {key: value for key, value in os.environ.items() if not key.startswith("COVERAGE_")}


def snakemake(project, *arguments, succeeds=True):
    status, output = forked.run(project, untraced(), ["--cores", "2", *arguments])
    assert (status == 0) == succeeds, output[-5000:]
    return output


def planned(project, *arguments):
    return set(re.findall(r"^(?:local)?rule (\w+):", snakemake(project, "-n", *arguments), re.M))


@contextlib.contextmanager
def edited(path, addition=b"\n# edited\n"):
    """The new contents keep the old date, as after `mv` or unzip."""
    before, times = path.read_bytes(), path.stat()
    path.write_bytes(before + addition)
    os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))
    try:
        yield
    finally:
        path.write_bytes(before)
        os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))
