"""The quick pipeline, run for real in a copy of the project whose path has spaces."""

import os
import re
import shutil
import signal
import subprocess
import sys
import sysconfig
import time
from pathlib import Path

import pytest
import yaml

from tests.clones import clone, contents, edited, planned, snakemake, untraced
from tests.support import ROOT
from workflow import compare, experiments
from workflow.framework import storage
from workflow.planning import origins

pytestmark = pytest.mark.slow

QUICK = ["--configfile", "workflow/config/quick.yaml"]
FIGURES = "results/quick/paper_figures"
JUDGING = {"notebook", "aggregate", "judge_quoted_claims"}
JUDGING |= {f"render_{each.name}" for each in experiments.ALL if each.whole_run or each.quotes}
DOCUMENTS = {"publish", "typeset", "all"}
RESUMED = ("randomised", "hardness", "trivial")
AWKWARD = "=1+1 <b> 50%_x $x^$ {y}"
STAND_IN_CONDA = {
    "conda": """case "$1" in
--version) echo conda 25.1.0;;
info) echo '{{"conda_prefix": "{base}", "platform": "linux-64"}}';;
config) echo '{{"get": {{"channel_priority": "strict"}}}}';;
env) while [ "$1" != --prefix ]; do shift; done
  "{python}" -m venv --without-pip "$2"
  for folder in "$2"/lib/*/site-packages; do echo "{site}" > "$folder/packages.pth"; done;;
esac""",
    "activate": 'export PATH="$1/bin:$PATH"',
}


def sources_in(folder):
    return {
        name: text for name, text in contents(folder).items() if "__pycache__" not in name.parts
    }


def evidence_of(name):
    return [f"{FIGURES}/evidence/{sweep.name}.csv" for sweep in experiments.Experiment(name).sweeps]


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    copy = clone(tmp_path_factory.mktemp("clone"))
    snakemake(copy, *QUICK)
    return copy


@pytest.fixture(scope="module")
def quick_bytes(project):
    return contents(project / FIGURES)


def test_the_quick_run_reaches_the_published_verdicts_and_overwrites_nothing(project, quick_bytes):
    quick, published = (
        {
            row["claim"]: row["verdict"]
            for row in storage.read_text_rows(project / folder / "claims.csv")
        }
        for folder in (FIGURES, "paper_figures")
    )
    assert quick == published
    assert contents(project / "paper_figures") == contents(ROOT / "paper_figures")
    assert {*quick_bytes, Path(origins.RECORD)} == contents(ROOT / "paper_figures").keys()


def test_only_what_depends_on_an_edit_reruns(project):
    assert "Nothing to be done" in snakemake(project, *QUICK)
    with edited(project / "sbm/families.py"):
        assert {"simulate", "certify", "aggregate", "publish"} <= planned(project, *QUICK)
    with edited(project / "workflow/presentation/style.py"):
        rules = planned(project, *QUICK)
        assert "render_incentives" in rules
        assert all(rule.startswith("render_") for rule in rules - DOCUMENTS - {"notebook"})


@pytest.mark.parametrize(
    ("file", "rules"),
    [
        ("text.md", JUDGING),
        ("figures.py", {"render_incentives"}),
        ("judge.py", {"render_incentives", *JUDGING}),
    ],
)
def test_a_caption_a_figure_or_a_verdict_rule_reruns_no_simulation(project, file, rules):
    with edited(project / "workflow/experiments/paper/incentives" / file):
        found = planned(project, *QUICK)
    assert found == rules | DOCUMENTS


def test_an_edit_to_the_article_reruns_nothing_else(project):
    with edited(project / "workflow/documents/article/main.typ"):
        assert planned(project, *QUICK) == {"typeset", "all"}


@pytest.mark.parametrize(("package", "simulates"), [("numpy", True), ("matplotlib", False)])
def test_a_new_version_of_a_package_reruns_what_uses_it(
    project, tmp_path, monkeypatch, package, simulates
):
    record = tmp_path / f"{package}-99.dist-info"
    record.mkdir()
    (record / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {package}\nVersion: 99\n")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    rules = planned(project, *QUICK)
    assert "render_incentives" in rules and ("simulate" in rules) == simulates


def test_an_edit_to_the_settings_is_noticed(project):
    with edited(project / "workflow/planning/settings.py"):
        assert "publish" in planned(project, *QUICK)
    with edited(project / "workflow/framework/options.py"):
        assert "generate" in planned(project, *QUICK)


def test_jobs_run_under_conda(project, tmp_path, monkeypatch):
    """The stand-in's environment has our packages, and no way to import the project."""
    (tmp_path / "bin").mkdir()
    for name, script in STAND_IN_CONDA.items():
        fields = {"base": tmp_path, "python": sys.executable, "site": sysconfig.get_path("purelib")}
        (tmp_path / "bin" / name).write_text("#!/bin/sh\n" + script.format(**fields))
        (tmp_path / "bin" / name).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"), prepend=os.pathsep)
    target = "results/conda/tasks/hardness.json"
    output = snakemake(project, target, "--sdm", "conda", "--config", "name=conda")
    assert "Activating conda environment" in output
    assert storage.read_json(project / target)["pinwheels"]
    assert "report.html" not in output


def test_one_figure_or_one_claim_runs_only_what_it_needs(project):
    plan = snakemake(project, "-n", "--forceall", "paper_figures/figures/thm3_family.pdf")
    assert 0 < len(re.findall(r"^(?:local)?rule \w+:", plan, re.M)) <= 10
    checks = {rule for rule in planned(project, "claim_thm3") if rule.startswith("check_")}
    assert checks == {"check_incentives"}
    snakemake(project, "claim_thm3", *QUICK)
    (row,) = storage.read_text_rows(project / "results/quick/claims/thm3.csv")
    assert row in storage.read_text_rows(project / FIGURES / "claims.csv")
    snakemake(project, "claim_thm3", *QUICK, "--report", "results/thm3.html")
    assert "thm3_family.pdf" in (project / "results/thm3.html").read_text(encoding="utf-8")


def test_the_trade_off_table_quotes_the_verdicts_of_claims_csv(project):
    quoted = storage.read_text_rows(project / "results/quick/claims/quoted/tradeoff/claims.csv")
    final = storage.read_text_rows(project / FIGURES / "claims.csv")
    assert quoted and all(row in final for row in quoted)


def test_a_fresh_clone_rebuilds_the_committed_figures(project):
    plan = snakemake(project, "-n")
    for name in contents(project / "paper_figures"):
        assert re.search(rf"output:.* paper_figures/{re.escape(str(name))}\b", plan), name


def test_snakemakes_own_report_has_captions(project):
    snakemake(project, *QUICK, "--report", "results/snakemake.html")
    assert "Why the lie pays" in (project / "results/snakemake.html").read_text(encoding="utf-8")


def test_a_bad_config_stops_with_one_message(project):
    output = snakemake(project, "-n", "--config", "sead=1", succeeds=False)
    assert "unknown key 'sead'" in output and "Traceback" not in output


def test_an_installed_wheel_resumes_a_killed_run_to_the_same_bytes(project, quick_bytes, tmp_path):
    """It starts from a copy of the shared run, less some experiments and all that follows them."""
    pip, site, out = [sys.executable, "-m", "pip", "--quiet"], tmp_path / "site", tmp_path / "out"
    subprocess.run(
        [*pip, "wheel", "--no-deps", "--no-build-isolation", "-w", tmp_path, project], check=True
    )
    install = [*pip, "install", "--no-deps", "--no-compile", "--target", site]
    subprocess.run([*install, *tmp_path.glob("*.whl")], check=True)
    assert sources_in(site / "sbm/replication/workflow") == sources_in(project / "workflow")
    for cache in (project / "sbm").rglob("*.nb[ic]"):
        (folder := site / cache.parent.relative_to(project)).mkdir(exist_ok=True)
        shutil.copy(cache, folder)
    work = shutil.copytree(project / "results/quick", out / "results/quick")
    (work / "report.html").unlink()
    for name in RESUMED:
        shutil.rmtree(work / "raw" / name)
        for file in (work / f"tasks/{name}.json", *map(out.joinpath, evidence_of(name))):
            file.unlink()

    options = {"cwd": tmp_path, "env": untraced() | {"PYTHONPATH": str(site)}}
    command = [sys.executable, "-m", "sbm", "reproduce", str(out), "--quick", "--cores"]
    with (tmp_path / "log").open("w") as log:
        first = subprocess.Popen([*command, "1"], stderr=log, start_new_session=True, **options)
        while first.poll() is None and not any((work / "raw" / n).exists() for n in RESUMED):
            time.sleep(0.1)
        os.killpg(first.pid, signal.SIGSTOP)  # so that it is still at work when its rival starts
        rival = subprocess.run([*command, "1"], capture_output=True, text=True, **options)
        os.killpg(first.pid, signal.SIGKILL)
        first.wait()
        assert rival.returncode != 0 and "another run is writing" in rival.stderr
        assert not (work / "report.html").exists()
        subprocess.run([*command, "8"], stderr=log, check=True, **options)
    assert str(site / "sbm/replication/Snakefile") in (tmp_path / "log").read_text()
    assert (work / "report.html").exists() and contents(out / FIGURES) == quick_bytes


def test_a_users_data_and_mechanism_join_the_report(project, quick_bytes):
    (project / "my $data.csv").write_text(f"id,{AWKWARD},b\n{AWKWARD},3,1\nBo,1,2\n")
    (project / "shops").mkdir()
    (project / "shops/optima.csv").write_text("file,optimum\na.txt,7\n")
    (project / "shops/a.txt").write_text("# two by two\n2 2\n1 2\n3 4\n")
    mine = shutil.copy(project / "examples/take_turns.py", project / "my mechanism.py")
    mine.write_text(mine.read_text() + "\nimport beside\n")
    (project / "beside.py").write_text("import further\n")
    (project / "further.py").touch()
    config = {
        "datasets": [
            "examples/ratings.csv",
            {"path": "my $data.csv", "name": AWKWARD, "delays": [2, 1]},
        ],
        "mechanisms": ["my mechanism.py:take_turns"],
        "planners": [{"path": "examples/ucb.py:ucb", "name": "UCB <i>"}],
        "openshop": "shops",
    }
    (project / "mine.yaml").write_text(yaml.safe_dump(config))
    assert "simulate" in planned(project, *QUICK, "mine.yaml")
    snakemake(project, *QUICK, "mine.yaml")
    page = (project / "results/quick/report.html").read_text(encoding="utf-8")
    assert "=1+1 &lt;b&gt; 50%_x $x^$ {y} has 2 agents" in page and AWKWARD not in page
    assert not re.search(r" nan\b", page)
    assert "proved the published optimum on 1" in page
    assert "UCB &lt;i&gt;" in page and "UCB <i>" not in page
    tables = project / FIGURES / "tables"
    assert f"\n'{AWKWARD}," in (tables / "datasets_table.csv").read_text()
    assert r"\textless{}b\textgreater{} 50\%\_x \$x" in (tables / "datasets_table.tex").read_text()
    for file in (
        "tables/tradeoff_table.csv",
        "tables/datasets_table.csv",
        "figures/distortion_by_services.csv",
        "figures/scarcity_overview.csv",
    ):
        assert "take_turns (yours)" in (project / FIGURES / file).read_text(encoding="utf-8")
    assert contents(project / "paper_figures") == contents(ROOT / "paper_figures")
    for file in (mine, project / "further.py"):
        with edited(file):
            rules = planned(project, *QUICK, "mine.yaml")
            assert "simulate_user_mechanism" in rules
            assert not rules & {"simulate", "generate", "render_incentives"}
    with edited(project / "examples/ucb.py"):
        rules = planned(project, *QUICK, "mine.yaml")
        assert {rule for rule in rules if rule.startswith("check_")} == {"check_planners"}
        assert not rules & {"simulate", "generate"}
    with edited(project / "my $data.csv", b"Cy,2,2\n"):
        rules = planned(project, *QUICK, "mine.yaml")
        assert {rule for rule in rules if rule.startswith("check_")} == {"check_datasets"}

    mine.write_text("def take_turns(market):\n    return [[0] * market.n] * market.horizon\n")
    assert "infeasible schedule: at step 0 service" in snakemake(
        project, *QUICK, "mine.yaml", succeeds=False
    )
    assert not (project / "results/quick/report.html").exists()
    assert (project / "results/quick/report.previous.html").read_text(encoding="utf-8") == page


def test_verify_names_what_differs(tmp_path):
    published, rebuilt = (
        ROOT / "paper_figures",
        shutil.copytree(ROOT / "paper_figures", tmp_path / "rebuilt"),
    )

    def replace(name, old, new):
        text = (rebuilt / name).read_text(encoding="utf-8")
        assert old in text
        (rebuilt / name).write_text(text.replace(old, new, 1), encoding="utf-8")

    replace("evidence/crowded_liar.csv", "0.625,", "0.62500001,")
    assert list(compare.differences(published, rebuilt)) == []
    replace("evidence/grouped_rsd.csv", "0.125,", "0.126,")
    replace("claims.csv", "thm4,counterexample", "thm4,reproduced")
    replace("certificates/thm4.json", '"achievable": "50"', '"achievable": "51"')
    shutil.copy(rebuilt / "figures/eq2_bound.png", rebuilt / "figures/alg1_conversion.png")
    (rebuilt / "figures/eq3_gap.pdf").write_bytes(b"%PDF")
    (rebuilt / "tables/table1.tex").unlink()
    assert {line.partition(":")[0] for line in compare.differences(published, rebuilt)} == {
        "evidence/grouped_rsd.csv", "claims.csv", "certificates/thm4.json",
        "figures/alg1_conversion.png", "figures/eq3_gap.pdf", "tables/table1.tex",
    }  # fmt: skip


def test_verify_does_not_let_the_article_and_its_supplement_excuse_each_other(tmp_path):
    for folder in ("old", "new"):
        (tmp_path / folder).mkdir()
        for name in ("article.pdf", "supplement.pdf"):
            (tmp_path / folder / name).write_text(folder)
    assert list(compare.differences(tmp_path / "old", tmp_path / "new")) == [
        f"{name}.pdf: the bytes differ, though the results do not"
        for name in ("article", "supplement")
    ]
