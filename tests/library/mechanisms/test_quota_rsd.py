import math
import pickle
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sbm
from sbm import families
from sbm.measures import expectation
from sbm.mechanisms import batches, definitions, quotas
from tests import literal
from tests.library.mechanisms.test_phased_and_tiered import reports
from tests.support import instances

NAMED = sbm.Market({"Ann": [0, 1, 2], "Bo": [0, 1, 2]}, [2, 3, 6], 6)


def random_draws(count, agents, services, delays):
    generator = np.random.default_rng(count)
    for _ in range(count):
        n, s = generator.integers(*agents), generator.integers(*services)
        lists = [generator.permutation(s)[: generator.integers(s // 2, s + 1)] for _ in range(n)]
        market = sbm.Market(lists, generator.choice(delays, (n, s)), generator.integers(1, 200))
        phases = literal.one_draw("quota_rsd", market, generator)["phases"]
        yield market, generator.permutation(n), phases


def test_a_small_offer_is_phased_and_a_large_one_tops_up():
    # With a quota of 3, agent 0 takes two phased starts of service 0 and one of service 1.
    # Service 2 offers agent 1 all six steps, so she goes past her quota.
    market = sbm.Market([[0, 1, 2], [2, 1, 0]], [[3, 3, 6], [6, 6, 1]], 6)
    schedule = sbm.quota_rsd(market, [0, 1], quota=3, phases=[[1, 2, 0], [0, 0, 0]])
    assert schedule.assignments.T.tolist() == [[-1, 0, 1, -1, 0, -1], [2, 2, 2, 2, 2, 2]]


def test_any_quotas_give_the_schedule_of_the_definition():
    generator = np.random.default_rng(0)
    for market, order, phases in random_draws(300, (1, 5), (1, 7), [1, 2, 3, 7, 20, 64, 70, 999]):
        quota = (market.horizon + 2) ** generator.random(market.n) // 1 - 1
        expected = definitions.quota_rsd(market, order, phases, quota.astype(int))
        schedule = sbm.quota_rsd(market, order, quota=quota, phases=phases)
        assert schedule.assignments.tolist() == expected


def test_the_function_and_the_batch_give_the_first_agent_her_larger_quota():
    changed = 0
    for market, order, phases in random_draws(20, (12, 16), (16, 20), [15, 20, 30, 70]):
        expected = definitions.quota_rsd(market, order, phases)
        assert sbm.quota_rsd(market, order, phases=phases).assignments.tolist() == expected
        out, draw = batches.blank(market), np.append(order, 0)[np.newaxis]
        quotas.batch(market, draw, batches.ONCE, batches.NO_REWARDS, out, phases=np.array([phases]))
        assert out.T.tolist() == expected
        plain = sbm.quota_rsd(market, order, quota=quotas.fair_shares(market), phases=phases)
        changed += plain.assignments.tolist() != expected
    assert changed


@given(instances(agents=4, services=5, horizon=150, delay=80), st.integers(0, 99))
def test_its_ends_are_topup_rsd_and_phased_rrsd(instance, seed):
    market = instance.market
    for quota, end in ((0, sbm.topup_rsd), (market.horizon, sbm.phased_rrsd)):
        ours = sbm.quota_rsd(market, seed=seed, quota=quota)
        assert (ours.assignments == end(market, seed=seed).assignments).all()


def test_the_definition_with_a_quota_of_the_horizon_is_phased_rrsd():
    for market, order, phases in random_draws(60, (1, 4), (1, 5), [1, 2, 3, 7, 999]):
        ours = definitions.quota_rsd(market, order, phases, [market.horizon] * market.n)
        assert ours == literal.phased_rrsd(market, order, phases)


@pytest.mark.parametrize(("n", "s", "end"), [(4, 4, sbm.topup_rsd), (2, 10, sbm.phased_rrsd)])
def test_the_default_is_an_end_if_services_are_scarce_or_plentiful(n, s, end):
    instance = families.dirichlet(n, s, families.random_delays(n, s, 5, "pair"), 90)
    runs = (
        expectation.sampled_counts(each, instance.market, instance.rewards, 50, 1)[1].tolist()
        for each in (sbm.quota_rsd, end)
    )
    assert next(runs) == next(runs)


@settings(max_examples=25)
@given(instances(agents=3, services=3, horizon=40, delay=12), st.data())
def test_no_report_pays_whatever_the_quotas(instance, data):
    market = instance.market
    quota = [data.draw(st.integers(0, market.horizon)) for _ in market.agents]
    lies = [market.with_report(0, report) for report in reports(market.s)]
    for order in permutations(range(market.n)):
        honest, *lying = (
            sbm.quota_rsd(each, order, seed=1, quota=quota).counts[0] @ instance.rewards[0]
            for each in (market, *lies)
        )
        assert max(lying) <= honest + 1e-9


def test_quotas_may_be_given_by_name_and_survive_a_pickle(monkeypatch):
    expected = sbm.quota_rsd(NAMED, quota=[4, 0]).assignments
    monkeypatch.setattr(batches, "EAGER_CELLS", 0)
    unwritten = sbm.quota_rsd(NAMED, quota={"Bo": 0, "Ann": 4})
    assert (pickle.loads(pickle.dumps(unwritten)).assignments == expected).all()


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"quota": [1, -1]}, "quota of agent Bo must be at least 0, not -1"),
        ({"quota": [1.5, 1]}, "quota of agent Ann must be a whole number, not 1.5"),
        ({"quota": [1, None]}, "quota of agent Bo must be a number, not None"),
        ({"quota": {"Ann": 1}}, "agent 'Bo' is missing"),
        ({"quota": [1]}, "1 entry for 2 agents"),
        ({"quota": "fair"}, "the quota must be a number, not 'fair'"),
        ({"phases": [[0, 0, 0], [0, 3, 0]]}, "phase of agent Bo for service 1 must be below 3"),
    ],
)
def test_a_bad_quota_or_phase_is_named(given, message):
    with pytest.raises(ValueError, match=message):
        sbm.quota_rsd(NAMED, **given)


def test_past_the_limit_on_steps_it_is_refused_unless_it_is_phased_rrsd():
    for s in (2, 3):
        long = families.dirichlet(2, s, 2, 10**12)
        with pytest.raises(sbm.TooLargeError, match=f"1,000,000,000,000 steps × {s} services"):
            sbm.quota_rsd(long.market)
        with pytest.raises(sbm.TooLargeError):
            sbm.expected_welfare(sbm.quota_rsd, long)
    plenty = families.dirichlet(2, 4, 2, 10**12)
    assert (sbm.quota_rsd(plenty.market).counts == sbm.phased_rrsd(plenty.market).counts).all()
    assert sbm.expected_welfare(sbm.quota_rsd, plenty).exact


def test_its_bound_is_the_least_of_those_proved():
    def bound(n, s, delay):
        return quotas.QUOTA_RSD.proved.distortion_on(sbm.Market([[0]] * n, [delay] * s, 1000))

    assert bound(2, 2, 5) == 2 * 2
    assert bound(4, 20, 5) == pytest.approx(3.17 * 4)
    assert bound(4, 10, 5) == pytest.approx(3.17 * 4 * 2)
    assert bound(4, 5, 99) == pytest.approx(3.17 * 4 * 4)
    assert bound(20, 21, 99) == pytest.approx(3.17 * 20 * 8)
    assert bound(200, 300, 2) == pytest.approx(9 * 2 * math.sqrt(300) * 4 / 3)
