"""BRRSD with repeats set by the horizon, with any mechanism, and when it never exploits."""

import itertools
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sbm
from examples.take_turns import take_turns
from sbm.mechanisms.registry import BUILT_IN
from tests.support import instances

INSTANCE = sbm.Instance([[0.6, 0.3, 0.1], [0.2, 0.3, 0.5]], [[2, 1, 3], [1, 4, 2]], 400)
REGRETS = [sbm.dynamic_regret, sbm.learning_regret, sbm.ic_regret]


@given(instances(), st.integers(1, 3000))
def test_the_horizon_sets_the_repeats_and_bounds_the_exploration(instance, horizon):
    steps = instance.s + max(sum(column) for column in instance.delays.T.tolist())
    least = next(r for r in itertools.count(1) if r**3 * steps**2 >= horizon**2)
    run = sbm.brrsd(instance.with_horizon(horizon), repeats="horizon")
    assert run.repeats == least and run.exploitation_start <= least * steps


def test_the_repeats_are_exact_at_a_cube_and_allow_ties():
    tied = sbm.Instance([[0.5, 0.5]], 1, 3 * 10**9)
    assert sbm.brrsd(tied, repeats="horizon").repeats == 10**6
    assert sbm.brrsd(tied.with_horizon(3 * 10**9 + 1), repeats="horizon").repeats == 10**6 + 1
    with pytest.raises(ValueError, match='"horizon"'):
        sbm.brrsd(tied)
    with pytest.raises(ValueError, match='"horizon"'):
        sbm.brrsd(tied, repeats="horizn")


@pytest.mark.parametrize("mechanism", [*BUILT_IN.values(), take_turns])
def test_any_mechanism_exploits(mechanism):
    run = sbm.brrsd(INSTANCE, 1, repeats=5, exploitation=mechanism)
    assert sbm.is_feasible(run, INSTANCE.delays)
    assert (sbm.Schedule(run, INSTANCE.market).counts == run.counts).all()
    assert run.counts.sum() > 30


def test_under_quota_exploitation_no_lie_pays_by_the_agents_own_sample_means():
    options = {"repeats": 3, "exploitation": "quota"}
    for seed, lie in itertools.product(range(8), itertools.permutations(range(3))):
        honest = sbm.brrsd(INSTANCE, seed, **options)
        lying = sbm.brrsd(INSTANCE, seed, policies={0: lie}, **options)
        assert (lying.counts - honest.counts)[0] @ honest.estimates[0] <= 1e-9
    direct = sbm.brrsd(INSTANCE, 7, repeats=3, exploitation=sbm.quota_rsd)
    assert (direct.assignments == honest.assignments).all()


def test_a_users_mechanism_gets_the_reports_the_rest_of_the_horizon_and_the_draw():
    def mine(market, order):
        return sbm.rrsd(market, order).assignments

    ours, theirs = (sbm.brrsd(INSTANCE, 4, repeats=2, exploitation=each) for each in ("rrsd", mine))
    assert (ours.assignments == theirs.assignments).all() and (ours.order == theirs.order).all()
    assert ours.reports != INSTANCE.market.rankings
    for regret in REGRETS:
        options = {"repeats": 9, "runs": 3}
        assert regret(INSTANCE, exploitation=mine, **options) == regret(INSTANCE, **options)
    assert sbm.brrsd(INSTANCE, repeats=2, exploitation=take_turns).order is None


def test_a_users_infeasible_exploitation_is_refused():
    with pytest.raises(sbm.InfeasibleError, match="service 0"):
        sbm.brrsd(INSTANCE, repeats=2, exploitation=lambda market: [[0, 0]] * market.horizon)


@pytest.mark.parametrize("regret", REGRETS)
def test_a_regret_of_exploration_alone_gives_one_notice_with_the_remedy(regret):
    with pytest.warns(sbm.Notice, match='400 steps ends before.*repeats="horizon"') as notices:
        regret(INSTANCE, runs=3)
    assert [notice.filename for notice in notices] == [__file__]
    with warnings.catch_warnings(action="error"):
        regret(INSTANCE, runs=3, repeats="horizon")
    with pytest.warns(sbm.Notice, match="a longer horizon"):
        regret(INSTANCE.with_horizon(3), runs=3, repeats="horizon")
