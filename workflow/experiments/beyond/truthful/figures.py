import numpy as np

from workflow.experiments.beyond.truthful import judge, simulate
from workflow.framework.storage import Evidence, Frame
from workflow.framework.sweeps import Rows
from workflow.judging import bounds
from workflow.presentation import labels
from workflow.presentation.exhibits import Canvas, figure, table
from workflow.presentation.tightness import BASE, draw_tightness

FORMS = {"rrsd": "rrsd", "phased": "phased_rrsd"}
PHASED = {
    "linear": "distortion ≤\nn·e/(e − 1)·min(2, 1 + D̃/T)",
    "base": BASE,
    "square": "W ≥ (1 − 1/e)·OPT²/(8nD̃T)",
    "product": "distortion ≤ 9D̃√s",
}


@figure("phased")
def phased_attack(canvas: Canvas, data: Evidence) -> None:
    rows = bounds.with_sources(data.phased_checks, data.phased_search)
    draw_tightness(canvas, "Phased RRSD against its bounds", rows, PHASED)


@figure("phased")
def phased_lies(canvas: Canvas, data: Evidence) -> None:
    canvas.grid(len(simulate.LIARS), columns=len(simulate.LIARS), height=2.1)
    most = data.every_lie.largest_gain.max()
    for k, (name, rows) in enumerate(labels.by_mechanism(data.every_lie)):
        y = "" if k else "uses gained by a lie"
        panel = canvas.panel(name, "horizon T", y, yscale="count")
        panel.points(name, rows.horizon, rows.largest_gain)
        panel.ax.set(ylim=(-0.06 * most - 0.1, 1.06 * most + 0.1))
    canvas.key.handles.clear()  # the titles name them


@figure("phased_ic")
def phased_ic_regret(canvas: Canvas, data: Evidence) -> None:
    canvas.grid(2, height=2.4)
    for family, own in data.phased_regret.groupby("family", sort=False):
        panel = canvas.panel(family, "horizon T", "IC regret at α = 1", "log", "symlog")
        for form, mechanism in FORMS.items():
            rows = own[own.exploitation == form]
            margin = judge.STANDARD_ERRORS * rows.stderr
            band = rows.regret - margin, rows.regret + margin
            panel.line(labels.mechanism(mechanism), rows.horizon, rows.regret, band)
        panel.ax.set_ylim(bottom=-60)


@figure("hybrid")
def hybrid_attack(canvas: Canvas, data: Evidence) -> None:
    rows = bounds.with_sources(data.hybrid_checks, data.hybrid_search)
    draw_tightness(canvas, "Hybrid RSD's quota against phased RRSD's bounds", rows, PHASED)


@figure("tiered")
def tiered_attack(canvas: Canvas, data: Evidence) -> None:
    names = {
        "base": "W ≥ T·min(n, s)/(2sD̃)",
        "tier": "a period earns\n(its tier's OPT)²/(8nT)",
        "square": "W ≥ OPT²/(16nTK²)",
        "product": "distortion ≤ 6K√(sD̃)",
    }
    rows = bounds.with_sources(data.tiered_checks, data.tiered_search)
    draw_tightness(canvas, "Tiered RSD against its bounds", rows, names)


def _means(data: Evidence) -> Frame:
    rows = data.price.assign(loss=data.price.optimum_upper / data.price.welfare)
    means = rows.groupby([*judge.CELL, "mechanism"], sort=False).loss.agg(loss="mean", error="sem")
    return means.reset_index()


@figure("price")
def price_of_truth(canvas: Canvas, data: Evidence) -> None:
    canvas.grid(len(judge.KINDS), height=2.15)
    means, middle = _means(data), (len(simulate.PRICED) - 1) / 2
    for k, (kind, own) in enumerate(means.groupby("delays", sort=False)):
        x_axis = "agents × services" if k >= 2 else ""
        y_axis = "" if k % 2 else "mean distortion\n(lower is better)"
        panel = canvas.panel(judge.KINDS[kind].capitalize(), x_axis, y_axis)
        for place, name in enumerate(simulate.PRICED):
            rows = own[own.mechanism == name]
            x = np.arange(len(rows)) + 0.14 * (place - middle)  # side by side, so that none hides
            panel.points(labels.mechanism(name), x, rows.loss, 28, (0 * x, 2 * rows.error))
        panel.ax.set_xticks(range(len(rows)), [f"{r.n}×{r.s}" for r in rows.itertuples()])
        beside = means[means.delays.isin(list(judge.KINDS)[k - k % 2 :][:2])]
        highest = (beside.loss + 2 * beside.error.fillna(0)).max()
        panel.ax.set(xlim=(-0.5, len(rows) - 0.5), ylim=(1, 1.04 * highest))
        panel.ax.grid(False, axis="x")
        for between in range(1, len(rows)):
            panel.ax.axvline(between - 0.5, color=".85", linewidth=0.8)


@table("price")
def price_table(data: Evidence) -> Rows:
    gains = judge.gains(data, "rrsd").set_index(judge.CELL)
    for cell, own in _means(data).groupby(judge.CELL, sort=False):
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
