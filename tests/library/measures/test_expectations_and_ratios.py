import math
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings

import sbm
from sbm import families
from sbm.measures.expectation import exact_counts
from sbm.mechanisms.registry import RECORDS
from tests import literal
from tests.library.mechanisms.test_every_mechanism import BY_ORDER
from tests.support import exactly, instances


@pytest.mark.slow
@pytest.mark.parametrize("name", BY_ORDER)
@settings(max_examples=60)
@given(instance=instances(agents=5, services=3, delay=2))
def test_exact_expectations_equal_the_mean_over_all_orders(name, instance):
    result = sbm.expected_welfare(RECORDS[name], instance)
    assert result.exact and result.stderr == 0
    assert result.counts == pytest.approx(
        literal.mean_counts(getattr(literal, name), instance.market)
    )


@pytest.mark.parametrize("name", ["draft", "stepwise_rsd"])
def test_a_truncated_ranking_keeps_the_expectation_exact(name):
    market = sbm.Market([[1], [], *[[1, 0]] * 3, [0, 1]], [[3, 2], [1, 1]] * 3, 9)
    expected = literal.mean_counts(getattr(literal, name), market)
    assert exact_counts(RECORDS[name], market) == pytest.approx(expected)


def test_one_step_of_rrsd_is_rsd():
    market = sbm.Market([[0, 1, 2], [0, 2, 1], [1, 0, 2]], 4, 1)
    counts = sbm.expected_welfare(sbm.rrsd, families.top_k_instance(market, [1, 1, 1])).counts
    assert counts == pytest.approx(np.array([[3, 1, 2], [3, 0, 3], [0, 5, 1]]) / 6)


@pytest.mark.parametrize(
    "name", [k for k in BY_ORDER if RECORDS[k].mean_by_kind or RECORDS[k].first_s_take_all]
)
def test_forty_agents_of_two_kinds_are_exact(name):
    kinds = families.dirichlet(2, 5, families.random_delays(2, 5, 6), 200, seed=1)
    instance = sbm.Instance(kinds.rewards.repeat(20, axis=0), kinds.delays.repeat(20, axis=0), 200)
    exact = sbm.expected_welfare(RECORDS[name], instance)
    sampled = sbm.expected_welfare(RECORDS[name], instance, exact=False, samples=4000)
    assert exact.exact and not sampled.exact
    assert abs(exact.value - sampled.value) < 4 * sampled.stderr


def test_sampling_is_seeded_and_its_error_is_calibrated():
    instance = families.dirichlet(6, 6, 3, 20)
    truth = sbm.expected_welfare(sbm.rrsd, instance).value
    estimate = partial(sbm.expected_welfare, sbm.rrsd, instance, exact=False, samples=100)
    errors = [(e.value - truth) / e.stderr for e in (estimate(seed=seed) for seed in range(200))]
    assert 0.8 < np.std(errors) < 1.2 and abs(np.mean(errors)) < 0.3
    assert estimate(seed=3) == estimate(seed=3) != estimate(seed=4)


def test_an_unaffordable_expectation_is_labelled():
    instance = families.dirichlet(30, 30, 2, 10)
    assert not sbm.expected_welfare(sbm.rrsd, instance, samples=10).exact
    with pytest.raises(ValueError, match="out of reach"):
        sbm.expected_welfare(sbm.rrsd, instance, exact=True)


def test_a_users_mechanism_is_not_assumed_anonymous():
    def favours_agent_0(market, order):
        return sbm.rrsd(market, order=sorted(order, key=bool))

    assert sbm.expected_welfare(
        favours_agent_0, sbm.Instance([[1], [1]], 1, 4)
    ).counts.tolist() == [[4], [0]]


def test_a_seeded_mechanism_is_sampled_and_a_bound_order_is_not():
    instance = families.dirichlet(3, 3, 2, 6)
    seeded = sbm.expected_welfare(
        lambda market, seed: sbm.rrsd(market, seed=seed), instance, samples=300
    )
    assert abs(seeded.value - sbm.expected_welfare(sbm.rrsd, instance).value) < 4 * seeded.stderr
    fixed = sbm.expected_welfare(partial(sbm.rrsd, order=[2, 1, 0]), instance)
    assert fixed.value == sbm.rrsd(instance.market, order=[2, 1, 0]).welfare(instance)


FIRST_TAKES_ALL = sbm.Instance([[1], [1]], [[1], [4]], 4)  # 4 uses or 1


def both(market, order=None, seed=0):
    """The seed decides whether anyone is served."""
    return sbm.rrsd(market, order).assignments if seed % 2 else np.full((market.horizon, 2), -1)


@pytest.mark.parametrize(
    ("mechanism", "value", "exact"),
    [
        (both, 1.25, False),
        (partial(both, order=[0, 1]), 2, False),
        (lambda market, **draw: both(market, **draw), 1.25, False),
        (lambda market, order, **rest: both(market, order, **rest), 1.25, False),
        (lambda market, **draw: sbm.rrsd(market, **draw), 2.5, True),
        (lambda market, order=None, seed=None: sbm.rrsd(market, order, seed), 2.5, True),
        (lambda market, **options: sbm.drrsd(market, [[0, 1]], **options), 4, True),
        (partial(sbm.rrsd, seed=0), 4, True),
    ],
)
def test_every_source_of_randomness_in_a_signature_is_drawn(mechanism, value, exact):
    result = sbm.expected_welfare(mechanism, FIRST_TAKES_ALL, samples=400)
    assert result.exact == exact and abs(result.value - value) <= 4 * result.stderr


@pytest.mark.parametrize("seed", range(10))
def test_a_coin_of_its_own_beside_an_order_is_an_error(seed):
    generator = np.random.default_rng(seed)
    with pytest.raises(sbm.MechanismError, match="two schedules for one market"):
        sbm.expected_welfare(
            lambda market, order: both(market, order, generator.integers(2)), FIRST_TAKES_ALL
        )


def test_hidden_randomness_is_an_error():
    generator = np.random.default_rng(0)
    with pytest.raises(ValueError, match="two schedules for one market"):
        sbm.expected_welfare(
            lambda market: sbm.rrsd(market, seed=generator), families.own_service(9, 9, 9)
        )


@pytest.mark.parametrize("s", [2, 5, 40])
def test_distortion_of_the_own_service_family(s):
    instance = families.own_service(s, s, 3 * s)
    result = sbm.distortion(sbm.rrsd, instance)
    assert result.exact and result.lower == result.upper == exactly(s)
    for fairer in (sbm.draft, sbm.capped_rrsd):
        assert sbm.distortion(fairer, instance, samples=5).upper == exactly(1)


def test_no_welfare_is_infinite_distortion():
    assert sbm.distortion(sbm.drrsd, families.own_service(3, 2, 40)).lower == math.inf


def test_mallows_rankings_have_the_models_probabilities():
    rankings = families.mallows(6000, 3, 1, 1, dispersion=0.5).market.rankings
    total = 1 + 2 * 0.5 + 2 * 0.25 + 0.125
    for ranking, swaps in (((0, 1, 2), 0), ((1, 0, 2), 1), ((1, 2, 0), 2), ((2, 1, 0), 3)):
        assert rankings.count(ranking) / 6000 == pytest.approx(0.5**swaps / total, abs=0.02)


def test_delays_vary_as_asked():
    pair, service, uniform = (
        families.random_delays(9, 9, 5, by) for by in ("pair", "service", "uniform")
    )
    assert (uniform == 5).all() and (service == service[0]).all() and (pair != pair[0]).any()
    assert set(pair.flat) == {1, 2, 3, 4, 5}
