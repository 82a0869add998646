"""The rules, fed the committed evidence, wrong evidence, and broken mechanisms."""

import math
from functools import partial

import numpy as np
import pytest

import sbm
from sbm import families
from sbm.mechanisms import phased
from sbm.mechanisms.registry import RECORDS
from sbm.online import learner
from tests.experiments import (
    CLAIMS,
    OWNERS,
    PUBLISHED,
    change,
    committed_evidence,
    rerun,
    usual_verdict,
)
from tests.experiments import final_row as row
from workflow.experiments import Experiment
from workflow.experiments.paper.deterministic import mixtures
from workflow.experiments.paper.deterministic import simulate as deterministic
from workflow.experiments.paper.exploration.simulate import fewest_steps
from workflow.measure import extra_services, learning
from workflow.stages import aggregate

EXPERIMENTS = list(dict.fromkeys(owner.name for owner in OWNERS.values()))
CONTRADICTED = [claim for claim in CLAIMS if PUBLISHED.get(claim) in aggregate.CONTRADICTING]


@pytest.fixture
def data():
    return committed_evidence()


@pytest.mark.slow
def test_the_committed_verdicts_follow_from_the_committed_evidence(data):
    assert {claim: row(claim, data)["verdict"] for claim in PUBLISHED} == PUBLISHED


def test_every_claim_is_published():
    assert set(PUBLISHED) == set(CLAIMS), "run `make reproduce`, and commit paper_figures/"


@pytest.mark.slow
@pytest.mark.parametrize("claim", CLAIMS)
def test_a_claim_says_where_it_stands_and_what_survives(data, claim):
    written = row(claim, data)
    assert written["place"] and written["survives"]
    assert bool(written["repair"]) == (usual_verdict(claim) in aggregate.CONTRADICTING)
    in_the_paper = written["place"].startswith(("Section", "Appendix", "Table"))
    assert written["source"] == ("the paper" if in_the_paper else "ours")


WRONG_RESULTS = [
    ("thm1", "one_step_adversary", "distortion = 2", "inconclusive"),
    ("thm1", "pigeonhole_adversary", "uses_over_printed_bound = 1", "reproduced"),
    ("thm1", "paired_policies", "least_distortion = 1", "inconclusive"),
    ("thm1", "paired_adversary", "least_distortion = n / 3", "inconclusive"),
    ("separation", "one_step_rsd", "distortion_upper = 3 * n", "inconclusive"),
    ("separation", "time_sharing", "least_share = 0.9", "inconclusive"),
    ("separation", "time_sharing", "distortion_upper = s * rrsd_distortion_upper", "reproduced"),
    ("thm2", "anonymous_bound", "least_distortion = 1.1", "inconclusive"),
    ("thm2", "anonymous_bound", "printed_row_sum = 1", "reproduced"),
    ("thm3", "crowded_liar", "ratio = ratio - 0.01", "inconclusive"),
    ("thm3", "wide_liar", "ratio = 1", "inconclusive"),
    ("drrsd_ratio", "drrsd_liar", "ratio = ratio - 0.05", "inconclusive"),
    ("half", "incentive_search", "value = 0.49", "counterexample"),
    ("thm4", "hard_families", "distortion_lower = distortion_lower * 1.01", "inconclusive"),
    ("thm4", "other_shapes", "distortion_lower = 1", "inconclusive"),
    ("linear", "distortion_search", "distortion_upper = 3 * n", "inconclusive"),
    ("alg1", "conversion", "cut_off = 0", "inconclusive"),
    ("alg1", "conversion", "cut_off = 0\nconverted = optimum_lower", "reproduced"),
    ("eq2", "conversion", "printed_bound = repaired_bound", "reproduced"),
    ("eq2", "conversion", "repaired_bound = printed_bound", "inconclusive"),
    ("eq3", "grouped_rsd wide_rsd", "rrsd_per_step = 2", "reproduced"),
    ("eq3", "grouped_rsd", "rrsd_per_step = 0.01", "inconclusive"),
    ("one_round", "one_round_rsd", "one_shot_rsd = best_matching / 2", "reproduced"),
    ("one_round", "one_round_rsd", "one_shot_rsd = one_shot_rsd / 2", "inconclusive"),
    ("lemma1", "order_shares", "least_share = least_share / 3", "inconclusive"),
    ("thm5", "drrsd_search", "distortion_upper = 5 * n", "inconclusive"),
    ("appC", "paper_tables", "b = -1", "inconclusive"),
    ("spaced", "spaced_incentives", "spaced = stepwise", "counterexample"),
    ("spaced", "spaced_incentives", "stepwise = spaced", "inconclusive"),
    ("spaced", "spaced_incentives", "uses = 0", "inconclusive"),
    ("thm6i", "regret_scaling", "alpha_regret_lower = 0\nalpha_regret_upper = 0", "inconclusive"),
    ("thm6i", "printed_regret", "alpha_regret_lower = 0", "inconclusive"),
    ("thm6i", "exploitation_slopes", "slope_lower = slope_lower / 2", "inconclusive"),
    (
        "thm6i",
        "regret_scaling printed_regret exploitation_slopes",
        "alpha_regret_lower = 0\nalpha_regret_upper = 0\nslope_upper = 0",
        "reproduced",
    ),
    ("learning", "regret_scaling", "learning_regret = sqrt(horizon)", "counterexample"),
    ("learning", "learning_by_agents", "learning_bound = exploration_steps", "counterexample"),
    ("learning", "regret_scaling", "longest_exploration = repeats", "inconclusive"),
    ("learning", "misranking_search", "chance_times_horizon = 2", "inconclusive"),
    ("thm6ii", "ic_scaling wide_ic_slopes", "regret = 0\nexact_slope = 0", "reproduced"),
    ("thm6ii", "wide_ic_slopes", "exact_slope = 0", "inconclusive"),
    ("thm6ii", "ic_scaling", "regret = 10 * regret", "inconclusive"),
    ("thm6iii", "greedy_exploration", "makespan = 3 * makespan", "inconclusive"),
    ("thm6iii", "greedy_exploration", "steps = 3 * steps", "counterexample"),
    ("thm6iii", "few_repeats", "repeats = s + 1", "counterexample"),
    (
        "explore_length",
        "greedy_exploration",
        "printed_bound = printed_bound * (1 + (n <= s))",
        "reproduced",
    ),
    ("explore_length", "greedy_exploration", "printed_bound = repaired_bound", "reproduced"),
    ("explore_length", "exploration_search", "makespan = 2 * repaired_bound", "inconclusive"),
    ("thm7", "pinwheels", "idle_steps = 0", "inconclusive"),
    ("floor", "floor_policies", "floor = 1.1 * floor", "counterexample"),
    ("floor", "floor_policies", "least_distortion = floor / 2", "inconclusive"),
    ("floor", "floor_policies", "distortion_lower = floor / 2", "inconclusive"),
    ("bounded", "bounded_checks", "tightness_lower = 1.1\ntightness_upper = 1.1", "counterexample"),
    ("bounded", "bounded_search", "tightness_upper = 1.1", "inconclusive"),
    ("bounded", "bounded_tight", "distortion_lower = sqrt(n)", "inconclusive"),
    ("phased", "phased_checks", "tightness_upper = 1.1", "inconclusive"),
    ("phased", "phased_search", "tightness_lower = 1.1\ntightness_upper = 1.1", "counterexample"),
    ("phased", "every_lie", "profitable = 1", "counterexample"),
    ("phased", "every_lie", "profitable = 0", "inconclusive"),
    ("phased_ic", "phased_regret", "regret = regret + 2", "counterexample"),
    ("phased_ic", "phased_regret", "regret = 0", "inconclusive"),
    ("phased_ic", "phased_regret", "largest_gain = 2", "inconclusive"),
    ("phased_ic", "phased_regret", "misranking_loss = 2", "inconclusive"),
    ("hybrid", "hybrid_checks", "tightness_upper = 1.1", "inconclusive"),
    ("hybrid", "hybrid_search", "tightness_lower = 1.1\ntightness_upper = 1.1", "counterexample"),
    ("hybrid", "hybrid_twins", "different = 1", "counterexample"),
    ("hybrid", "every_lie", "even = n > 0", "inconclusive"),
    ("hybrid", "every_lie", "comparisons = 0", "inconclusive"),
    ("hybrid", "phased_search", "tightness_upper = 1.1", "inconclusive"),
    ("hybrid", "every_lie", "profitable = 1", "counterexample"),
    ("tiered", "tiered_checks", "tightness_upper = 1.1", "inconclusive"),
    ("tiered", "tiered_search", "tightness_lower = 1.1\ntightness_upper = 1.1", "counterexample"),
    ("tiered", "every_lie", "profitable = 1", "counterexample"),
    ("sharing", "few_draws", "draws = most_draws + 1", "inconclusive"),
    ("sharing", "few_draws", "least_share = 0.9", "inconclusive"),
    ("sharing", "few_draws", "optimum_upper = 2 * optimum_upper", "inconclusive"),
    ("sharing", "few_draws", "distortion_lower = 99\ndistortion_upper = 99", "counterexample"),
    ("one_shot", "one_shot_policies", "distortion = n", "counterexample"),
    ("one_shot", "one_shot_policies", "least_distortion = n", "inconclusive"),
    ("one_shot", "one_shot_adversary", "least_distortion = n", "inconclusive"),
    ("topup", "topup_lies", "profitable = 1", "counterexample"),
    ("topup", "topup_lies", "profitable = 0", "inconclusive"),
    ("topup", "topup_checks", "tightness_upper = 1.1", "inconclusive"),
    ("topup", "topup_search", "tightness_lower = 1.1\ntightness_upper = 1.1", "counterexample"),
    ("topup", "stale_search", "tightness = 1.1", "counterexample"),
    ("topup", "topup_variants", "tightness = 0.5", "inconclusive"),
    ("turns", "turns_lies", "profitable = 1", "counterexample"),
    ("turns", "turns_lies", "profitable = 0", "inconclusive"),
    ("turns", "turns_cost", "welfare = 0.9 * welfare", "inconclusive"),
    ("turns", "turns_cost", "distortion_lower = 3 * one_turn_upper", "counterexample"),
    ("topup_online", "topup_regret", "regret = regret + 2", "counterexample"),
    ("topup_online", "topup_regret", "misranking = 2", "inconclusive"),
    ("topup_online", "topup_regret", "welfare_regret = 2 * welfare_regret_bound", "inconclusive"),
    ("topup_online", "topup_regret_control", "regret = 0", "inconclusive"),
]


@pytest.mark.slow
@pytest.mark.parametrize(("claim", "sweeps", "formula", "verdict"), WRONG_RESULTS)
def test_wrong_results_change_the_verdict(data, claim, sweeps, formula, verdict):
    change(data, sweeps, formula)
    assert row(claim, data)["verdict"] == verdict != usual_verdict(claim)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("claim", "sweeps", "formula"),
    [
        ("drrsd_ratio", "drrsd_liar", "ratio = 0.7"),
        ("thm4", "hard_families other_shapes", "distortion_lower = 1\ndistortion_upper = 1"),
        ("thm5", "block_length short_segments", "distortion_lower = 1"),
    ],
)
def test_other_evidence_overrules_a_rule_that_is_satisfied(data, claim, sweeps, formula):
    change(data, sweeps, formula)
    assert CLAIMS[claim].judge(data).verdict == "reproduced"
    written = row(claim, data)
    assert written["verdict"] == "inconclusive" and "breaks it" in written["measured"]


def test_every_rule_is_shown_wrong_results():
    assert {case[0] for case in WRONG_RESULTS} == set(CLAIMS)


@pytest.mark.slow
@pytest.mark.parametrize("claim", CONTRADICTED)
def test_contradicting_the_paper_needs_a_verified_certificate(data, claim):
    assert claim in [certificate.id for certificate in OWNERS[claim].certificates]
    assert row(claim, data)["verdict"] == usual_verdict(claim)
    assert row(claim, data, verified=False)["verdict"] == "inconclusive"


@pytest.mark.slow
@pytest.mark.parametrize("name", EXPERIMENTS)
def test_the_quick_sizes_reach_the_same_verdicts(tmp_path, name):
    data = rerun(name, tmp_path)
    for claim in Experiment(name).claims:
        assert row(claim.id, data)["verdict"] == usual_verdict(claim.id)


def one_order(n, orders=sbm.paper_orders):
    return np.sort(orders(n), axis=1)


def dawdling(delays, repeats, explore=sbm.explore):
    return explore(3 * np.array(delays), repeats)


def telltale(n, groups, delay, horizon, keen=None, floor=families.floor):
    """The floor's family, but only the keen agents are quick, so the market shows who they are."""
    hidden = floor(n, groups, delay, horizon, keen)
    delays = np.where(hidden.rewards > 0, hidden.delays, delay)
    return sbm.Instance(hidden.rewards, delays, horizon, rankings=hidden.market.rankings)


def first_draw(points):
    return {next(iter(points)): 1}


def one_ranking(n):
    return families.common_ranking(n, 1, 1)


def one_turn(mechanism, turns, in_turns=sbm.in_turns):
    return in_turns(mechanism, 1)


# The claim, the namespace and the name to break, and what takes its place
BROKEN = [
    ("thm3", vars(sbm), "rrsd", sbm.spaced_rsd),
    ("half", vars(sbm), "rrsd", sbm.stepwise_rsd),
    ("drrsd_ratio", vars(sbm), "drrsd", sbm.spaced_rsd),
    ("thm4", vars(sbm), "rrsd", sbm.draft),
    ("linear", vars(sbm), "rrsd", sbm.stepwise_rsd),
    ("linear", vars(sbm), "rrsd", sbm.draft),
    ("linear", vars(sbm), "rrsd", sbm.capped_rrsd),
    ("lemma1", vars(sbm), "paper_orders", one_order),
    ("spaced", vars(sbm), "spaced_rsd", sbm.stepwise_rsd),
    ("appC", vars(sbm), "stepwise_rsd", sbm.rrsd),
    ("thm6i", learner.EXPLOITATIONS, "rrsd", sbm.stepwise_rsd),
    ("learning", learner.EXPLOITATIONS, "rrsd", sbm.stepwise_rsd),
    ("learning", vars(learner), "paper_repeats", lambda instance: 2),
    ("thm6ii", learner.EXPLOITATIONS, "rrsd", sbm.spaced_rsd),
    ("thm6iii", vars(sbm), "explore", dawdling),
    ("explore_length", vars(sbm), "explore", dawdling),
    ("floor", vars(families), "floor", telltale),
    ("bounded", vars(sbm), "rrsd", sbm.tiered_rsd),
    ("phased", vars(sbm), "phased_rrsd", sbm.rrsd),
    ("phased_ic", learner.EXPLOITATIONS, "phased", sbm.rrsd),
    ("phased_ic", vars(learner), "paper_repeats", lambda instance: 2),
    ("hybrid", vars(sbm), "hybrid_rsd", sbm.spaced_rsd),
    ("hybrid", vars(sbm), "hybrid_rsd", sbm.phased_rrsd),
    ("tiered", vars(sbm), "tiered_rsd", sbm.spaced_rsd),
    ("sharing", vars(mixtures), "few_with_same_mean", first_draw),
    ("one_shot", vars(deterministic), "shared_seconds", one_ranking),
    ("topup", vars(sbm), "topup_rsd", sbm.rrsd),
    ("topup", vars(sbm), "topup_rsd", sbm.spaced_rsd),
    ("turns", vars(sbm), "in_turns", one_turn),
    ("topup_online", learner.EXPLOITATIONS, "topup", sbm.rrsd),
    ("topup_online", vars(learner), "paper_repeats", lambda instance: 2),
]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("claim", "namespace", "name", "broken"),
    BROKEN,
    ids=[f"{case[0]}-{case[3].__name__}" for case in BROKEN],
)
def test_a_broken_mechanism_changes_the_verdict(
    tmp_path, monkeypatch, claim, namespace, name, broken
):
    """Only a truthful stand-in may turn a refutation into a confirmation."""
    monkeypatch.setitem(namespace, name, broken)
    verdict = row(claim, rerun(OWNERS[claim].name, tmp_path))["verdict"]
    assert verdict != usual_verdict(claim)
    assert verdict != "reproduced" or broken is sbm.spaced_rsd


def test_every_reproduced_claim_meets_a_broken_mechanism():
    reproduced = {claim for claim in CLAIMS if usual_verdict(claim) == "reproduced"}
    assert reproduced and reproduced <= {case[0] for case in BROKEN}


@pytest.mark.slow
def test_the_hybrid_falls_if_lies_pay_in_its_phased_form_alone(tmp_path, monkeypatch):
    def without_phases(market, draws, *rest, **phases):
        return RECORDS["rrsd"].batch(market, np.ascontiguousarray(draws[:, : market.n]), *rest)

    monkeypatch.setattr(phased, "batch", without_phases)
    data = rerun("truthful", tmp_path)
    paying = data.every_lie.query("mechanism == 'hybrid_rsd' and profitable > 0")
    assert len(paying) and not paying.even.any()
    assert row("hybrid", data)["verdict"] == "counterexample"


@pytest.mark.slow
def test_an_infinite_ratio_confirms_nothing(tmp_path, monkeypatch):
    def worst_first(market, drrsd=sbm.drrsd):
        backwards = [ranking[::-1] for ranking in market.rankings]
        return drrsd(sbm.Market(backwards, market.delays, market.horizon)).assignments

    monkeypatch.setattr(sbm, "drrsd", worst_first)
    data = rerun("incentives", tmp_path, agents=[2], searches=1)
    data.drrsd_liar = data.drrsd_liar.query("s > 3")
    assert CLAIMS["drrsd_ratio"].judge(data).verdict == "reproduced"
    assert row("drrsd_ratio", data)["verdict"] == "inconclusive"


def test_the_fits_do_not_decide_learning(data):
    """Greedy exploration's steps a repeat can jump, and the regret with them."""
    data.regret_scaling["learning_regret"] *= np.resize([1, 0.3], len(data.regret_scaling))
    assert row("learning", data)["verdict"] == "reproduced"


@pytest.mark.parametrize("seed", range(40))
def test_a_shorter_horizon_costs_rrsd_what_the_learning_bound_allows(seed):
    """The proof's step: position p is untouched until p(D̃ − 1) steps before the end."""
    instance = families.dirichlet(4, 3, families.random_delays(4, 3, 5, seed=seed), 60, seed=seed)
    run = partial(sbm.rrsd, order=range(4))
    whole, short = run(instance.market), run(instance.market.with_horizon(45))
    for p in range(4):
        same = 45 - p * (instance.delays.max() - 1)
        assert (whole.assignments[:same, p] == short.assignments[:same, p]).all()
    lost = ((whole.counts - short.counts) * instance.rewards).sum()
    assert lost <= learning.learning_bound(instance, 15)


@pytest.mark.parametrize("s", [2, 3, 4, 8])
def test_the_papers_repeats_exceed_the_services(s):
    """Even with the widest gap that unit-sum rewards allow, one agent and one step."""
    widest = sbm.Instance([np.arange(s) / math.comb(s, 2)], 1, 1)
    assert learner.paper_repeats(widest) > s


@pytest.mark.parametrize("seed", range(60))
def test_greedy_is_within_twice_any_sequence_when_repeats_exceed_services(seed):
    generator = np.random.default_rng(seed)
    n, s = generator.integers(1, 5, 2)
    delays = 3 ** generator.integers(0, 5, (n, s))
    run = sbm.explore(delays, s + 1)
    assert run.makespan / 2 <= fewest_steps(delays, s + 1) <= run.last_use + 1


def test_a_learnable_instance_keeps_its_rankings_and_gains_a_gap():
    narrow = families.stepwise_liar(10, gap=0.1)
    wide = extra_services.learnable(narrow, 8)
    assert wide.market.rankings == tuple(
        extra_services.report(r, 8) for r in narrow.market.rankings
    )
    assert learner.smallest_gap(wide) == pytest.approx(extra_services.MINOR)
