import numpy as np

from workflow.experiments.beyond.headline import judge
from workflow.framework.storage import Evidence
from workflow.presentation import labels, style
from workflow.presentation.exhibits import Canvas, Panel, figure

PROMINENT = "topup_rsd"
NAMED = {
    "rrsd": "RRSD (the paper's)",
    "phased_rrsd": "phased RRSD (ours, truthful)",
    PROMINENT: "top-up RSD (ours, truthful)",
}
LABEL_SPACING = 0.085  # of the panel's height


def _name_at_right(panel: Panel, ends: dict[str, tuple[float, str]]) -> None:
    """Each name, in its colour, as near its line's last value as the names below it allow."""
    low, high = np.log(panel.ax.get_ylim())
    height = -np.inf
    for name, (value, colour) in sorted(ends.items(), key=lambda item: item[1][0]):
        height = max((np.log(value) - low) / (high - low), height + LABEL_SPACING)
        panel.ax.text(
            1.01, height, name, color=colour, va="center", transform=panel.ax.transAxes,
            weight="bold" if name == NAMED[PROMINENT] else "normal",
        )  # fmt: skip
    panel.key.handles.clear()


@figure("worst_known")
def headline(canvas: Canvas, data: Evidence) -> None:
    """The worst known distortions, between the paper's rate and the floor."""
    cases, n = judge.worst_cases(data), data.worst_known.n.max()
    cases = cases[cases.mechanism.isin(NAMED)]
    floor = data.worst_known.groupby("longest_delay").floor.first()
    canvas.grid(1, height=2.7)
    panel = canvas.panel(
        f"Worst known cases, with {n} agents and s = {n} services",
        "longest delay D̃ (steps for which one use can block a service)",
        "optimum ÷ welfare\n(distortion; lower is better)",
        "log2",
        "log2",
    )
    ends = {}
    for name, text in NAMED.items():
        own, series = cases[cases.mechanism == name], labels.mechanism(name)
        panel.line(series, own.longest_delay, own.value, (own.low, own.high))
        width, size = (2.8, 7) if name == PROMINENT else (1.2, 4)
        panel.layers.pop().drawn.set(linewidth=width, markersize=size)
        ends[text] = own.value.iloc[-1], canvas.look(series)[0]
    panel.guide("the paper's √s", floor.index, np.full(len(floor), np.sqrt(n)))
    panel.guide("the floor", floor.index, floor)
    panel.ax.lines[-1].set(linestyle="-", linewidth=1.3)
    bottom = floor.min() / 1.4
    panel.ax.fill_between(floor.index, bottom, floor, color=".5", alpha=0.15, linewidth=0)
    panel.ax.set(xlim=(0.9, floor.index.max() * 1.1), ylim=(bottom, 1.5 * cases.high.max()))
    panel.ax.text(
        0.96, 0.07, "no mechanism's worst case lies in the grey area", ha="right",
        color=style.GUIDE_COLOUR, transform=panel.ax.transAxes,
    )  # fmt: skip
    ends["floor for every mechanism"] = floor.iloc[-1], style.GUIDE_COLOUR
    ends["√s, the paper's rate for RRSD"] = np.sqrt(n), style.GUIDE_COLOUR
    _name_at_right(panel, ends)
