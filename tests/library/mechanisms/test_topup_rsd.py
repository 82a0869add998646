import math
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given

import sbm
from sbm import families
from sbm.mechanisms import definitions
from sbm.mechanisms.registry import RECORDS
from tests.support import instances

bound = RECORDS["topup_rsd"].proved.distortion_on


@pytest.mark.parametrize(
    "run", [lambda *given: sbm.topup_rsd(*given).assignments, definitions.topup_rsd]
)
def test_an_offer_is_rounded_down_and_only_tops_up(run):
    # Agent 0 is offered 2 and then 3. Agent 1 could use service 1 four times, which rounds to 3.
    market = sbm.Market([[0, 1], [0, 1]], [[3, 2], [1, 1]], 6)
    expected = [[0, 1, -1, 0, -1, -1], [1, -1, -1, 1, 1, -1]]
    assert np.transpose(run(market, [0, 1])).tolist() == expected


@pytest.mark.parametrize(("n", "s"), [(2, 5), (3, 3), (4, 2)])
def test_with_equal_delays_it_is_spaced_rsd(n, s):
    market = families.dirichlet(n, s, 7, 200).market
    for order in permutations(range(n)):
        ours, spaced = sbm.topup_rsd(market, order), sbm.spaced_rsd(market, order)
        assert (ours.assignments == spaced.assignments).all()


def test_past_the_limit_on_steps_it_is_refused_before_any_run():
    long = families.dirichlet(3, 3, 2, 10**12)
    for attempt in (
        lambda: sbm.topup_rsd(long.market),
        lambda: sbm.expected_welfare(sbm.topup_rsd, long),
    ):
        with pytest.raises(sbm.TooLargeError, match="1,000,000,000,000 steps × 3 services"):
            attempt()


def test_its_bound_is_the_least_of_those_proved():
    def market(n, s, delay, horizon=10**6):
        return sbm.Market([[0]] * n, [delay] * s, horizon)

    assert bound(market(2, 3, 1)) == 2 * 3
    assert bound(market(20, 20, 1)) == 2 * 20 * 7  # H is 3/2
    assert bound(market(20, 20, 99, horizon=1)) == 2 * 20 * 7
    assert bound(market(10, 105, 1)) == 2 * 10 * 11
    assert bound(market(100, 100, 1)) == pytest.approx(43 * 1.5 * 10)
    assert bound(market(101, 100, 1)) == 2 * 101 * 7
    harmonic = sum(Fraction(1, k) for k in range(1, 12_001))
    assert bound(market(100, 100, 6000)) == 2 * 100 * math.ceil(4 * harmonic + 1)


@given(instances(agents=3, services=3, horizon=8))
def test_no_small_instance_breaks_its_bound(instance):
    assert sbm.distortion(sbm.topup_rsd, instance).lower <= bound(instance.market) + 1e-9
