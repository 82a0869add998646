"""What a workbook holds besides values: formulas, hidden cells and formatting."""

import zipfile

import openpyxl
import pytest
from openpyxl.styles import PatternFill

import sbm
from sbm.files import workbook
from tests.reading import INPUTS, notices

pytestmark = pytest.mark.filterwarnings("ignore::sbm.Notice")


def rewritten(tmp_path, name, *changes):
    """A copy of a workbook, with parts of its XML replaced."""
    path = tmp_path / name
    with zipfile.ZipFile(INPUTS / name) as old, zipfile.ZipFile(path, "w") as new:
        for part in old.namelist():
            text = old.read(part).decode()
            for before, after in changes:
                text = text.replace(before, after)
            new.writestr(part, text)
    return path


@pytest.mark.parametrize("options", [{}, {"unranked": "last"}, {"layout": "ranks"}])
@pytest.mark.parametrize(
    ("name", "cell"), [("uncached_formula.xlsx", "B2"), ("uncached_formula_row.xlsx", "A3")]
)
def test_a_formula_without_its_result_is_refused(name, cell, options):
    with pytest.raises(ValueError, match=f"cell {cell} .*recalculate and save"):
        sbm.load(INPUTS / name, **options)


def test_a_formula_needs_a_result_only_where_it_is_read(tmp_path):
    name, calculated = "uncached_formula.xlsx", ('fullCalcOnLoad="1"', "")

    def first_row(*changes, **options):
        return sbm.load(rewritten(tmp_path, name, *changes), **options).rewards[0].tolist()

    assert first_row(ignore="Van") == [1]
    assert first_row(("<v />", "<v>3</v>")) == [0.75, 0.25]
    assert first_row(("<v />", "<v>0</v>"), calculated) == [0, 1]
    assert first_row(('r="B2"', 'r="B2" t="str"'), unranked="last") == [0, 1]  # its result is ""
    with pytest.raises(ValueError, match="cell B2"):
        first_row(("<v />", "<v>0</v>"))  # XlsxWriter's placeholder


def test_the_decimal_mark_applies_to_text_cells_only(tmp_path):
    name = "number_cells_with_decimal_comma.xlsx"
    as_text = ('<c r="C2" t="n"><v>2</v>', '<c r="C2" t="inlineStr"><is><t>2,000</t></is>')
    for path in (INPUTS / name, rewritten(tmp_path, name, as_text)):
        rewards = sbm.load(path, decimal=",").rewards
        assert rewards[0].tolist() == [1.125 / 6.125, 2 / 6.125, 3 / 6.125]


def test_hidden_cells_are_read_with_a_notice():
    path = INPUTS / "hidden_row_col.xlsx"
    assert sbm.load(path).rewards.shape == (2, 2)
    assert "hidden cells are read like any others: column C, row 3" in notices(sbm.load, path)
    assert "hidden" not in notices(sbm.load, INPUTS / "number_cells_with_decimal_comma.xlsx")


def test_coloured_empty_cells_widen_no_row(tmp_path):
    book = openpyxl.Workbook()
    book.active.append([1, 3])
    for row in range(1, 20):
        book.active.cell(row, 16384).fill = PatternFill("solid", fgColor="FFFF00")
    book.save(tmp_path / "data.xlsx")
    assert list(workbook.read_rows(tmp_path / "data.xlsx", None)) == [(1, ["1", "3"])]


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_sheet_is_read_only_by_name(tmp_path, state):
    book, path = openpyxl.Workbook(), tmp_path / "data.xlsx"
    book.active.append([1, 3])
    book.create_sheet("lists").append([3, 1])
    book["lists"].sheet_state = state
    book.save(path)
    assert sbm.load(path).rewards.tolist() == [[0.25, 0.75]]
    assert sbm.load(path, sheet="lists").rewards.tolist() == [[0.75, 0.25]]
