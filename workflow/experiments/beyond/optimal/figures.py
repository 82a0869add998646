import numpy as np

from workflow.experiments.beyond.optimal import judge
from workflow.framework import rounding
from workflow.framework.storage import Evidence
from workflow.framework.sweeps import Rows
from workflow.presentation import labels
from workflow.presentation.exhibits import Canvas, figure, table

COLOURS = {"n": "#e4e4e4", "sD̃": "#fbe3b3", "√(nD̃)": "#c9e5f6", "√s": "#8fd6bd"}


def regions(n: int) -> dict[str, list[tuple[float, float]]]:
    """The corners (s, D̃) of each regime. On logarithmic axes its sides are straight."""
    right, top = 8 * n * n, 8 * n
    return {
        "n": [(2, n), (n * n, n), (n * n, 1), (right, 1), (right, top), (2, top)],
        "sD̃": [(2, 1), (n**0.5, 1), (2, n / 4)],
        "√(nD̃)": [(2, n / 4), (n**0.5, 1), (n, 1), (n * n, n), (2, n)],
        "√s": [(n, 1), (n * n, 1), (n * n, n)],
    }


@figure("optimal")
def regimes(canvas: Canvas, data: Evidence) -> None:
    """It shows the theorem, and reads no evidence."""
    from workflow.presentation import style  # it loads seaborn, which planning a run need not

    n = judge.MAP_AGENTS
    canvas.grid(1, height=2.25)
    title = f"The best distortion, up to a constant (n = {n})"
    panel = canvas.panel(title, "services s", labels.DELAY, "log2", "log2")
    # Where each name stands, as powers of n
    places = {"n": (1.25, 1.18), "sD̃": (0.27, 0.13), "√(nD̃)": (0.8, 0.55), "√s": (1.68, 0.36)}
    for name, corners in regions(n).items():
        panel.ax.fill(*np.transpose(corners), facecolor=COLOURS[name], edgecolor="white", lw=1.2)
        canvas.points += [panel.labels | {"series": name, "x": x, "y": y} for x, y in corners]
        x, y = n ** np.array(places[name])
        panel.ax.text(x, y, style.typeset(name), ha="center", va="center", size="large")
    panel.ax.text(n**1.62, n**0.13, "(Bishop et al.)", ha="center", va="center", size="small")
    panel.ax.set(xlim=(2, 8 * n * n), ylim=(1, 8 * n))
    panel.ax.set_xticks([2, n**0.5, n, n * n], ["2", "√n", "n", "n²"])
    panel.ax.set_yticks([1, n**0.5, n], ["1", "√n", "n"])
    panel.ax.grid(False)


@table("optimal")
def by_regime(data: Evidence) -> Rows:
    sizes = judge.by_size(judge.with_bounds(data.every_size))
    for name, own in sizes.groupby("regime"):
        yield {
            "Φ is about": name,
            "sizes": len(own),
            "every policy, at least": rounding.down(own.forced.min(), ".2f") + "Φ",
            "coin, at most": rounding.up(own.coin.max(), ".2f") + "Φ",
            "lottery, at most": rounding.up(own.lottery.max(), ".2f") + "Φ",
            "RRSD, at most": rounding.up(own.rrsd.max(), ".2f") + "Φ",
        }
