import csv
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import ks_2samp

import sbm
from sbm import families
from tests import literal
from tests.support import instances, outside, tables
from workflow.experiments.paper.openshop.simulate import read_durations
from workflow.measure import learning

INSTANCE = sbm.Instance([[0.6, 0.3, 0.1], [0.2, 0.3, 0.5]], [[2, 1, 3], [1, 4, 2]], 400)


@given(instances(), st.integers(1, 4))
def test_exploration_matches_the_job_list(instance, repeats):
    run, expected = sbm.explore(instance.delays, repeats), literal.explore(instance.delays, repeats)
    assert run.assignments.tolist() == expected and run.makespan == len(expected)
    assert (run.counts == repeats).all()
    assert run.makespan <= 2 * sbm.exploration_lower_bound(instance.delays, repeats)


@settings(max_examples=60)
@given(instances(), st.integers(50, 3000))
def test_skipping_periods_in_exploration_is_exact(instance, repeats):
    run = sbm.explore(instance.delays, repeats)
    uses = run.to_frame()
    assert (uses.free_at.max(), uses.step.max()) == (run.makespan, run.last_use)
    assert (sbm.Schedule(run, run.market).counts == repeats).all()


def test_long_explorations_keep_only_counts():
    assert sbm.explore([[1] * 5] * 5, 10**9).makespan == 8 * 10**9
    assert sbm.explore([[10**9], [1]], 2).makespan == 2 * 10**9 + 2


@settings(max_examples=25)
@given(st.integers(1, 2).flatmap(lambda n: tables(n, 4 - n, st.integers(1, 3))), st.integers(1, 2))
def test_the_shortest_exploration_equals_brute_force(delays, repeats):
    best = sbm.shortest_exploration(delays, repeats)
    assert best.exact and best.upper == literal.shortest_exploration(delays, repeats)


def test_the_solver_beats_greedy_where_greedy_is_poor():
    delays = [[1] * 3] * 3
    assert (sbm.shortest_exploration(delays, 2).upper, sbm.explore(delays, 2).makespan) == (6, 8)


@given(tables(3, 4, st.integers(0, 9)))
def test_the_greedy_open_shop_is_feasible_and_within_its_bound(durations):
    table, (makespan, starts) = np.array(durations), sbm.greedy_open_shop(durations)
    for t in range(makespan):
        running = (starts <= t) & (t < starts + table)
        assert running.sum(axis=0).max() == running.sum(axis=1).max() == 1
    assert makespan == (starts + table).max() <= table.sum(axis=0).max() + table.sum(axis=1).max()


@pytest.mark.slow
def test_taillards_published_optima():
    folder = outside("data/openshop")
    rows = list(csv.DictReader((folder / "optima.csv").read_text().splitlines()))
    solved = 0
    for row in rows:
        durations, published = read_durations(folder / row["file"]), int(row["optimum"])
        assert published <= sbm.greedy_open_shop(durations)[0] <= 2 * published
        if len(durations) <= 5:
            best = sbm.shortest_open_shop(durations)
            assert best.lower == best.upper == published
            solved += 1
    assert (len(rows), solved) == (60, 20)


@pytest.mark.parametrize(
    ("form", "exploit"),
    [("rrsd", literal.rrsd), ("stepwise", literal.stepwise_rsd), ("topup", literal.topup_rsd)],
)
def test_brrsd_explores_waits_and_exploits(form, exploit):
    run, explored = (
        sbm.brrsd(INSTANCE, 3, repeats=7, exploitation=form),
        literal.explore(INSTANCE.delays, 7),
    )
    reported = sbm.Market(run.reports, INSTANCE.delays, 400 - len(explored))
    assert run.assignments.tolist() == explored + exploit(reported, run.order)
    assert run.exploitation_start == len(explored) and not run.all_exploration
    assert sbm.is_feasible(run, INSTANCE.delays)
    assert (literal.counts(run.assignments, 3) == run.counts).all()


def test_repeats_default_to_the_papers_formula():
    run = sbm.brrsd(INSTANCE.with_horizon(10**9))
    assert run.repeats == math.ceil(2 * math.log(2 * 10**9 * 6) / 0.1**2)
    assert run.reports == INSTANCE.market.rankings


def test_a_short_horizon_is_all_exploration_and_says_so():
    run = sbm.brrsd(INSTANCE.with_horizon(10), repeats=7)
    assert run.all_exploration and "all exploration" in repr(run) and run.order is None
    assert run.assignments.tolist() == literal.explore(INSTANCE.delays, 7)[:10]


def test_equal_rewards_need_repeats():
    tied = sbm.Instance([[0.5, 0.5]], 1, 50)
    with pytest.raises(ValueError, match="Δ_min is 0"):
        sbm.brrsd(tied)
    assert sbm.brrsd(tied, repeats=3).exploitation_start == 6


def test_an_unranked_service_is_never_explored():
    instance = sbm.Instance([[0.7, 0.3, 0]], 1, 50, rankings=[[0, 1]])
    assert sbm.brrsd(instance, repeats=4).counts[0, 2] == 0


@pytest.mark.slow
@pytest.mark.parametrize(("distribution", "trials"), [("bernoulli", 1), ("stars", 4)])
def test_one_draw_is_like_drawing_reward_by_reward(distribution, trials):
    generator, schedule, slow = np.random.default_rng(0), literal.explore(INSTANCE.delays, 5), []
    for _ in range(600):
        totals = np.zeros((2, 3))
        for matching in schedule:
            for i, j in enumerate(matching):
                if j >= 0:
                    totals[i, j] += (generator.random(trials) < INSTANCE.rewards[i, j]).mean()
        slow.append(totals / 5)
    fast = [
        sbm.brrsd(INSTANCE, seed, repeats=5, distribution=distribution).estimates
        for seed in range(600)
    ]
    assert ks_2samp(np.round(slow, 9), np.round(fast, 9), method="asymp").pvalue.min() > 1e-3


@pytest.mark.slow
def test_the_exact_chance_of_misranking_matches_simulation():
    wrong = [
        sbm.brrsd(INSTANCE, seed, repeats=20).reports != INSTANCE.market.rankings
        for seed in range(2000)
    ]
    assert np.mean(wrong) == pytest.approx(learning.misranking_chance(INSTANCE, 20), abs=0.04)
    assert sum(learning.ranking_chances(INSTANCE.rewards[0], 20).values()) == pytest.approx(1)


def test_report_policies():
    policies = {0: [2, 1, 0], "1": lambda means: np.argsort(means)}
    run = sbm.brrsd(INSTANCE.with_horizon(10**6), policies=policies)
    assert run.reports == ((2, 1, 0), (0, 1, 2))


def test_regrets_match_their_closed_forms():
    rotated = families.rotated([0.8, 0.15, 0.05], 3, 10**9)
    regret = sbm.dynamic_regret(rotated, runs=5)
    assert regret.lower / 10**9 == pytest.approx(0.8 / math.sqrt(3) - 1 / 3, rel=1e-3)
    # Alone with no blocking, she loses 0.6 on each of her tries of the worse service.
    alone = sbm.Instance([[0.8, 0.2]], 1, 10**6)
    assert sbm.learning_regret(alone, repeats=200).value == pytest.approx(120)
    assert sbm.ic_regret(alone, alpha=1, repeats=200).value == 0
    lie = sbm.ic_regret(families.stepwise_liar(10**9, 0.1), alpha=0.5, exploitation="stepwise")
    assert lie.value > 4 * lie.stderr


def test_the_regrets_of_top_up_exploitation_match_their_closed_forms():
    # Alone, she has service 0 at the even steps. Its offer is the other's too, so she stops there.
    alone, options = sbm.Instance([[0.8, 0.2]], 2, 10**4), {"repeats": 200, "exploitation": "topup"}
    assert sbm.brrsd(alone, **options).counts.tolist() == [[200 + (10**4 - 401 + 1) // 2, 200]]
    assert sbm.learning_regret(alone, runs=3, **options).value == pytest.approx(-200 * 0.2)
    assert sbm.dynamic_regret(alone, 1, runs=3, **options).upper == pytest.approx(4800 * 0.2)
    for lie in ([1, 0, 2], [2], [2, 1, 0]):
        assert (
            sbm.ic_regret(INSTANCE.with_horizon(10**4), 0, 1, report=lie, runs=5, **options).value
            <= 0
        )
    assert sbm.ic_regret(alone, alpha=1, runs=3, **options).value == 0
    with pytest.raises(sbm.TooLargeError, match="steps"):
        sbm.brrsd(alone.with_horizon(10**11), **options)


@pytest.mark.parametrize("option", [{"repeats": 0}, {"exploitation": "x"}, {"distribution": "x"}])
def test_bad_options_are_named(option):
    with pytest.raises(ValueError, match=next(iter(option))):
        sbm.brrsd(INSTANCE, **option)
