from workflow.experiments.beyond.quota import judge
from workflow.presentation.tightness import REACHED, tightness_figure

INEQUALITIES = {
    "any": "a quota costs a factor ≤ κ",
    "first": "the first agent's costs ≤ 8",
    "linear": "distortion ≤ 3.17n·min(κ, 8)",
    "product": "distortion ≤ 9κD̃√s",
}
quota_attack = tightness_figure(
    "quota", judge.tightness, "Quota RSD against its bounds", INEQUALITIES, REACHED
)
