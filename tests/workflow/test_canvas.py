"""What the canvas promises of every figure."""

import re
import shutil
import subprocess
import warnings

import matplotlib
import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager
from matplotlib.figure import Figure

import sbm
from sbm.plots import find_fonts
from tests.support import ROOT
from workflow.framework import storage
from workflow.planning import process
from workflow.planning.plan import Plan
from workflow.planning.settings import published_config
from workflow.presentation import font, labels, style
from workflow.presentation.canvas import Canvas
from workflow.presentation.legends import Key
from workflow.presentation.options import DEFAULT, FigureOptions

X = [1, 2, 3, 4]
FIGURES = sorted(ROOT.glob("paper_figures/figures/*.csv"))
NARROW = FigureOptions(width=3.3, font_size=8, formats=["png", "pdf", "svg"])
MEDDLING = {"text.usetex": True, "pdf.fonttype": 3, "font.size": 30, "savefig.bbox": "tight"}


def drawn(stem, heights, options=DEFAULT):
    canvas = Canvas(options)
    panel = canvas.panel("$a_b$ title", "longest delay D̃", "√(sD̃) at most", "log2", "log")
    for k, height in enumerate(heights):
        panel.line(f"_series ${k}$", X, [height * x for x in X])
    canvas.save(stem)
    return canvas


def legend_of(canvas):
    return [text.get_text().replace("\n", " ") for text in canvas.figure.legends[0].get_texts()]


def test_equal_figures_are_equal_bytes_whatever_the_users_settings(
    installed, tmp_path, monkeypatch
):
    drawn(tmp_path / "a", [1, 5], NARROW)
    font_manager.fontManager.ttflist.pop()  # so that the font is made again, in another place
    monkeypatch.setattr(matplotlib, "get_cachedir", lambda: tmp_path)
    with matplotlib.rc_context(MEDDLING):
        drawn(tmp_path / "b", [1, 5], NARROW)
    for ending in NARROW.formats:
        assert (tmp_path / f"a.{ending}").read_bytes() == (tmp_path / f"b.{ending}").read_bytes()
    assert list(tmp_path.glob("*.ttf"))
    pdf = (tmp_path / "a.pdf").read_bytes()
    assert b"/Type3" not in pdf and b"/MediaBox [ 0 0 237.6 " in pdf  # 3.3 inches, in points


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_the_longest_delay_copies_from_a_pdf_as_one_symbol(tmp_path):
    drawn(tmp_path / "a", [1], FigureOptions(formats="pdf"))
    text = subprocess.check_output(["pdftotext", tmp_path / "a.pdf", "-"]).decode()
    assert {"longest delay D̃", "√(sD̃) at most"} <= set(text.splitlines())
    assert [file.name for file in tmp_path.iterdir()] == ["a.pdf"]


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"width": 0}, "greater than 0"),
        ({"width": 237}, "less than or equal to 20"),
        ({"width": "3.3in"}, "valid number"),
        ({"font_size": True}, "should be a number"),
        ({"formats": ["eps"]}, "'png', 'pdf' or 'svg'"),
        ({"formats": []}, "at least 1"),
        ({"width": 3.3, "font_size": 14}, "needs a width of 4.3 inches"),
        ({"height": 2}, "unknown key 'height'"),
    ],
)
def test_bad_options_are_refused_with_their_cause(given, cause):
    with pytest.raises(ValueError, match=cause):
        FigureOptions(**given)


def test_what_is_drawn_is_what_the_csv_holds(tmp_path):
    canvas = drawn(tmp_path / "figure", [1, 50])
    on_the_axes = np.concatenate([line.get_xydata() for line in canvas.panels[0].ax.lines])
    assert on_the_axes == pytest.approx(np.array([(row["x"], row["y"]) for row in canvas.points]))
    assert legend_of(canvas) == [r"_series \$0\$", r"_series \$1\$"]


def test_only_a_line_that_covers_another_is_dashed():
    panel = Canvas().panel("", "", "")
    for name, height in zip("abc", (1, 50, 1), strict=True):
        panel.line(name, X, [height * x for x in X])
    assert [line.is_dashed() for line in panel.ax.lines] == [False, False, True]


def test_what_is_unbounded_is_the_longest_bar_and_says_so():
    canvas, values = Canvas(), [2, np.inf, 5]
    canvas.grid(2)
    bars, line = (canvas.panel("", "", "") for _ in range(2))
    bars.bars(["a", "b", "c"], values, values, values)
    assert [bar.get_width() for bar in bars.ax.patches] == [2, bars.ax.get_xlim()[1], 5]
    assert ["unbounded" in text.get_text() for text in bars.ax.texts] == [False, True, False]
    line.line("a", X[:3], values)
    assert [(text.get_text(), text.get_position()[0]) for text in line.ax.texts] == [("∞", 2)]
    assert [row["x"] for row in canvas.points[:3]] == values


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("value", [0, np.inf])
def test_bars_that_are_all_empty_or_all_unbounded_have_an_axis(value):
    panel = Canvas().panel("", "", "")
    panel.bars(["a"], [value], [value], [value])
    assert 0 < panel.ax.get_xlim()[1] < np.inf


def test_a_mechanism_keeps_its_look_and_no_two_series_share_one():
    names = [*labels.MECHANISMS.values(), "Mine"]
    all_of_them, one = Key(), Key()
    assert len(set(map(all_of_them.look, names))) == len(names)
    assert one.look("DRRSD") == all_of_them.look("DRRSD")
    assert len({one.look(str(k)) for k in range(30)} | {one.look("DRRSD")}) == 31


def test_a_legend_reads_rightly_in_any_paper_and_the_csv_keeps_its_names(tmp_path):
    canvas = Canvas(FigureOptions(formats="png"))
    panel = canvas.panel("", "", "")
    for name in ("topup_rsd", "code/mine.py:rule", "A/B (ours)"):
        panel.line(labels.mechanism(name), [1], [1])
    canvas.save(tmp_path / "figure")
    assert legend_of(canvas) == ["top-up RSD", "mine.py:rule", "A/B (ours)"]
    released = ["top-up RSD (ours)", "mine.py:rule (yours)", "A/B (ours)"]
    assert [row["series"] for row in canvas.points] == released
    assert labels.shown("Cyclic DRRSD (ours), long horizon") == "Cyclic DRRSD, long horizon"


def test_no_committed_figure_speaks_of_ours_or_shows_a_raw_formula():
    rows = [row for file in FIGURES for row in storage.read_text_rows(file)]
    texts = {row.get(key, "") for row in rows for key in ("panel", "series", "x_axis", "y_axis")}
    outside_formulas = {re.sub(r"\$.*?\$", "", style.typeset(text)) for text in texts}
    assert texts and not [t for t in outside_formulas if re.search(r"(?i)\by?ours?\b|[_^]", t)]


@pytest.mark.parametrize(("options", "columns"), [(DEFAULT, 3), (NARROW, 1)])
def test_panels_stack_and_all_text_fits(options, columns, tmp_path):
    canvas = Canvas(options.model_copy(update={"formats": ["png"]}))
    canvas.grid(3, columns=3)
    for k in range(3):
        panel = canvas.panel("a title that is too long for one line of a narrow panel", "x", "y")
        panel.line(f"a name that is far too long for one column of a two-column page, {k}", X, X)
    canvas.save(tmp_path / "figure")
    assert len({round(panel.ax.get_position().x0, 2) for panel in canvas.panels}) == columns
    parts = [*canvas.figure.legends, *(panel.ax.title for panel in canvas.panels)]
    boxes = [part.get_window_extent() for part in (*parts, panel.ax.xaxis.label)]
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)
    assert all(canvas.figure.bbox.contains(*corner) for box in boxes for corner in box.corners())


@pytest.fixture
def installed(monkeypatch):
    """The files of the machine's fonts: none, until a test adds one."""
    manager, files = font_manager.fontManager, []
    own = [entry for entry in manager.ttflist if "mpl-data" in entry.fname]
    monkeypatch.setattr(manager, "ttflist", own)
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: files)
    return files


def font_of(letters, path):
    pen, builder, names = TTGlyphPen(None), FontBuilder(1000), [".notdef", "wedge"]
    pen.moveTo((0, 0)), pen.lineTo((400, 700)), pen.lineTo((800, 0)), pen.closePath()
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap(dict.fromkeys(map(ord, letters), "wedge"))
    builder.setupGlyf(dict.fromkeys(names, pen.glyph()))
    builder.setupHorizontalMetrics(dict.fromkeys(names, (900, 0)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "Wedges", "styleName": "Regular", "psName": "Wedges"})
    builder.setupOS2()
    builder.setupPost()
    builder.save(path)
    return str(path)


def on_the_canvas(stem):
    canvas = Canvas()
    canvas.panel("田中", "x", "y").bars(["さくら"], [1], [1], [1])
    canvas.save(stem)


def in_a_gantt_chart(stem):
    market = sbm.Market([[0]], 1, 2, agents=["田中"], services=["さくら"])
    sbm.gantt(sbm.rrsd(market), Figure().subplots()).figure.savefig(stem.with_suffix(".png"))


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:Glyph")
@pytest.mark.parametrize("draw", [on_the_canvas, in_a_gantt_chart])
def test_japanese_names_bring_a_notice_until_a_font_is_installed(draw, installed, tmp_path):
    with pytest.warns(sbm.Notice, match="no installed font has く さ ら 中 田"):
        draw(tmp_path / "boxes")
    installed.append(font_of("田中さくら", tmp_path / "wedges.ttf"))
    with warnings.catch_warnings(action="error"):  # matplotlib warns of each box that it draws
        draw(tmp_path / "names")


def test_a_name_in_another_alphabet_needs_no_font_of_the_machines(tmp_path, monkeypatch, caplog):
    monkeypatch.delattr(font_manager, "findSystemFonts")
    canvas = Canvas(NARROW)
    canvas.panel("Жук D̃", "x", "y").bars(["Ωμέγα Nguyễn"], [1], [1], [1])
    with warnings.catch_warnings(action="error"):
        canvas.save(tmp_path / "figure")
    assert canvas.panels[0].ax.get_title() == "Жук D̃"
    assert "findfont" not in caplog.text


def test_text_wraps_evenly_and_not_inside_a_short_formula():
    assert style.typeset("Worst cases, with s = 256 services", 24).splitlines() == [
        "Worst cases, with",
        "s = 256 services",
    ]
    assert style.typeset("s = n^1.5, T = 1e+11") == "s = $n^{1.5}$, T = $10^{11}$"
    assert style.typeset(labels.mechanism("n^1.5")) == "n^1.5"


def test_the_committed_figures_never_look_at_the_machines_fonts(monkeypatch):
    monkeypatch.delattr(font_manager, "findSystemFonts")
    canvas = Canvas()
    title = canvas.panel("title", "x", "y").ax.title
    points = [file.read_text(encoding="utf-8") for file in FIGURES]
    find_fonts(canvas.figure, points)
    assert points and title.get_fontfamily() == font.families()


def test_a_notice_from_drawing_reaches_the_end_of_the_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (logs := tmp_path / "results/logs/render").mkdir(parents=True)
    line = warnings.formatwarning("no font has 田.", sbm.Notice, "canvas.py", 1)
    (logs / "regret.log").write_text(2 * line, encoding="utf-8")
    (notice,) = process.drawing_notices(Plan(published_config()))
    assert notice.startswith("notice: in the figures of regret: no font has 田.")
