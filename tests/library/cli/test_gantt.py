"""The chart of `sbm run --gantt` is fit to publish, whatever the user's matplotlibrc says."""

import matplotlib
import pytest

from sbm.cli import main

MATPLOTLIBRC = {"text.usetex": True, "pdf.fonttype": 3, "text.latex.preamble": r"\nosuchcommand"}


@pytest.mark.filterwarnings("ignore::sbm.Notice")
@pytest.mark.parametrize(
    ("ending", "mark"), [("PDF", b"/CIDFontType2"), ("svg", b"<svg"), ("png", b"PNG")]
)
def test_a_chart_needs_no_latex_and_has_no_type_3_font(ending, mark, tmp_path):
    table, chart = tmp_path / "in.csv", tmp_path / f"chart.{ending}"
    table.write_text("id,a_b,50% & $x^\nAda,2,1\n#2,1,2\n")
    with matplotlib.rc_context(MATPLOTLIBRC):
        assert main(["run", str(table), "--horizon", "4", "--gantt", str(chart)]) == 0
    assert mark in chart.read_bytes() and b"/Type3" not in chart.read_bytes()
