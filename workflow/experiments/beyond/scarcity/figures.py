import numpy as np

from workflow.experiments.beyond.scarcity import judge
from workflow.framework.storage import Evidence
from workflow.measure.typical import KINDS
from workflow.presentation import labels
from workflow.presentation.exhibits import Canvas, figure

AHEAD, TICKS = "top-up RSD ahead", (1, 1.5, 2, 3, 4, 5, 6, 8)
SHOWN = ("rrsd", "phased_rrsd", "hybrid_rsd", "topup_rsd")


@figure("scarcity")
def scarcity(canvas: Canvas, data: Evidence) -> None:
    """Typical distortion against s/n, at the largest n."""
    means = judge.distortions(data).query("n == n.max()")
    crossings = judge.crossings(data).query("n == n.max()").set_index("delays")
    canvas.grid(len(KINDS), columns=len(KINDS), height=2.1, share_y=True)
    left_out = set(labels.MECHANISMS) - set(SHOWN)
    for kind, title in KINDS.items():
        axes = "services per agent, s/n", "mean distortion\n(lower is better)", "log2", "log2"
        panel = canvas.panel(title.capitalize(), *axes)
        own = means[(means.delays == kind) & ~means.mechanism.isin(left_out)]
        for name, rows in labels.by_mechanism(own):
            band = rows.loss - judge.CLEAR * rows.error, rows.loss + judge.CLEAR * rows.error
            panel.line(name, rows.ratio, rows.loss, band)
        if (ahead := crossings.ahead_to[kind]) > means.ratio.min():
            panel.span(AHEAD, means.ratio.min(), ahead, like=labels.mechanism("topup_rsd"))
        panel.ax.set_xticks(2 ** np.unique(np.log2(means.ratio).round()))
    panel.ax.set(yticks=TICKS, ylim=(1, panel.ax.get_ylim()[1]))
