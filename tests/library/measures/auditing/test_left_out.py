"""How many agents get nothing that they value, and the turns that the audit offers."""

import pickle
import shlex
from itertools import permutations

import numpy as np
import pytest

import sbm
from sbm import families
from sbm.cli import main
from tests import literal
from tests.support import ROOT

# Ties and zeros, so that some who are given a service still get nothing that they value.
MIXED = sbm.Instance(
    [[1, 0, 0], [1, 0, 0], [0.5, 0.5, 0], [0.2, 0.7, 0.1]],
    families.random_delays(4, 3, 3, seed=1),
    12,
)
QUICK = {"liars": 1, "reports": 1}


def unserved(rows, instance):
    valued = {i for row in rows for i, j in enumerate(row) if j >= 0 and instance.rewards[i, j]}
    return instance.n - len(valued)


@pytest.mark.parametrize("name", ["rrsd", "draft", "spaced_rsd", "stepwise_rsd", "topup_rsd"])
def test_it_is_the_mean_over_every_order(name):
    runs = [getattr(literal, name)(MIXED.market, order) for order in permutations(range(4))]
    expected = np.mean([unserved(rows, MIXED) for rows in runs])
    exact, sampled = (sbm.audit(MIXED, name, samples=k, **QUICK)[name] for k in (24, 23))
    assert exact.left_out_exact and exact.left_out == pytest.approx(expected) and expected > 0
    assert not sampled.left_out_exact


@pytest.mark.parametrize("name", ["phased_rrsd", "tiered_rsd"])
def test_a_sample_agrees_with_single_runs(name):
    runs = [getattr(sbm, name)(MIXED.market, seed=seed).assignments for seed in range(500)]
    result = sbm.audit(MIXED, name, **QUICK)
    found, expected = result[name], np.mean([unserved(rows, MIXED) for rows in runs])
    assert not found.left_out_exact and abs(found.left_out - expected) < 5 * found.left_out_stderr
    assert result.to_frame().left_out[0] == result.to_dict()["mechanisms"][0]["left_out"]


@pytest.mark.parametrize("name", ["rrsd", "topup_rsd"])
@pytest.mark.parametrize("horizon", [5, 12, 40])
def test_the_offer_is_the_fewest_turns_that_serve_all_under_every_order(name, horizon):
    instance = MIXED.with_horizon(horizon)

    def serves_all(turns):
        run = sbm.in_turns(getattr(sbm, name), turns)
        orders = permutations(range(4))
        return not any(
            unserved(run(instance.market, order=o).assignments, instance) for o in orders
        )

    most = horizon // instance.delays.max()
    fewest = next(filter(serves_all, range(1, most + 1)), None)
    result = sbm.audit(instance, name, **QUICK)
    if fewest:
        assert f"under every order, are --turns {fewest}." in str(result)
        assert result.command.endswith(f"--turns {fewest}")
        earned = sbm.expected_welfare(sbm.in_turns(getattr(sbm, name), fewest), instance).value
        assert f"then {earned:.5g}," in str(result)
        assert ("No lie pays then" in str(result)) == (name == "topup_rsd")
    else:
        assert f"up to {most} serves everyone in every run, and no more fit" in str(result)
        assert "--turns" not in str(result)


def test_advice_to_use_top_up_rsd_says_where_it_loses():
    for chosen in ("topup_rsd", {"our name": sbm.topup_rsd}, "rrsd"):
        advice = " ".join(sbm.audit(MIXED, chosen, **QUICK).advice)
        assert advice.count("where they are plentiful") == (chosen != "rrsd")


def test_a_search_that_stops_short_says_so():
    result = sbm.audit(sbm.Instance([[1]] * 9, 1, 50), "topup_rsd", samples=20)
    assert "up to 5 serves everyone in every run, and no more were tried" in str(result)


def test_nothing_is_offered_if_all_are_served_or_there_is_no_order():
    served = sbm.audit(sbm.Instance([[1, 0], [0, 1]], 1, 4), "topup_rsd")
    assert served["topup_rsd"].left_out == 0 and "People are left out" not in str(served)
    fixed = sbm.audit(sbm.Instance([[1], [1]], 1, 2), {"mine": lambda market: [[0, -1]] * 2})
    assert "gives 1 of the 2 agents" in str(fixed) and "cannot run in turns" in str(fixed)
    assert fixed.command is None


def test_in_turns_a_mechanism_without_an_order_is_skipped():
    result = sbm.audit(MIXED, turns=2, samples=8, **QUICK)
    assert set(result.skipped) == {"drrsd", "drrsd_cyclic"}
    turned = sbm.expected_welfare(sbm.in_turns(sbm.draft, 2), MIXED)
    assert result["draft"].welfare == turned and result["draft"].label == "draft in 2 turns"


def test_the_librarys_command_runs_on_the_saved_instance(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    result = sbm.audit(MIXED, {"our name": sbm.topup_rsd}, seed=5, **QUICK)
    sbm.save(MIXED, "instance.json")
    assert main(shlex.split(result.command)[1:]) == 0
    assert f"welfare {result.plan.schedule.welfare(MIXED):.6g}," in capsys.readouterr().out


def test_a_result_pickled_without_the_count_still_prints():
    result = sbm.audit(MIXED, "rrsd", **QUICK)
    for name in ("left_out", "left_out_stderr", "left_out_exact", "rounded"):
        del vars(result["rrsd"])[name]
    for name in ("turns", "plan", "source"):
        del vars(result)[name]
    copy = pickle.loads(pickle.dumps(result))
    assert "RRSD earns" in str(copy) and "RRSD earns" in copy.to_html()


def test_a_row_that_serves_everyone_beats_turns_that_earn_less():
    inputs = ROOT / "tests/inputs"
    with pytest.warns(sbm.Notice):
        rota = sbm.load(inputs / "rota.csv", inputs / "rota_delays.csv", 20)
    rivals = ["draft", "stepwise_rsd", "topup_rsd", "phased_rrsd"]
    result, alone = sbm.audit(rota, rivals, samples=200), sbm.audit(rota, "stepwise_rsd")
    assert result.command.endswith("--mechanism topup_rsd --seed 0")
    assert alone.command.endswith("--turns 2")
    earned = result.plan.offer.welfare.value, alone.plan.offer.welfare.value
    assert earned == pytest.approx((14.79, 13.96), abs=0.005)
    assert unserved(result.plan.schedule.assignments, rota) == 0
    assert "To serve everyone, choose top-up RSD" in result.to_html()


@pytest.mark.parametrize("seed", range(6))
def test_the_advice_is_the_best_of_every_truthful_mechanism_in_its_fewest_turns(seed):
    instance = families.dirichlet(4, 3, families.random_delays(4, 3, 3, seed=seed), 12, seed=seed)

    def in_its_turns(name):
        for turns in range(1, 12 // instance.delays.max() + 1):
            run = sbm.in_turns(getattr(sbm, name), turns)
            runs = [run(instance.market, order=order) for order in permutations(range(4))]
            if not any(unserved(each.assignments, instance) for each in runs):
                return np.mean([each.welfare(instance) for each in runs])
        return 0

    names = ["spaced_rsd", "topup_rsd"]
    result = sbm.audit(instance, names, **QUICK)
    advised = result.plan.offer or result[result.plan.name]
    assert advised.welfare.value == pytest.approx(max(map(in_its_turns, names)))


def test_a_proof_is_not_given_up_to_serve_everyone():
    instance = sbm.Instance([[1], [1]], [[1], [2]], 2)  # only one turn fits
    chosen = {"safe": "topup_rsd", "shared": lambda market: [[0, -1], [-1, 0]]}
    result = sbm.audit(
        sbm.BordaInstance(instance.rewards, instance.delays, 2, ranked=[1, 1]), chosen
    )
    assert result["shared"].left_out == 0 < result["safe"].left_out and result.plan.name == "safe"
    assert sbm.audit(instance, chosen).plan.name == "shared"  # every lie was tried on true rewards
