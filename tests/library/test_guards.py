"""Rare faults are named, and a shortcut that is out of reach gives way to the plain method."""

import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from matplotlib.figure import Figure

import sbm
from sbm import families
from sbm.cli import main
from sbm.files import sizes
from sbm.measures import expectation, misreports
from sbm.mechanisms import orders, serial
from sbm.mechanisms.plugins import find_mechanism
from sbm.mechanisms.registry import RECORDS
from sbm.model import limits
from tests.reading import ballots, write_and_load

pytestmark = pytest.mark.filterwarnings("ignore::sbm.Notice")

SMALL = sbm.Instance([[0.7, 0.3], [0.4, 0.6]], [[2, 3], [1, 2]], 6)
CROWD = families.dirichlet(12, 8, families.random_delays(12, 8, 5), 30)
TWO, STORED = "# NUMBER ALTERNATIVES: 2\n", '{"format": "sbm-instance", "version": 1'


@pytest.mark.parametrize(
    ("name", "content", "options", "message"),
    [
        ("a.csv", "name,1st,First\nAnn,a,b", {"layout": "choices"}, "second column for its place"),
        ("a.csv", "name,1st\nAnn,None", {"layout": "choices"}, "nobody names a service"),
        ("a.csv", "a,b\n1," + "2" * 200_000, {}, "row 2: field larger"),
        ("a.csv", ",,\n,,", {}, "the file is empty"),
        ("a.csv", "a;b\n1.5;2", {"decimal": ","}, "not a number with the decimal mark ','"),
        ("a.csv", "name,a,b\nAnn,1st,2nd", {}, "give `layout` as 'ranks'"),
        ("a.csv", "name\nAnn", {}, "no column of answers"),
        ("a.csv", "a,b\n1,2", {"encoding": "runes"}, "no encoding called 'runes'"),
        ("a.soc", TWO + "many: 1,2", {}, "line 2: the count must be a whole number"),
        ("a.soc", TWO + "# ALTERNATIVE NAME 3: c\n1: 1,2", {}, "3 is named, but the last is 2"),
        ("a.soc", TWO + "1: 1", {}, "a complete order lacks 1 alternative$"),
        ("a.soc", TWO, {}, "no voters"),
        ("a.soc", "2\n1,a", {}, "ends before its 2 alternatives"),
        ("a.soc", "2\n1,a\n1,b\n1,1,1\n1,1,2", {}, "line 3: the id 1 is repeated"),
        ("a.soc", "2\n1,a\n2,b\n1,1\n1,1,2", {}, "line 4: expected 'voters,sum,unique'"),
        ("a.json", STORED + "}", {}, "'rewards' is missing"),
        ("a.json", STORED + ', "version": 1}', {}, "'version' is repeated"),
        ("a.json", STORED, {}, "not valid JSON"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_faulty_file(tmp_path, name, content, options, message):
    with pytest.raises(ValueError, match=message):
        write_and_load(tmp_path, content, name, **options)


def test_one_long_row_cannot_make_a_table_too_large(tmp_path, monkeypatch):
    monkeypatch.setattr(sizes, "MAX_CELLS", 20)
    with pytest.raises(sbm.TooLargeError, match="the number of cells"):
        write_and_load(tmp_path, "a,b,c,d,e,f\n" + "1,2\n" * 4)


def test_a_workbook_whose_sheet_is_cut_short(tmp_path):
    book = openpyxl.Workbook()
    book.active.append([1, 2])
    book.save(tmp_path / "whole.xlsx")
    with (
        zipfile.ZipFile(tmp_path / "whole.xlsx") as whole,
        zipfile.ZipFile(tmp_path / "cut.xlsx", "w") as cut,
    ):
        for name in whole.namelist():
            cut.writestr(name, whole.read(name).partition(b"</sheetData>")[0])
    with pytest.raises(ValueError, match="the workbook is damaged"):
        sbm.load(tmp_path / "cut.xlsx")


def test_a_rating_of_zero_comes_before_a_blank(tmp_path):
    assert write_and_load(tmp_path, "a,b,c\n,0,1", unranked="last").market.rankings == ((2, 1, 0),)


def test_unknown_headings_above_lists_of_choices(tmp_path):
    instance = write_and_load(tmp_path, "Wer,Wahl\nAnn,a;b\nBo,b;a", layout="choices")
    assert ballots(instance) == {"Ann": "a>b", "Bo": "b>a"}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: families.random_delays(2, 2, 3, by="agent"), "`by` must be one of 'pair'"),
        (lambda: families.dirichlet(2, 2, 1, 5, concentration=0), "must be positive"),
        (lambda: families.mallows(2, 2, 1, 5, dispersion=2), "between 0 and 1"),
        (lambda: sbm.save(SMALL, "a.csv"), "saved as a .json file"),
        (lambda: sbm.drrsd(SMALL.market, []), "one or more permutations"),
        (lambda: sbm.optimum(SMALL, effort=-1), "effort must not be negative"),
        (lambda: sbm.brrsd(SMALL, exploitation="best"), "exploitation must be one of 'rrsd'"),
        (lambda: sbm.dynamic_regret(SMALL, 2), r"must be in \(0, 1\]"),
        (lambda: sbm.greedy_open_shop([[1], [1, 2]]), "rows of one length"),
        (lambda: sbm.rrsd(SMALL.market).welfare(CROWD), "does not have the agents and services"),
        (lambda: sbm.Market([["a"]], [1], 5), "rankings by name need delays by name"),
        (lambda: sbm.Market([[0]], 1, 5, agents="ab"), "there must be 1 agent name, not 2"),
        (lambda: sbm.Market([[0], [0]], 1, 5, agents="aa"), "the agent name 'a' is repeated"),
        (lambda: SMALL.market.with_report("Zed", [0]), "no agent named 'Zed'"),
        (lambda: sbm.worst_distortion(sbm.rrsd, sbm.Market([[0], []], 1, 5)), "ranks no service"),
        (lambda: sbm.worst_rewards(sbm.rrsd, SMALL.market, "speed"), "the goal must be one of"),
        (lambda: sbm.incentive_ratio(sbm.phased_rrsd, CROWD, exact=True), "out of reach"),
        (lambda: find_mechanism("absent.py:f"), "no such file"),
        (lambda: find_mechanism(f"{sbm.families.__file__}:absent"), "no function called absent"),
    ],
)
def test_a_bad_argument(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_worst_rewards_are_never_sampled():
    market = sbm.Market([[0, 1]] * 6, [[7, 9 + i] for i in range(6)], 40)
    with pytest.raises(ValueError, match="need exact expectations"):
        sbm.worst_rewards(sbm.phased_rrsd, market)


def test_delays_may_carry_labels():
    assert sbm.Market([["b"]], {"a": 2, "b": 3}, 5).services == ("a", "b")
    delays = pd.DataFrame({"a": [2], "b": [1]}, index=["Ann"])
    assert sbm.is_feasible([[1], [1]], delays) and not sbm.is_feasible([[0], [0]], delays)


@pytest.mark.parametrize(
    "run", [lambda: sbm.stepwise_rsd(SMALL.market), lambda: sbm.explore(SMALL.delays, 5)]
)
def test_a_run_that_finds_no_period_gives_up(monkeypatch, run):
    monkeypatch.setattr(limits, "MAX_SERVICE_STEPS", 4)
    with pytest.raises(sbm.TooLargeError, match="no period was found within 2 steps"):
        run()


def test_phases_with_no_short_common_period_are_run_in_full():
    market = sbm.Market([[0, 1], [1, 0]], [[101, 103], [107, 109]], 40_000)
    schedule = sbm.phased_rrsd(market, [0, 1], phases=[[0, 1], [2, 3]])
    assert schedule.counts[0, 0] == len(range(0, 40_000, 101))
    assert (sbm.Schedule(schedule.assignments, market).counts == schedule.counts).all()


@pytest.mark.parametrize(("name", "words"), [("rrsd", 0), ("drrsd", 0), ("drrsd", 8)])
def test_no_prefixes_are_kept_past_their_memory(monkeypatch, name, words):
    record = RECORDS[name]
    arguments = SMALL.market.with_horizon(600), np.array([[0, 1]]), 0, SMALL.rewards[0]
    assert record.replies(*arguments) is not None
    monkeypatch.setattr(serial, "PREFIX_WORDS", words)
    assert record.replies(*arguments) is None


@pytest.mark.parametrize("mechanism", [sbm.tiered_rsd, sbm.hybrid_rsd])
def test_exact_means_past_their_memory_are_out_of_reach(monkeypatch, mechanism):
    market = sbm.Market([[0, 1, 2], [2, 1, 0]], 3, 9)
    assert expectation.exact_counts(mechanism, market) is not None
    monkeypatch.setattr(orders, "MEMORY_WORDS", 1)
    monkeypatch.setattr(orders, "arrangements", orders.arrangements.__wrapped__)
    assert expectation.exact_counts(mechanism, market) is None


def test_reorderings_count_when_shorter_reports_are_out_of_reach():
    def utilities(reports):
        if any(len(report) < 2 for report in reports):
            raise misreports.OutOfReachError
        return [float(report[0]) for report in reports]

    report, _, covered = misreports.best_report((0, 1), 2, utilities, 100, 0, truncated=True)
    assert (report, covered) == ((1, 0), "reorderings")


def test_an_open_shop_with_no_work_keeps_its_bracket():
    durations = np.random.default_rng(0).integers(1, 99, (6, 6))
    found = sbm.shortest_open_shop(durations, work=0)
    assert found.lower < found.upper == sbm.greedy_open_shop(durations)[0]


def test_a_chart_names_many_agents_on_their_bars_and_says_when_it_is_empty():
    def words(schedule):
        return {text.get_text() for text in sbm.gantt(schedule, Figure().subplots()).texts}

    many = families.own_service(9, 2, 4)
    assert words(sbm.spaced_rsd(many.market)) == set(many.agents)
    assert words(sbm.Schedule([[-1, -1]] * 6, SMALL.market)) == {"no service is used"}


def test_a_chart_says_when_no_font_has_a_letter():
    market = sbm.Market([[0]], 1, 2, agents=["\U00018b00"])  # Khitan small script
    with pytest.MonkeyPatch.context() as patch, pytest.warns(sbm.Notice, match="no installed font"):
        patch.setattr("matplotlib.font_manager.findSystemFonts", list)
        patch.setattr("matplotlib.ft2font.FT2Font.get_char_index", lambda font, code: code < 128)
        sbm.gantt(sbm.rrsd(market), Figure().subplots())


def test_a_run_lists_the_first_twenty_agents(tmp_path, capsys):
    sbm.save(families.own_service(23, 1, 2), tmp_path / "a.json")
    assert main(["run", str(tmp_path / "a.json")]) == 0
    assert capsys.readouterr().out.endswith("and 3 more; --json lists every agent\n")
