from workflow.experiments.beyond.quota import judge
from workflow.framework.storage import Evidence
from workflow.presentation.exhibits import Canvas, figure
from workflow.presentation.tightness import draw_tightness

INEQUALITIES = {
    "any": "a quota costs a factor ≤ κ",
    "first": "the first agent's costs ≤ 8",
    "linear": "distortion ≤ 3.17n·min(κ, 8)",
    "product": "distortion ≤ 9κD̃√s",
}


@figure("quota")
def quota_attack(canvas: Canvas, data: Evidence) -> None:
    """How near each instance comes to refuting each inequality."""
    title, x = "Quota RSD against its bounds", "share of the bound that is reached (upper end)"
    draw_tightness(canvas, title, judge.tightness(data), INEQUALITIES, x)
