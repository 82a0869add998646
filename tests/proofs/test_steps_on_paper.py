"""Steps of the article's proofs that no experiment measures."""

import math
from itertools import product

import numpy as np
import pytest
from scipy.integrate import quad

import sbm


def harmonic(delay):
    return sum(1 / k for k in range(1, 2 * delay + 1))


@pytest.mark.parametrize("delay", [1, 2, 3, 5, 16, 1000])
def test_the_integral_in_top_up_rsds_proof(delay):
    def share(theta):
        return min(delay / 2, (2 * theta) ** -0.5)

    def integral(function):
        return quad(function, 0, 1, points=[min(1, 2 / delay**2)], limit=200)[0]

    h = harmonic(delay)
    assert integral(lambda theta: share(theta) ** 2) <= h and integral(share) <= 2**0.5
    assert h + 2**0.5 * (4 * h + 1) <= 9.5 * h


def test_where_the_coins_proved_bound_first_beats_rrsds():
    """At n = s, only the coin's root bound can be below 2n, and it must also beat RRSD's root."""
    delay = np.arange(1, 2000)
    h = np.cumsum(1 / np.arange(1, 4000))[1::2]
    coin = 31**2 * h * (1 + delay)  # each squared bound, divided by n
    better = coin < 24 * delay * (delay + 1)
    assert delay[better].min() > 250 and coin[better].min() / 4 > 400_000


def test_the_floors_choices_of_groups_give_a_fifteenth_and_rrsd_is_within_seven_roots():
    for n, s, delay in product([*range(1, 40), 500, 9000], [*range(2, 40), 2000], [1, 2, 3, 9, 70]):
        phi = min(n, s * delay, math.sqrt(s + n * delay))
        if s <= n * delay:
            groups = max(1, min(s - 1, math.isqrt(n // delay)))
            share = 4 / (groups * delay) + 1 / (n // groups)
        else:
            groups = math.ceil(n / math.sqrt(s))
            share = 1 / (n // groups) + n / (groups * s)
        assert 1 / share >= phi / 15
        rrsd = min(2 * n, 6 * s * delay, math.sqrt(12 * (delay + 1) * max(2 * n * delay, s)))
        assert rrsd <= 7 * math.sqrt(delay) * phi


def test_the_sums_in_the_lotterys_proof():
    for delay in [*range(1, 300), 2**40 + 1]:
        periods = [2**k for k in range((delay - 1).bit_length())] + [delay]
        assert sum(periods) < 3 * delay
        assert math.sqrt(288 * 12) * sum(period**-0.25 for period in periods) <= 370


@pytest.mark.parametrize("delay", [1, 2, 5, 20])
def test_few_keen_agents_are_served(delay):
    n, keen, horizon = 9, 3, 1000 * delay
    earned = sbm.expected_welfare(sbm.rrsd, sbm.families.keen_few(n, delay, horizon)).value
    limit = 1 / delay + keen * math.ceil((keen + 1) / delay) / (n - keen + 1)
    assert earned / horizon <= limit + 0.01 and limit <= 4 / min(delay, keen)


@pytest.mark.parametrize("delay", [2, 3, 7])
def test_the_simple_mechanisms_meet_their_closed_forms(delay):
    pair = sbm.Instance([[0.5, 0.5], [0, 1]], [[delay, 1], [delay, delay]], 6 * delay)
    for mechanism in (sbm.draft, sbm.stepwise_rsd, sbm.spaced_rsd):
        assert sbm.expected_welfare(mechanism, pair).value == pytest.approx(9)
    for mechanism in (sbm.draft, sbm.stepwise_rsd):
        assert sbm.incentive_ratio(mechanism, pair, 0).value == pytest.approx(2 / (delay + 1))


def test_a_shorter_horizon_changes_only_the_end_of_rrsd():
    generator = np.random.default_rng(0)
    for _ in range(300):
        delays, short = generator.integers(1, 7, (3, 3)), int(generator.integers(1, 40))
        rankings = [generator.permutation(3) for _ in range(3)]
        full, cut = (
            sbm.rrsd(sbm.Market(rankings, delays, horizon), order=range(3)).assignments
            for horizon in (40, short)
        )
        for place in range(3):
            same = max(0, short - place * (delays.max() - 1))
            assert (full[:same, place] == cut[:same, place]).all()
