"""The checks of top-up RSD and of time sharing: that they measure rightly, and can fail."""

import math
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest

import sbm
from sbm import families
from sbm.mechanisms.registry import RECORDS
from tests.experiments import committed_evidence
from tests.workflow.test_bounds import only_at_the_start, refuted
from workflow.experiments.beyond.topup import bounds, judge, variants
from workflow.experiments.paper.deterministic import mixtures
from workflow.measure import delay_families
from workflow.measure.guarantees import Sizes


def random_instance(seed):
    generator = np.random.default_rng(seed)
    n, s, longest, horizon = generator.integers(1, [5, 7, 20, 80]).tolist()
    delays = families.random_delays(n, s, longest, seed=generator)
    return families.mallows(n, s, delays, horizon, seed=generator)


@pytest.mark.parametrize("seed", range(30))
def test_with_both_ideas_the_weakened_versions_code_is_top_up_rsd(seed):
    market = random_instance(seed).market
    order = np.random.default_rng(seed).permutation(market.n)
    steps = variants.by_offers(market, order, rounds=True, tops_up=True)
    assert (steps == sbm.topup_rsd(market, order).assignments).all()


@pytest.mark.parametrize("seed", range(30))
def test_the_bounds_that_are_attacked_are_those_that_the_library_states(seed):
    instance = random_instance(seed)
    stated = RECORDS["topup_rsd"].proved.distortion_on(instance.market)
    shares = [each(Sizes.of(instance), 1) for each in (bounds.product, bounds.linear, bounds.pairs)]
    assert 1 / np.nanmax(shares) == pytest.approx(stated)


@pytest.mark.parametrize("at", [Sizes(1, 9, 1, 5), Sizes(4, 4, 7, 100), Sizes(3, 200, 20, 10)])
def test_the_bound_in_the_root_follows_from_the_two_on_welfare(at):
    assert math.sqrt(bounds.base(at, 3) * bounds.square(at, 3)) >= bounds.product(at, 3) > 0


def test_every_bound_on_welfare_can_fail():
    instance = families.own_service(2, 1, 400)
    assert refuted(only_at_the_start, bounds.PROMISES, instance) == set(bounds.PROMISES)


@pytest.mark.parametrize("seed", range(15))
def test_stale_services_are_counted_as_the_definition_counts_them(seed):
    market = random_instance(seed).market
    orders, rates = list(permutations(range(market.n))), []
    for order in orders:
        steps, stale = sbm.topup_rsd(market, order).assignments, set()
        for turns, i in enumerate(order, 1):
            uses = [(t, j) for t, j in enumerate(steps[:, i]) if j >= 0]
            stale |= {j for t, j in uses if t + market.delays[i, j] > market.horizon / 2}
            rates.append(len(stale) / turns)
    row = bounds.staleness(sbm.topup_rsd, market, orders)
    assert row["stale"] / row["turns"] == max(rates)


@pytest.mark.parametrize("variant", variants.VARIANTS)
def test_a_weakened_versions_stale_services_would_refute_the_claim(variant):
    data = committed_evidence()
    data.stale_checks = data.topup_variants[data.topup_variants.variant == variant]
    assert judge.topup.judge(data).verdict == "counterexample"


@pytest.mark.parametrize(("delay", "distortion"), [(2**6, 7.76), (2**12, 14.84)])
def test_the_steep_ladder_against_a_keen_agent_who_never_rests(delay, distortion):
    earned = sbm.expected_welfare(sbm.topup_rsd, delay_families.steep_ladder(4, delay), exact=True)
    assert delay / 4 / earned.value == pytest.approx(distortion, abs=0.005)


@pytest.mark.parametrize("seed", range(10))
def test_a_mixture_of_few_points_keeps_the_mean_exactly(seed):
    width = 1 + seed % 5
    points = list(map(tuple, np.random.default_rng(seed).integers(6, size=(40, width)).tolist()))
    weights = mixtures.few_with_same_mean(points)
    assert len(weights) <= width + 1 and set(weights) <= set(points)
    assert min(weights.values()) > 0 and sum(weights.values()) == 1
    for k in range(width):
        mean = Fraction(sum(point[k] for point in points), len(points))
        assert sum(weight * point[k] for point, weight in weights.items()) == mean
