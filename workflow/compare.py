"""`make verify`: rebuild everything in a scratch folder, and compare it with paper_figures/."""

import argparse
import math
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path

from matplotlib.image import imread

from workflow.documents import article
from workflow.planning import origins
from workflow.planning.plan import COMMITTED, PUBLISHED
from workflow.planning.settings import published_config

RELATIVE, ABSOLUTE = 1e-6, 1e-9
PIXEL_LEVEL, PIXEL_SHARE = 0.1, 1e-4
FLOAT = re.compile(r"(-?\d+(?:\.\d+(?:e[-+]?\d+)?|e[-+]?\d+))")


def _same_line(old: str, new: str) -> bool:
    """Words, whole numbers and fractions must be equal; decimals must be close."""
    ours, theirs = FLOAT.split(old), FLOAT.split(new)
    return ours[::2] == theirs[::2] and all(
        math.isclose(float(a), float(b), rel_tol=RELATIVE, abs_tol=ABSOLUTE)
        for a, b in zip(ours[1::2], theirs[1::2], strict=True)
    )


def _difference(old: Path, new: Path) -> str | None:
    if old.suffix == ".png":
        before, after = imread(old), imread(new)
        if before.shape != after.shape:
            return "the picture's size differs"
        share = (abs(before - after).max(axis=2) > PIXEL_LEVEL).mean()
        return f"{share:.2%} of the pixels differ" if share > PIXEL_SHARE else None
    if old.suffix == ".pdf":
        # A PDF cannot be compared within a tolerance, so it may differ only as its points do.
        points = [path.with_suffix(".csv") for path in (old, new)]
        moved = all(map(Path.exists, points)) and points[0].read_bytes() != points[1].read_bytes()
        return None if moved else "the bytes differ, though the points do not"
    lines = (path.read_text(encoding="utf-8", errors="replace").splitlines() for path in (old, new))
    for number, (was, now) in enumerate(zip_longest(*lines, fillvalue="(nothing)"), 1):
        if not _same_line(was, now):
            return f"line {number}\n  committed: {was}\n  rebuilt:   {now}"
    return None


def _article_difference(committed: Path, name: str, results_moved: bool) -> str | None:
    """It may differ as the results do, but must then be exactly what the committed ones give."""
    if not results_moved:
        return "the bytes differ, though the results do not"
    current = article.typeset(committed, published_config(), name)
    stale = current != (committed / name).read_bytes()
    return "the committed results give other bytes" if stale else None


def _files(folder: Path) -> set[Path]:
    """The record of origins is no result: when it is out of date, other runs only reuse less."""
    files = {path.relative_to(folder) for path in folder.rglob("[!.]*") if path.is_file()}
    return files - {Path(origins.RECORD)}


def differences(committed: Path, rebuilt: Path) -> Iterator[str]:
    old, new = _files(committed), _files(rebuilt)
    yield from (f"{name}: committed, but no longer built" for name in sorted(old - new))
    yield from (f"{name}: built, but not committed" for name in sorted(new - old))
    moved = [f for f in old & new if (committed / f).read_bytes() != (rebuilt / f).read_bytes()]
    results_moved = any(str(name) not in article.SOURCES for name in moved)
    for name in sorted(moved):
        if str(name) in article.SOURCES:
            found = _article_difference(committed, str(name), results_moved)
        else:
            found = _difference(committed / name, rebuilt / name)
        if found:
            yield f"{name}: {found}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cores", default="all")
    cores = parser.parse_args().cores
    with tempfile.TemporaryDirectory() as scratch:
        command = [sys.executable, "-m", "snakemake", "--quiet", "rules", "--cores", cores]
        if subprocess.run(
            [*command, "--directory", scratch], cwd=COMMITTED.parent, check=False
        ).returncode:
            return 1
        committed, rebuilt = COMMITTED, Path(scratch, PUBLISHED)
        found, shared = list(differences(committed, rebuilt)), _files(committed) & _files(rebuilt)
        same = sum((committed / f).read_bytes() == (rebuilt / f).read_bytes() for f in shared)
    print(
        *found, f"{len(found)} files differ; {same} of {len(shared)} are byte-identical", sep="\n"
    )
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
