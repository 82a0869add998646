"""The rules, fed the committed evidence, wrong evidence, and broken mechanisms."""

import math
from functools import partial
from importlib import import_module
from pkgutil import iter_modules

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
from tests.workflow import claims
from workflow.experiments import Experiment
from workflow.experiments.paper.exploration.simulate import fewest_steps
from workflow.judging.rules import CONTRADICTING
from workflow.measure import extra_services, learning

EXPERIMENTS = list(dict.fromkeys(owner.name for owner in OWNERS.values()))
CONTRADICTED = [claim for claim in CLAIMS if PUBLISHED.get(claim) in CONTRADICTING]
CASES = [import_module(f"{claims.__name__}.{each.name}") for each in iter_modules(claims.__path__)]
WRONG_RESULTS = [case for module in CASES for case in module.WRONG_RESULTS]
BROKEN = [case for module in CASES for case in getattr(module, "BROKEN", [])]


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
    assert bool(written["repair"]) == (usual_verdict(claim) in CONTRADICTING)
    in_the_paper = written["place"].startswith(("Section", "Appendix", "Table"))
    assert written["source"] == ("the paper" if in_the_paper else "ours")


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
def test_the_quick_sizes_reach_the_same_verdicts(name):
    data = rerun(name)
    for claim in Experiment(name).claims:
        assert row(claim.id, data)["verdict"] == usual_verdict(claim.id)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("claim", "namespace", "name", "broken"),
    BROKEN,
    ids=[f"{case[0]}-{case[3].__name__}" for case in BROKEN],
)
def test_a_broken_mechanism_changes_the_verdict(monkeypatch, claim, namespace, name, broken):
    """Only a truthful stand-in may turn a refutation into a confirmation."""
    monkeypatch.setitem(namespace, name, broken)
    verdict = row(claim, rerun(OWNERS[claim].name))["verdict"]
    assert verdict != usual_verdict(claim)
    assert verdict != "reproduced" or broken is sbm.spaced_rsd


def test_every_reproduced_claim_meets_a_broken_mechanism():
    reproduced = {claim for claim in CLAIMS if usual_verdict(claim) == "reproduced"}
    assert reproduced and reproduced <= {case[0] for case in BROKEN}


@pytest.mark.slow
def test_the_hybrid_falls_if_lies_pay_in_its_phased_form_alone(monkeypatch):
    def without_phases(market, draws, *rest, **phases):
        return RECORDS["rrsd"].batch(market, np.ascontiguousarray(draws[:, : market.n]), *rest)

    monkeypatch.setattr(phased, "batch", without_phases)
    data = rerun("truthful")
    paying = data.every_lie.query("mechanism == 'hybrid_rsd' and profitable > 0")
    assert len(paying) and not paying.even.any()
    assert row("hybrid", data)["verdict"] == "counterexample"


@pytest.mark.slow
def test_an_infinite_ratio_confirms_nothing(monkeypatch):
    def worst_first(market, drrsd=sbm.drrsd):
        backwards = [ranking[::-1] for ranking in market.rankings]
        return drrsd(sbm.Market(backwards, market.delays, market.horizon)).assignments

    monkeypatch.setattr(sbm, "drrsd", worst_first)
    data = rerun("incentives", agents=[2], searches=1)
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
