"""A bracket stays true when a solver fails, runs out of work or contradicts us."""

import math

import numpy as np
import pytest
from ortools.sat.python import cp_model

import sbm
from sbm import families
from sbm.solvers import adversary, bracket, exact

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


def test_an_open_shop_with_no_work_keeps_its_bracket():
    durations = np.random.default_rng(0).integers(1, 99, (6, 6))
    found = sbm.shortest_open_shop(durations, work=0)
    assert found.lower < found.upper == sbm.greedy_open_shop(durations)[0]
