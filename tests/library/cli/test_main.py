"""How the command ends: with a long list, a missing extra, an interrupt or a closed pipe."""

import importlib.util
import subprocess
import sys

import pytest

import sbm
from sbm import cli, families
from sbm.cli import main
from tests.support import ROOT


def test_a_run_lists_the_first_twenty_agents(tmp_path, capsys):
    sbm.save(families.own_service(23, 1, 2), tmp_path / "a.json")
    assert main(["run", str(tmp_path / "a.json")]) == 0
    assert capsys.readouterr().out.endswith("and 3 more; --json lists every agent\n")


def test_reproduce_names_the_extra_that_it_lacks(monkeypatch, capsys, tmp_path):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    assert cli.main(["reproduce", str(tmp_path / "out")]) == cli.BAD_INPUT
    assert "sbm[pipeline]" in capsys.readouterr().err and not (tmp_path / "out").exists()


def test_an_interrupt_in_a_callers_process_is_an_exit_status(monkeypatch):
    def interrupted(options):
        raise KeyboardInterrupt

    monkeypatch.setattr(cli.COMMANDS["run"], "execute", interrupted)
    assert cli.main(["run", str(ROOT / "examples/ratings.csv")]) == cli.INTERRUPTED


@pytest.mark.slow
def test_a_reader_that_hangs_up_causes_no_traceback():
    command = [sys.executable, "-um", "sbm", "run", "examples/ratings.csv"]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        run.stdout.close()
        assert b"BrokenPipe" not in run.stderr.read() and run.wait() == 0
