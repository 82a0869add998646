from functools import partial

import numpy as np

from workflow.experiments.beyond.truthful import judge, simulate
from workflow.framework.storage import Evidence
from workflow.framework.sweeps import Rows
from workflow.judging import bounds, comparing
from workflow.judging.thresholds import CLEAR
from workflow.presentation import labels
from workflow.presentation.exhibits import Canvas, figure, table
from workflow.presentation.tightness import BASE, tightness_figure

FORMS = {"rrsd": "rrsd", "phased": "phased_rrsd"}
PHASED = {
    "linear": "distortion ≤\nn·e/(e − 1)·min(2, 1 + D̃/T)",
    "base": BASE,
    "square": "W ≥ (1 − 1/e)·OPT²/(8nD̃T)",
    "product": "distortion ≤ 9D̃√s",
}


phased_attack = tightness_figure(
    "phased", partial(bounds.rows_of, "phased"), "Phased RRSD against its bounds", PHASED
)


@figure("phased")
def phased_lies(canvas: Canvas, data: Evidence) -> None:
    canvas.grid(len(simulate.LIARS), columns=len(simulate.LIARS), height=2.1, share_y=True)
    for name, rows in labels.by_mechanism(data.every_lie):
        panel = canvas.panel(name, "horizon T", "uses gained by a lie", "log")
        panel.ax.set_yscale("symlog", linthresh=1)  # so that a gain of one use shows
        panel.points(name, rows.horizon, rows.largest_gain)


@figure("phased_ic")
def phased_ic_regret(canvas: Canvas, data: Evidence) -> None:
    canvas.grid(2, height=2.4)
    for family, own in data.phased_regret.groupby("family", sort=False):
        panel = canvas.panel(family, "horizon T", "IC regret at α = 1", "log", "symlog")
        for form, mechanism in FORMS.items():
            rows = own[own.exploitation == form]
            margin = judge.STANDARD_ERRORS * rows.stderr
            panel.estimates(labels.mechanism(mechanism), rows.horizon, rows.regret, margin)
        panel.ax.set_ylim(bottom=-60)


hybrid_attack = tightness_figure(
    "hybrid",
    partial(bounds.rows_of, "hybrid"),
    "Hybrid RSD's quota against phased RRSD's bounds",
    PHASED,
)
tiered_attack = tightness_figure(
    "tiered",
    partial(bounds.rows_of, "tiered"),
    "Tiered RSD against its bounds",
    {
        "base": "W ≥ T·min(n, s)/(2sD̃)",
        "tier": "a period earns\n(its tier's OPT)²/(8nT)",
        "square": "W ≥ OPT²/(16nTK²)",
        "product": "distortion ≤ 6K√(sD̃)",
    },
)


@figure("price")
def price_of_truth(canvas: Canvas, data: Evidence) -> None:
    canvas.grid(len(judge.KINDS), height=2.15, share_y=True)
    for kind, own in comparing.mean_distortions(data.price, judge.CELL).groupby(
        "delays", sort=False
    ):
        axes = "agents × services", "mean distortion\n(lower is better)"
        panel, each = canvas.panel(judge.KINDS[kind].capitalize(), *axes), own.mechanism.nunique()
        for place, (name, rows) in enumerate(labels.by_mechanism(own)):
            x = np.arange(len(rows)) + 0.84 * ((place + 0.5) / each - 0.5)  # so that none hides
            panel.points(name, x, rows.loss, 20, (0 * x, CLEAR * rows.error))
        panel.name_places("x", [f"{row.n}×{row.s}" for row in rows.itertuples()])


@table("price")
def price_table(data: Evidence) -> Rows:
    gains = judge.gains(data, "rrsd").set_index(judge.CELL)
    for cell, own in comparing.mean_distortions(data.price, judge.CELL).groupby(
        judge.CELL, sort=False
    ):
        gain = gains.loc[cell]
        yield {
            "delays": gain.kind,
            "agents × services": gain["size"],
            **{
                labels.mechanism(row.mechanism).removesuffix(
                    " (ours)"
                ): f"{row.loss:.2f} ± {row.error:.2f}"
                for row in own.itertuples()
            },
            "phased's gain over RRSD": f"{gain.gain:.1%} ± {gain.error:.1%}".replace("-", "−"),
        }
