import math

import numpy as np
import pytest

import sbm
from sbm import families


@pytest.mark.slow
def test_random_starts_break_the_papers_ratio_but_not_ours():
    found = [sbm.search(sbm.rrsd, "incentive", seed=seed) for seed in range(3)]
    assert sum(each.value < 1 - 1 / math.e for each in found) >= 2
    for each in found:
        assert each.value >= 0.5 and each.evaluations <= 8000
        assert sbm.incentive_ratio(sbm.rrsd, each.instance).value == each.value


@pytest.mark.parametrize("seed", range(3))
def test_random_starts_break_the_papers_distortion_but_not_ours(seed):
    found = sbm.search(sbm.rrsd, "distortion", evaluations=200, seed=seed)
    assert math.sqrt(found.instance.s) < found.value <= 2 * found.instance.n
    assert sbm.search(sbm.rrsd, "distortion", evaluations=200, seed=seed) == found


def test_random_starts_find_that_the_draft_is_unbounded():
    found = [sbm.search(sbm.draft, agents=2, evaluations=1000, seed=seed) for seed in range(3)]
    assert sum(each.value > 50 for each in found) >= 2
    assert "delays up to 1,000, 1,000 steps" in found[0].space


@pytest.mark.slow
def test_random_starts_find_that_caps_lose_rrsds_bound():
    found = [sbm.search(sbm.capped_rrsd, agents=3, evaluations=2000, seed=k) for k in range(3)]
    assert sum(each.value > 2 * 3 for each in found) >= 2


def test_a_search_keeps_to_the_given_delays_and_horizon():
    found = sbm.search(sbm.draft, longest_delay=5, horizon=lambda n: 7 * n, evaluations=200)
    instance = found.instance
    assert instance.delays.max() <= 5 and 7 * instance.n % instance.horizon == 0
    assert instance == families.top_k_instance(instance.market, (instance.rewards > 0).sum(axis=1))


@pytest.mark.parametrize("mechanism", [sbm.phased_rrsd, sbm.tiered_rsd])
def test_noise_never_shows_as_a_lie(mechanism):
    found = sbm.search(mechanism, "incentive", services=3, evaluations=100)
    assert found.value == pytest.approx(1, abs=1e-12)


def test_a_finding_is_shrunk():
    def idle(market):
        return np.full((market.horizon, market.n), -1)

    found = sbm.search(idle, evaluations=500)
    assert (found.value, found.instance.n, found.instance.horizon) == (math.inf, 1, 1)
    assert (found.instance.delays == 1).all()


@pytest.mark.parametrize("seed", range(5))
def test_no_rewards_are_worse_than_the_worst_corner(seed):
    generator = np.random.default_rng(seed)
    market = families.dirichlet(
        3, 3, families.random_delays(3, 3, 5, seed=seed), 12, seed=seed
    ).market
    highest, lowest = (
        sbm.worst_rewards(sbm.stepwise_rsd, market, goal) for goal in ("distortion", "incentive")
    )
    assert highest.label == "exact"
    assert sbm.distortion(sbm.stepwise_rsd, highest.instance).lower == pytest.approx(highest.value)
    assert sbm.incentive_ratio(
        sbm.stepwise_rsd, lowest.instance, lowest.agent
    ).value == pytest.approx(lowest.value)
    for _ in range(30):
        rewards = np.empty((3, 3))
        np.put_along_axis(
            rewards, np.array(market.rankings), -np.sort(-generator.dirichlet([0.5] * 3, 3)), axis=1
        )
        instance = sbm.Instance(rewards, market.delays, 12)
        assert sbm.distortion(sbm.stepwise_rsd, instance).upper <= highest.value + 1e-9
        assert sbm.incentive_ratio(sbm.stepwise_rsd, instance).value >= lowest.value - 1e-9


def test_bad_searches_are_refused():
    with pytest.raises(ValueError, match="the goal"):
        sbm.search(sbm.rrsd, "fairness")
    with pytest.raises(ValueError, match="corners"):
        sbm.worst_rewards(sbm.rrsd, families.common_ranking(9, 1, 1))
