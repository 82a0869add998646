import numpy as np

from workflow.framework.storage import Evidence, Frame
from workflow.measure import guarantees
from workflow.presentation import labels
from workflow.presentation.exhibits import Canvas, Panel, figure

DELAY = "longest delay D̃"
BASE = "W ≥ T·min(1/(6D̃), n/(3s))"
PROMISED = "welfare promised ÷ welfare earned (upper end)"
COLUMNS = 4


def _with_band(panel: Panel, name: str, rows: Frame, y: Frame) -> None:
    panel.line(name, rows.longest_delay, y, (rows.distortion_lower, rows.distortion_upper))


@figure("floor")
def floor_mechanisms(canvas: Canvas, data: Evidence) -> None:
    each = list(labels.by_mechanism(data.floor_policies))
    canvas.grid(len(each), columns=COLUMNS, height=1.65)
    for k, (name, rows) in enumerate(each):
        x, y = DELAY if k >= len(each) - COLUMNS else "", "" if k % COLUMNS else "distortion"
        panel = canvas.panel(name, x, y, "log2", "log2")
        _with_band(panel, "measured", rows, rows.optimum_lower / rows.welfare)
        panel.guide("the floor", rows.longest_delay, rows.floor)
        panel.guide("√s", rows.longest_delay, np.sqrt(rows.n))
        panel.ax.set(ylim=(1, 1.5 * data.floor_policies.distortion_lower.max()))


def draw_tightness(
    canvas: Canvas, title: str, rows: Frame, names: dict[str, str], x: str = PROMISED
) -> None:
    """A strip for each inequality, with a line of marks for each source of instances."""
    canvas.grid(1, height=0.8 + 0.5 * len(names))
    panel = canvas.panel(title, x, "")
    strips = rows.inequality.map({name: k for k, name in enumerate(names)})
    for k, source in enumerate((guarantees.RANDOM, guarantees.HARD, guarantees.FOUND)):
        own = rows.source == source
        panel.points(source, rows.tightness_upper[own], strips[own] + 0.25 * (k - 1))
    panel.moment("false beyond this line", 1)
    panel.layers.clear()  # each source has a line of its own, so none hides another
    panel.ax.set_yticks(range(len(names)), names.values())
    panel.ax.set(ylim=(len(names) - 0.5, -0.5))
    panel.ax.grid(False, axis="y")
    for k in range(1, len(names)):
        panel.ax.axhline(k - 0.5, color=".8", linewidth=0.8)


@figure("bounded")
def bounded_attack(canvas: Canvas, data: Evidence) -> None:
    names = {
        "base": BASE,
        "square": "W ≥ OPT²/(4nT(D̃ + 1))",
        "product": "the distortion bound",
    }
    rows = guarantees.together(data.bounded_checks, data.bounded_search)
    draw_tightness(canvas, "RRSD against its bounds", rows, names)


@figure("bounded")
def bounded_tight(canvas: Canvas, data: Evidence) -> None:
    panel = canvas.panel("RRSD with a few keen agents", DELAY, "distortion", "log2", "log2")
    for n, rows in data.bounded_tight.groupby("n"):
        _with_band(panel, f"n = s = {n}", rows, rows.estimate)
    for n, rows in data.bounded_tight.groupby("n"):
        panel.guide("⅔·D̃√s", rows.longest_delay, 2 / 3 * rows.longest_delay * np.sqrt(n))
