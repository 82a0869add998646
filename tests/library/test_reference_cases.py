"""Forty small inputs whose results come from a separate, literal implementation."""

import pytest

import sbm
from tests.support import exactly, reference_cases


@pytest.mark.parametrize("name", ["rrsd", "stepwise_rsd", "spaced_rsd", "draft"])
def test_schedules(name):
    for instance, case in reference_cases():
        schedule = getattr(sbm, name)(instance.market, order=case["order"])
        assert schedule.assignments.tolist() == case[name]


def test_drrsd_with_cyclic_shifts():
    for instance, case in reference_cases():
        schedule = sbm.drrsd(instance.market, orders=sbm.cyclic_orders(instance.n))
        assert schedule.assignments.tolist() == case["drrsd_cyclic"]


def test_expected_welfare_and_optimum():
    for instance, case in reference_cases():
        welfare, best = sbm.expected_welfare(sbm.rrsd, instance), sbm.optimum(instance)
        assert welfare.exact and welfare.value == exactly(case["rrsd_expected_welfare"])
        assert best.exact and best.lower == exactly(case["optimum"])


def test_exploration_makespans():
    for _, case in reference_cases():
        assert sbm.explore(case["delays"], 3).makespan == case["explore_makespan_3_repeats"]
