"""A lie is reported however small its gain, and rounding is never reported as one."""

import re
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest

import sbm
from sbm import families
from tests.support import ROOT

TINY = sbm.load(ROOT / "tests/inputs/tiny_gain_missed.json")


def utility(mechanism, instance, agent, report):
    """In rational arithmetic, over every order."""
    market = instance.market.with_report(agent, report)
    orders = list(permutations(range(instance.n)))
    counts = sum(mechanism(market, order).counts[agent] for order in orders).tolist()
    total = sum(c * Fraction(r) for c, r in zip(counts, instance.rewards[agent], strict=True))
    return total / len(orders)


@pytest.mark.parametrize("horizon", [12_000_000_011, 999_999_999_995])
@pytest.mark.parametrize("second", [0.3, 0.3333, 0.33333333, 0.34])
def test_a_gain_is_found_however_small(horizon, second):
    instance = sbm.Instance([[0.9, 0.1], [1 - second, second]], TINY.delays, horizon)
    honest, lying = (utility(sbm.rrsd, instance, 1, report) for report in ((0, 1), (1, 0)))
    lie = sbm.incentive_ratio(sbm.rrsd, instance, 1)
    assert (lie.value < 1, lie.report == (1, 0)) == (lying > honest,) * 2
    assert (sbm.audit(instance, "rrsd")["rrsd"].lie is not None) == (lying > honest)


@pytest.mark.parametrize(("first", "pays"), [(0.75, False), (0.75 - 1e-12, True)])
def test_an_even_trade_is_no_gain_and_a_slightly_better_one_is(first, pays):
    def barter(market):
        """One use of her first service, or three of the other."""
        return [[0], [-1], [-1]] if market.rankings[0][0] == 0 else [[1]] * 3

    instance = sbm.Instance([[first, 1 - first]], 1, 3)
    assert sbm.incentive_ratio(barter, instance).report == ((1, 0) if pays else (0, 1))


@pytest.mark.parametrize("mechanism", [sbm.spaced_rsd, sbm.hybrid_rsd, sbm.tiered_rsd])
@pytest.mark.parametrize("n", [3, 5])
def test_rounding_is_no_lie_at_long_horizons(mechanism, n):
    for seed in range(3):
        market = families.dirichlet(n, 3, 2, 10**12 - seed, seed=seed).market
        tied = families.top_k_instance(market, [2, 3, 2, 3, 2][:n])
        assert sbm.incentive_ratio(mechanism, tied, truncated=True).value == 1
        assert sbm.worst_rewards(mechanism, market, "incentive").value == 1


def test_the_audit_prints_a_tiny_gain():
    result = sbm.audit(TINY, "rrsd")
    lie = result["rrsd"].lie
    assert lie.lying - lie.truthful == pytest.approx(0.15, rel=1e-4)
    assert "no lie pays" not in str(result) and " 0.9999999" in str(result)
    assert len(set(re.search(r"gets (\S+) rather than (\S+)", str(result)).groups())) == 2


def test_no_lie_pays_is_not_said_where_rounding_could_hide_one():
    def audited(horizon):
        rewards = [[0.7, 0.3], [0.3, 0.7]] * 3
        delays = [[k, k] for k in range(1, 7)]
        return sbm.audit(sbm.Instance(rewards, delays, horizon), "spaced_rsd")

    assert "1 (no lie pays)" in str(audited(100)) and "1 (proved)" in str(audited(10**12))


def test_three_tenths_are_no_more_than_three_times_a_tenth():
    def barter(market):
        return [[1], [-1], [-1]] if market.rankings[0] == (0, 1, 2) else [[2]] * 3

    instance = sbm.Instance([[0.6, 0.3, 0.1]], 1, 3)
    assert np.dot([0, -1, 3], instance.rewards[0]) > 0
    assert sbm.incentive_ratio(barter, instance).value == 1
