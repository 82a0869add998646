"""The audit's work is bounded at any horizon, and none goes on what is known already."""

import numpy as np
import pytest

import sbm
from sbm import families
from sbm.measures import expectation
from sbm.measures.auditing import budget
from sbm.measures.auditing.subject import Subject
from sbm.mechanisms import batches
from sbm.mechanisms.registry import RECORDS
from sbm.solvers import adversary

NEVER_SKIP = {"draft", "capped_rrsd", "topup_rsd", "quota_rsd"}
SMALL = families.dirichlet(3, 4, [[2, 1, 1, 3], [5, 2, 7, 1], [3, 2, 4, 2]], 100, seed=0)


def subject(name, instance, asked_for=False, **given):
    return Subject(name, RECORDS[name], 1, instance, given, 0, asked_for)


@pytest.mark.parametrize("name", RECORDS)
def test_only_mechanisms_that_run_every_step_lose_budget_to_the_horizon(name):
    share = budget.affordable_share(RECORDS[name], SMALL.market.with_horizon(2 * 10**9))
    assert share == (250_000 / (2 * 10**9) if name in NEVER_SKIP else 1)
    assert batches.patience(SMALL.market) == 10**10 // 4  # the trial's limit ends with it


def test_the_steps_simulated_stay_level_until_the_mechanism_is_skipped():
    horizons = [250_000, 10**6, 5 * 10**6]
    budgets = [subject("draft", SMALL.with_horizon(horizon)).budget for horizon in horizons]
    steps = np.array(budgets)[:, 1:] * np.array(horizons)[:, np.newaxis]
    assert (steps <= 1.25 * steps[0]).all() and np.min(budgets) >= 2
    longer = SMALL.with_horizon(horizons[-1] + 1)
    with pytest.raises(sbm.TooLargeError, match=r"5,000,000 steps.*--mechanism"):
        subject("draft", longer)
    assert subject("draft", longer, asked_for=True).budget == budgets[-1]
    assert subject("draft", longer, asked_for=True, samples=77).budget.samples == 77


def test_a_mechanism_that_finds_no_period_is_skipped_too():
    coprime = sbm.Instance([[0.6, 0.4]] * 2, [[10_007, 10_009], [10_037, 10_039]], 10**9)
    with pytest.raises(sbm.TooLargeError, match="skips no period"):
        subject("phased_rrsd", coprime)


@pytest.mark.parametrize("name", RECORDS)
def test_a_proof_replaces_the_search_unless_that_is_cheap_or_asked_for(name):
    long = SMALL.with_horizon(2000)
    assert bool(subject(name, long).liars) == (not RECORDS[name].truthful)
    assert subject(name, SMALL).liars == subject(name, long, reports=5).liars == (0, 1, 2)
    assert len(subject(name, long, liars=2).liars) == 2


def test_a_mechanism_that_was_not_searched_claims_only_its_proof():
    result = sbm.audit(SMALL.with_horizon(2000), "quota_rsd", samples=20)
    found = result["quota_rsd"]
    assert found.no_lie_pays and not found.every_lie_tried and found.budget.liars == 0
    assert found.proved_distortion == pytest.approx(3.17 * 3 * 3)  # κ = 21/4 is above n
    assert all("1 (proved)" in form for form in (str(result), result.to_html()))
    assert "a search tried" not in str(result)
    assert result.command.endswith("--mechanism quota_rsd --seed 0")


def test_mechanisms_with_the_same_counts_share_one_search_for_the_worst_rewards(monkeypatch):
    instance, attack, calls = families.dirichlet(3, 4, 2, 8, seed=1), adversary.attack, []
    monkeypatch.setattr(adversary, "attack", lambda *given: calls.append(1) or attack(*given))
    names = ["draft", "stepwise_rsd", "spaced_rsd"]  # the first two agree at equal delays
    result = sbm.audit(instance, names, worst_case=True, liars=1, reports=1)
    assert len(calls) == 2
    for name in names:
        assert result[name].worst_case == sbm.worst_distortion(getattr(sbm, name), instance)


def test_an_exact_mean_is_given_up_early_only_where_it_is_out_of_reach(monkeypatch):
    served, crowded = (families.dirichlet(30, s, 1, 1, seed=0).market for s in (30, 4))
    assert expectation.exact_counts(sbm.rrsd, crowded).sum() == pytest.approx(4)
    assert expectation.exact_counts(sbm.rrsd, served) is None
    monkeypatch.setattr(expectation, "HOPELESS_KINDS", 31)
    assert expectation.exact_counts(sbm.rrsd, served) is None
