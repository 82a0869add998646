"""The trade-off table and its advice, against closed forms and against changed evidence."""

import math

import pytest

from sbm.mechanisms.registry import BUILT_IN
from tests.experiments import change, committed_evidence, judged_anew
from workflow.experiments.beyond.tradeoff import figures, judge
from workflow.framework import storage
from workflow.stages.render import render


@pytest.fixture
def data():
    return committed_evidence()


def case(data, mechanism, family, n, horizon=None):
    rows = judge.hard_results(data).query(
        "mechanism == @mechanism and family == @family and n == @n"
    )
    (row,) = rows[rows.family_horizon == (horizon or rows.family_horizon)].itertuples()
    return row


def test_every_mechanism_meets_every_family(data):
    met = data.hard_cases.groupby(["family", "n", "family_horizon"]).mechanism.agg(set)
    assert len(met) > 1 and all(names == set(BUILT_IN) for names in met)


@pytest.mark.parametrize("mechanism", ["draft", "stepwise_rsd"])
def test_one_long_block_costs_a_third_of_the_horizon(data, mechanism):
    row = case(data, mechanism, "long block", 2, 1000)
    assert row.distortion == pytest.approx(1000 / 3, rel=0.01)
    assert case(data, "rrsd", "long block", 2, 1000).distortion == pytest.approx(2, rel=0.01)


@pytest.mark.parametrize("n", [4, 8])
def test_wasted_caps_cost_nearly_n_squared(data, n):
    assert 0.9 * n * n < case(data, "capped_rrsd", "wasted caps", n).distortion < n * n


def test_a_worthless_service_lifts_the_caps(data):
    capped, plain = (case(data, name, "padded liar", 40) for name in ("capped_rrsd", "rrsd"))
    assert capped.ratio == pytest.approx(plain.ratio) and capped.ratio < 0.55


@pytest.mark.slow
def test_only_mechanisms_without_a_bound_in_n_are_called_unbounded(data):
    rows = judge.standings(data)
    unbounded, gamed = rows[rows.unbounded_on != ""], rows[rows.ratio_vanishes]
    assert set(unbounded.index) >= {"draft", "stepwise_rsd", "spaced_rsd", "tiered_rsd"}
    assert set(gamed.index) >= {"draft", "stepwise_rsd"}
    assert (unbounded.proved_per_agent == math.inf).all() and (gamed.proved_ratio == 0).all()
    assert "capped_rrsd" not in unbounded.index
    assert not (rows.distortion_refuted | rows.ratio_refuted).any()


@pytest.mark.parametrize(
    ("values", "grows"),
    [([34, 334, 3334], True), ([5, 8, 11], True), ([20, 38, 39.8], False), ([2, 2, 2], False)],
)
def test_growth_is_told_from_a_limit(values, grows):
    assert judge.keeps_growing(values) == grows


@pytest.mark.slow
def test_no_mechanism_is_shown_below_the_floor(data):
    assert (
        min(case.conservative for case in judge.standings(data).distortion_40)
        >= 500 / (1 + 500 / 40) - 1e-9
    )


@pytest.mark.slow
@pytest.mark.parametrize(("goal", "value"), [("distortion", 10**6), ("incentive", 0.99)])
@pytest.mark.parametrize("name", ["quota_rsd", "phased_rrsd"])
def test_a_mechanism_is_not_safe_once_a_bound_is_contradicted(data, name, goal, value):
    assert name in judge.tradeoff.facts(data)["safe"].index
    where = f"mechanism == '{name}' and goal == '{goal}'"
    change(data, "worst_found", f"value = {value}", where)
    assert name not in judge.tradeoff.facts(judged_anew(data))["safe"].index


@pytest.mark.slow
def test_a_mechanism_that_needs_long_segments_is_never_safe(data):
    """Even if, as in a quick run, no instance happens to starve it."""
    data.hard_cases = data.hard_cases.query("long_enough")
    assert not judge.standings(data).safe[["drrsd", "drrsd_cyclic"]].any()


@pytest.mark.slow
def test_the_figures_file_pairs_each_distortion_with_its_ratio(data, tmp_path):
    (tmp_path / "figures").mkdir()
    render(figures.tradeoff, data, tmp_path)
    points = storage.read_frame(tmp_path / "figures/tradeoff.csv").dropna(subset="y")
    typical = points[points.panel == "Typical, n = 4"].set_index("series").loc["RRSD"]
    ratios = data.typical.query("mechanism == 'rrsd'").ratio
    assert (typical.y, typical.y_error) == pytest.approx((ratios.mean(), 2 * ratios.sem()))
    assert typical.x_error == pytest.approx(typical.high - typical.x)
    assert (points.x >= 1).all()


def test_no_bar_makes_an_unbounded_mechanism_look_bounded(data, tmp_path):
    render(figures.tradeoff, data, tmp_path)
    bars = storage.read_text_rows(tmp_path / "figures/tradeoff.csv")
    endless = {bar["series"] for bar in bars if float(bar["x"]) == math.inf}
    rows = figures.tradeoff_table.build(data)
    unbounded = {row["mechanism"] for row in rows if "unbounded" in row["distortion, n ≤ 4"]}
    assert "DRRSD" in unbounded and unbounded <= endless
