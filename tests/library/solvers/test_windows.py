"""With equal delays, the repeated assignment's bracket holds the optimum."""

import numpy as np
import pytest

import sbm
from sbm import families
from sbm.solvers import exact, windows


@pytest.mark.parametrize("seed", range(60))
def test_the_bracket_holds_the_dynamic_programs_optimum(seed):
    generator = np.random.default_rng(seed)
    n, s, delay, horizon = generator.integers(1, [5, 5, 5, 14]).tolist()
    rankings = [generator.permutation(s)[: generator.integers(1, s + 1)] for _ in range(n)]
    rewards = np.zeros((n, s))
    for row, ranking in zip(rewards, rankings, strict=True):
        row[ranking] = np.sort(generator.dirichlet(np.ones(len(ranking))))[::-1]
    instance = sbm.Instance(rewards, delay, horizon, rankings=rankings)
    found, best = windows.optimum(instance), exact.dynamic_program(instance).welfare(instance)
    sbm.feasibility.check_feasible(found.schedule.assignments, instance.market)
    written = sbm.Schedule(found.schedule.assignments, instance.market)
    assert found.lower == written.welfare(instance)
    assert found.lower - 1e-12 <= best <= found.upper + 1e-12
    assert found.exact or (horizon % delay and horizon > delay)


def test_the_bracket_stays_open_where_the_last_steps_want_other_services():
    instance = sbm.Instance([[0.5, 0.5, 0], [0.45, 0.2, 0.35], [0, 0.6, 0.4]], 2, 3)
    found = windows.optimum(instance)
    assert not found.exact and found.lower < found.upper
    assert found.lower - 1e-12 <= sbm.optimum(instance).lower <= found.upper


def test_an_audit_uses_it_only_with_many_services_and_one_delay():
    equal = families.dirichlet(4, 30, 3, 30, seed=0)
    result = sbm.audit(equal, "spaced_rsd", liars=1, reports=1)
    assert result.optimum.exact and result.optimum.lower == windows.optimum(equal).lower
    for s, delays in [(29, 3), (30, [3] * 29 + [2]), (30, 10**18)]:
        assert not windows.suit(families.dirichlet(4, s, delays, 30, seed=0))
