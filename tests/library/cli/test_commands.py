import io
import json
import os
import re
import shlex
import sys
import threading
from contextlib import chdir
from dataclasses import replace

import pandas as pd
import pytest

import sbm
from sbm import families
from sbm.cli import main, progress, run
from tests.support import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::sbm.Notice")

RATINGS, EXAMPLE = ROOT / "examples/ratings.csv", f"{ROOT / 'examples/take_turns.py'}:take_turns"


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        try:
            code = main(list(map(str, arguments)))
        except SystemExit as stop:
            code = stop.code
        return code, *capsys.readouterr()

    return call


def test_run_agrees_with_the_library(command):
    code, out, err = command(
        "run", RATINGS, "--delays", "2,1,3,1", "--horizon", 50, "--seed", 4, "--json"
    )
    instance = sbm.load(RATINGS, [2, 1, 3, 1], 50)
    assert code == 0 and "normalised" in err
    assert json.loads(out)["welfare"] == sbm.rrsd(instance.market, seed=4).welfare(instance)


def test_run_exports_names_as_text(command, tmp_path):
    (tmp_path / "in.csv").write_text("id,=1+1,$x^$\n@a,2,1\n<b>,1,2\n")
    code, out, _ = command(
        "run", "in.csv", "--mechanism", "draft", "--schedule", "s.csv", "--gantt", "g.pdf"
    )
    assert code == 0 and "=1+1 (34)" in out
    assert set(pd.read_csv(tmp_path / "s.csv")[["agent", "service"]].stack()) == {
        "'@a",
        "<b>",
        "'=1+1",
        "$x^$",
    }
    assert (tmp_path / "g.pdf").read_bytes().startswith(b"%PDF")


def test_the_schedule_is_the_same_however_it_is_cut_up(command, tmp_path, monkeypatch):
    monkeypatch.setattr(run, "CELLS_AT_ONCE", 7)
    (tmp_path / "in.csv").write_text('id,"a, ""b""",é\nAnn,2,1\nBo,1,2\n', encoding="utf-8")
    command("run", "in.csv", "--delays", "2,3", "--horizon", 23, "--schedule", "s.csv")
    expected = sbm.rrsd(sbm.load("in.csv", [2, 3], 23).market, seed=0).to_frame()
    assert (tmp_path / "s.csv").read_bytes() == expected.to_csv(index=False).encode()


@pytest.mark.parametrize("mechanism", ["topup_rsd", "phased_rrsd", "it's mine.py:f"])
@pytest.mark.parametrize("turns", [1, 3])
def test_the_closing_command_makes_the_advised_schedule(
    command, tmp_path, monkeypatch, mechanism, turns
):
    (tmp_path / "it's mine.py").write_text(
        "from sbm import rrsd\nf = lambda m, order: rrsd(m, order)"
    )
    rows = "Name;Loom;Kiln;My $notes\nAnn;1;2;x\nBob;1;-1;y\nCat;2;1;z\nDee;1;2;\n"
    (tmp_path / "-a form; $x.csv").write_text(rows)
    results, audit = [], sbm.audit
    monkeypatch.setattr(sbm, "audit", lambda *a, **k: results.append(audit(*a, **k)) or results[0])
    out = command(
        "audit", "--layout", "ranks", "--ignore", "My $notes", "--missing=-1", "--header",
        "--unranked", "never", "--delays", "2,3", "--horizon", 30, "--seed", 7, "--samples", 40,
        "--mechanism", mechanism, "--turns", turns, "--", "-a form; $x.csv",
    )[1]  # fmt: skip
    program, *arguments = shlex.split(out.splitlines()[-1])
    assert program == "sbm" and command(*arguments, "--schedule", "s.csv")[0] == 0
    assert (tmp_path / "s.csv").read_text() == results[0].plan.schedule.to_frame().to_csv(
        index=False, lineterminator="\n"
    )


def test_the_audit_offers_the_turns_that_serve_all_eight(command):
    data = ROOT / "tests/inputs/half_get_nothing.csv", "--delays", 2, "--horizon", 22
    result = json.loads(command("audit", *data, "--json", "--liars", 1, "--reports", 2)[1])
    entry = next(each for each in result["mechanisms"] if each["mechanism"] == "topup_rsd")
    assert entry["left_out"] == 4 and "4 of the 8 agents" in result["advice"][1]
    assert "--turns 2" in result["advice"][1] and result["command"].endswith("--turns 2")
    assert "8 of 8 agents served" in command(*shlex.split(result["command"])[1:])[1]
    assert "4 of 8 agents served" in command("run", *data, "--mechanism", "topup_rsd")[1]
    options = "--mechanism", "topup_rsd", "--turns", 2, "--liars", 1, "--json"
    (turned,) = json.loads(command("audit", *data, *options)[1])["mechanisms"]
    assert turned["left_out"] == 0 and turned["proved_truthful"]
    assert turned["welfare"]["value"] == pytest.approx(entry["welfare"]["value"], rel=0.05)


@pytest.mark.parametrize("name", ["run", "audit"])
@pytest.mark.parametrize(("cell", "reading"), [("0", []), ("", ["--layout", "ranks"])])
def test_the_remedy_for_an_unwanted_service_works(command, tmp_path, name, cell, reading):
    (tmp_path / "in.csv").write_text(f"Name,Loom,Kiln\nAnn,1,{cell}\nBob,1,{cell}\n")
    arguments = name, "in.csv", "--mechanism", "rrsd", *reading
    remedy = re.search(r"is given Kiln.* add ([^.]*)\.", "".join(command(*arguments)[1:]))[1]
    code, out, err = command(*arguments, *remedy.split())
    assert code == 0 and "is given" not in out + err and "Kiln (" not in out


def test_the_remedy_names_a_scales_worst_word(command, tmp_path):
    (tmp_path / "in.csv").write_text("Name,Loom,Kiln\nAnn,Yes,No\nBob,Yes,No\n")
    arguments = "run", "in.csv", "--scale", "No,Yes"
    assert "its worst word takes the place" in command(*arguments)[2]
    assert "Kiln (" not in command(*arguments, "--missing", "No", "--unranked", "never")[1]


def test_audit_finds_the_lie_and_who_tells_it(command, tmp_path):
    base = families.draft_liar(120)
    sbm.save(
        sbm.Instance(base.rewards, base.delays, 120, agents=["Ann", "Bo"], services="abc"),
        tmp_path / "i.json",
    )
    audits = {
        a["mechanism"]: a for a in json.loads(command("audit", "i.json", "--json")[1])["mechanisms"]
    }
    assert (audits["draft"]["lie"]["agent"], audits["draft"]["lie"]["value"]) == (
        "Ann",
        pytest.approx(3 / 16),
    )
    assert audits["spaced_rsd"]["lie"] is None and audits["spaced_rsd"]["every_lie_tried"]
    assert (
        "draft: agent Ann gets 40 rather than 7.5 by reporting c > "
        in command("audit", "i.json")[1]
    )


def test_audit_prints_and_writes_what_the_library_returns(command, tmp_path):
    source = str(RATINGS), "--delays", "2", "--horizon", "12"
    expected = replace(sbm.audit(sbm.load(RATINGS, 2, 12), seed=3), source=source)
    options = "--delays", 2, "--horizon", 12, "--seed", 3
    assert command("audit", RATINGS, *options, "--html", "a.html")[1] == f"{expected}\n"
    assert [path.name for path in tmp_path.iterdir()] == ["a.html"]
    assert (tmp_path / "a.html").read_text("utf-8") == expected.to_html("ratings.csv")


def test_the_json_keeps_its_released_keys(command, tmp_path):
    sbm.save(families.draft_liar(120), tmp_path / "i.json")
    result = json.loads(command("audit", "i.json", "--mechanism", "draft", "--json")[1])
    (entry,) = result["mechanisms"]
    for part, keys in [
        (result, "version instance seed optimum mechanisms"),
        (result["optimum"], "lower upper exact"),
        (entry, "mechanism welfare distortion lie every_lie_tried budget"),
        (entry["welfare"], "value stderr exact"),
        (entry["distortion"], "lower upper exact"),
        (entry["lie"], "value report label stderr agent truthful lying"),
        (entry["budget"], "liars reports samples"),
    ]:
        assert set(keys.split()) <= set(part)


def test_a_failed_audit_leaves_the_old_page(command, tmp_path):
    (tmp_path / "a.html").write_text("old")
    (tmp_path / "mine.py").write_text("def f(market):\n    return None\n")
    assert command("audit", RATINGS, "--mechanism", "mine.py:f", "--html", "a.html")[0] == 2
    assert (tmp_path / "a.html").read_text() == "old"


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_the_page_replaces_only_plain_files(command, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    assert "not a plain file" in command("audit", RATINGS, "--html", "pipe")[2]
    assert "not a plain file" in command("run", RATINGS, "--schedule", "pipe")[2]
    (tmp_path / "link.html").symlink_to("page.html")
    assert command("audit", RATINGS, "--mechanism", "rrsd", "--html", "link.html")[0] == 0
    assert (tmp_path / "link.html").is_symlink() and (tmp_path / "page.html").is_file()


@pytest.mark.parametrize(
    "arguments",
    [
        ["run", "--schedule", "full.csv"],
        ["run", "--horizon", 2, "--schedule", "s.csv", "--gantt", "full.svg"],
        ["audit", "--mechanism", "spaced_rsd", "--html", "full.html"],
    ],
)
def test_a_write_that_fails_halfway_names_its_file_and_leaves_nothing(command, tmp_path, arguments):
    resource = pytest.importorskip("resource")
    (other := tmp_path / "other").mkdir()  # a first run, so that no cache is written below
    with chdir(other):
        assert command(*arguments, RATINGS)[0] == 0
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (500, before[1]))
    try:
        code, _, err = command(*arguments, RATINGS)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
    assert code == 2 and err.endswith(f"File too large: '{arguments[-1]}'\n")
    assert list(tmp_path.iterdir()) == [other]


def test_progress_is_drawn_while_the_work_reports_nothing(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

        def write(self, text):
            if "3/7" in text:
                drawn.set()
            return super().write(text)

    drawn, terminal = threading.Event(), Terminal()
    monkeypatch.setattr(sys, "stderr", terminal)
    with progress.ticking("reading", "auditing") as report:
        assert "reading" in terminal.getvalue()
        report(3, 7)
        assert drawn.wait(60)
    assert sys.stderr is terminal


def test_json_has_no_infinity(command):
    out = command("audit", RATINGS, "--mechanism", "drrsd", "--horizon", 40, "--json")[1]
    assert json.loads(out)["mechanisms"][0]["distortion"]["upper"] is None


def test_the_example_mechanism_is_audited_and_searched(command, tmp_path):
    assert "take_turns" in command("audit", RATINGS, "--mechanism", EXAMPLE)[1]
    found = json.loads(
        command(
            "search", "--mechanism", EXAMPLE, "--evaluations", 50, "--output", "w.json", "--json"
        )[1]
    )
    audit = json.loads(command("audit", "w.json", "--mechanism", EXAMPLE, "--json")[1])
    assert audit["mechanisms"][0]["distortion"]["lower"] == pytest.approx(found["value"])


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (
            "return [[0, -1, -1], [-1, 0, -1]]",
            "at step 1 service GPU goes to agent Ben, but agent Ada took it at step 0",
        ),
        (
            "return [[0, 0, -1], [-1, -1, -1]]",
            "at step 0 service GPU goes to agent Ben, but agent Ada",
        ),
        ("return [[0, 1, 2]]", "needs 2 rows"),
        ("return None", "must be a table"),
        ("return market.rewards", "AttributeError at mine.py, line 2"),
        ("return (", "SyntaxError"),
        ("raise SystemExit(0)", "f raised SystemExit at mine.py, line 2: 0"),
        ("pass\nimport sys; sys.exit()", "mine.py raised SystemExit at mine.py, line 3"),
    ],
)
def test_a_faulty_mechanism_is_reported(command, tmp_path, body, message):
    (tmp_path / "mine.py").write_text(f"def f(market):\n    {body}\n")
    code, out, err = command("run", RATINGS, "--horizon", 2, "--mechanism", "mine.py:f")
    assert (code, out) == (2, "") and message in err and "Traceback" not in err


def test_a_mechanisms_prints_stay_out_of_the_json(command, tmp_path):
    (tmp_path / "mine.py").write_text(
        "import sbm\ndef f(market, order):\n    print('hi')\n    return sbm.rrsd(market, order)\n"
    )
    assert (
        json.loads(command("run", RATINGS, "--mechanism", "mine.py:f", "--json")[1])["welfare"] > 0
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "absent.csv"], "no such file"),
        (["run", RATINGS, "--delays", "0"], "at least 1"),
        (["run", RATINGS, "--delays", "1,2"], "2 entries for 4 services"),
        (["run", RATINGS, "--horizon", "soon"], "horizon"),
        (["run", RATINGS, "--seed", "-1"], "seed"),
        (["run", RATINGS, "--mechanism", "best"], "unknown mechanism"),
        (["run", RATINGS, "--schedule", RATINGS], "already uses"),
        (["run", RATINGS, "--schedule", "s.csv", "--gantt", "g.doc"], "must end in"),
        (["run", RATINGS, "--schedule", "s.csv", "--horizon", "1e9"], "above the limit"),
        (["run", RATINGS, "--turns", "0"], "--turns"),
        (["run", RATINGS, "--turns", "34"], "the most that fit is 33"),
        (["run", RATINGS, "--turns", "2", "--mechanism", "drrsd"], "takes no order"),
        (["audit", RATINGS, "--turns", "34", "--html", "a.html"], "the most that fit is 33"),
        (["run", RATINGS, "--colour"], "unrecognised"),
        (["audit", RATINGS, "--liars", "0"], "--liars"),
        (["audit", RATINGS, "--workers", "0"], "--workers"),
        (["audit", RATINGS, "--seed", "-1", "--html", "a.html"], "seed"),
        (["audit", "absent.csv", "--html", "nowhere/a.html"], "folder"),
        (["audit", "absent.csv", "--html", "a" * 245 + ".html"], "too long"),
        (["audit", RATINGS, "--html", RATINGS], "already uses"),
        (["search", "--output", "nowhere/w.json"], "folder"),
        ([], "required"),
    ],
)
def test_bad_input_gives_one_message_and_writes_nothing(command, tmp_path, arguments, message):
    code, out, err = command(*arguments)
    errors = [line for line in err.splitlines() if not line.startswith("sbm: notice")]
    assert (code, out, len(errors)) == (2, "", 1) and message in errors[0]
    assert not list(tmp_path.iterdir())


def test_an_audit_stops_reading_at_its_own_limit(command, tmp_path, monkeypatch):
    monkeypatch.setattr("sbm.cli.audit.MOST_AGENTS", 3)
    (tmp_path / "wide.csv").write_text("a,b\n" + "1,2\n" * 20 + "unread,1")
    (tmp_path / "votes.soc").write_text("# NUMBER ALTERNATIVES: 2\n4: 1,2")
    for name in ("wide.csv", "votes.soc"):
        code, _, err = command("audit", name)
        assert code == 2 and err.endswith("above the limit of 3\n")
    assert sbm.load("votes.soc").n == 4

    quick = "--mechanism", "spaced_rsd", "--horizon", 1, "--reports", 1
    (tmp_path / "long.csv").write_text("".join(f"Ann,s{j},1\n" for j in range(20)))
    (tmp_path / "again.csv").write_text("name,a,b\n" + "Ann,1,2\n" * 20)
    assert command("audit", "long.csv", "--layout", "long", *quick)[0] == 0
    assert command("audit", "again.csv", "--repeated", "last", *quick)[0] == 0
