import numpy as np

from workflow.experiments.paper.deterministic import judge
from workflow.framework.storage import Evidence
from workflow.presentation.exhibits import Canvas, figure


@figure("thm1")
def thm1_adversary(canvas: Canvas, data: Evidence) -> None:
    canvas.grid(3, columns=3)
    n, axes = data.one_step_adversary.n, ("services s = n", "distortion", "log2", "log2")
    left = canvas.panel("The proof's adversary, long horizon", *axes)
    for policy, rows in data.pigeonhole_adversary.groupby("policy"):
        left.line(policy, rows.n, rows.distortion)
    middle = canvas.panel("The best adversary on the proof's profile", *axes)
    middle.line("any policy, T = 1", n, data.one_step_adversary.distortion)
    long = data.best_policy.query("not one_step")
    middle.line("best policy, T ≥ n, delays ≥ T", long.n, long.distortion)
    right = canvas.panel("Paired agents, delays ≥ T, any horizon", *axes)
    least = data.paired_adversary.groupby("n").least_distortion.min()
    every = data.paired_policies
    right.line("best of all policies", every.n, every.least_distortion)
    beyond = least[least.index > every.n.max()]
    right.line("best policy tried", beyond.index, beyond)
    for panel in (left, middle, right):
        panel.guide("s / 2", n, n / 2)
        panel.guide("harmonic number H_n", n, map(judge.harmonic, n))


@figure("separation")
def separation_gap(canvas: Canvas, data: Evidence) -> None:
    canvas.grid(2)
    short, long = judge.one_step_gap(data), data.time_sharing
    axes = "services s", "ratio of distortions", "log2", "log2"
    left = canvas.panel("T = 1: the gap is there", *axes)
    left.line("any deterministic policy / RSD", short.n, short.distortion / short.rsd)
    left.guide("√s (paper)", short.n, np.sqrt(short.n))
    right = canvas.panel("Long horizons: time sharing / RRSD", *axes)
    for (wide, delay), rows in long.groupby([long.s > long.n, "delay"]):
        name = f"delay {delay}, s = {rows.s.iloc[0] // rows.n.iloc[0] if wide else ''}n"
        right.line(name, rows.s, rows.distortion_upper / rows.rrsd_distortion_lower)
    s = np.unique(long.s)
    right.guide("√s (paper)", s, np.sqrt(s))
    right.level("2, our bound", 2)
