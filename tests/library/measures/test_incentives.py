from itertools import permutations

import pytest
from hypothesis import given, settings

import sbm
from sbm import families
from tests import literal
from tests.support import exactly, instances


@pytest.mark.parametrize("n", [2, 13, 40])
def test_the_crowded_liar_follows_its_closed_form(n):
    result = sbm.incentive_ratio(sbm.rrsd, families.crowded_liar(n, 1000), agent=0)
    assert result.exact and result.value == pytest.approx((n + 7) / (2 * n + 6))


def test_the_draft_and_stepwise_rsd_can_be_gamed():
    assert sbm.incentive_ratio(sbm.draft, families.draft_liar(120)).value == exactly("3/16")
    assert sbm.incentive_ratio(
        sbm.stepwise_rsd, families.stepwise_liar(10**7)
    ).value == pytest.approx(1 / 8, 1e-4)


@settings(max_examples=40)
@given(instance=instances(agents=3, services=3))
def test_incentive_ratio_equals_brute_force(instance):
    def utility(report):
        return (
            literal.mean_counts(literal.rrsd, instance.market.with_report(0, report))[0]
            @ instance.rewards[0]
        )

    best = max(map(utility, permutations(range(instance.s))))
    result = sbm.incentive_ratio(sbm.rrsd, instance)
    assert result.value == pytest.approx(utility(instance.market.rankings[0]) / best)
    assert utility(result.report) == pytest.approx(best)


@pytest.mark.slow
@pytest.mark.parametrize("mechanism", [sbm.rrsd, sbm.capped_rrsd, sbm.drrsd_cyclic])
@given(instance=instances(horizon=30))
def test_no_lie_more_than_doubles_utility(mechanism, instance):
    assert sbm.worst_rewards(mechanism, instance.market, "incentive").value >= 0.5


def test_searched_and_sampled_ratios_are_labelled():
    instance = families.crowded_liar(13, 100)
    exact = sbm.incentive_ratio(sbm.rrsd, instance)
    searched = sbm.incentive_ratio(sbm.rrsd, instance, reports=5)
    sampled = sbm.incentive_ratio(sbm.rrsd, instance, exact=False)
    assert (searched.label, sampled.label) == ("upper bound", "estimate")
    assert not searched.exact and searched.value >= exact.value
    assert abs(sampled.value - exact.value) < 4 * sampled.stderr
