"""What the canvas promises of every figure."""

import warnings

import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager
from matplotlib.figure import Figure

import sbm
from sbm.plots import find_fonts
from tests.support import ROOT
from workflow.planning import process
from workflow.planning.plan import Plan
from workflow.planning.settings import published_config
from workflow.presentation import labels, style
from workflow.presentation.canvas import Canvas

X = [1, 2, 3, 4]


def drawn(stem, heights):
    canvas = Canvas()
    panel = canvas.panel("$a_b$ title", "x", "y", "log2", "log")
    for k, height in enumerate(heights):
        panel.line(f"_series ${k}$", X, [height * x for x in X])
    canvas.save(stem)
    return canvas


def test_equal_figures_are_equal_bytes(tmp_path):
    for name in "ab":
        drawn(tmp_path / name, [1, 5])
    for ending in ("png", "pdf"):
        assert (tmp_path / f"a.{ending}").read_bytes() == (tmp_path / f"b.{ending}").read_bytes()
    assert b"/Type3" not in (tmp_path / "a.pdf").read_bytes()


def test_only_hidden_marks_are_outlined_and_each_outline_has_its_own_size(tmp_path):
    canvas = drawn(tmp_path / "figure", [1, 1, 50, 1])
    outlines = canvas.panels[0].ax.collections
    assert [outline.get_offsets().tolist() for outline in outlines] == [[[x, x] for x in X]] * 2
    inner, outer = (np.sqrt(outline.get_sizes().max()) for outline in outlines)
    assert style.MARK + 2 < inner < outer - 2
    assert len(canvas.points) == 4 * len(X)
    assert canvas.figure.legends[0].get_texts()[0].get_text() == r"_series \$0\$"


def test_a_mechanism_keeps_its_look_and_no_two_series_share_one():
    names = [*labels.MECHANISMS.values(), "mine (yours)"]
    all_of_them, one = Canvas(), Canvas()
    colours, markers = zip(*map(all_of_them.look, names), strict=True)
    assert len(set(colours)) == len(set(markers)) == len(names)
    assert one.look(names[3]) == all_of_them.look(names[3])
    assert len({one.look(str(k)) for k in range(30)} | {one.look(names[3])}) == 31


def test_the_headline_mechanism_stands_out():
    panel = Canvas().panel("", "", "")
    for name in (labels.HEADLINE, "RRSD"):
        panel.line(name, X, X)
    ours, other = panel.ax.lines
    assert ours.get_linewidth() > other.get_linewidth() and ours.zorder > other.zorder
    assert ours.get_marker() not in style.MARKERS and ours.get_color() not in style.SERIES_COLOURS


def test_each_legend_names_only_what_its_panels_show(tmp_path):
    canvas, own = Canvas(), (["a"], ["b", "a name that is far too long for a third of a page"], [])
    canvas.grid(3, columns=3)
    for names in own:
        panel = canvas.panel("title", "x", "y")
        panel.guide("in all", X, X)
        for name in names:
            panel.line(name, X, X)
    canvas.save(tmp_path / "figure")
    legends = [*canvas.figure.legends, *(panel.ax.get_legend() for panel in canvas.panels)]
    named = [[t.get_text().replace("\n", " ") for t in k.get_texts()] if k else [] for k in legends]
    assert named == [["in all"], *own]
    boxes = [legend.get_window_extent() for legend in legends if legend]
    others = [panel.ax.xaxis.label.get_window_extent() for panel in canvas.panels]
    assert all(box.count_overlaps(boxes + others) == 1 for box in boxes)
    assert all(canvas.figure.bbox.contains(*corner) for box in boxes for corner in box.corners())


@pytest.fixture
def installed(monkeypatch):
    """The files of the machine's fonts: none, until a test adds one."""
    manager, files = font_manager.fontManager, []
    own = [font for font in manager.ttflist if "mpl-data" in font.fname]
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


def test_the_committed_figures_never_look_at_the_machines_fonts(monkeypatch):
    monkeypatch.delattr(font_manager, "findSystemFonts")
    canvas = Canvas()
    title = canvas.panel("title", "x", "y").ax.title
    points = [file.read_text(encoding="utf-8") for file in ROOT.glob("paper_figures/figures/*.csv")]
    find_fonts(canvas.figure, points)
    assert points and title.get_fontfamily() == ["DejaVu Sans"]


def test_a_notice_from_drawing_reaches_the_end_of_the_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (logs := tmp_path / "results/logs/render").mkdir(parents=True)
    line = warnings.formatwarning("no font has 田.", sbm.Notice, "canvas.py", 1)
    (logs / "regret.log").write_text(2 * line, encoding="utf-8")
    (notice,) = process.drawing_notices(Plan(published_config()))
    assert notice.startswith("notice: in the figures of regret: no font has 田.")
