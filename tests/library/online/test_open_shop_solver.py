"""The exact open-shop solver's limit on work, and Ctrl-C during and after it."""

import os
import signal
import subprocess
import sys

import pytest

import sbm
from tests.support import ROOT

INTERRUPTED_TWICE = """
import os, signal, threading
import numpy as np, sbm
from ortools.sat.python import cp_model

print(sbm.shortest_open_shop([[4, 3, 4], [3, 3, 4], [3, 3, 3]]).exact)  # greedy is not the shortest
try:
    signal.raise_signal(signal.SIGINT)
except KeyboardInterrupt:
    print("after")

def solve(solver, model, original=cp_model.CpSolver.solve):
    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
    return original(solver, model)

cp_model.CpSolver.solve = solve
durations = 1000 + np.random.default_rng(0).integers(-200, 200, (15, 15))
durations[:, -1] = 15_000 - durations[:, :-1].sum(axis=1)  # with no slack, it would take hours
try:
    sbm.shortest_open_shop(durations.clip(1), work=1e9)
except KeyboardInterrupt:
    print("during")
"""


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
def test_an_interrupt_during_or_after_a_search_is_a_keyboard_interrupt():
    done = subprocess.run(
        [sys.executable, "-c", INTERRUPTED_TWICE],
        cwd=ROOT,
        capture_output=True,
        text=True,
        timeout=120,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert (done.returncode, done.stdout.split()) == (0, ["True", "after", "during"])


@pytest.mark.parametrize("table", [[[1]], [[4, 3, 4], [3, 3, 4], [3, 3, 3]]])
def test_negative_work_is_refused_by_name(table):
    with pytest.raises(ValueError, match="the work must not be negative, not -1"):
        sbm.shortest_open_shop(table, work=-1)
    with pytest.raises(ValueError, match="the work must not be negative"):
        sbm.shortest_exploration(table, 2, work=-0.5)
