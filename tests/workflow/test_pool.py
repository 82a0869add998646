"""The pool of worst known cases, and the verdicts, tables and figures that must agree with it."""

import math

import pandas as pd
import pytest

from tests.experiments import (
    CLAIMS,
    PUBLISHED,
    RESULTS,
    SWEEPS,
    change,
    committed_evidence,
    final_row,
    judged_anew,
)
from workflow.experiments import ALL, Experiment
from workflow.experiments.beyond.tradeoff.figures import tradeoff_table
from workflow.experiments.beyond.truthful.judge import KINDS, price
from workflow.experiments.paper.summary import figures
from workflow.framework import storage
from workflow.framework.sweeps import Sweep, Task
from workflow.judging import pool
from workflow.judging.rules import STANDING
from workflow.presentation.canvas import Canvas
from workflow.presentation.exhibits import Table
from workflow.stages.render import render

ABOUT = {"mechanism": "rrsd", "n": 4, "s": 4, "longest_delay": 2, "horizon": 10}
STANDING_CLAIMS = [claim for claim in CLAIMS if PUBLISHED.get(claim) in STANDING]


@pytest.fixture
def data():
    return committed_evidence()


def declared(name, row, optima=None):
    """A new sweep, which declares the measure that this row holds."""
    kinds = {"welfare": "distortion", "goal": "search", "profitable": "lies"}
    kinds |= {"ratio": "ratio", "least_distortion": "least_distortion"}
    return Sweep(name, Task, None, None, False, [kinds[key] for key in row if key in kinds], optima)


def written(folder, **tables):
    for name, rows in tables.items():
        storage.write_csv(folder / f"{name}.csv", rows)
    return storage.Evidence(folder / f"{name}.csv" for name in tables)


def evidence(folder, **tables):
    """These new tables alone, with their pool as it is read back from its file."""
    data = written(folder, **tables)
    found = pool.build(data, [declared(name, rows[0]) for name, rows in tables.items()])
    storage.write_csv(folder / "pool.csv", found.to_dict("records"))
    data.pool = storage.read_frame(folder / "pool.csv")
    return data


def with_row(data, folder, row):
    """The committed evidence, after a new sweep has found this row."""
    data.extra_pool = [evidence(folder, new=[row]).pool]
    return data


def earned(welfare, best=12, stderr=0, **changes):
    row = {"welfare": welfare, "stderr": stderr, "welfare_exact": not stderr}
    return ABOUT | row | {"optimum_lower": best, "optimum_upper": best} | changes


@pytest.mark.parametrize(
    ("row", "measure", "shown", "conservative"),
    [
        (earned(3), "distortion", "4.00", 4),
        (earned(0), "distortion", "∞", math.inf),
        (earned(3, 14, optimum_upper=15), "distortion", "≥ 4.66", 14 / 3),
        (earned(3, stderr=0.3), "distortion", "4.00 ± 0.40", 12 / 3.9),
        (earned(3, welfare_exact=False), "distortion", "≈ 4.00", 4),
        (ABOUT | {"least_distortion": 250.7}, "distortion", "≥ 250", 250.7),
        (
            ABOUT | {"goal": "distortion", "value": 5, "label": "estimate"},
            "distortion",
            "≈ 5.00",
            5,
        ),
        (ABOUT | {"goal": "incentive", "value": 0.6, "label": "exact"}, "ratio", "0.600", 0.6),
        (ABOUT | {"ratio": 0.5231, "ratio_label": "upper bound"}, "ratio", "≤ 0.524", 0.5231),
        (ABOUT | {"ratio": 0.6, "ratio_stderr": 0.01}, "ratio", "0.600 ± 0.010", 0.63),
    ],
)
def test_a_new_table_joins_with_its_label(tmp_path, row, measure, shown, conservative):
    worst = pool.worst(evidence(tmp_path, new=[row]), "rrsd", measure)
    assert (str(worst), worst.conservative, worst.source) == (
        shown,
        pytest.approx(conservative),
        "new",
    )


def test_a_lucky_sample_does_not_win(tmp_path):
    data = evidence(tmp_path, noisy=[earned(2, stderr=0.5)], sure=[earned(3)])
    assert pool.worst(data, "rrsd", "distortion").source == "sure"


def test_optima_from_other_jobs_are_found(tmp_path):
    optima = [{"n": n, "optimum_lower": 6 * n, "optimum_upper": 6 * n} for n in (1, 2)]
    welfares = [ABOUT | {"n": n, "welfare": 3, "stderr": 0} for n in (1, 2)]
    data = written(tmp_path, best=optima, new=welfares)
    found = pool.build(data, [declared("new", welfares[0], declared("best", {}))])
    assert list(found.value) == [4, 2]


def test_only_the_worst_case_at_each_size_is_kept(tmp_path):
    rows = [earned(3), earned(2), earned(4), earned(6, horizon=11)]
    assert list(evidence(tmp_path, new=rows).pool.value) == [6, 2]


def test_a_sweep_that_declares_nothing_stays_out(tmp_path):
    assert pool.build(written(tmp_path, new=[earned(1)]), [declared("new", {})]).empty


# The columns that give each measure away
SIGNS = {
    "distortion": {"welfare", "optimum_lower"},
    "least_distortion": {"least_distortion"},
    "ratio": {"ratio"},
    "lies": {"profitable"},
    "search": {"goal"},
}


def test_no_sweep_forgets_to_declare_what_it_measures(data):
    """The online sweeps stay out of the pool, so that the trade-off table needs none."""
    for name, (experiment, sweep) in SWEEPS.items():
        table = getattr(data, name)
        if experiment.name in ("regret", "ic_regret", "gap_free"):
            assert not sweep.measures, name
        elif "mechanism" in table and (table.mechanism != "").any():
            held = {measure for measure, columns in SIGNS.items() if columns <= set(table)}
            if "distortion" in held:
                held -= {"search"}  # what the search found was measured again
            assert held <= set(sweep.measures), name


@pytest.mark.slow
def test_the_committed_pool_is_that_of_the_committed_evidence(data):
    committed = storage.read_frame(RESULTS / "pool.csv")
    pd.testing.assert_frame_equal(committed, data.pool, check_dtype=False)


def test_sizes_and_short_segments_narrow_the_pool(tmp_path):
    cyclic = {"mechanism": "drrsd_cyclic"}
    rows = [earned(1, n=5, horizon=40), earned(2, horizon=31), earned(3, horizon=32)]
    data = evidence(tmp_path, new=[row | cyclic for row in rows])
    found = [
        pool.worst(data, "drrsd_cyclic", "distortion", long, n=n).value
        for long, n in ((True, 5), (False, 4), (True, 4))
    ]
    assert found == [12, 6, 4]


@pytest.mark.parametrize("missing", ABOUT)
def test_a_table_that_does_not_say_what_it_measured_stops_the_run(tmp_path, missing):
    row = {key: cell for key, cell in earned(3).items() if key != missing}
    with pytest.raises(ValueError, match=r"evidence/new\.csv"):
        evidence(tmp_path, new=[row])


def test_a_case_with_uneven_delays_counts_against_the_hybrid_too(tmp_path):
    phased = {"mechanism": "phased_rrsd"}
    rows = [earned(1, shortest_delay=2) | phased, earned(2, shortest_delay=1) | phased]
    assert pool.worst(evidence(tmp_path, new=rows), "hybrid_rsd", "distortion").value == 6


def test_a_row_about_no_mechanism_stays_out(tmp_path):
    assert evidence(tmp_path, new=[{"mechanism": "", "least_distortion": 9}]).pool.empty


@pytest.mark.slow
@pytest.mark.parametrize(
    ("claim", "row"),
    [
        ("linear", earned(1)),
        ("half", ABOUT | {"ratio": 0.4}),
        ("thm5", earned(1, 17, mechanism="drrsd_cyclic", horizon=32)),
        ("spaced", ABOUT | {"mechanism": "spaced_rsd", "ratio": 0.99}),
        ("phased", earned(1, 13, mechanism="phased_rrsd")),
        ("phased_ic", ABOUT | {"mechanism": "phased_rrsd", "profitable": 1}),
        ("hybrid", ABOUT | {"mechanism": "phased_rrsd", "profitable": 1}),
        ("tiered", earned(1, 40, mechanism="tiered_rsd")),
        ("topup", ABOUT | {"mechanism": "topup_rsd", "ratio": 0.99}),
    ],
)
def test_any_row_of_the_run_can_refute_a_claim(data, tmp_path, claim, row):
    assert final_row(claim, data)["verdict"] in STANDING
    assert final_row(claim, with_row(data, tmp_path, row))["verdict"] == "inconclusive"


def test_an_estimate_refutes_only_beyond_its_error(tmp_path):
    objection = pool.at_most("rrsd", lambda at: 2 * at.n)
    assert not objection(evidence(tmp_path, new=[earned(1, stderr=0.2)]))
    assert "evidence/new.csv" in objection(evidence(tmp_path, new=[earned(1, stderr=0.1)]))


def test_a_bound_that_meets_no_row_is_not_confirmed(tmp_path):
    data = evidence(tmp_path, new=[earned(3)])
    assert pool.at_most("rrsd", lambda at: at.n.where(at.n > 4))(data)
    assert pool.truthful("rrsd")(data)


def tables_read(claim):
    data = committed_evidence()
    CLAIMS[claim].judge(data)
    return [name for name in data.paths if name in vars(data)]


@pytest.mark.slow
@pytest.mark.parametrize("claim", STANDING_CLAIMS)
def test_no_claim_stands_on_an_empty_table(claim):
    assert tables_read(claim)
    for name in tables_read(claim):
        data = committed_evidence()
        setattr(data, name, getattr(data, name).iloc[:0])
        row = final_row(claim, data)
        assert row["verdict"] == "inconclusive" and f"evidence/{name}.csv" in row["measured"]


@pytest.mark.parametrize("number", [math.inf, math.nan])
@pytest.mark.parametrize(
    ("claim", "sweep", "column"),
    [
        ("half", "random_incentives", "ratio"),
        ("spaced", "spaced_incentives", "spaced"),
        ("linear", "traps", "distortion_lower"),
        ("lemma1", "order_shares", "least_share"),
        ("learning", "regret_scaling", "learning_stderr"),
        ("thm6iii", "classic_open_shop", "shortest_lower"),
    ],
)
def test_one_infinite_or_undefined_number_withholds_a_verdict(data, claim, sweep, column, number):
    table = getattr(data, sweep)
    setattr(data, sweep, table.assign(**{column: table[column].mask(table.index == 2, number)}))
    assert CLAIMS[claim].judge(data).verdict == "reproduced"
    written = final_row(claim, data)
    assert written["verdict"] == "inconclusive" and f"undefined {column}" in written["measured"]


def unconfirmed(rows):
    return {row["mechanism"] for row in rows if figures.UNCONFIRMED in str(row.values())}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sweep", "formula", "mechanisms"),
    [
        ("one_run", "step = step", []),
        ("paired_policies", "least_distortion = 1", ["Any deterministic"]),
        ("few_draws", "least_share = 0.5", ["Any deterministic"]),
        ("drrsd_search", "distortion_upper = 5 * n", ["DRRSD"]),
        ("drrsd_liar", "ratio = 0.4", ["DRRSD"]),
        ("incentive_search", "value = 0.4", ["DRRSD", "RRSD"]),
        ("bounded_search", "tightness_upper = 2", ["RRSD"]),
        ("phased_search", "tightness_upper = 2", ["Phased RRSD (ours)"]),
        ("tiered_search", "tightness_upper = 2", ["Tiered RSD (ours)"]),
    ],
)
def test_the_repaired_table_follows_the_verdicts(data, sweep, formula, mechanisms):
    change(data, sweep, formula)
    assert unconfirmed(figures.table1_repaired.build(judged_anew(data))) == set(mechanisms)


@pytest.mark.slow
def test_the_tables_notice_a_rejected_certificate(data):
    judged_anew(data, rejected=["thm1", "thm5"])
    assert unconfirmed(figures.table1_repaired.build(data)) == {"Any deterministic", "DRRSD"}
    assert unconfirmed(tradeoff_table.build(data)) == {"DRRSD", "cyclic DRRSD (ours)"}


@pytest.mark.slow
def test_a_cell_says_that_it_grows_with_s_only_where_it_does(data):
    def growing():
        rows = tradeoff_table.build(data)
        return [row["mechanism"] for row in rows if "grows with s" in row["distortion, n ≤ 4"]]

    assert growing() == ["top-up RSD (ours)"]
    change(data, "hard_cases", "welfare = 1 / s", "family == 'one agent' and mechanism == 'rrsd'")
    assert growing() == ["RRSD", "top-up RSD (ours)"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sweep", "formula", "mechanisms"),
    [
        ("one_run", "step = step", []),
        ("every_size", "forced = 1", ["Best possible"]),
        ("drrsd_liar", "ratio = 0.4", ["DRRSD"]),
        ("bounded_search", "tightness_upper = 2", ["RRSD"]),
        ("quota_search", "tightness_upper = 2", ["Quota RSD (ours)"]),
    ],
)
def test_the_brief_table_follows_the_verdicts(data, sweep, formula, mechanisms):
    change(data, sweep, formula)
    assert unconfirmed(figures.table1_brief.build(judged_anew(data))) == set(mechanisms)


@pytest.mark.slow
def test_the_brief_table_is_the_same_in_markdown_and_gives_each_worst_case_its_size(data, tmp_path):
    render(figures.table1_brief, with_row(data, tmp_path, earned(1, 399, n=9, s=9)), tmp_path)
    rows = storage.read_text_rows(tmp_path / "tables/table1_brief.csv")
    header, _, *lines = (tmp_path / "tables/table1_brief.md").read_text("utf-8").splitlines()
    cells = [[cell.strip() for cell in line.split("|")[1:-1]] for line in (header, *lines)]
    assert cells == [list(rows[0]), *(list(row.values()) for row in rows)]
    assert rows[0]["distortion: worst known"].startswith("399 at n = s = 9, D̃ = ")


@pytest.mark.slow
@pytest.mark.parametrize("compared", ["rrsd", "quota_rsd"])
def test_the_summary_tables_survive_a_run_that_compares_one_mechanism(data, compared):
    for name, (_, sweep) in SWEEPS.items():
        if sweep.per_mechanism:
            setattr(data, name, getattr(data, name).query("mechanism == @compared"))
    rows = [row for table in Experiment("summary").exhibits for row in table.build(data)]
    assert {row["mechanism"] for row in rows if figures.NOT_RUN in row.values()} >= {
        "DRRSD (upper bound)",
        "Tiered RSD (ours)",
    }


@pytest.mark.slow
def test_the_tradeoff_table_is_no_milder_than_the_searches(data):
    shown = {row["mechanism"]: row for row in tradeoff_table.build(data)}["RRSD"]
    searched = data.distortion_search.query("n <= 4").distortion_lower.max()
    assert float(shown["distortion, n ≤ 4"].lstrip("≥≈ ")) >= searched - 0.01
    assert float(shown["ratio, n ≤ 40"].lstrip("≤ ")) <= data.incentive_search.value.min() + 0.001


@pytest.mark.slow
@pytest.mark.parametrize(
    ("row", "name", "shown"),
    [
        (earned(1, 7.77), "tradeoff_table", "7.77"),
        (earned(1, 7.77), "tradeoff", "7.77"),
        (ABOUT | {"n": 99, "ratio": 0.511}, "table1", "0.511"),
        (earned(1, 399, n=200, s=200, longest_delay=200), "table1_repaired", "399"),
        (earned(1, 50.123, n=200, s=200, longest_delay=1), "headline", "50.123"),
    ],
)
def test_a_worse_row_anywhere_reaches_each_worst_known(data, tmp_path, row, name, shown):
    (exhibit,) = (x for each in ALL for x in each.exhibits if x.name == name)
    if isinstance(exhibit, Table):
        cells = [
            cell for line in exhibit.build(with_row(data, tmp_path, row)) for cell in line.values()
        ]
    else:
        exhibit.draw(canvas := Canvas(), with_row(data, tmp_path, row))
        cells = [point[axis] for point in canvas.points for axis in "xy" if axis in point]
    assert any(str(cell).split(" at ")[0] == shown for cell in cells)


def test_phased_rrsd_is_compared_with_rrsd_on_every_kind_of_delay(data):
    change(data, "price", "welfare = 2")
    change(data, "price", "welfare = 1", "mechanism == 'phased_rrsd' and delays == 'near'")
    text = Experiment("truthful").prose.text("price", "text", **price.facts(data))
    for kind, words in KINDS.items():
        assert f"{'−50.0%' if kind == 'near' else '+0.0%'} with {words}" in text
