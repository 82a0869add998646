"""Distortion from rankings alone, against every corner of the rewards."""

import math
import pickle
from itertools import product

import numpy as np
import pytest

import sbm
from sbm import families
from sbm.solvers import adversary
from tests import literal
from tests.support import outside


def small_market(seed):
    """Every third has incomplete rankings, and some delays outlast the horizon."""
    generator = np.random.default_rng(seed)
    n, s = generator.integers(1, 4, size=2) + (seed % 2)
    n, s = min(n, 3), min(s, 3)
    lengths = generator.integers(1, s + 1, size=n) if seed % 3 == 0 else [s] * n
    rankings = [generator.permutation(s)[:length].tolist() for length in lengths]
    delays = generator.integers(1, 5, size=(n, s))
    return sbm.Market(rankings, delays, int(generator.integers(1, 8)))


def worst_corner(counts, market, tops=None):
    worst = 0
    for corner in product(*tops or [range(1, len(r) + 1) for r in market.rankings]):
        rewards = np.zeros((market.n, market.s))
        for row, ranking, k in zip(rewards, market.rankings, corner, strict=True):
            row[list(ranking[:k])] = 1 / k
        best = float(literal.optimum(sbm.Instance(rewards, market.delays, market.horizon)))
        welfare = (np.array(counts, dtype=float) * rewards).sum()
        worst = max(worst, best / welfare if welfare else math.inf)
    return worst


def check_witness(found, market):
    assert literal.is_feasible(found.schedule.assignments.tolist(), market.delays.tolist())
    for row, ranking in zip(found.rewards, market.rankings, strict=True):
        ranked = row[list(ranking)]
        assert ranked.sum() == pytest.approx(1) and (np.diff(ranked) <= 0).all()


@pytest.mark.slow
@pytest.mark.parametrize("name", ["rrsd", "draft", "stepwise_rsd"])
@pytest.mark.parametrize("seed", range(20))
def test_the_bracket_holds_the_worst_corner(name, seed):
    market = small_market(seed)
    counts = literal.mean_counts(getattr(literal, name), market)
    found = sbm.worst_distortion(getattr(sbm, name), market)
    assert found.label == "proven" and not found.coarse
    assert found.lower * (1 - 1e-9) <= worst_corner(counts, market) <= found.upper
    check_witness(found, market)
    welfare = (np.array(counts, dtype=float) * found.rewards).sum()
    assert found.lower == pytest.approx(max(1, found.schedule.welfare(found.instance) / welfare))


@pytest.mark.parametrize("seed", range(8))
def test_a_coarse_bracket_says_so_and_still_holds(seed, monkeypatch):
    monkeypatch.setattr(adversary, "FINE_PAIRS", 0)
    market = small_market(seed)
    found = sbm.worst_distortion(sbm.rrsd, market)
    worst = worst_corner(literal.mean_counts(literal.rrsd, market), market)
    assert found.coarse and found.lower * (1 - 1e-9) <= worst <= found.upper


@pytest.mark.parametrize(
    ("n", "s", "delay", "coarse"),
    [(2000, 10, 2, False), (2001, 10, 2, True), (100, 200, 101, True)],
)
def test_the_stated_sizes_are_where_it_turns_coarse(n, s, delay, coarse):
    market = sbm.Market([range(s)] * n, delay, 200)
    found = sbm.worst_distortion(sbm.spaced_rsd, market, tops=[[1]] * n, samples=2, effort=0)
    assert found.coarse is coarse


def test_a_sampled_witness_is_labelled_and_measured_on_fresh_draws():
    market = families.dirichlet(4, 3, 2, 6, seed=0).market
    orders = []

    def recorded(market, seed):
        orders.append(seed)
        return sbm.rrsd(market, seed=seed)

    found = sbm.worst_distortion(recorded, market, samples=300)
    assert found.label == "estimate" and not found.welfare.exact and len(set(orders)) == 600
    fresh = [sbm.rrsd(market, seed=seed).welfare(found.instance) for seed in orders[300:]]
    assert found.welfare.value == pytest.approx(np.mean(fresh))
    assert found.lower <= worst_corner(literal.mean_counts(literal.rrsd, market), market)
    assert found.upper >= sbm.worst_distortion(sbm.rrsd, market).lower


def test_ties_stay_tied(tmp_path):
    path = tmp_path / "votes.toi"
    path.write_text("# NUMBER ALTERNATIVES: 4\n1: {1,2},3\n1: 1,{2,3,4}\n1: 2\n")
    instance = sbm.load(path, delays=2, horizon=4)
    market, tops = instance.market, [[2, 3, 4], [1, 4], [1, 4]]
    found = sbm.worst_distortion(sbm.rrsd, instance)
    assert found == sbm.worst_distortion(sbm.rrsd, market, tops=tops)
    assert all(np.count_nonzero(row) in own for row, own in zip(found.rewards, tops, strict=True))
    worst = worst_corner(literal.mean_counts(literal.rrsd, market), market, tops)
    assert found.lower * (1 - 1e-9) <= worst <= found.upper
    indifferent = sbm.Instance(np.full((3, 3), 1 / 3), 1, 4)
    assert sbm.worst_distortion(sbm.rrsd, indifferent).upper == pytest.approx(1, abs=0.01)
    assert sbm.worst_distortion(sbm.rrsd, indifferent.market).lower > 1.2


def test_identical_agents_get_different_rewards():
    # Each expects 100 uses of each service. With top-1, top-2 and top-3 rewards, each could have
    # one service to herself 300 times.
    found = sbm.worst_distortion(sbm.rrsd, families.common_ranking(3, 2, 600))
    assert (found.lower, found.upper) == pytest.approx((1 + 1 / 2 + 1 / 3,) * 2, rel=0.005)
    crowd = sbm.worst_distortion(sbm.rrsd, sbm.Market([range(5)] * 30, 3, 600))
    assert (crowd.lower, crowd.upper) == pytest.approx((137 / 60,) * 2, rel=0.005)


def test_a_mechanism_that_can_earn_nothing_is_unbounded():
    found = sbm.worst_distortion(lambda market: [[1], [1]], sbm.Market([[0, 1]], 1, 2))
    assert (found.lower, found.upper, found.rewards.tolist()) == (math.inf, math.inf, [[1, 0]])


def test_it_works_at_a_billion_steps_and_pickles():
    found = sbm.worst_distortion(sbm.rrsd, families.common_ranking(3, 2, 10**9))
    short = sbm.worst_distortion(sbm.rrsd, families.common_ranking(3, 2, 600))
    assert (found.lower, found.upper) == pytest.approx((short.lower, short.upper), rel=0.02)
    assert pickle.loads(pickle.dumps(found)) == found


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"tops": [[1]]}, "each of the 2 agents"),
        ({"tops": [[1], []]}, "one or more numbers for agent 1"),
        ({"tops": [[1], [3]]}, "k for agent 1"),
        ({"effort": -1}, "effort"),
        ({"samples": 1}, "samples"),
    ],
)
def test_bad_arguments_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        sbm.worst_distortion(sbm.rrsd, sbm.Market([[0, 1], [1, 0]], 2, 4), **options)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["00038-00000001.soi", "00009-00000001.soc"])
def test_the_bracket_is_narrow_on_real_surveys(name):
    instance = sbm.load(outside(f"data/preflib/{name}"), delays=3, horizon=600)
    found = sbm.worst_distortion(sbm.rrsd, instance)
    assert found.upper <= 1.15 * found.lower
    assert found.lower > sbm.distortion(sbm.rrsd, instance, effort=0).upper
    check_witness(found, instance.market)
