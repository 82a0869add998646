import numpy as np

from workflow.experiments.beyond.scaling.judge import agents, distortions
from workflow.experiments.beyond.scaling.simulate import DIRICHLET, GRID, GROUPED, MALLOWS, OWN
from workflow.framework.storage import Evidence
from workflow.presentation import labels
from workflow.presentation.exhibits import Canvas, figure


@figure("scaling")
def distortion_by_services(canvas: Canvas, data: Evidence) -> None:
    means = distortions(data).query(f"family != {GRID!r}")
    canvas.grid(means.mechanism.nunique(), columns=4, height=1.6, share_y=True)
    s = np.sort(means.s.unique())
    for name, own in labels.by_mechanism(means):
        panel = canvas.panel(name, "services s", "distortion", "log2", "log2")
        for family in (OWN, GROUPED, DIRICHLET, MALLOWS):
            rows, shape = own[own.family == family], agents(means[means.family == family])
            panel.line(f"{family}, {shape}", rows.s, rows.lower, (rows.low, rows.high))
        panel.guide("s", s, s)
        panel.guide("√s", s, np.sqrt(s))


@figure("scaling")
def distortion_by_delay(canvas: Canvas, data: Evidence) -> None:
    means = distortions(data).query(f"family == {GRID!r}")
    canvas.grid(means.mechanism.nunique(), columns=4, height=1.7)
    largest = means.lower[np.isfinite(means.lower)].max()
    x = "services s = n" if agents(means) == "n = s" else f"services s, with {agents(means)}"
    for name, rows in labels.by_mechanism(means):
        canvas.panel(name, x, "delay").heat(
            rows.pivot(index="delay", columns="s", values="lower"), largest
        )
