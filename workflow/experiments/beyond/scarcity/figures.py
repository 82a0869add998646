import numpy as np

from workflow.experiments.beyond.scarcity import judge
from workflow.framework.storage import Evidence, Frame
from workflow.framework.sweeps import Rows
from workflow.judging import comparing
from workflow.measure.typical import DELAYS, REWARDS
from workflow.presentation import labels
from workflow.presentation.exhibits import Canvas, Panel, figure, table

SUPPLY = "services per agent, s/n"


def _distortions(canvas: Canvas, title: str, shapes: Frame) -> Panel:
    """A panel of each mechanism's mean over these shapes, at each s/n."""
    panel = canvas.panel(title, SUPPLY, "mean distortion\n(lower is better)", "log2")
    for name, own in labels.by_mechanism(shapes):
        at = own.assign(variance=own.error**2).groupby("ratio")
        mean, margin = at.loss.mean(), judge.CLEAR * np.sqrt(at.variance.sum()) / at.size()
        panel.estimates(name, mean.index, mean, margin)
    panel.ax.set_xticks(2 ** np.unique(np.log2(shapes.ratio).round()))
    return panel


@figure("scarcity")
def scarcity_overview(canvas: Canvas, data: Evidence) -> None:
    """The mean over every kind of market, and the kind that suits each mechanism least."""
    canvas.grid(2, height=2.0)
    _distortions(canvas, "Over all kinds of market", judge.shapes(data)).ax.set_ylim(bottom=1)
    markets = judge.shares(data)
    truthful = [name for name in judge.TRUTHFUL if name in markets]
    least = judge.kept(markets, truthful or markets.columns).groupby("ratio").min()
    y = f"share of the best\n{'truthful ' * bool(truthful)}welfare"
    panel = canvas.panel("On its least favourable kind", SUPPLY, y, "log2")
    for name, own in labels.by_mechanism(least.melt(ignore_index=False)):
        panel.line(name, own.index, own.value)
    panel.ax.set(xticks=canvas.panels[0].ax.get_xticks(), ylim=(0, None))


@figure("scarcity")
def scarcity(canvas: Canvas, data: Evidence) -> None:
    """Each kind of delay, and then each other kind of reward, at the largest n."""
    shapes = judge.shapes(data).query("n == n.max()")
    panels = {
        title: f"delays == '{kind}' and rewards == 'uniform'" for kind, title in DELAYS.items()
    }
    panels |= {title: f"rewards == '{kind}'" for kind, title in list(REWARDS.items())[1:]}
    canvas.grid(len(panels), columns=4, height=1.8, share_y=True)
    for title, condition in panels.items():
        panel = _distortions(canvas, title.capitalize(), shapes.query(condition))
        rows = data.scarcity.query(f"n == n.max() and {condition}")
        if {"topup_rsd", "phased_rrsd"} <= set(rows.mechanism):
            gains = comparing.paired_gains(rows, "topup_rsd", "phased_rrsd", judge.SHAPE)
            is_ahead = gains.groupby(gains.s / gains.n).ahead.all().cummin()
            if len(ahead := is_ahead.index[is_ahead]) > 1:
                panel.span("top-up RSD ahead", ahead[0], ahead[-1], labels.mechanism("topup_rsd"))
    panel.ax.set_ylim(bottom=1)


@table("scarcity")
def quota_gains(data: Evidence) -> Rows:
    for name, own in labels.by_mechanism(judge.gains(data)):
        factors = own.factor.agg(["min", "median", "max"]).set_axis(["least", "median", "most"])
        written = {key: labels.bracket(factor, factor) for key, factor in factors.items()}
        yield {"rival": name, **written, "ahead": own.ahead.sum(), "behind": own.behind.sum()}
