"""Long work: Ctrl-C stops it, and writing a long schedule needs little memory."""

import os
import signal
import subprocess
import sys
import threading
import time
import tracemalloc

import pytest

import sbm
from sbm import families
from sbm.cli import main, run
from tests.support import ROOT

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::sbm.Notice")]
needs_signals = pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")

RATINGS = ROOT / "examples/ratings.csv"
PATIENCE = 60  # seconds; each of these jobs would take far longer
ENDLESS = """
import pathlib, numba

@numba.njit("int64(int64)", nogil=True)
def spin(x):
    while x % 2:
        x = 3 * x + 2
    return x

def f(market):
    pathlib.Path("started").touch()
    spin(1)
"""


def interrupted(folder, arguments, sign):
    """The exit code and errors of a command that gets one Ctrl-C once the file `sign` exists."""
    with subprocess.Popen(
        [sys.executable, "-m", "sbm", *map(str, arguments)],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            while not list(folder.glob(sign)):
                assert process.poll() is None
                time.sleep(0.05)
            time.sleep(0.3)
            process.send_signal(signal.SIGINT)
            return process.wait(PATIENCE), process.stderr.read()
        finally:
            process.kill()


@needs_signals
@pytest.mark.parametrize(
    "arguments", [["audit", RATINGS, "--html", "a.html"], ["search", "--output", "w.json"]]
)
def test_one_interrupt_stops_a_kernel_that_never_returns(tmp_path, arguments):
    (tmp_path / "mine.py").write_text(ENDLESS)
    code, errors = interrupted(tmp_path, [*arguments, "--mechanism", "mine.py:f"], "started")
    assert code == 130 and "Traceback" not in errors
    assert {path.name for path in tmp_path.iterdir()} == {"mine.py", "started"}


@needs_signals
def test_an_interrupted_schedule_leaves_the_old_file(tmp_path):
    (tmp_path / "s.csv").write_text("old")
    arguments = ["run", RATINGS, "--horizon", 10**7, "--schedule", "s.csv"]
    assert interrupted(tmp_path, arguments, ".*.part")[0] == 130
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@needs_signals
@pytest.mark.parametrize(
    ("program", "is_command"),
    [(["-m", "sbm"], True), (["./sbm"], True), (["-c", "import sbm"], False)],
)
def test_an_interrupt_while_loading_ends_only_the_command_quietly(tmp_path, program, is_command):
    (tmp_path / "numpy.py").write_text("import signal\nsignal.raise_signal(signal.SIGINT)\n")
    (tmp_path / "sbm").write_text("from sbm.cli import main\nmain()\n")  # as pip writes it
    done = subprocess.run(
        [sys.executable, *program, "--version"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert (done.returncode, done.stderr) == (130, "") if is_command else "Keyboard" in done.stderr


def test_an_interrupted_audit_leaves_no_thread_at_work():
    def impatient(market):
        time.sleep(1)
        raise KeyboardInterrupt

    before, instance = set(threading.enumerate()), families.dirichlet(20, 20, 1, 1000)
    with pytest.raises(KeyboardInterrupt):
        sbm.audit(instance, [impatient, "draft"], samples=10**8)
    for thread in set(threading.enumerate()) - before:
        thread.join(PATIENCE)
        assert not thread.is_alive()


def test_a_written_schedule_needs_little_more_memory_than_its_table(tmp_path, monkeypatch):
    monkeypatch.setattr(run, "CELLS_AT_ONCE", 1000)

    def peak(horizon):
        tracemalloc.start()
        main(["run", str(RATINGS), f"--horizon={horizon}", f"--schedule={tmp_path / 's.csv'}"])
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    peak(10)  # compiles
    assert peak(40_000) - peak(20_000) < 20_000 * 3 * 12  # the table has 4 bytes a cell
