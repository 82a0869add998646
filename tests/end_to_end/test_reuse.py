"""A named run that builds on the committed evidence: a user's own mechanism, or her own style."""

import json
import subprocess
import sys

import pytest
import yaml

from tests.clones import clone, contents, edited, planned, snakemake, untraced
from tests.workflow.test_settings import merged
from workflow.framework import storage
from workflow.planning import origins
from workflow.planning.plan import Plan

pytestmark = pytest.mark.slow

MINE = {
    "name": "mine",
    "mechanisms": [{"path": "examples/take_turns.py:take_turns", "name": "Z"}],
    "experiments": {"scarcity": {"agents": [2], "services_per_agent": [1], "instances": 1}},
}
RESULTS = "results/mine/paper_figures"
TABLE = f"{RESULTS}/tables/tradeoff_table.tex"
LIST_REUSED = """
import json, sys
from workflow.planning import origins, plan
print(*(each.name for each in origins.reusable(plan.Plan.of(json.loads(sys.argv[1])))))
"""


def python(project, *arguments):
    environment = untraced() | {"PYTHONPATH": str(project)}
    command = [sys.executable, *arguments]
    return subprocess.check_output(command, cwd=project, env=environment, text=True)


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """Its record is written afresh, as if the committed evidence came from this code and MINE."""
    copy, plan = clone(tmp_path_factory.mktemp("reuse")), Plan.of(merged(MINE | {"mechanisms": []}))
    given = json.dumps({each.name: origins.of_evidence(plan, each) for each in plan.simulated})
    python(copy, "-m", "workflow.stages.record_origins", f"paper_figures/{origins.RECORD}", given)
    (copy / "mine.yaml").write_text(yaml.safe_dump(MINE))
    return copy


def not_reused(project, **config):
    found = python(project, "-c", LIST_REUSED, json.dumps(merged(MINE | config))).split()
    return {each.name for each in Plan.of(merged({})).simulated} - set(found)


def test_a_users_row_of_the_table_runs_her_mechanism_and_no_regret(project):
    rules = planned(project, TABLE, "--configfile", "mine.yaml")
    assert "simulate_user_mechanism" in rules
    assert not rules & {"simulate", "aggregate", "check_regret", "check_ic_regret"}


def test_reused_evidence_is_the_committed_one_with_the_users_rows_after_it(project):
    file = "evidence/scarcity.csv"
    output = snakemake(project, f"{RESULTS}/{file}", "--configfile", "mine.yaml")
    assert "rule simulate:" not in output
    committed = storage.read_text_rows(project / "paper_figures" / file)
    rows = storage.read_text_rows(project / RESULTS / file)
    assert rows[: len(committed)] == committed
    assert {row["mechanism"] for row in rows[len(committed) :]} == {"Z"}


def test_a_reused_trade_off_brings_its_worst_cases(project):
    folder = "results/plain/paper_figures/worst_cases"
    output = snakemake(project, f"{folder}/rrsd_distortion.json", "--config", "name=plain")
    assert "rule simulate:" not in output
    assert contents(project / folder) == contents(project / "paper_figures/worst_cases")


def test_whatever_could_change_an_experiments_evidence_stops_its_reuse(project):
    everything = {each.name for each in Plan.of(merged({})).simulated}
    assert not not_reused(project)
    assert not_reused(project, seed=1) == not_reused(project, reuse=False) == everything
    with edited(project / "sbm/families.py"):
        assert not_reused(project) == everything
    with (
        edited(project / "workflow/experiments/paper/trivial/simulate.py"),
        edited(project / "paper_figures/evidence/anonymous_bound.csv"),
        edited(project / "paper_figures/worst_cases/rrsd_distortion.json"),
    ):
        changed = not_reused(project, experiments=MINE["experiments"] | {"hardness": {"nodes": 7}})
    assert changed == {"trivial", "randomised", "tradeoff", "hardness"}
    comparing = {each.name for each in Plan.of(merged({})).simulated if each.compares}
    assert not_reused(project, compare=["rrsd"]) == comparing
