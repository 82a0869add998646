from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from scipy.optimize import OptimizeResult

import sbm
from sbm import families
from sbm.solvers import bracket, exact, heuristics, relaxation, tightening
from tests import literal
from tests.support import instances

SMALL = instances(agents=3, services=3, horizon=9, delay=4)


@given(SMALL)
def test_the_optimum_equals_brute_force(instance):
    best = sbm.optimum(instance)
    assert best.exact and best.lower == best.upper == pytest.approx(literal.optimum(instance))
    assert literal.is_feasible(best.schedule.assignments.tolist(), instance.delays)


@settings(max_examples=40)
@given(SMALL)
def test_the_integer_program_equals_brute_force(instance):
    schedule, bound, _ = exact.integer_program(instance, node_limit=10_000)
    assert schedule.welfare(instance) == bound == pytest.approx(literal.optimum(instance))


@pytest.mark.slow
@settings(max_examples=150)
@given(instances(agents=4, services=5, horizon=150, delay=5))
def test_every_bound_brackets_the_true_optimum(instance):
    truth, relaxed = exact.dynamic_program(instance).welfare(instance), relaxation.relax(instance)
    schedules = list(heuristics.quick_schedules(instance))
    schedules.append(heuristics.annealed(instance, relaxed, schedules[0], 20_000, seed=1))
    for schedule in schedules:
        assert sbm.is_feasible(schedule, instance.delays)
        assert (
            sbm.Schedule(schedule, instance.market).welfare(instance)
            == schedule.welfare(instance)
            <= truth + 1e-9
        )
    tightened = [
        tightening.tighten(instance, relaxed, schedules[-1].welfare(instance), nodes)
        for nodes in (500, 5000)
    ]
    assert min(relaxed.bound, relaxation.service_bound(instance), *tightened) >= truth - 1e-9


def test_tightening_sees_that_delays_2_and_3_collide():
    instance = sbm.Instance([[0.5, 0.5]], [2, 3], 6000)
    relaxed = relaxation.relax(instance)
    assert relaxed.bound == pytest.approx(6000 * 5 / 12)
    assert tightening.tighten(instance, relaxed, 2250, 1000) == pytest.approx(2250, rel=2e-3)


@pytest.mark.parametrize(("n", "s"), [(3, 3), (3, 20), (20, 3), (7, 7)])
def test_one_step_is_the_best_of_all_matchings(n, s, monkeypatch):
    monkeypatch.setattr(bracket, "TRIVIAL_PROGRAM_CELLS", 0)
    instance = families.dirichlet(n, s, 4, 1)
    rows = (instance.rewards if n <= s else instance.rewards.T).tolist()
    matchings = permutations(range(max(n, s)), min(n, s))
    most = max(sum(row[j] for row, j in zip(rows, chosen, strict=True)) for chosen in matchings)
    best = sbm.optimum(instance)
    assert best.exact and best.lower == pytest.approx(most)


def test_a_large_instance_gets_a_repeatable_labelled_bracket():
    instance = families.dirichlet(10, 20, families.random_delays(10, 20, 5), 500)
    best, again = (sbm.optimum(instance, effort=0.05) for _ in "12")
    assert not best.exact and best.lower < best.upper < 1.1 * best.lower
    assert (best.lower, best.upper) == (again.lower, again.upper)
    assert sbm.is_feasible(best.schedule, instance.delays)


def test_huge_delays_and_horizons_cost_nothing():
    rewards = families.dirichlet(5, 9, 1, 1).rewards
    once_each = sbm.optimum(sbm.Instance(rewards, 10**9, 1000))
    assert once_each.exact and once_each.lower == pytest.approx(rewards.max(axis=0).sum())
    long = sbm.optimum(sbm.Instance(rewards, np.arange(1, 10), 10**10), effort=0.02)
    assert long.lower <= long.upper < 1.1 * long.lower


def test_an_inverted_bracket_is_an_error(monkeypatch):
    monkeypatch.setattr(bracket, "TRIVIAL_PROGRAM_CELLS", 0)
    monkeypatch.setattr(relaxation, "service_bound", lambda instance: 0.1)
    with pytest.raises(RuntimeError, match="inverted bracket"):
        sbm.optimum(families.dirichlet(2, 2, 2, 9))


def rational_welfare(counts, instance):
    pairs = zip(instance.rewards.ravel().tolist(), counts.ravel().tolist(), strict=True)
    return sum(Fraction(reward) * uses for reward, uses in pairs)


@pytest.mark.parametrize("edge", [0.1, 1e-4, 1e-9])
@pytest.mark.parametrize("horizon", [10**6, 10**9, 10**12])
def test_one_use_is_not_lost_in_a_long_horizon(edge, horizon):
    instance = sbm.Instance([[0.5 - edge, 0.5 + edge]], [[1, 10**18]], horizon)
    truth = rational_welfare(np.array([horizon - 1, 1]), instance)
    best = sbm.optimum(instance, effort=0.01)
    assert best.lower <= float(truth) * (1 + 1e-15) and best.upper >= float(truth)


@settings(max_examples=60)
@given(instances(agents=4, services=5, horizon=150, delay=5))
def test_a_gap_is_the_bound_less_the_welfare(instance):
    relaxed = relaxation.relax(instance)
    for schedule in heuristics.quick_schedules(instance):
        welfare, counts = schedule.welfare(instance), schedule.counts
        assert relaxed.gap(counts) == pytest.approx(relaxed.bound - welfare, abs=1e-9)
        assert relaxation.service_gap(instance, counts) == pytest.approx(
            relaxation.service_bound(instance) - welfare, abs=1e-9
        )


def test_the_dynamic_program_tells_near_ties_apart_at_a_long_horizon():
    instance = sbm.Instance([[0.5 + 1e-13, 0.5 - 1e-13]], 1, 40_000)
    assert sbm.optimum(instance).schedule.counts.tolist() == [[40_000, 0]]


@pytest.mark.parametrize("seed", range(4))
def test_the_integer_program_tells_near_ties_apart(seed):
    generator = np.random.default_rng(seed)
    rewards = 1 / 3 + 1e-12 * generator.normal(size=(3, 3))
    instance = sbm.Instance(rewards, generator.integers(1, 4, (3, 3)), 8)
    truth = rational_welfare(exact.dynamic_program(instance).counts, instance)
    assert exact.integer_program(instance, node_limit=500)[1] >= truth * (1 - 1e-14)


@pytest.mark.parametrize("seed", range(12))
def test_short_and_huge_delays_together_get_a_tight_linear_bound(seed):
    generator = np.random.default_rng(seed)
    short, huge = generator.integers(1, 5, (4, 4)), generator.integers(10**11, 10**12, (4, 4))
    delays = np.where(generator.random((4, 4)) < 0.5, short, huge)
    instance = families.dirichlet(4, 4, delays, 10**12, seed=seed)
    best, relaxed = sbm.optimum(instance, effort=0.002), relaxation.relax(instance)
    assert best.lower == best.schedule.welfare(instance) <= best.upper <= relaxed.bound
    assert relaxed.bound == pytest.approx((relaxed.uses * instance.rewards).sum())


def gives_up(*arguments, **options):
    return OptimizeResult(success=False, x=None, message="numerical trouble")


def raises(*arguments, **options):
    raise RuntimeError("numerical trouble")


@pytest.mark.parametrize("solver", [gives_up, raises])
@pytest.mark.parametrize("horizon", [9, 300])
def test_a_solvers_failure_only_widens_the_bracket(solver, horizon, monkeypatch):
    instance = families.dirichlet(2, 4, families.random_delays(2, 4, 4), horizon)
    truth = sbm.optimum(instance).lower
    monkeypatch.setattr(bracket, "TRIVIAL_PROGRAM_CELLS", 0)
    monkeypatch.setattr(bracket, "PROGRAM_CELLS", 0)
    monkeypatch.setattr(relaxation, "linprog", solver)
    monkeypatch.setattr(exact, "milp", solver)
    best = sbm.optimum(instance, effort=0.2)
    assert not best.exact and 0 < best.lower <= truth + 1e-9 and truth <= best.upper
