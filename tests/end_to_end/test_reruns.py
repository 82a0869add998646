"""The pipeline in folders as people have them: unzipped, tidied, freshly cloned or homeless."""

import json
import os
import re
import shutil
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path
from xml.etree import ElementTree

import pytest

import sbm
from sbm.files import stored
from tests.clones import clone, edited, planned, snakemake
from tests.support import ROOT
from tests.workflow.test_settings import merged
from workflow import compare
from workflow.experiments import Experiment
from workflow.framework import storage
from workflow.planning import process, sources
from workflow.planning.plan import Plan
from workflow.stages.redraw import redraw

TASKS = "results/tiny/tasks/introduction.json"
FIGURE = "results/tiny/paper_figures/figures/example_schedules.pdf"
TINY = ["--config", "name=tiny", "reuse=false"]
IDLE = "Nothing to be done"


def date(files, hours):
    for file in files:
        os.utime(file, (time.time() + 3600 * hours,) * 2)


def forget(project):
    shutil.rmtree(project / ".snakemake")


@pytest.fixture
def fresh(tmp_path):
    return clone(tmp_path)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """A copy in which the shortest experiment has run, from its tasks to its figure."""
    project = clone(tmp_path_factory.mktemp("built"))
    snakemake(project, FIGURE, *TINY)
    return project


@pytest.mark.slow
def test_the_seed_is_followed_with_or_without_snakemakes_records(fresh):
    def tasks(seed):
        snakemake(fresh, TASKS, *TINY, f"seed={seed}")
        return (fresh / TASKS).read_bytes()

    first = tasks(1)
    archive = shutil.copytree(fresh / "results", fresh / "archive")
    forget(fresh)
    seventh = tasks(7)
    assert seventh != first
    shutil.rmtree(fresh / "results")
    archive.rename(fresh / "results")  # Snakemake's records now speak of other files
    assert tasks(7) == seventh


@pytest.mark.slow
def test_an_experiments_instances_are_saved_on_request(built):
    snakemake(built, folder := "results/tiny/instances.d/randomised", *TINY)
    rows = storage.read_text_rows(built / folder / "index.csv")
    tasks = storage.read_json(built / "results/tiny/tasks/randomised.json")["anonymous_bound"]
    for row, task in zip(rows, tasks, strict=True):
        saved = stored.to_document(sbm.load(built / folder / row["file"]))
        assert json.loads(json.dumps(saved)) == task["instance"]
        assert int(row["seed"]) == task["seed"]


@pytest.mark.slow
def test_a_fresh_clone_plans_two_targets_at_once(fresh):
    figures = [f"paper_figures/figures/{name}.pdf" for name in ("thm2_anonymous", "thm3_family")]
    assert {"simulate", "render_randomised", "render_incentives"} <= planned(fresh, *figures)


@pytest.mark.slow
def test_without_snakemakes_records_only_what_changed_reruns(built):
    forget(built)
    with edited(built / "sbm/families.py"):
        plan = snakemake(built, "-n", FIGURE, *TINY)
        assert "rule simulate:" in plan
        assert re.search(r"reason: Updated input files: \S*sbm/families\.py", plan)
    with edited(built / "workflow/presentation/style.py"):
        assert planned(built, FIGURE, *TINY) == {"render_introduction"}
    assert IDLE in snakemake(built, FIGURE, *TINY)


@pytest.mark.slow
def test_a_run_that_was_left_half_done_is_finished_whatever_the_dates(built):
    snakemake(built, TASKS, *TINY, "seed=7")
    forget(built)
    date((built / "results").rglob("*"), hours=9)
    output = snakemake(built, FIGURE, *TINY, "seed=7")
    assert "rule simulate:" in output and "rule generate:" not in output
    snakemake(built, FIGURE, *TINY)


@pytest.mark.slow
def test_editing_the_audit_a_reader_a_threshold_or_another_experiment_reruns_nothing(built):
    with ExitStack() as edits:
        for file in (
            "sbm/measures/auditing/advice.py",
            "sbm/files/header.py",
            "workflow/judging/thresholds.py",
            "workflow/experiments/beyond/truthful/simulate.py",
        ):
            edits.enter_context(edited(built / file))
        assert IDLE in snakemake(built, FIGURE, *TINY)


@pytest.mark.slow
def test_touch_accepts_the_results_as_they_stand(built):
    with edited(built / "workflow/experiments/paper/introduction/simulate.py"):
        snakemake(built, FIGURE, "--touch", *TINY)
        assert IDLE in snakemake(built, FIGURE, *TINY)
    snakemake(built, FIGURE, "--touch", *TINY)


@pytest.mark.slow
def test_snakemakes_own_report_works_after_one_figure(built):
    snakemake(built, FIGURE, "--report", "one.html", *TINY)
    assert "example_schedules.pdf" in (built / "one.html").read_text(encoding="utf-8")


def test_a_folder_that_cannot_be_written_to_gets_a_remedy(monkeypatch):
    """Permissions do not bind root, but nobody can make a file in /proc."""
    if not Path("/proc").is_dir():
        pytest.skip("this system has no /proc")
    monkeypatch.chdir("/proc")
    with pytest.raises(SystemExit, match="--directory"):
        process.require_writable_folder()


@pytest.mark.slow
@pytest.mark.skipif(" " in sys.executable, reason="Snakemake's job script does not quote Python")
def test_a_job_that_is_submitted_elsewhere_is_not_run_again(built):
    """Such a job reads the Snakefile again. The stand-in for a cluster runs it at once."""
    cluster = ["--executor", "cluster-generic", "--cluster-generic-submit-cmd", "touch sent; sh"]
    cluster += ["--seconds-between-status-checks", "1"]
    with edited(built / "workflow/presentation/style.py"):
        snakemake(built, FIGURE, *cluster, "--jobs", "1", *TINY)
        assert (built / "sent").exists()
        forget(built)
        assert IDLE in snakemake(built, FIGURE, *TINY)
    snakemake(built, FIGURE, *TINY)


@pytest.mark.parametrize(
    ("code", "used"),
    [
        ("import sbm\nsbm.load", "sbm/files/header.py"),
        ("from sbm import audit", "sbm/measures/auditing/advice.py"),
        ("import sbm\nsbm.gantt", "sbm/plots.py"),
    ],
)
def test_only_a_job_that_uses_the_readers_the_audit_or_the_plots_follows_them(tmp_path, code, used):
    (tmp_path / "uses.py").write_text(code)
    (tmp_path / "plain.py").write_text("import sbm\nsbm.rrsd")
    assert used in sources.plugin(tmp_path / "uses.py")
    assert used not in sources.plugin(tmp_path / "plain.py") | sources.library()


@pytest.mark.slow
def test_data_and_sources_dated_in_the_future_run_once_and_are_followed(fresh):
    data, target = fresh / "data.csv", "results/tiny/tasks/datasets.json"
    data.write_text("name,Loom,Kiln\nAnn,3,1\nBo,1,2\n")
    date([data, *fresh.glob("sbm/**/*.py"), *fresh.glob("workflow/**/*.py")], hours=9)
    arguments = target, *TINY, "datasets=data.csv"
    snakemake(fresh, *arguments)
    assert IDLE in snakemake(fresh, *arguments)
    forget(fresh)
    with edited(data, b"Cy,2,3\n"):
        snakemake(fresh, *arguments)
    assert "Cy" in (fresh / target).read_text()


@pytest.mark.slow
def test_a_fresh_clone_redraws_what_was_deleted_and_simulates_nothing(fresh):
    deleted = [
        fresh / "paper_figures/figures/eq3_gap.csv",
        fresh / "paper_figures/tables/table2.tex",
    ]
    for file in deleted:
        file.unlink()
    assert "Redrew eq3_gap, table2." in snakemake(fresh, "redraw")
    assert not list(compare.differences(ROOT / "paper_figures", fresh / "paper_figures"))
    assert not (fresh / "results/raw").exists()
    deleted[0].unlink()
    (fresh / "paper_figures/evidence/grouped_rsd.csv").unlink()
    assert "needs paper_figures/evidence/grouped_rsd" in snakemake(fresh, "redraw", succeeds=False)


def test_planning_a_run_loads_no_slow_library():
    code = (
        "import sys; from workflow.experiments import ALL\n"
        "[(each.sweeps, each.parts, each.certificates, each.exhibits) for each in ALL]\n"
        "print(*{'matplotlib', 'numba', 'pandas', 'scipy'} & sys.modules.keys())"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).split() == []


def test_a_named_redraw_restyles_the_committed_evidence(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(Plan, "experiments", [Experiment("randomised")])
    figures = {"width": 3.3, "font_size": 8, "formats": ["svg"]}
    assert redraw(Plan.of(merged({"name": "column", "figures": figures}))) == ["thm2_anonymous"]
    picture, points = sorted(tmp_path.rglob("*.*"), reverse=True)
    assert picture.parts[-4:] == ("column", "paper_figures", "figures", "thm2_anonymous.svg")
    assert ElementTree.parse(picture).getroot().get("width") == f"{3.3 * 72:g}pt"
    assert points.read_bytes() == (ROOT / "paper_figures/figures" / points.name).read_bytes()
    with pytest.raises(ValueError, match="needs results/other/paper_figures/evidence"):
        redraw(Plan.of(merged({"name": "other", "seed": 1})))


@pytest.mark.slow
def test_reproduce_needs_no_writable_home(tmp_path):
    """Permissions do not bind root, so a file stands where the home folder would be."""
    (tmp_path / "home").touch()
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("XDG_", "MPLCONFIGDIR"))}
    command = [sys.executable, "-m", "sbm", "reproduce", tmp_path / "out", TASKS, *TINY]
    subprocess.run(command, cwd=ROOT, env=kept | {"HOME": str(tmp_path / "home")}, check=True)
    assert storage.read_json(tmp_path / "out" / TASKS)
