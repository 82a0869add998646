import numpy as np

from workflow.framework.storage import Evidence
from workflow.presentation.exhibits import Canvas, figure, gantt


@figure("thm4")
def thm4_families(canvas: Canvas, data: Evidence) -> None:
    canvas.grid(4, height=2.6)
    square = data.hard_families.assign(s=data.hard_families.n)
    for title, shown in (
        ("s ≫ n, as the paper assumes", data.other_shapes.query("s > n")),
        ("s = n, delays that grow with s", square[square.closed_form.notna()]),
        ("s = n, bounded delays", square[square.closed_form.isna()]),
        ("s ≪ n", data.other_shapes.query("s < n")),
    ):
        panel = canvas.panel(
            title, "services s", "RRSD's distortion", "log2", "log2", own_legend=True
        )
        for name, rows in shown.groupby("family", sort=False):
            panel.distortions(name, rows.s, rows.optimum_lower / rows.welfare, rows)
        s = shown.s.unique()
        panel.guide("s", s, s)
        panel.guide("√s (paper)", s, np.sqrt(s))
        panel.ax.set_ylim(top=6 * s.max())  # room for the legend


thm4_schedules = gantt("thm4", "thm4_schedules")


@figure("linear")
def linear_attack(canvas: Canvas, data: Evidence) -> None:
    panel = canvas.panel("RRSD against 2n", "agents n", "distortion (upper end)", "log2", "log2")
    for name, rows, size in (
        ("random", data.random_distortion, 16),
        ("hard families", data.hard_families, 16),
        ("traps for similar mechanisms", data.traps, 16),
        ("best of one search", data.distortion_search, 30),
    ):
        panel.points(name, rows.n, rows.distortion_upper, size)
    n = np.array([1, data.hard_families.n.max()])
    panel.guide("2n (ours)", n, 2 * n)
