"""The figure that shows how near some instances come to refuting each of a proof's inequalities."""

from collections.abc import Callable

from workflow.framework.storage import Evidence, Frame
from workflow.presentation.exhibits import Canvas, Figure

BASE = "W ≥ T·min(1/(6D̃), n/(3s))"
PROMISED = "welfare promised ÷ welfare earned (upper end)"
REACHED = "share of the bound that is reached (upper end)"


def tightness_figure(
    claim: str,
    tightness: Callable[[Evidence], Frame],
    title: str,
    names: dict[str, str],
    x: str = PROMISED,
) -> Figure:
    """<claim>_attack: a strip for each inequality, and in it a line of marks for each source."""

    def draw(canvas: Canvas, data: Evidence) -> None:
        rows = tightness(data)
        canvas.grid(1, height=0.8 + 0.6 * len(names))
        panel = canvas.panel(title, x, "")
        strips = rows.inequality.map({name: k for k, name in enumerate(names)})
        for k, source in enumerate(sorted(set(rows.source), reverse=True)):
            own = rows.source == source
            panel.points(source, rows.tightness_upper[own], strips[own] + 0.25 * (k - 1))
        panel.moment("false beyond this line", 1)
        panel.name_places("y", names.values())

    return Figure(f"{claim}_attack", claim, draw)
