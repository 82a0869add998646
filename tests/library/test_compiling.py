import errno
import os
import shutil
import subprocess
import sys
from importlib import import_module

import numba
import pytest
from numba.core.caching import IndexDataCacheFile

from sbm import compiling
from tests.support import ROOT

CALLEE = "from sbm.compiling import kernel\n@kernel()\ndef inner(x):\n    return x + {}\n"
CALLER = """
from sbm.compiling import kernel
from toy.callee import inner
from toy.constants import SCALE
@kernel()
def outer(x):
    return SCALE * inner(x)
"""


@pytest.fixture
def toy(tmp_path, monkeypatch):
    """A package whose kernel calls one in another file."""
    (tmp_path / "toy").mkdir()
    files = {
        "__init__": "",
        "callee": CALLEE.format(1),
        "caller": CALLER,
        "constants": "SCALE = 10",
    }
    for name, source in files.items():
        (tmp_path / f"toy/{name}.py").write_text(source)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    return tmp_path / "toy"


def started_afresh():
    """The toy kernel's answer, and whether it came from the cache."""
    try:
        outer = import_module("toy.caller").outer
        return outer(1), bool(outer.stats.cache_hits)
    finally:
        for name in [name for name in sys.modules if name.partition(".")[0] == "toy"]:
            del sys.modules[name]


DAMAGE = {
    "empty": lambda data: b"",
    "cut short": lambda data: data[: len(data) // 2],
    "partly zeroed": lambda data: (
        data[: len(data) // 4].ljust(len(data) // 2, b"\0") + data[len(data) // 2 :]
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_cache_is_rebuilt(toy, ending, damage):
    assert started_afresh() == (20, False)
    for file in toy.glob(f"__pycache__/*.{ending}"):
        file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert [started_afresh(), started_afresh()] == [(20, False), (20, True)]


@pytest.mark.slow
def test_the_cache_follows_a_callee_or_a_constant_in_another_file(toy):
    assert [started_afresh(), started_afresh()] == [(20, False), (20, True)]
    (toy / "callee.py").write_text(CALLEE.format(2))
    assert started_afresh() == (30, False)
    (toy / "constants.py").write_text("SCALE = 20")
    assert [started_afresh(), started_afresh()] == [(60, False), (60, True)]


def test_a_full_disk_only_costs_the_cache(toy, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(IndexDataCacheFile, "_open_for_write", refuse)
    assert started_afresh() == (20, False)


@pytest.mark.slow
def test_kernels_run_with_nowhere_to_cache_them(tmp_path):
    """Permissions do not bind root, so a file stands wherever a cache folder would go."""
    shutil.copytree(ROOT / "sbm", tmp_path / "sbm", ignore=shutil.ignore_patterns("__pycache__"))
    for package in list((tmp_path / "sbm").rglob("__init__.py")):
        (package.parent / "__pycache__").touch()
    (tmp_path / "home").touch()
    blocked = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"], str(tmp_path / "home"))
    code = (
        "import sbm, sbm.solvers.kernels.optimising, sbm.solvers.kernels.pricing\n"
        "import sbm.mechanisms.kernels.stepping\n"
        "print(sbm.__file__, sbm.spaced_rsd(sbm.Market([[0]], 2, 6)).counts)"
    )
    printed = subprocess.check_output(
        [sys.executable, "-c", code], cwd=tmp_path, env=os.environ | blocked, text=True
    )
    assert printed == f"{tmp_path}/sbm/__init__.py [[3]]\n"
    assert not list(tmp_path.rglob("*.nbi"))


def test_a_kernel_runs_with_nowhere_to_cache_it(monkeypatch):
    def without_a_cache(cache=False, **options):
        if cache:
            raise RuntimeError("cannot cache function: no locator available")
        return numba.njit(**options)

    monkeypatch.setattr(compiling, "njit", without_a_cache)
    assert compiling.kernel()(lambda x: x + 1)(1) == 2
