import math
import sys

import numpy as np
import pandas as pd
import pytest

import sbm
from tests.experiments import CLAIMS, final_row, quick_settings, simulate
from tests.support import ROOT
from workflow.experiments import Experiment
from workflow.framework import storage
from workflow.framework.sweeps import Bracket, Effort, Feasible, Label, Task
from workflow.judging import comparing
from workflow.measure import measuring
from workflow.planning.plan import Plan
from workflow.planning.settings import default_config
from workflow.stages import check, generate, pool


@pytest.mark.slow
def test_shards_change_nothing(tmp_path):
    files = []
    for shards in (1, 3):
        simulate("tradeoff", tmp_path, shards=shards, evaluations=5, instances=1)
        files.append({path.name: path.read_bytes() for path in tmp_path.glob("*.csv")})
    assert files[0] and files[0] == files[1]


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (Feasible(False), "infeasible"),
        (Bracket(2, 1), "inverted"),
        (Bracket(math.nan, 1), "undefined"),
        (Bracket(1, math.nan), "undefined"),
        (Bracket(1, 2, achieved=math.nan), "upper bound"),
        (Bracket(1, 2, achieved=3), "beats the upper bound"),
    ],
)
def test_impossible_results_fail_the_run_whatever_their_name(tmp_path, cell, message):
    storage.write_json(tmp_path / "raw", {"sweep": [{"place": [0, 0], "cells": {"x": cell}}]})
    with pytest.raises(ValueError, match=message):
        check.write_evidence(tmp_path, [tmp_path / "raw"])
    assert not (tmp_path / "sweep.csv").exists()


@pytest.mark.parametrize(("welfare", "draw"), [(3, 0), (math.nan, 0), (1, 1)])
def test_a_welfare_needs_an_optimum_that_bounds_it(welfare, draw):
    optima = pd.DataFrame([{"draw": 0, "optimum_lower": 1, "optimum_upper": 2}])
    with pytest.raises(ValueError, match="upper bound"):
        comparing.with_optimum(pd.DataFrame([{"draw": draw, "welfare": welfare}]), optima)


def test_the_spot_check_sees_an_infeasible_schedule():
    assert not measuring.is_sound(sbm.Schedule(np.zeros((2, 1)), sbm.Market([[0]], 2, 2)))


BUDGETS = {
    "evaluations",
    "samples",
    "runs",
    "effort",
    "user_services",
    "nodes",
    "decades",
    "shards",
}


@pytest.mark.slow
@pytest.mark.parametrize("experiment", Plan.of(default_config()).simulated, ids=lambda e: e.name)
def test_budgets_and_labels_change_no_seed(experiment, monkeypatch):
    def seeds(settings):
        listed = generate.generate(experiment, settings, seed=1)
        return {sweep: [task["seed"] for task in tasks] for sweep, tasks in listed.items()}

    settings = quick_settings(experiment.name)
    before = seeds(settings)
    larger = {key: value + 1 for key, value in settings if key in BUDGETS}
    module = sys.modules[f"workflow.experiments.{experiment.group}.{experiment.name}.simulate"]
    for name, value in list(vars(module).items()):
        if name.isupper() and isinstance(value, str) and " " in value:
            monkeypatch.setattr(module, name, value + " renamed")
    assert seeds(settings.model_copy(update=larger)) == before


def test_another_seed_or_another_market_changes_the_seed():
    experiment, settings = Experiment("tradeoff"), quick_settings("tradeoff")
    first, second = (generate.generate(experiment, settings, seed)["typical"] for seed in (1, 2))
    assert len({task["seed"] for task in first + second}) == 2 * len(first)


@pytest.mark.slow
@pytest.mark.parametrize("claim", CLAIMS)
def test_one_claims_target_has_all_the_evidence_that_its_rule_reads(claim):
    plan = Plan.of(default_config())
    files = [ROOT / file for file in plan.evidence(*plan.grounds(claim))]
    if not all(file.exists() for file in files):
        pytest.skip("its evidence is not committed yet")
    data = storage.Evidence(files)
    data.pool = pool.pooled(data)
    assert final_row(claim, data)["verdict"] != "inconclusive"


def test_a_task_comes_back_from_its_file_with_efforts_last(tmp_path):
    instance = sbm.Instance([[0.75, 0.25]], 2, 4)
    task = Task(runs=Effort(5), family=Label("mine"), n=1, instance=instance)
    assert set(task.identity()) == {"n", "instance"} and task.runs == 5
    storage.write_json(tmp_path / "task.json", task.saved())
    saved = storage.read_json(tmp_path / "task.json")
    assert list(saved) == ["family", "n", "instance", "runs"]
    loaded = Task.load(saved)
    assert loaded.family == "mine" and loaded.instance.rewards.tolist() == [[0.75, 0.25]]
    with pytest.raises(AttributeError, match="no 'horizon', only family, n, instance, runs"):
        _ = loaded.horizon
