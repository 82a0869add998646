"""Our truthful mechanisms, beyond the contract that every mechanism keeps."""

from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings

import sbm
from sbm import families
from sbm.measures import expectation
from sbm.mechanisms import tiered
from sbm.mechanisms.registry import RECORDS
from tests import literal
from tests.support import instances

NAMES = ["phased_rrsd", "tiered_rsd", "hybrid_rsd", "quota_rsd"]
MARKET = sbm.Market([[0, 1], [1, 0]], [[2, 6], [3, 1]], 4)


def reports(s):
    return [report for k in range(s + 1) for report in permutations(range(s), k)]


@pytest.mark.parametrize("name", [name for name, record in RECORDS.items() if record.truthful])
@settings(max_examples=40)
@given(instance=instances(services=3, horizon=90, delay=70) | instances(services=3))
def test_no_report_pays_under_any_shared_draw(name, instance):
    own = instance.rewards * (np.arange(instance.n) == 0)[:, np.newaxis]
    honest = expectation.sampled_counts(RECORDS[name], instance.market, own, 30, 0)[1]
    for report in reports(instance.s):
        lied = instance.market.with_report(0, report)
        assert (
            expectation.sampled_counts(RECORDS[name], lied, own, 30, 0)[1] <= honest + 1e-9
        ).all()


@pytest.mark.parametrize("name", NAMES)
@settings(max_examples=30)
@given(instance=instances(agents=3, services=2, horizon=7, delay=3))
def test_exact_expectations_equal_the_mean_over_all_draws(name, instance):
    def mean(market):
        runs = [
            literal.counts(getattr(literal, name)(market, order, **draw), market.s)
            for order in permutations(range(market.n))
            for draw in literal.every_draw(name, market)
        ]
        return np.mean(runs, axis=0)

    result = sbm.expected_welfare(RECORDS[name], instance)
    assert result.exact and result.counts == pytest.approx(mean(instance.market))
    lie = (instance.s - 1,)
    (lying,) = expectation.counts_by_report(RECORDS[name], instance.market, 0, [lie])
    assert lying == pytest.approx(mean(instance.market.with_report(0, lie))[0])


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_seeds_give_the_exact_expectation_in_the_batch_and_one_by_one(name):
    instance = families.dirichlet(2, 3, [[2, 6, 3], [5, 1, 4]], 11)
    exact = sbm.expected_welfare(RECORDS[name], instance, exact=True).value
    batch = sbm.expected_welfare(RECORDS[name], instance, exact=False, samples=200_000)
    single = sbm.expected_welfare(lambda m, seed: RECORDS[name](m, seed=seed), instance)
    assert abs(batch.value - exact) < 4 * batch.stderr
    assert abs(single.value - exact) < 4 * single.stderr


def test_too_many_phases_are_sampled():
    assert not sbm.expected_welfare(sbm.phased_rrsd, families.dirichlet(4, 4, 5, 50)).exact


def test_a_billion_phased_steps_match_the_closed_form():
    instance = sbm.Instance([[0.6, 0.4]], [2, 3], 6 * 10**9)
    # Whatever the phases, every other start of service 1 meets one of service 0.
    assert sbm.phased_rrsd(instance.market).counts.tolist() == [[3 * 10**9, 10**9]]
    result = sbm.expected_welfare(sbm.phased_rrsd, instance)
    assert result.exact and result.value == pytest.approx(2.2e9)


def test_the_periods_and_their_chances():
    assert tiered._lots(MARKET) == [1, 2, 4, 6, 6, 6, 6, 6]
    assert tiered.periods(sbm.Market([[0]], 4, 1)) == [1, 2, 4]
    assert tiered.period_counts(MARKET, 1).tolist() == [[0, 0], [0, 4]]


@pytest.mark.parametrize(
    ("phases", "message"),
    [
        ([[0, 0]], "1 entry for 2 agents"),
        ([[0, 0], [0, 0, 0]], "3 entries for 2 services"),
        (1, "not 1"),
        (np.array([[2, 0], [0, 0]]), "agent 0 for service 0 must be below 2.*not 2"),
        ([[0, 5], [0, 0]], "agent 0 for service 1 must be below 4.*not 5"),
        ([[0, 0], [-1, 0]], "at least 0, not -1"),
        ([[0, 0.5], [0, 0]], "whole number, not 0.5"),
    ],
)
def test_bad_phases_are_named(phases, message):
    with pytest.raises(ValueError, match=message):
        sbm.phased_rrsd(MARKET, phases=phases)


def test_a_bad_period_is_named():
    with pytest.raises(ValueError, match="one of 1, 2, 4, 6, not 3"):
        sbm.tiered_rsd(MARKET, period=3)


def test_phased_exploitation_is_feasible_and_leaves_no_lie():
    instance = families.crowded_liar(13, 10**5, gap=0.1)
    options = {"exploitation": "phased", "repeats": 400}
    assert sbm.is_feasible(sbm.brrsd(instance, 1, **options), instance.delays)
    for report in permutations(range(3)):
        assert sbm.ic_regret(instance, alpha=1, report=report, runs=20, **options).value <= 0


def test_phased_learning_regret_does_not_grow_with_the_horizon():
    instance = sbm.Instance([[0.9, 0.1], [0.2, 0.8]], [[2, 3], [4, 2]], 10**9)
    regret = sbm.learning_regret(instance, exploitation="phased", repeats=50, runs=20)
    assert abs(regret.value) <= instance.n * sbm.explore(instance.delays, 50).makespan


def test_the_regrets_follow_policies():
    instance = sbm.Instance([[1, 0], [1, 0]], 1, 104)  # exploring takes 4 steps and earns 4
    options = {"repeats": 2, "runs": 5}
    silent = {0: [], "1": lambda means: []}
    assert sbm.dynamic_regret(instance, 1, policies=silent, **options).value == 100
    assert sbm.learning_regret(instance, policies=silent, **options).value == 100
    assert sbm.ic_regret(instance, 0, 1, policies=silent, **options).value == -100
    assert sbm.ic_regret(instance, 0, 1, report=[1], policies={1: []}, **options).value == -100
    with pytest.raises(ValueError, match="both a `report` and a policy"):
        sbm.ic_regret(instance, report=[0], policies=silent, **options)
