import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure

import sbm
from sbm.mechanisms import batches, kernels, running
from sbm.mechanisms.registry import RECORDS
from sbm.model import limits
from tests import literal
from tests.support import ROOT, instances

BY_ORDER = [name for name, record in RECORDS.items() if record.draws == ("order",)]


def random_market(generator, horizon, delays):
    n, s = generator.integers(1, 5, size=2)
    rankings = [generator.permutation(s)[: generator.integers(s // 2, s + 1)] for _ in range(n)]
    return sbm.Market(rankings, generator.choice(delays, (n, s)), horizon)


def random_draw(name, market, generator):
    order = {"order": generator.permutation(market.n)} if RECORDS[name].draws else {}
    return order | literal.one_draw(name, market, generator)


@pytest.mark.parametrize("name", RECORDS)
@given(instance=instances(agents=5, horizon=70, delay=9), seed=st.integers(0, 99))
def test_every_mechanism_keeps_the_contract(name, instance, seed):
    record, market = RECORDS[name], instance.market
    draw = random_draw(name, market, np.random.default_rng(seed))
    expected = getattr(literal, name)(market, **draw)
    schedule = pickle.loads(pickle.dumps(record.function(market, **draw)))
    assert schedule.first_steps(5).tolist() == expected[:5]
    assert schedule.assignments.tolist() == expected
    assert (schedule.counts == literal.counts(expected, market.s)).all()
    assert literal.is_feasible(expected, market.delays)
    first, second = (running.draw_and_call(record, market, seed) for _ in range(2))
    assert (first.assignments == second.assignments).all()


@pytest.mark.parametrize("name", RECORDS)
def test_every_mechanism_is_documented_under_its_functions_name(name):
    assert RECORDS[name].function.__name__ == name
    assert f"| `{name}` |" in (ROOT / "docs/mechanisms.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", [name for name in RECORDS if RECORDS[name].draws])
@pytest.mark.parametrize("horizon", [63, 64, 65, 128, 300])
def test_blocks_that_cross_words_and_incomplete_rankings(name, horizon):
    generator = np.random.default_rng(horizon)
    for _ in range(40):
        market = random_market(generator, horizon, [1, 2, 3, 7, 31, 63, 64, 65, 130, 10**9])
        draw = random_draw(name, market, generator)
        schedule, expected = RECORDS[name](market, **draw), getattr(literal, name)(market, **draw)
        assert schedule.assignments.tolist() == expected
        assert (schedule.counts == literal.counts(expected, market.s)).all()


@pytest.mark.parametrize("horizon", [1, 7, 40, 130, 700])
def test_drrsd_matches_the_literal_version(horizon):
    generator = np.random.default_rng(horizon)
    for _ in range(20):
        market = random_market(generator, horizon, [1, 1, 2, 3, 5, 70])
        given_orders = [generator.permutation(market.n) for _ in range(3)]
        for schedule, orders in (
            (sbm.drrsd(market), sbm.paper_orders(market.n)),
            (sbm.drrsd(market, given_orders), given_orders),
        ):
            expected = literal.drrsd(market, orders)
            assert schedule.assignments.tolist() == expected
            assert (schedule.counts == literal.counts(expected, market.s)).all()


@pytest.mark.parametrize("name", ["rrsd", "stepwise_rsd", "drrsd_cyclic", "phased_rrsd"])
def test_skipping_periods_gives_the_counts_of_the_plain_run(name):
    generator = np.random.default_rng(1)
    for _ in range(150):
        market = random_market(generator, int(generator.integers(20_000, 70_000)), range(1, 9))
        schedule = running.draw_and_call(RECORDS[name], market, 0)
        start = schedule.first_steps(70)
        assert (sbm.Schedule(schedule.assignments, market).counts == schedule.counts).all()
        assert (start == schedule.assignments[:70]).all()


def test_a_billion_steps_match_the_closed_form():
    market = sbm.Market([[0, 1, 2]], [2, 3, 1], 10**9 + 1)
    # Service 0 takes the even steps, and the others alternate on the odd ones.
    assert sbm.rrsd(market).counts.tolist() == [[5 * 10**8 + 1, 25 * 10**7, 25 * 10**7]]


def test_a_long_period_falls_back_to_the_plain_run(monkeypatch):
    market = sbm.Market([range(5)] * 2, [[23, 19, 17, 13, 29], [2, 3, 5, 7, 11]], 20_000)
    search, periods = kernels.claiming.shortest_repeat, []

    def watched(*arguments):
        periods.append(search(*arguments))
        return periods[-1]

    monkeypatch.setattr(kernels.claiming, "shortest_repeat", watched)
    counts = sbm.rrsd(market, order=[0, 1]).counts
    assert periods and not any(periods)
    assert (counts == literal.counts(literal.rrsd(market, [0, 1]), market.s)).all()


@pytest.mark.parametrize("n", [1, 2, 3, 7, 20])
def test_the_papers_orders_are_balanced(n):
    orders = sbm.paper_orders(n)
    assert len(orders) == max(1, int(np.ceil(4 * n * n * np.log(n))))
    assert all((orders[:, position] == i).mean() >= 1 / (2 * n) for i, position in np.ndindex(n, n))


def test_an_order_and_a_seed_together_are_an_error():
    with pytest.raises(ValueError, match="not both"):
        sbm.rrsd(sbm.Market([[0]], 1, 1), order=[0], seed=1)


@pytest.mark.parametrize("mechanism", [sbm.draft, sbm.capped_rrsd])
def test_the_step_limit_counts_services_and_not_agents(mechanism, monkeypatch):
    monkeypatch.setattr(limits, "MAX_SERVICE_STEPS", 600)
    market = sbm.Market([[0, 1]] * 50, 1, 300)
    assert mechanism(market).counts.sum() == 600
    with pytest.raises(sbm.TooLargeError, match="301 steps × 2 services"):
        mechanism(market.with_horizon(301))


@pytest.mark.parametrize("name", RECORDS)
def test_charts_write_out_only_the_steps_that_they_show(name, monkeypatch):
    market = sbm.Market([[0, 1, 2], [1, 0, 2]], [[2, 3, 5], [4, 1, 2]], 5000)
    whole = RECORDS[name](market).assignments
    monkeypatch.setattr(batches, "EAGER_CELLS", 0)
    monkeypatch.setattr(batches, "LONG_HORIZON", 0)
    monkeypatch.setattr(limits, "MAX_SCHEDULE_CELLS", 1000)
    schedule = RECORDS[name](market)
    assert "60 of 5000 steps" in sbm.gantt(schedule, Figure().subplots()).get_title()
    assert "first 30 × 2 shown" in schedule._repr_html_()
    assert (schedule.first_steps(450) == whole[:450]).all()
