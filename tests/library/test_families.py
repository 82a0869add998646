"""The hard families do what they are named for."""

import math

import pytest

import sbm
from sbm import families
from sbm.mechanisms.registry import RECORDS


@pytest.mark.parametrize("name", RECORDS)
@pytest.mark.parametrize("groups", [1, 2])
def test_no_mechanism_escapes_the_floor(name, groups):
    n, delay, horizon = 6, 50, 1000
    blind = families.floor(n, groups, delay, horizon)
    counts, size = sbm.expected_welfare(RECORDS[name], blind, samples=200).counts, n // groups
    keen = [k * size + counts[k * size : (k + 1) * size, k + 1].argmin() for k in range(groups)]
    instance = families.floor(n, groups, delay, horizon, keen)
    assert instance.market == blind.market
    assert (counts * instance.rewards).sum() <= horizon / delay + groups**2 * horizon / (2 * n)
    assert sbm.optimum(instance, effort=0).lower >= groups * horizon / 2


def test_keen_agents_live_only_if_they_come_early():
    instance = families.keen_few(16, 2, 64)
    assert sbm.rrsd(instance.market, range(16)).welfare(instance) >= 2 * 64
    late = sbm.rrsd(instance.market, range(15, -1, -1))
    assert (late.assignments[0, :4] >= 0).any() and (late.assignments[2:, :4] < 0).all()


@pytest.mark.parametrize("mechanism", [sbm.draft, sbm.stepwise_rsd])
def test_one_long_block_costs_the_whole_horizon(mechanism):
    result = sbm.distortion(mechanism, families.long_block(1000))
    assert result.welfare.value == 1.5 and result.lower >= 1000 / 3


@pytest.mark.parametrize("n", [2, 4, 8])
def test_caps_cost_a_factor_of_n_squared(n):
    instance = families.wasted_caps(n, 1000 * n)
    best = sbm.rrsd(instance.market, range(n)).welfare(instance)
    welfare = sbm.expected_welfare(sbm.capped_rrsd, instance, exact=True).value
    assert 0.9 * n * n < best / welfare <= n * n


def test_a_worthless_service_lifts_the_caps():
    instance = families.padded(families.crowded_liar(40, 60))
    capped, plain = (sbm.incentive_ratio(m, instance).value for m in (sbm.capped_rrsd, sbm.rrsd))
    assert capped == pytest.approx(plain) and plain < 1 - 1 / math.e


def test_padding_keeps_names_distinct():
    instance = families.padded(sbm.Instance({"Ada": {"1": 1}}, 2, 5), services=2, delay=7)
    assert instance.services == ("1", "2", "3") and instance.delays.tolist() == [[2, 7, 7]]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: families.floor(6, 4, 2, 9), "4 groups must divide 6 agents"),
        (lambda: families.floor(6, 2, 2, 9, services=2), "fewer than 2 services"),
        (lambda: families.floor(6, 2, 2, 9, keen=[0, 1]), r"not \[0, 1\]"),
        (lambda: families.keen_few(8, 2, 9), "a square, not 8"),
    ],
)
def test_bad_parameters_are_named(make, message):
    with pytest.raises(ValueError, match=message):
        make()
