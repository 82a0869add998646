"""Installing the project, and the examples in its docs."""

import doctest
import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys

import pytest
import yaml

from sbm.cli import main
from tests.support import ROOT
from tests.workflow.test_settings import merged
from workflow.planning.plan import Plan

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.S)


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def test_conda_gets_the_same_pins():
    pins = yaml.safe_load((ROOT / "workflow/environment.yml").read_bytes())["dependencies"][-1][
        "pip"
    ]
    assert pins == (ROOT / "requirements.lock").read_text().splitlines()
    own = yaml.safe_load((ROOT / "environment.yml").read_bytes())["dependencies"][-1]["pip"]
    assert own == ["-r requirements.lock", "-e ."]


@pytest.mark.slow
def test_installing_from_a_git_url(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(
        ROOT, source, ignore=shutil.ignore_patterns(".*", "results", "__pycache__", "paper_figures")
    )
    git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for arguments in (["init", "-q"], ["add", "."], ["commit", "-qm", "Add all", "--no-gpg-sign"]):
        subprocess.run([*git, *arguments], check=True)
    install = [
        "install",
        "-q",
        "--no-deps",
        "--no-build-isolation",
        "--target",
        site,
        f"git+{source.as_uri()}",
    ]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True)
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}, "text": True}
    assert "welfare" in subprocess.check_output(
        [sys.executable, site / "bin/sbm", "run", ROOT / "examples/ratings.csv"], **options
    )
    code = (
        "import sbm, sys; print(sbm.__file__, {'snakemake', 'seaborn', 'IPython'} &"
        " set(sys.modules))"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", code], **options)
        == f"{site}/sbm/__init__.py set()\n"
    )


@pytest.mark.filterwarnings("ignore::sbm.Notice")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
@pytest.mark.slow
def test_doc_examples_run(page, scratch):
    examples = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {}, page.name, None, 0
    )
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples).failed == 0
    for line in "".join(blocks(page, "sh")).splitlines():
        if re.match("sbm (run|audit|search)", line):
            assert main(shlex.split(line, comments=True)[1:]) == 0, line
    for config in blocks(page, "yaml"):
        assert Plan.of(merged(yaml.safe_load(config))).output != "paper_figures"
    for target in re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists(), target


def test_the_documented_mechanism_is_the_tested_one():
    (shown,) = blocks(ROOT / "docs/mechanisms.md", "python")
    assert shown in (ROOT / "examples/take_turns.py").read_text()


@pytest.mark.parametrize(
    ("minor", "has_compiler", "works"),
    [(10, True, False), (11, False, True), (13, False, True), (14, True, True), (14, False, False),
     (15, True, False)],
)  # fmt: skip
def test_make_refuses_a_python_that_the_lock_does_not_serve(minor, has_compiler, works):
    fault = runpy.run_path(str(ROOT / ".ci/check_python.py"))["fault"]((3, minor), has_compiler)
    assert fault == "" if works else f"This is Python 3.{minor}" in fault
