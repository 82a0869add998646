"""The comparison over s/n, and the advice that follows from it."""

import numpy as np
import pytest

from tests.experiments import change, committed_evidence
from workflow.experiments import Experiment
from workflow.experiments.beyond.scarcity import figures, judge
from workflow.framework import facts
from workflow.measure import typical


@pytest.fixture
def data():
    return committed_evidence()


def advice(data):
    found = judge.advice.facts(data)
    written = facts.document(Experiment("scarcity").prose, "advice", found)
    assert written["quotes"]["advised"] == found["advised"]
    return found


def earn(data, **shares):
    change(data, "scarcity", "optimum_lower = 1\noptimum_upper = 1\nwelfare = 0.1")
    for name, formula in shares.items():
        change(data, "scarcity", f"welfare = {formula}", f"mechanism == '{name}'")


def test_the_advice_follows_the_welfare_and_names_only_a_truthful_mechanism(data):
    earn(data, hybrid_rsd=0.6, quota_rsd="0.4 + 0.3 * (s == 2 * n)", draft=0.9)
    found = advice(data)
    assert found["advised"] == "hybrid_rsd"
    assert found["overtaken"]["quota_rsd"] == [2] and len(found["overtaken"]["draft"]) == 7
    assert found["least"].hybrid_rsd == pytest.approx(0.6 / 0.7)


def test_a_lead_on_average_is_not_enough_if_one_shape_collapses(data):
    earn(data, topup_rsd=0.5, quota_rsd="0.6 - 0.5 * (s == 128) * (delays == 'near')")
    found = advice(data)
    assert found["means"].quota_rsd > found["means"].topup_rsd and not found["advised"]


def test_a_tie_gives_no_advice(data):
    earn(data, topup_rsd=0.5, quota_rsd=0.5)
    assert not advice(data)["advised"]


def test_a_mechanism_whose_claim_falls_is_not_advised(data):
    earn(data, quota_rsd=0.9, topup_rsd=0.5)
    assert advice(data)["advised"] == "quota_rsd"
    data.verdicts = data.verdicts | {"quota": "counterexample"}
    assert advice(data)["advised"] == "topup_rsd"


def test_the_table_of_gains_counts_wins_and_losses(data):
    earn(data, quota_rsd=0.4, rrsd="0.2 + 0.6 * (s == 8 * n)")
    (row,) = (row for row in figures.quota_gains.build(data) if row["rival"] == "RRSD")
    assert list(row.values())[1:] == ["0.50", "2.00", "2.00", 216, 36]


def test_a_rival_who_earns_nothing_is_behind_on_every_shape(data):
    earn(data, rrsd=0)
    assert judge.gains(data).query("mechanism == 'rrsd'").ahead.all()


@pytest.mark.parametrize("rewards", typical.REWARDS)
def test_slow_favourites_have_the_longest_delays(rewards):
    instance = typical.market("favourite", 5, 20, 1, rewards)
    ranked = np.take_along_axis(instance.delays, instance.market.ranking_table, axis=1)
    assert (np.diff(ranked) <= 0).all() and (ranked[:, 0] > ranked[:, -1]).all()


def test_each_kind_of_market_is_what_its_name_says():
    by_agent = typical.market("agent", 9, 20, 1).delays
    assert (by_agent == by_agent[:, :1]).all() and len(set(by_agent[:, 0])) > 1
    uniform, peaked, shared = (typical.market("pair", 9, 50, 1, r).rewards for r in typical.REWARDS)
    assert peaked.max(axis=1).mean() > 2 * uniform.max(axis=1).mean()
    assert np.corrcoef(shared).min() > 0.5 > np.corrcoef(uniform)[0, 1:].max()
