"""The figure that shows how near some instances come to refuting each of a proof's inequalities."""

from workflow.framework.storage import Frame
from workflow.presentation.exhibits import Canvas

BASE = "W ≥ T·min(1/(6D̃), n/(3s))"
PROMISED = "welfare promised ÷ welfare earned (upper end)"


def draw_tightness(
    canvas: Canvas, title: str, rows: Frame, names: dict[str, str], x: str = PROMISED
) -> None:
    """A strip for each inequality, with a line of marks for each source of instances."""
    canvas.grid(1, height=0.8 + 0.6 * len(names))
    panel = canvas.panel(title, x, "")
    strips = rows.inequality.map({name: k for k, name in enumerate(names)})
    for k, source in enumerate(sorted(set(rows.source), reverse=True)):
        own = rows.source == source
        panel.points(source, rows.tightness_upper[own], strips[own] + 0.25 * (k - 1))
    panel.moment("false beyond this line", 1)
    panel.name_places("y", names.values())
