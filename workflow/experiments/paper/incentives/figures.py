import numpy as np

from workflow.experiments.paper.incentives import judge
from workflow.framework.storage import Evidence, Frame
from workflow.presentation.exhibits import Canvas, Panel, figure, gantt


def _ratio_panel(canvas: Canvas, title: str, own_legend: bool = True) -> Panel:
    panel = canvas.panel(title, "agents n", "incentive ratio", "log2", own_legend=own_legend)
    panel.level("1 − 1/e (paper)", judge.PAPER)
    panel.level("1/2 (ours)", judge.HALF)
    return panel


def _closed_form(panel: Panel, agents: Frame) -> None:
    n = np.geomspace(agents.min(), agents.max(), 30).round(3)
    panel.guide("(n + 7) / (2n + 6)", n, map(judge.closed_form, n))


@figure("thm3")
def thm3_family(canvas: Canvas, data: Evidence) -> None:
    canvas.grid(2)
    wide = data.wide_liar
    left = _ratio_panel(canvas, f"RRSD with s = {wide.s[0] // wide.n[0]}n services")
    left.points(f"T = {wide.horizon[0]:,}", wide.n, wide.ratio, size=24)
    right = _ratio_panel(canvas, "RRSD with 3 services, over all reports")
    for horizon, rows in data.crowded_liar.groupby("horizon"):
        right.points(f"T = {horizon:,}", rows.n, rows.ratio, size=24)
    for panel in (left, right):
        _closed_form(panel, wide.n)


thm3_schedules = gantt("thm3", "thm3_schedules")


@figure("half")
def half_attack(canvas: Canvas, data: Evidence) -> None:
    panel = _ratio_panel(canvas, "RRSD under sampling and under search", own_legend=False)
    panel.points(
        "random market, worst rewards", data.random_incentives.n, data.random_incentives.ratio
    )
    panel.points(
        "best of one search", data.incentive_search.n, data.incentive_search.value, size=30
    )


@figure("drrsd_ratio")
def drrsd_family(canvas: Canvas, data: Evidence) -> None:
    canvas.grid(2)
    wide, narrow = data.drrsd_liar.query("s > 3"), data.drrsd_liar.query("s == 3")
    for title, shown in (
        (f"DRRSD with s = {wide.s.iloc[0] // wide.n.iloc[0]}n services", wide),
        ("DRRSD with 3 services, over all reports", narrow),
    ):
        panel = _ratio_panel(canvas, title)
        for length, rows in shown.groupby("segment_length"):
            panel.points(f"T = {length}·P", rows.n, rows.ratio)
        _closed_form(panel, shown.n)
