"""Hybrid RSD where the delays are alike, so that it runs its quota."""

from itertools import permutations

import numpy as np
import pytest

import sbm
from sbm import families
from sbm.measures import expectation
from tests import literal


def even(seed, most=4):
    """Top-k rewards, which are the worst, and delays within 3/2 of one another."""
    generator = np.random.default_rng(seed)
    n, s, shortest = generator.integers(1, (most, most + 2, 7))
    rewards = [generator.permutation(s) < generator.integers(1, s + 1) for _ in range(n)]
    delays = generator.integers(shortest, 3 * shortest // 2 + 1, (n, s))
    horizon = int(generator.integers(1, 15))
    return sbm.Instance([row / row.sum() for row in rewards], delays, horizon)


def counts(market, order):
    return literal.counts(literal.hybrid_rsd(market, order, None), market.s)


@pytest.mark.parametrize("seed", range(40))
def test_the_quota_matches_its_literal_twin_under_every_order_and_report(seed):
    instance = even(seed)
    market, orders = instance.market, list(permutations(range(instance.n)))
    for order in orders:
        schedule = sbm.hybrid_rsd(market, order)
        assert schedule.assignments.tolist() == literal.hybrid_rsd(market, order, None)
        assert literal.is_feasible(schedule.assignments, market.delays)
    mean = np.mean([counts(market, order) for order in orders], axis=0)
    assert sbm.expected_welfare(sbm.hybrid_rsd, instance, exact=True).counts == pytest.approx(mean)
    sampled, welfares = expectation.sampled_counts(sbm.hybrid_rsd, market, instance.rewards, 9, 0)
    assert welfares.mean() == pytest.approx((sampled * instance.rewards).sum())
    for report in (r for k in range(instance.s + 1) for r in permutations(range(instance.s), k)):
        order = orders[hash(report) % len(orders)]
        lying = sbm.hybrid_rsd(market.with_report(0, report), order).counts
        assert (lying - counts(market, order))[0] @ instance.rewards[0] <= 1e-9


@pytest.mark.parametrize("seed", range(200))
def test_the_quota_keeps_its_three_inequalities(seed):
    instance = even(seed, most=3)
    n, s, horizon, longest = instance.n, instance.s, instance.horizon, instance.delays.max()
    best = sbm.optimum(instance).upper
    welfare = sbm.expected_welfare(sbm.hybrid_rsd, instance, exact=True).value + 1e-9
    assert best <= 1.5 * n * min(2, 1 + longest / horizon) * welfare
    assert welfare >= horizon * min(1 / longest, n / s)
    assert welfare >= best**2 / (7 * n * longest * horizon)


@pytest.mark.parametrize(("n", "s"), [(3, 3), (5, 2)])
def test_with_equal_delays_and_enough_agents_it_is_spaced_rsd(n, s):
    market = families.dirichlet(n, s, 4, 10**11 + 1).market
    for order in permutations(range(n)):
        assert (sbm.hybrid_rsd(market, order).counts == sbm.spaced_rsd(market, order).counts).all()


def test_one_agent_loses_nothing_where_spaced_rsd_loses_the_delay():
    instance = sbm.Instance([[1 / 6] * 6], 6, 60)
    assert sbm.distortion(sbm.hybrid_rsd, instance).upper == pytest.approx(1)
    assert sbm.distortion(sbm.spaced_rsd, instance).lower == pytest.approx(6)


def test_phases_are_checked_even_where_they_go_unused():
    with pytest.raises(ValueError, match=r"must be below 2.*not 2"):
        sbm.hybrid_rsd(sbm.Market([[0]], 2, 5), phases=[[2]])
