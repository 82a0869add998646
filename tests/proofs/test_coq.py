"""The tests that need Coq: the library against the model, and the audit of the proofs."""

import os
import shutil
import subprocess
from dataclasses import replace
from functools import partial

import pytest

import sbm
from tests.coq_model import MECHANISMS, PROOFS, compile_model, differences, draw_case

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif("SBM_COQ" not in os.environ, reason="needs Coq: `make proofs` runs it"),
]

CASES = [draw_case(seed) for seed in range(300)]
FEW = CASES[:30]


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    return compile_model(tmp_path_factory.mktemp("model"))


def test_the_markets_include_the_awkward_ones():
    kinds = [
        lambda case: any(len(report) < len(case.delays[0]) for report in case.reports),
        lambda case: case.longest > case.horizon,
        lambda case: case.turns > 1 and case.longest > 1 and case.n > 1,
        lambda case: case.n > len(case.delays[0]),
        lambda case: case.n < len(case.delays[0]),
    ]
    assert min(sum(map(kind, CASES)) for kind in kinds) >= 30


@pytest.mark.parametrize("name", MECHANISMS)
def test_the_library_agrees_with_the_model(model, name):
    assert differences(model, name, CASES) == {}


@pytest.mark.parametrize(
    ("name", "part", "old", "new"),
    [
        ("rrsd", "schedule", "(t <? step u + delay", "(t <=? step u + delay"),
        ("rrsd", "welfare", "(served ++ [i])", "(served ++ firstn 1 waiting)"),
        ("topup_rsd", "schedule", "take (offer M i j)", "take (horizon m)"),
        ("topup_rsd", "welfare", "take (offer M i j)", "take (capacity M i j)"),
        ("phased_rrsd", "schedule", "(nth i phases [])", "(nth 0 phases [])"),
        ("phased_rrsd", "welfare", "seq 0 (Nat.min (delay m i j) (horizon m))", "[0%nat]"),
        ("drrsd", "schedule", "<=? horizon m", "<=? S (horizon m)"),
        ("drrsd_cyclic", "schedule", "r * horizon m / k", "r * (horizon m / k)"),
        ("topup_rsd_in_turns", "schedule", "T - (L - 1)", "T - L"),
        ("explore", "schedule", "(times M i j <? R)", "(times M i j <=? R)"),
    ],
)
def test_a_change_to_the_model_is_noticed(tmp_path, name, part, old, new):
    assert part in differences(compile_model(tmp_path, (old, new)), name, FEW)


def without_last_choices(mechanism, market, order=None, **draw):
    for agent, ranking in enumerate(market.rankings):
        market = market.with_report(agent, ranking[:-1] or ranking)
    return mechanism(market, order, **draw)


def in_one_order(expected_welfare, mechanism, instance, **options):
    counts = mechanism(instance.market, order=range(instance.n)).counts
    estimate = expected_welfare(mechanism, instance, **options)
    return replace(estimate, value=(counts * instance.rewards).sum())


def without_phases(mechanism, market, order, phases=None):
    return mechanism(market, order, phases=[[0] * market.s] * market.n)


@pytest.mark.parametrize(
    ("name", "part", "function", "change"),
    [
        ("rrsd", "schedule", "rrsd", lambda _: sbm.capped_rrsd),
        ("rrsd", "welfare", "expected_welfare", lambda old: partial(in_one_order, old)),
        ("topup_rsd", "schedule", "topup_rsd", lambda old: partial(without_last_choices, old)),
        ("phased_rrsd", "schedule", "phased_rrsd", lambda old: partial(without_phases, old)),
        ("drrsd", "schedule", "drrsd", lambda _: sbm.drrsd_cyclic),
        ("drrsd_cyclic", "schedule", "drrsd_cyclic", lambda _: sbm.drrsd),
        ("rrsd_in_turns", "schedule", "in_turns", lambda old: lambda inner, _: old(inner, 1)),
        ("explore", "lengths", "explore", lambda old: lambda delays, _: old(delays, 1)),
    ],
)
def test_a_change_to_the_library_is_noticed(model, monkeypatch, name, part, function, change):
    monkeypatch.setattr(sbm, function, change(getattr(sbm, function)))
    assert part in differences(model, name, FEW)


def audit(folder, source):
    for name in ["Makefile", "audit.sh"]:
        shutil.copy(PROOFS / name, folder)
    (folder / "New.v").write_text(source)
    return subprocess.run(["make", "audit"], cwd=folder, capture_output=True, text=True)


def test_the_audit_finds_new_theorems_by_itself(tmp_path):
    done = audit(tmp_path, "Theorem a : True. Proof. easy. Qed.\n  Example b : True := I.\n")
    assert done.returncode == 0
    assert "without axioms: 2\n" in done.stdout


@pytest.mark.parametrize(
    "source",
    [
        "Axiom gap : False.\nTheorem a : 0 = 1. Proof. destruct gap. Qed.",
        "Theorem gap : False. Admitted.",
        "Lemma gap : False. Admitted.",
        "Theorem gap : False. Abort.",
        "Unset Guard Checking.\nFixpoint gap (n : nat) : False := gap n.",
    ],
)
def test_the_audit_refuses_what_is_not_proved(tmp_path, source):
    done = audit(tmp_path, source + "\n")
    assert (tmp_path / "New.vo").exists()
    assert done.returncode != 0
    assert "New.gap" in done.stderr
