from functools import partial

import numpy as np

from workflow.framework.storage import Evidence
from workflow.judging import bounds
from workflow.presentation import labels
from workflow.presentation.exhibits import Canvas, figure
from workflow.presentation.tightness import BASE, tightness_figure


@figure("floor")
def floor_mechanisms(canvas: Canvas, data: Evidence) -> None:
    each = list(labels.by_mechanism(data.floor_policies))
    canvas.grid(len(each), columns=4, height=1.55, share_y=True)
    for name, rows in each:
        panel = canvas.panel(name, labels.DELAY, "distortion", "log2", "log2")
        panel.distortions("measured", rows.longest_delay, rows.optimum_lower / rows.welfare, rows)
        panel.guide("the floor", rows.longest_delay, rows.floor)
        panel.guide("√s", rows.longest_delay, np.sqrt(rows.n))


bounded_attack = tightness_figure(
    "bounded",
    partial(bounds.rows_of, "bounded"),
    "RRSD against its bounds",
    {"base": BASE, "square": "W ≥ OPT²/(4nT(D̃ + 1))", "product": "the distortion bound"},
)


@figure("bounded")
def bounded_tight(canvas: Canvas, data: Evidence) -> None:
    panel = canvas.panel("RRSD with a few keen agents", labels.DELAY, "distortion", "log2", "log2")
    for n, rows in data.bounded_tight.groupby("n"):
        panel.distortions(f"n = s = {n}", rows.longest_delay, rows.estimate, rows)
    for n, rows in data.bounded_tight.groupby("n"):
        panel.guide("⅔·D̃√s", rows.longest_delay, 2 / 3 * rows.longest_delay * np.sqrt(n))
