import numpy as np

from workflow.experiments.beyond.scarcity import judge
from workflow.framework.storage import Evidence
from workflow.measure.typical import KINDS
from workflow.presentation import labels
from workflow.presentation.exhibits import Canvas, figure

AHEAD, TICKS = "top-up RSD ahead", (1, 1.5, 2, 3, 4, 5, 6, 8)
# Hybrid RSD is phased RRSD where the delays are uneven, so it is dashed to let that show.
LOOKS: dict[str, dict[str, object]] = {
    "topup_rsd": {"linewidth": 2.4, "markersize": 5.5, "zorder": 2.9},
    "hybrid_rsd": {"dashes": (2, 2)},
}
ORDER = ("rrsd", "phased_rrsd", "hybrid_rsd", "topup_rsd")


@figure("scarcity")
def scarcity(canvas: Canvas, data: Evidence) -> None:
    """Typical distortion against s/n, at the largest n."""
    means = judge.distortions(data).query("n == n.max()")
    crossings = judge.crossings(data).query("n == n.max()").set_index("delays")
    canvas.grid(len(KINDS), columns=len(KINDS), height=2.5)
    highest = (means.loss + judge.CLEAR * means.error.fillna(0)).max()
    for k, (kind, title) in enumerate(KINDS.items()):
        y = "" if k else "mean distortion\n(lower is better)"
        panel = canvas.panel(title.capitalize(), "services per agent, s/n", y, "log2", "log2")
        for name in ORDER:
            rows = means[(means.delays == kind) & (means.mechanism == name)]
            band = rows.loss - judge.CLEAR * rows.error, rows.loss + judge.CLEAR * rows.error
            panel.line(labels.mechanism(name), rows.ratio, rows.loss, band, size=4)
            panel.layers.pop().drawn.set(**LOOKS.get(name, {}))
        if (ahead := crossings.ahead_to[kind]) > means.ratio.min():
            panel.span(AHEAD, means.ratio.min(), ahead)
            panel.ax.patches[-1].set(color=canvas.look(labels.mechanism("topup_rsd"))[0], alpha=0.1)
        panel.ax.set_xticks(2 ** np.unique(np.log2(means.ratio).round()))
        panel.ax.set_yticks(TICKS)
        panel.ax.set(ylim=(1, 1.03 * highest))
        panel.ax.tick_params(labelleft=not k)
    canvas.key.handles.pop(AHEAD, None)  # the caption explains it, so that one row holds the rest
