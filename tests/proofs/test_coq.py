"""The tests that need Coq: the library against the model, and the audit of the proofs."""

import os
import shlex
import shutil
import subprocess
from collections import Counter
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

import sbm
from tests.coq_model import (
    MECHANISMS,
    PROOFS,
    compile_model,
    differences,
    draw_case,
    draw_crowded_case,
    draw_long_case,
)

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif("SBM_COQ" not in os.environ, reason="needs Coq: `make proofs` runs it"),
]

CASES = [draw_case(seed) for seed in range(300)]
FEW = CASES[:30]
LONG = [draw_long_case(seed) for seed in range(20)]
CROWDED = [draw_crowded_case(seed) for seed in range(4)]
NO_REWRITE_RULES = "* Theory: Rewrite rules are not allowed"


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
    "name", ["rrsd", "topup_rsd", "phased_rrsd", "quota_rsd", "quota_rsd_given"]
)
def test_they_agree_with_long_delays(model, name):
    assert differences(model, name, LONG) == {}


def test_quota_rsd_takes_long_blocks_both_in_and_out_of_phase():
    found = Counter()
    for case in LONG:
        for step, i, j in MECHANISMS["quota_rsd_given"](case)[1].uses:
            delay, is_short = case.delays[i][j], len(case.reports[i]) < len(case.delays[i])
            found[delay >= 64, step % delay == case.phases[i][j], is_short] += 1
    assert len(found) == 8


def test_they_agree_on_the_first_agents_larger_quota(model, monkeypatch):
    assert differences(model, "quota_rsd", CROWDED) == {}
    monkeypatch.setattr(sbm, "quota_rsd", partial(with_fair_shares_alone, sbm.quota_rsd))
    assert "schedule" in differences(model, "quota_rsd", CROWDED[:1])


def with_fair_shares_alone(mechanism, market, order, phases):
    shares = np.ceil(np.ceil(market.horizon / market.delays).sum(axis=1) / market.n)
    return mechanism(market, order, quota=shares.astype(int), phases=phases)


@pytest.mark.parametrize(
    ("name", "part", "old", "new"),
    [
        ("rrsd", "schedule", "(t <? step u + delay", "(t <=? step u + delay"),
        ("rrsd", "welfare", "(served ++ [i])", "(served ++ firstn 1 waiting)"),
        ("topup_rsd", "schedule", "=> take (offer M i j)", "=> take (horizon m)"),
        ("topup_rsd", "welfare", "=> take (offer M i j)", "=> take (capacity M i j)"),
        ("phased_rrsd", "schedule", "u) (nth i phases [])", "u) (nth 0 phases [])"),
        ("phased_rrsd", "welfare", "seq 0 (Nat.min (delay m i j) (horizon m))", "[0%nat]"),
        ("quota_rsd", "welfare", "(nth j (nth i phases []) 0)", "0"),
        ("quota_rsd_given", "schedule", "quota i <=? offer", "quota i <? offer"),
        ("quota_rsd_given", "schedule", "then take (offer M i j)", "then take (quota i)"),
        ("quota_rsd_given", "schedule", "(quota i) i j", "(horizon m) i j"),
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
        ("quota_rsd", "schedule", "quota_rsd", lambda _: sbm.phased_rrsd),
        ("drrsd", "schedule", "drrsd", lambda _: sbm.drrsd_cyclic),
        ("drrsd_cyclic", "schedule", "drrsd_cyclic", lambda _: sbm.drrsd),
        ("rrsd_in_turns", "schedule", "in_turns", lambda old: lambda inner, _: old(inner, 1)),
        ("explore", "lengths", "explore", lambda old: lambda delays, _: old(delays, 1)),
    ],
)
def test_a_change_to_the_library_is_noticed(model, monkeypatch, name, part, function, change):
    monkeypatch.setattr(sbm, function, change(getattr(sbm, function)))
    assert part in differences(model, name, FEW)


def audit(folder, source, extra_line=None):
    """Audit one file. A stand-in for a later coqchk adds `extra_line` to the real one's summary."""
    for name in ["Makefile", "audit.sh"]:
        shutil.copy(PROOFS / name, folder)
    (folder / "New.v").write_text(source)
    if extra_line:
        real, line = shlex.quote(shutil.which("coqchk")), shlex.quote(extra_line)
        (folder / "coqchk").write_text(f'#!/bin/sh\n{real} "$@" && echo {line} >&2\n')
        (folder / "coqchk").chmod(0o755)
    env = os.environ | {"PATH": f"{folder}{os.pathsep}{os.environ['PATH']}"}
    return subprocess.run(["make", "audit"], cwd=folder, env=env, capture_output=True, text=True)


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


@pytest.mark.parametrize(
    ("source", "line", "cause"),
    [
        ("Theorem a : True. Proof. easy. Qed.", NO_REWRITE_RULES, None),
        ("Axiom gap : False.", NO_REWRITE_RULES, "New.gap"),
        (
            "Unset Positivity Checking.\nInductive gap := Gap (f : gap -> False).",
            NO_REWRITE_RULES,
            "New.gap",
        ),
        ("", "* Theory: Rewrite rules are allowed (consistency might be broken)", "are allowed"),
        ("", "* Theory: Set is impredicative", "impredicative"),
    ],
)
def test_the_audit_reads_the_summary_of_coq_8_20(tmp_path, source, line, cause):
    done = audit(tmp_path, source + "\n", line)
    assert (done.returncode == 0) == (cause is None)
    assert cause is None or cause in done.stderr
