"""What the library does when a solver, a cache or the terminal lets it down."""

import importlib.util
import math
import subprocess
import sys

import numba
import pytest
from ortools.sat.python import cp_model

import sbm
from sbm import cli, compiling, families
from sbm.measures import misreports
from sbm.model import limits
from sbm.solvers import adversary, bracket, exact
from tests.support import ROOT

SMALL = sbm.Instance([[0.7, 0.3], [0.4, 0.6]], [[2, 3], [1, 2]], 6)
UNEVEN = families.dirichlet(2, 4, families.random_delays(2, 4, 4), 11)


@pytest.fixture
def optimum_by_integer_program(monkeypatch):
    """The true optimum of UNEVEN, after which the dynamic program is out of reach."""
    truth = sbm.optimum(UNEVEN).lower
    monkeypatch.setattr(bracket, "TRIVIAL_PROGRAM_CELLS", 0)
    monkeypatch.setattr(bracket, "PROGRAM_CELLS", 0)
    return truth


@pytest.mark.slow
def test_the_integer_program_closes_a_small_bracket(optimum_by_integer_program):
    best = sbm.optimum(UNEVEN, effort=0.3)
    assert best.exact and best.lower == pytest.approx(optimum_by_integer_program)


@pytest.mark.slow
def test_a_solvers_bound_below_our_schedule_is_ignored(optimum_by_integer_program, monkeypatch):
    monkeypatch.setattr(exact, "integer_program", lambda *given, **limits: (None, 0.1, None))
    best = sbm.optimum(UNEVEN, effort=0.3)
    assert not best.exact and best.upper >= optimum_by_integer_program


def test_an_integer_program_that_raises_bounds_nothing(monkeypatch):
    def fail(*given, **options):
        raise RuntimeError("out of memory")

    monkeypatch.setattr(exact, "milp", fail)
    schedule, bound, _ = exact.integer_program(SMALL)
    assert schedule.welfare(SMALL) == 0 and bound == math.inf


@pytest.mark.slow
def test_a_worst_case_above_its_own_bound_is_an_error(monkeypatch):
    attack = adversary.attack
    monkeypatch.setattr(adversary, "attack", lambda *given: attack(*given)._replace(bound=0.5))
    with pytest.raises(RuntimeError, match="inverted bracket"):
        sbm.worst_distortion(sbm.rrsd, SMALL.market)


def test_an_open_shop_that_the_solver_calls_impossible_is_an_error(monkeypatch):
    monkeypatch.setattr(cp_model.CpSolver, "solve", lambda *given: cp_model.INFEASIBLE)
    with pytest.raises(RuntimeError, match="one of its ends is wrong"):
        sbm.shortest_open_shop([[1, 2, 1], [2, 1, 3], [1, 3, 1]])


def test_reports_that_are_all_out_of_reach_are_an_error():
    def only_the_truth(reports):
        if reports != [(0, 1)]:
            raise misreports.OutOfReachError("too many orders")
        return [1.0]

    with pytest.raises(misreports.OutOfReachError, match="too many orders"):
        misreports.best_report((0, 1), 2, only_the_truth, 100, 0, False)


def test_a_kernel_runs_with_nowhere_to_cache_it(monkeypatch):
    def without_a_cache(cache=False, **options):
        if cache:
            raise RuntimeError("cannot cache function: no locator available")
        return numba.njit(**options)

    monkeypatch.setattr(compiling, "njit", without_a_cache)
    assert compiling.kernel()(lambda x: x + 1)(1) == 2


def test_a_schedule_too_wide_to_show_has_no_html(monkeypatch):
    schedule = sbm.rrsd(SMALL.market)
    assert "<table" in schedule._repr_html_()
    monkeypatch.setattr(limits, "MAX_SCHEDULE_CELLS", 1)
    assert schedule._repr_html_() is None


def test_rankings_by_name_under_one_delay_name_the_services():
    assert list(sbm.Market([["van", "bike"], ["car"]], 2, 5).services) == ["van", "bike", "car"]


def test_reproduce_names_the_extra_that_it_lacks(monkeypatch, capsys, tmp_path):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    assert cli.main(["reproduce", str(tmp_path / "out")]) == cli.BAD_INPUT
    assert "sbm[pipeline]" in capsys.readouterr().err and not (tmp_path / "out").exists()


def test_an_interrupt_in_a_callers_process_is_an_exit_status(monkeypatch):
    def interrupted(options):
        raise KeyboardInterrupt

    monkeypatch.setattr(cli.COMMANDS["run"], "execute", interrupted)
    assert cli.main(["run", str(ROOT / "examples/ratings.csv")]) == cli.INTERRUPTED


@pytest.mark.slow
def test_a_reader_that_hangs_up_causes_no_traceback():
    command = [sys.executable, "-um", "sbm", "run", "examples/ratings.csv"]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        run.stdout.close()
        assert b"BrokenPipe" not in run.stderr.read() and run.wait() == 0
