"""The checks behind our own bounds: that they measure rightly, and that each can fail."""

import math
from itertools import permutations

import numpy as np
import pytest

import sbm
from sbm import families
from sbm.mechanisms import registry, tiered
from tests.experiments import committed_evidence
from workflow.experiments.beyond.delays import simulate as delays
from workflow.experiments.beyond.truthful import simulate as truthful
from workflow.framework.sweeps import Task
from workflow.measure import delay_families, guarantees, lies
from workflow.measure.guarantees import Sizes

SERIAL = (sbm.rrsd, sbm.phased_rrsd, sbm.tiered_rsd, sbm.topup_rsd)


@pytest.mark.slow
@pytest.mark.parametrize("mechanism", [sbm.rrsd, sbm.tiered_rsd])
@pytest.mark.parametrize("family", delay_families.known(9, 3))
def test_the_stratified_welfare_is_the_exact_one_within_its_error(mechanism, family):
    instance = delay_families.known(9, 3)[family]
    exact = sbm.expected_welfare(mechanism, instance, exact=True).value
    welfare, stderr = delay_families.welfare(mechanism, instance, 20_000, seed=0)
    assert abs(welfare - exact) <= 4 * stderr + 1e-9
    assert stderr < 0.02 * exact


def test_a_rare_agent_who_differs_only_in_her_delays_is_not_missed():
    instance = delay_families.narrowed(families.one_fast_agent(256, 256, 1024))
    welfare, _ = delay_families.welfare(sbm.rrsd, instance, 40, seed=0)
    assert welfare == pytest.approx(1024 / 256 + 4 * 255 / 256)


@pytest.mark.parametrize("family", delay_families.known(9, 3))
def test_narrowing_changes_no_use_of_a_service_that_it_keeps(family):
    whole = delay_families.known(9, 3)[family]
    narrow = delay_families.narrowed(whole)
    assert (narrow.s < whole.s) == (family != "own service")
    for seed in range(5):
        generator = np.random.default_rng(seed)
        order, phases = generator.permutation(9), generator.integers(whole.delays)
        draws = {}, {"phases": phases}, {"period": 1 + seed % 3}, {}
        for mechanism, draw in zip(SERIAL, draws, strict=True):
            counts = mechanism(whole.market, order, **draw).counts[:, : narrow.s]
            draw = {"phases": phases[:, : narrow.s]} if "phases" in draw else draw
            assert (mechanism(narrow.market, order, **draw).counts == counts).all()


@pytest.mark.parametrize("delay", [1, 2, 3, 4, 5, 8, 9, 1000])
def test_k_counts_the_periods(delay):
    assert delay_families.tiers(delay) == len(tiered.periods(sbm.Market([[0]], delay, 1)))


@pytest.mark.parametrize("at", [Sizes(1, 9, 1, 5), Sizes(4, 4, 7, 100), Sizes(3, 200, 2, 10)])
def test_each_distortion_bound_follows_from_its_two_inequalities(at):
    for promises in (delays.PROMISES, truthful.PHASED, truthful.TIERED):
        base, square, product = (promises[name](at, 3.0) for name in ("base", "square", "product"))
        assert math.sqrt(base * square) >= product * (1 - 1e-12) > 0


def only_the_first(market, order):
    steps = np.full((market.horizon, market.n), -1)
    steps[:, order[0]] = sbm.rrsd(market, order).assignments[:, order[0]]
    return steps


def only_at_the_start(market, order):
    steps = np.full((market.horizon, market.n), -1)
    steps[0] = sbm.rrsd(market.with_horizon(1), order).assignments[0]
    return steps


def refuted(mechanism, promises, instance):
    rows = guarantees.check_bounds(mechanism, promises, instance, seed=0)
    return {row["inequality"] for row in rows if row["tightness"].lower > 1}


@pytest.mark.parametrize("promises", [delays.PROMISES, truthful.PHASED, truthful.TIERED])
def test_every_inequality_can_fail(promises):
    assert refuted(only_at_the_start, promises, families.own_service(2, 1, 40)) == set(promises)


def test_an_inequality_can_fail_where_the_product_cannot():
    assert refuted(only_the_first, delays.PROMISES, families.own_service(16, 1, 2)) == {"square"}
    assert refuted(only_at_the_start, delays.PROMISES, families.own_service(1, 1, 7)) >= {"base"}
    assert "square" in refuted(sbm.spaced_rsd, truthful.TIERED, families.long_block(10**6))


def test_a_period_that_shuts_out_its_tier_fails(monkeypatch):
    within = tiered._within
    monkeypatch.setattr(tiered, "_within", lambda period, *rest: within(period - 1, *rest))
    (row,) = truthful.each_tier(families.own_service(2, 4, 40), seed=0)
    assert row["period"] == 4 and row["tightness"].lower > 1


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_the_search_refutes_a_bound_that_random_instances_pass(seed):
    """The draft's distortion is unbounded, but only on instances that must be looked for."""
    promise = truthful.PHASED["linear"]
    task = Task(inequality="linear", agents=2, delay_limit=60, evaluations=1500, seed=seed)
    typical = families.dirichlet(2, 6, families.random_delays(2, 6, 60, seed=seed), 60, seed=seed)
    assert not refuted(sbm.draft, {"linear": promise}, typical)
    (row,) = guarantees.search_against(sbm.draft, promise, task)
    assert row["tightness"].lower > 1


def test_every_report_includes_the_truncated_ones():
    assert [len(lies.every_report(s)) for s in range(1, 5)] == [2, 5, 16, 65]


def test_the_lies_are_counted_as_whole_schedules_count_them():
    market, gains = families.crowded_liar(3, 30).market, []
    for order in permutations(range(3)):
        honest = sbm.rrsd(market, order).counts
        for agent, truth in enumerate(market.rankings):
            for report in lies.every_report(3):
                more = (sbm.rrsd(market.with_report(agent, report), order).counts - honest)[agent]
                gains.append(max(more[list(truth[:k])].sum() for k in (1, 2, 3)))
    row = lies.count_lies(sbm.rrsd, market, seed=0)
    assert row["comparisons"] == len(gains) and row["largest_gain"] == max(gains) > 0
    assert row["profitable"] == sum(gain > 0 for gain in gains)


def floor_row(monkeypatch, mechanism):
    monkeypatch.setattr(delays, "BUILT_IN", {"tried": mechanism})
    (row,) = delays.floor_policies.measure(delays.Task(n=4, longest_delay=16, seed=0))
    return row


@pytest.mark.parametrize("favourite", range(4))
def test_guessing_the_keen_agent_does_not_beat_the_floor(monkeypatch, favourite):
    def guess(market):
        return [[1 if i == favourite else -1 for i in range(4)]] * market.horizon

    assert floor_row(monkeypatch, guess)["welfare"] == 0


def test_a_mechanism_that_sees_the_rewards_beats_the_floor(monkeypatch):
    built, floor = [], families.floor
    monkeypatch.setattr(families, "floor", lambda *given: built.append(floor(*given)) or built[-1])
    row = floor_row(monkeypatch, lambda market: sbm.optimum(built[-1]).schedule)
    assert row["distortion"].upper < row["floor"]


@pytest.mark.parametrize(
    ("delay", "floor"), [(1, 253 / 45), (4, 506 / 45), (16, 2040 / 91), (64, 8160 / 181)]
)
def test_the_headlines_floor_takes_groups_that_do_not_divide_the_agents(delay, floor):
    assert delay_families.highest_floor(256, delay) == pytest.approx(floor)


def test_every_built_in_mechanism_meets_the_floor():
    assert set(committed_evidence().floor_policies.mechanism) == set(registry.BUILT_IN)
