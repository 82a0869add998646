"""The online experiments' settings, their markets, and a user's planners."""

import math
from collections import Counter

import pytest

import sbm
from tests.experiments import committed_evidence, quick_settings, simulate
from tests.support import ROOT
from workflow.experiments import ALL, Experiment
from workflow.framework import facts, storage
from workflow.framework.rounding import power
from workflow.framework.sweeps import Task
from workflow.measure import learning
from workflow.presentation.options import FigureOptions
from workflow.stages import check, generate, run
from workflow.stages.render import render

pytestmark = pytest.mark.filterwarnings("ignore::sbm.Notice")


@pytest.mark.parametrize(
    ("value", "written"), [(10**6, "10⁶"), (31200, "3×10⁴"), (9.6e11, "10¹²"), (2e-5, "2×10⁻⁵")]
)
def test_a_power_has_one_digit(value, written):
    assert power(value) == written


def test_the_regret_sweeps_take_their_sizes_from_the_config():
    sizes = {"services": [2, 7, 40], "agents": [3], "random_size": [5, 9], "random_delay": 1}
    tasks = generate.generate(Experiment("regret"), quick_settings("regret", **sizes), 1)
    instances = {
        (task["sweep"], task["value"]): task["instance"] for task in tasks["regret_scaling"]
    }
    assert [instances["services", s].s for s in sizes["services"]] == sizes["services"]
    assert instances["random", 0].delays.tolist() == [[1] * 9] * 5
    assert all(learning.paper_repeats(each) > 0 for each in instances.values())
    assert [task["n"] for task in tasks["learning_by_agents"]] == [3]


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        ("regret", {"services": [1, 3]}, "greater than or equal to 2"),
        ("regret", {"agents": [1]}, "greater than or equal to 2"),
        ("regret", {"gaps": [0.4]}, "less than or equal to 0.333"),
        ("gap_free", {"sizes": [[3, 1]]}, "sizes"),
        ("gap_free", {"decades": 13}, "decades"),
        ("planners", {"horizons": [10**9]}, "above the limit"),
    ],
)
def test_sizes_that_cannot_run_are_refused(name, changes, message):
    with pytest.raises(ValueError, match=message):
        quick_settings(name, **changes)


def test_the_papers_exploration_lies_in_its_bracket(tmp_path):
    simulate("gap_free", tmp_path, ["paper_exploration"], sizes=[[3, 3]])
    tasks = storage.read_json(tmp_path / "tasks.json")["paper_exploration"]
    rows = storage.read_frame(tmp_path / "paper_exploration.csv")
    for task, row in zip(tasks, rows.itertuples(), strict=True):
        delays = Task.load(task).instance.delays
        assert row.repeats == math.ceil(2 * math.log(2e6 * row.n * row.s) / row.gap**2)
        assert row.steps_lower <= sbm.explore(delays, int(row.repeats)).makespan <= row.steps_upper


def test_a_lone_agent_who_ranks_rightly_loses_her_gap_on_half_of_exploration():
    rows = committed_evidence().gap_free_regret.query("rho == 1 and draw == 4 and horizon >= 1e6")
    assert len(rows)
    assert rows.regret_lower.tolist() == pytest.approx((0.3 * rows.exploration_steps / 2).tolist())


@pytest.mark.slow
def test_a_users_planners_stand_beside_brrsd_under_their_own_names(tmp_path):
    (tmp_path / "mine.py").write_text("def idle(view):\n    yield [-1] * len(view.delays)\n")
    idle, ucb = f"{tmp_path}/mine.py:idle", f"{ROOT}/examples/ucb.py:ucb"
    named = {"007": ucb, r"=$\bad{ & <b>_": idle, learning.FROM_GAP: idle}
    experiment = Experiment("planners")
    settings = quick_settings("planners", horizons=[300, 50])
    storage.write_json(tmp_path / "tasks.json", generate.generate(experiment, settings, 1))
    tasks, raw = storage.read_json(tmp_path / "tasks.json"), []
    for name, path in [("", ""), *named.items()]:
        raw.append(tmp_path / f"{len(raw)}.json")
        storage.write_json(raw[-1], run.run(experiment, tasks, 0, 1, path, name))
    check.write_evidence(tmp_path, raw)
    data = storage.Evidence(tmp_path.glob("*.csv"))
    for exhibit in experiment.exhibits:
        render(exhibit, data, tmp_path, FigureOptions(formats=["png"]))

    found = experiment.parts[0].facts(data)
    assert (found["sighted"], len(found["blind"])) == (["007"], 2)
    text = " ".join(facts.document(experiment.prose, "planners", found)["passages"]["text"])
    assert all(name in text for name in named)
    table = storage.read_text_rows(tmp_path / "tables/planners_table.csv")
    assert {row["horizon"] for row in table} == {"50", "300"}
    assert {row["planner"]: row["sees rewards"] for row in table} == {"007": "yes"} | dict.fromkeys(
        [*learning.RULES, *found["blind"]], "no"
    )
    exploring = {row["planner"]: row["still exploring"] for row in table}
    assert (exploring[learning.FROM_GAP], exploring["007"]) == ("100%", "")
    # An idle planner loses all that the informed RRSD earns, so it has the most regret.
    by_planner = data.planner_regret.groupby("planner").learning_regret.sum()
    assert by_planner["007"] < by_planner[learning.FROM_GAP]
    assert data.brrsd_regret.learning_regret.max() < data.planner_regret.learning_regret.max()


def test_no_two_experiments_write_one_file():
    files = [("evidence", sweep.name) for each in ALL for sweep in each.sweeps]
    files += [(type(exhibit), exhibit.name) for each in ALL for exhibit in each.exhibits]
    files += [("facts", part.id) for each in ALL for part in each.parts]
    assert [file for file, count in Counter(files).items() if count > 1] == []
