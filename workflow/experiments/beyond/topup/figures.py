from workflow.experiments.beyond.topup import judge, simulate
from workflow.framework.storage import Evidence
from workflow.presentation import labels
from workflow.presentation.exhibits import Canvas, figure
from workflow.presentation.tightness import REACHED, tightness_figure

INEQUALITIES = {
    judge.STALE: "stale services ≤ (4H + 1)p",
    "base": "W ≥ Tn/(12HD̃s)",
    "square": "W ≥ OPT²/(152HnT)",
    "product": "distortion ≤ 43H√(sD̃)",
    "linear": "distortion ≤ 2nb",
    "pairs": "distortion ≤ ns",
}
topup_attack = tightness_figure(
    "topup", judge.tightness, "Top-up RSD against its bounds", INEQUALITIES, REACHED
)


@figure("topup")
def topup_growth(canvas: Canvas, data: Evidence) -> None:
    """The family on which the distortion grows with the delay, and the searches for worse."""
    rows, n = data.steep_ladders, simulate.STEEP_AGENTS
    title = f"Top-up RSD with {n} agents and {n} services, at T = D̃"
    panel = canvas.panel(title, labels.DELAY, "distortion", "log2")
    panel.distortions("the steep ladder", rows.longest_delay, rows.distortion_lower, rows)
    for start, found in data.steep_search.groupby("start", sort=False):
        panel.points(f"searched from {start}", found.horizon, found.distortion_lower, 30)
    panel.level("ns, top-up RSD's bound", n * n)
    panel.level("2n, RRSD's bound", 2 * n)
