import gc
import pickle
import types
from collections import Counter
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import binom, chi2_contingency, chisquare

import sbm
from examples.ucb import ucb
from tests import literal
from tests.support import instances

NAMES = {"agents": ["Ada", "Ben"], "services": ["GPU", "Van", "Lab"]}
INSTANCE = sbm.Instance([[0.6, 0.3, 0.1], [0.2, 0.3, 0.5]], [[2, 1, 3], [1, 4, 2]], 400, **NAMES)


def algorithm_3(view, repeats, order=None):
    """The paper's pseudocode, line by line. An agent who has been served is not available."""
    n, s = view.delays.shape
    jobs = [(i, j) for i in range(n) for j in range(s) for _ in range(repeats)]
    explore, waiting, count = True, False, 0

    def available(matching, i, j):
        return matching[i] == -1 and j not in matching and view.free_at[j] <= view.step

    for _ in range(view.horizon):
        matching = [-1] * n
        if explore:
            for i, j in list(jobs):
                if available(matching, i, j):
                    matching[i] = j
                    jobs.remove((i, j))
            if not jobs:
                explore, waiting = False, True
        if waiting:
            if count < view.delays.max():
                count += 1
            else:
                reports, waiting = view.reports, False
                order = view.rng.permutation(n) if order is None else order
        elif not explore:
            for i in order:
                for j in reports[i]:
                    if available(matching, i, j):
                        matching[i] = j
        yield matching


def plays(*tables):
    def planner(view):
        yield from tables

    return planner


def obedient(view, repeats=20):
    """Explore, then run RRSD on the reports, as two tables."""
    yield sbm.explore(view.delays, repeats)
    yield sbm.rrsd(sbm.Market(view.reports, view.delays, view.horizon - view.step), seed=view.rng)


@settings(max_examples=40, deadline=None)
@given(instances(), st.integers(1, 3), st.integers(1, 150), st.integers(0, 99))
def test_algorithm_3_as_a_planner_plays_brrsds_schedule(instance, repeats, horizon, seed):
    instance = instance.with_horizon(horizon)
    ours = sbm.brrsd(instance, seed, repeats=repeats, exploitation="stepwise")
    planner = partial(algorithm_3, repeats=repeats, order=ours.order)
    # The pseudocode waits for the longest delay, and the paper's text until every service is free.
    start = ours.exploitation_start
    late = 0 if ours.all_exploration else ours.last_exploration + instance.delays.max() + 1 - start
    policies = dict(enumerate(ours.reports))
    run = sbm.learn(planner, instance.with_horizon(horizon + late), policies=policies)
    rows = ours.assignments.tolist()
    assert run.assignments.tolist() == rows[:start] + [[-1] * instance.n] * late + rows[start:]
    assert (run.counts == ours.counts).all()


@pytest.mark.slow
@pytest.mark.parametrize("distribution", ["bernoulli", "stars"])
def test_algorithm_3_as_a_planner_learns_as_brrsd_does(distribution):
    options, short = {"distribution": distribution}, INSTANCE.with_horizon(24)
    first = sbm.brrsd(short, repeats=2)
    longer = short.with_horizon(24 + first.last_exploration + 5 - first.exploitation_start)
    outcomes = [Counter(), Counter()]
    for seed in range(500):
        ours = sbm.brrsd(short, seed, repeats=2, exploitation="stepwise", **options)
        theirs = sbm.learn(partial(algorithm_3, repeats=2), longer, seed, **options)
        for tally, run in zip(outcomes, (ours, theirs), strict=True):
            tally[run.counts.tobytes()] += 1
    common = [key for key, count in (outcomes[0] + outcomes[1]).items() if count >= 10]
    assert len(common) > 5
    assert chi2_contingency([[tally[key] for key in common] for tally in outcomes]).pvalue > 1e-3


@pytest.mark.parametrize(("distribution", "trials"), [("bernoulli", 4), ("stars", 16)])
def test_rewards_are_binomial_with_the_pairs_mean(distribution, trials):
    many = sbm.Instance(np.tile([0.4, 0.6], (600, 1)), 1, 2400)
    rows = np.where(np.arange(2400)[:, None] % 600 == np.arange(600), 0, -1)
    run = sbm.learn(plays(rows), many, distribution=distribution)
    totals = np.rint(run.estimates[:, 0] * trials).astype(int).clip(trials // 4, 3 * trials // 4)
    seen = np.bincount(totals)[trials // 4 :]
    chances = np.diff([0, *binom.cdf(range(trials // 4, 3 * trials // 4), trials, 0.4), 1])
    assert chisquare(seen, 600 * chances).pvalue > 1e-3 and not run.estimates[:, 1].any()


def test_one_seed_gives_one_run_however_the_steps_are_grouped(monkeypatch):
    rows = sbm.explore(INSTANCE.delays, 30).assignments
    whole = sbm.learn(plays(rows), INSTANCE, 5)
    monkeypatch.setattr("sbm.online.planners.CHUNK_CELLS", 13)
    for tables in ([rows], rows.tolist(), [rows[:7], rows[7].astype(float), rows[8:]]):
        run = sbm.learn(plays(*tables), INSTANCE, 5)
        assert (run.estimates == whole.estimates).all() and (run.counts == 30).all()
    assert (sbm.learn(plays(rows), INSTANCE, 6).estimates != whole.estimates).any()
    first, again = (sbm.learn(obedient, INSTANCE, 5).assignments for _ in range(2))
    assert (first == again).all()


def test_the_view_shows_the_history_and_the_reports():
    seen = []

    def planner(view):
        for matching in literal.explore(view.delays, 3):
            yield matching
            seen.append(vars(view).copy())

    planner.sees_rewards = True
    run = sbm.learn(planner, INSTANCE, 1, policies={"Ben": lambda means: np.argsort(means)[:2]})
    uses = run.to_frame()
    for step, view in enumerate(seen, 1):
        past = uses[uses.step < step]
        assert (view["step"], view["horizon"]) == (step, 400)
        assert (view["counts"] == literal.counts(run.assignments[:step], 3)).all()
        last = [max(past.free_at[past.service == name], default=0) for name in INSTANCE.services]
        assert view["free_at"].tolist() == last
        ada, ben = view["means"]
        honest = tuple(sorted(range(3), key=lambda j: -ada[j]))
        assert view["reports"] == (honest, tuple(np.argsort(ben)[:2]))
    assert len(seen) == sbm.explore(INSTANCE.delays, 3).makespan
    assert (seen[-1]["means"] == run.estimates).all()


def test_an_early_return_idles_and_rows_past_the_horizon_are_dropped():
    short = INSTANCE.with_horizon(2)
    assert sbm.learn(plays([0, 1]), short).assignments.tolist() == [[0, 1], [-1, -1]]
    assert not sbm.learn(plays(), short).counts.any()
    run = sbm.learn(plays([0, 1], [[2, -1], [2, 99]], "never asked for"), short)
    assert run.assignments.tolist() == [[0, 1], [2, -1]]


def test_a_planner_that_scribbles_on_its_view_changes_nothing():
    rows = sbm.explore(INSTANCE.delays, 3).assignments

    def vandal(view):
        for row in rows.copy():
            for table in (view.delays, view.free_at, view.counts, view.means):
                table[:] = 0
            view.step, view.horizon, view.reports = 0, view.rng.integers(9), ()
            yield row
            row[:] = 0

    vandal.sees_rewards = True
    run, plain = sbm.learn(vandal, INSTANCE), sbm.learn(plays(rows), INSTANCE)
    for name in ("assignments", "counts", "estimates"):
        assert (getattr(run, name) == getattr(plain, name)).all()
    assert INSTANCE.delays.all()


def test_nothing_that_the_view_holds_leads_to_the_rewards():
    def held(instance):
        views = []

        def planner(view):
            views.append(view)
            yield [0, 1]

        sbm.learn(planner, instance, policies={0: [0, 1, 2], 1: [0, 1, 2]})
        return vars(views[0])

    other = sbm.Instance([[0, 0, 1], [1, 0, 0]], INSTANCE.delays, 400)
    assert pickle.dumps(held(INSTANCE)) == pickle.dumps(held(other))
    view = held(INSTANCE)
    assert set(view) == {"step", "horizon", "delays", "rng", "free_at", "counts", "reports"}
    for value in view.values():
        assert getattr(value, "base", None) is None
        assert not any(isinstance(x, types.FunctionType) for x in gc.get_referents(value))


def test_results_say_when_the_planner_sees_rewards():
    short = INSTANCE.with_horizon(20)
    for planner, sighted in ((ucb, True), (partial(ucb), True), (plays([0, 1]), False)):
        options = {"planner": planner, "runs": 2}
        results = (
            sbm.learn(planner, short),
            sbm.dynamic_regret(short, **options),
            sbm.learning_regret(short, **options),
            sbm.ic_regret(short, report=[0], **options),
        )
        for result in pickle.loads(pickle.dumps(results)):
            assert result.sees_rewards == ("rewards" in repr(result)) == sighted
    with pytest.raises(sbm.MechanismError, match=r"ucb.py, line \d+.*sees_rewards = True"):
        sbm.learn(types.FunctionType(ucb.__code__, ucb.__globals__), short)


@pytest.mark.parametrize(
    ("tables", "error", "message"),
    [
        ([[0, -1], [-1, 0]], sbm.InfeasibleError, "step 1 service GPU goes to agent Ben"),
        ([[[-1, -1], [1, 1]]], sbm.InfeasibleError, "step 1 service Van goes to agent Ben"),
        ([[-1, 1], [[-1, -1], [1, 0]]], sbm.InfeasibleError, "step 2 service Van .* agent Ada"),
        ([[0, 1], [[-1, -1], [-1, 3]]], sbm.MechanismError, "step 2 agent Ben is given service 3,"),
        ([[-2, 1]], sbm.MechanismError, "step 0 agent Ada is given service -2,"),
        ([[0, 2**32]], sbm.MechanismError, "step 0 agent Ben is given service 4294967296,"),
        ([[0, 1.5]], sbm.MechanismError, "step 0 agent Ben is given service 1.5,"),
        ([[0, np.nan]], sbm.MechanismError, "step 0 agent Ben is given service nan,"),
        ([[0, None]], sbm.MechanismError, "step 0 agent Ben is given service None,"),
        ([[0, "Van"]], sbm.MechanismError, "step 0 agent Ben is given service 'Van',"),
        *(
            ([[0, 1], wrong], sbm.MechanismError, "at step 1 the planner must yield")
            for wrong in (None, 0, [], [0], [[0, 1], [0]], np.empty((0, 2)), [True, False], {0: 1})
        ),
    ],
)
def test_a_faulty_matching_is_named(tables, error, message):
    with pytest.raises(error, match=message):
        sbm.learn(plays(*tables), INSTANCE)


def test_a_service_off_an_agents_list_is_neither_reported_nor_allowed():
    def planner(view):
        assert view.reports == ((1, 2),)
        yield [0]

    with pytest.raises(sbm.InfeasibleError, match=r"step 0 service 0 .* did not rank it"):
        sbm.learn(planner, sbm.Instance([[0, 0.3, 0.7]], 1, 5, rankings=[[2, 1]]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sbm.learn(lambda view: [0, 1], INSTANCE), "generator function"),
        (lambda: sbm.learn("ucb", INSTANCE), "generator function"),
        (lambda: sbm.learn(ucb, INSTANCE.market), "expected an sbm.Instance"),
        (lambda: sbm.learn(ucb, INSTANCE, distribution="x"), "distribution"),
        (lambda: sbm.learning_regret(INSTANCE, planner=ucb, repeats=3), "not `repeats`"),
    ],
)
def test_a_wrong_call_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("regret", [sbm.dynamic_regret, sbm.learning_regret, sbm.ic_regret])
def test_a_horizon_past_the_limit_is_refused_before_the_planner_starts(regret):
    with pytest.raises(sbm.TooLargeError, match="a schedule of"):
        regret(INSTANCE.with_horizon(10**12), planner=pytest.fail)


def test_a_planners_regrets_match_their_closed_forms():
    # Alone with no blocking, she loses 0.6 on each of her tries of the worse service.
    alone, options = sbm.Instance([[0.8, 0.2]], 1, 1000), {"planner": obedient, "runs": 5}
    assert sbm.learning_regret(alone, **options).value == pytest.approx(12)
    assert sbm.dynamic_regret(alone, 0.5, **options).value == pytest.approx(400 - 788)
    assert sbm.ic_regret(alone, alpha=1, **options).value == 0
    assert sbm.ic_regret(alone, 0, 1, report=[1], **options).value == pytest.approx(-960 * 0.6)
    lying = sbm.learning_regret(alone, policies={0: [1]}, **options)
    assert lying.value == pytest.approx(980 * 0.6)


def test_an_idle_planner_loses_rrsds_expected_welfare():
    regret = sbm.learning_regret(INSTANCE, planner=plays(), runs=2)
    counts = literal.mean_counts(literal.rrsd, INSTANCE.market)
    assert regret.value == pytest.approx((counts * INSTANCE.rewards).sum()) and not regret.stderr
    large = sbm.families.dirichlet(30, 40, 3, 5, seed=0)
    assert sbm.learning_regret(large, planner=plays(), runs=2).stderr > 0


def test_the_default_lie_is_found_against_the_planner_itself():
    def contrary(view):
        yield [[0]] * 50 + [[1]] * 50
        yield [[view.reports[0][-1]]] * 100

    regret = sbm.ic_regret(sbm.Instance([[0.8, 0.2]], 1, 200), alpha=1, planner=contrary, runs=4)
    assert regret.value == pytest.approx(100 * 0.6)


def test_the_example_planner_learns_the_best_matching():
    instance = sbm.Instance([[0.7, 0.2, 0.1], [0.6, 0.1, 0.3]], 1, 1500)
    run = sbm.learn(ucb, instance)
    assert sbm.is_feasible(run, instance.delays) and run.welfare(instance) > 0.95 * 1500


def test_a_planner_that_exits_does_not_look_like_success():
    def planner(view):
        yield [0]
        raise SystemExit(0)

    with pytest.raises(sbm.MechanismError, match=r"raised SystemExit at test_planners\.py, line"):
        sbm.learn(planner, sbm.Instance([[1]], 1, 3))
