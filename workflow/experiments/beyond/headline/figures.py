import numpy as np

from workflow.experiments.beyond.headline import judge
from workflow.framework.storage import Evidence
from workflow.presentation import labels
from workflow.presentation.exhibits import Canvas, figure

SHOWN = ("rrsd", "phased_rrsd", "topup_rsd")


@figure("worst_known")
def headline(canvas: Canvas, data: Evidence) -> None:
    """The worst known distortions, between the paper's rate and the floor."""
    cases, n = judge.worst_cases(data), data.worst_known.n.max()
    floor = data.worst_known.groupby("longest_delay").floor.first()
    panel = canvas.panel(
        f"Worst known cases, with {n} agents and s = {n} services",
        "longest delay D̃ (steps for which one use can block a service)",
        "optimum ÷ welfare\n(distortion; lower is better)",
        "log2",
        "log2",
    )
    for name, own in labels.by_mechanism(cases[cases.mechanism.isin(SHOWN)]):
        panel.line(name, own.longest_delay, own.value, (own.low, own.high))
    panel.guide("the paper's √s", floor.index, np.full(len(floor), np.sqrt(n)))
    panel.guide("the floor", floor.index, floor)
    panel.shade_below("no mechanism's worst case is here", floor.index, floor)
