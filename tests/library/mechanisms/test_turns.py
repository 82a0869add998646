import math
import pickle
from functools import partial
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sbm
from sbm.measures import expectation
from sbm.mechanisms.registry import RECORDS
from sbm.mechanisms.turns import most_turns
from tests import literal
from tests.support import instances

BY_ORDER = [name for name, record in RECORDS.items() if record.draws == ("order",)]
WITH_SEED = [name for name, record in RECORDS.items() if record.draws == ("order", "seed")]
UNEVEN = sbm.Instance([[0.6, 0.4], [0.7, 0.3], [0.2, 0.8]], [[1, 2], [2, 1], [1, 1]], 11)


def plain_turns(mechanism, turns, market, order):
    rows, longest = [], int(market.delays.max())
    for r in range(turns):
        length, moved = (r + 1) * market.horizon // turns - len(rows), r * market.n // turns
        idle = longest - 1 if r < turns - 1 else 0
        rows += mechanism(market.with_horizon(length - idle), [*order[moved:], *order[:moved]])
        rows += [[-1] * market.n] * idle
    return rows


@pytest.mark.slow
@pytest.mark.parametrize("name", BY_ORDER)
@given(instance=instances(horizon=30, delay=4), data=st.data())
def test_turns_follow_their_definition(name, instance, data):
    market = instance.market
    turns = data.draw(st.integers(1, most_turns(market)))
    order = data.draw(st.permutations(range(market.n)))
    expected = plain_turns(getattr(literal, name), turns, market, order)
    assert literal.is_feasible(expected, market.delays)
    for mechanism in (RECORDS[name].function, lambda m, order: getattr(literal, name)(m, order)):
        schedule = pickle.loads(pickle.dumps(sbm.in_turns(mechanism, turns)(market, order)))
        assert schedule.first_steps(7).tolist() == expected[:7]
        assert schedule.assignments.tolist() == expected
        assert (schedule.counts == literal.counts(expected, market.s)).all()


@pytest.mark.parametrize("name", BY_ORDER)
@pytest.mark.parametrize("turns", [1, 2, 3, 5])
def test_exact_means_and_batches_agree_with_every_order(name, turns):
    market, record = UNEVEN.market, sbm.in_turns(RECORDS[name], turns)
    plain = partial(plain_turns, getattr(literal, name), turns)
    exact = sbm.expected_welfare(record, UNEVEN, exact=True)
    assert exact.counts == pytest.approx(literal.mean_counts(plain, market))
    orders = np.array(list(permutations(range(3))))
    tally, welfare = expectation.run_all(record, market, orders, np.ones(6) / 6, UNEVEN.rewards)
    assert tally == pytest.approx(exact.counts)
    assert welfare == pytest.approx([record(market, order).welfare(UNEVEN) for order in orders])


@pytest.mark.slow
@pytest.mark.parametrize("name", WITH_SEED)
def test_a_mechanism_that_also_draws_a_seed_has_the_mean_of_its_turns(name):
    record = sbm.in_turns(RECORDS[name], 2)
    parts = [sbm.expected_welfare(RECORDS[name], UNEVEN.with_horizon(t)).value for t in (4, 6)]
    assert sbm.expected_welfare(record, UNEVEN, exact=True).value == pytest.approx(sum(parts))
    for mechanism in (record, lambda market, order, seed: record(market, order, seed)):
        sampled = sbm.expected_welfare(mechanism, UNEVEN, exact=False, samples=300)
        assert abs(sampled.value - sum(parts)) < 4 * sampled.stderr


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name, record in RECORDS.items() if record.truthful])
@given(instance=instances(agents=3, services=3, horizon=20, delay=4), seed=st.integers(0, 99))
def test_no_lie_pays_in_turns_of_a_truthful_mechanism(name, instance, seed):
    market = instance.market
    record = sbm.in_turns(RECORDS[name], 1 + seed % most_turns(market))
    honest = record(market, seed=seed).counts[0] @ instance.rewards[0]
    assert record.truthful
    for size in range(market.s + 1):
        for lie in permutations(range(market.s), size):
            lying = record(market.with_report(0, lie), seed=seed).counts[0] @ instance.rewards[0]
            assert lying <= honest + 1e-9


def test_only_what_is_proved_carries_over():
    short, long = UNEVEN.market, UNEVEN.market.with_horizon(12)
    proved = sbm.in_turns(sbm.rrsd, 3).proved
    assert proved.ratio == 1 / 2 and proved.per_agent is None
    assert (proved.distortion_on(short), proved.distortion_on(long)) == (None, 2 * 2 * 3)
    assert sbm.in_turns(sbm.rrsd, 1).proved.distortion_on(short.with_horizon(1)) == 2 * 3
    assert sbm.in_turns(sbm.draft, 2).proved.distortion_on(long) in (None, math.inf)
    mine = sbm.in_turns(lambda market, order: sbm.topup_rsd(market, order), 2)
    assert not mine.truthful and not mine.built_in and mine.proved.distortion_on(long) is None


def test_two_turns_serve_eight_people_on_four_machines():
    ratings = np.array([[9, 4, 2, 1], [3, 8, 2, 2], [2, 3, 9, 1], [1, 2, 4, 8]] * 2)
    market = sbm.Instance(ratings / ratings.sum(axis=1, keepdims=True), 2, 22).market
    for seed in range(10):
        assert sbm.topup_rsd(market, seed=seed).counts.any(axis=1).sum() == 4
        assert sbm.in_turns(sbm.topup_rsd, 2)(market, seed=seed).counts.any(axis=1).all()


def test_a_function_that_passes_its_keywords_on_is_given_the_order():
    record = sbm.in_turns(lambda market, **draw: sbm.rrsd(market, **draw), 2)
    ours = sbm.in_turns(sbm.rrsd, 2)
    assert (record(UNEVEN.market, seed=3).counts == ours(UNEVEN.market, seed=3).counts).all()
    exact = sbm.expected_welfare(record, UNEVEN, exact=True)
    assert exact.value == pytest.approx(sbm.expected_welfare(ours, UNEVEN).value)


def test_a_million_turns_of_a_long_horizon_match_the_closed_form():
    market = sbm.Market([[0]] * 2, 2, 10**12)
    assert sbm.in_turns(sbm.rrsd, 10**6)(market).counts.tolist() == [[25 * 10**10]] * 2


def test_bad_turns_are_refused_with_the_cause():
    with pytest.raises(ValueError, match=r"6 turns do not fit .* the most that fit is 5"):
        sbm.in_turns(sbm.rrsd, 6)(UNEVEN.market)
    with pytest.raises(ValueError, match="the most that fit is 5"):
        sbm.expected_welfare(sbm.in_turns(sbm.topup_rsd, 6), UNEVEN)
    with pytest.raises(ValueError, match="drrsd takes no order"):
        sbm.in_turns(sbm.drrsd, 2)
    with pytest.raises(ValueError, match="turns must be at least 1"):
        sbm.in_turns(sbm.rrsd, 0)
    with pytest.raises(ValueError, match=r"pass instance\.market"):
        sbm.in_turns(sbm.rrsd, 2)(UNEVEN)
    with pytest.raises(sbm.InfeasibleError, match="infeasible"):
        sbm.in_turns(lambda m, order: [[0] * m.n] * m.horizon, 2)(UNEVEN.market)
