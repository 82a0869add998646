"""The audit's time on surveys, and the width of the bracket from rankings alone."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import sbm
from benchmarks.timing import Result
from tests.support import OUTSIDE, ROOT

WARM_UP = ("--liars", "1", "--reports", "2", "--samples", "20")
HORIZONS = (10, 1000, 2**15, 250_000, 5 * 10**6, 10**7, 2 * 10**9, 10**12)
# A name, a PrefLib file that may be at hand, and its agents, services and ranking's length.
SURVEYS = (
    ("Glasgow", "00038-00000001.soi", 35, 61, 5),
    ("AGH", "00009-00000001.soc", 146, 9, 9),
    ("Projects", None, 51, 155, 5),
)


def _made_up(path: Path, n: int, s: int, places: int) -> Path:
    """Rankings in which the kth service is drawn with weight 1/√k."""
    generator, weights = np.random.default_rng(0), np.arange(1, s + 1) ** -0.5
    lines = [f"# NUMBER ALTERNATIVES: {s}"]
    lines += [f"# ALTERNATIVE NAME {j}: Service {j}" for j in range(1, s + 1)]
    for _ in range(n):
        ranking = generator.choice(s, places, replace=False, p=weights / weights.sum()) + 1
        lines.append("1: " + ",".join(map(str, ranking)))
    path.write_text("\n".join(lines) + "\n")
    return path


def _surveys(folder: Path) -> Iterator[tuple[str, Path]]:
    """The public files where SBM_TEST_DATA has them, and otherwise made-up ones of their shape."""
    for name, file, n, s, places in SURVEYS:
        if file and (real := OUTSIDE / "data/preflib" / file).exists():
            yield f"{name} ({n}×{s})", real.resolve()
        else:
            yield f"made-up rankings ({n}×{s})", _made_up(folder / f"{name}.soi", n, s, places)


def _audit(file: Path, *options: str) -> str:
    """The whole command's time, and the lies that it found."""

    def children() -> float:
        return os.times().children_user + os.times().children_system

    command = [sys.executable, "-m", "sbm", "audit", str(file), "--json", *options]
    start, used = time.perf_counter(), children()
    output = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    taken = f"{time.perf_counter() - start:.1f} s ({children() - used:.1f} s of CPU)"
    lies = [found["lie"]["value"] for found in json.loads(output)["mechanisms"] if found["lie"]]
    lowest = f"lowest incentive ratio found {min(lies):.3f}" if lies else "no lie found"
    return f"{taken}; {lowest}"


def audit() -> Iterator[Result]:
    with TemporaryDirectory() as scratch:
        surveys = dict(_surveys(Path(scratch)))
        _audit(next(iter(surveys.values())), *WARM_UP)  # compiles
        for name, file in surveys.items():
            yield Result(f"`sbm audit` of {name}, with its defaults", _audit(file))


def audit_horizons() -> Iterator[Result]:
    """The work peaks near the horizons at which budgets begin to fall, so those are tried too."""
    example = ROOT / "examples/ratings.csv", "--delays", str(ROOT / "examples/delays.csv")
    _audit(*example)  # compiles
    for horizon in HORIZONS:
        work = f"`sbm audit` of the 3×4 example, T = {horizon:,}"
        yield Result(work, _audit(*example, "--horizon", str(horizon)))


def worst_distortion() -> Iterator[Result]:
    with TemporaryDirectory() as scratch:
        for name, file in _surveys(Path(scratch)):
            instance = sbm.load(file, delays=3, horizon=600)
            sbm.worst_distortion(sbm.rrsd, instance, samples=20)  # compiles
            start = time.perf_counter()
            worst = sbm.worst_distortion(sbm.rrsd, instance)
            taken, width = time.perf_counter() - start, worst.upper / worst.lower
            work = f"RRSD's worst distortion on {name}, delay 3, T = 600: upper/lower"
            measured = f"{width:.3f} ({worst.lower:.2f} to {worst.upper:.2f}), in {taken:.1f} s"
            yield Result(work, measured)
