"""Rare faults of a file are named, and rare shapes are read."""

import zipfile

import openpyxl
import pytest

import sbm
from sbm.files import sizes
from tests.reading import ballots, write_and_load

pytestmark = pytest.mark.filterwarnings("ignore::sbm.Notice")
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
