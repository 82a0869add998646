from workflow.experiments.beyond.gap_free import judge, simulate
from workflow.framework.rounding import power
from workflow.framework.storage import Evidence, Frame
from workflow.framework.sweeps import Rows
from workflow.measure.learning import FROM_GAP, WIDE
from workflow.presentation.exhibits import Canvas, Panel, figure, table


def _regrets(canvas: Canvas, title: str, rows: Frame, scale: str) -> Panel:
    panel = canvas.panel(title, "horizon T", "learning regret", "log", scale)
    for rule, own in rows.groupby("planner", sort=False):
        panel.line(rule, own.horizon, own.regret)
    exploring = rows[(rows.planner == FROM_GAP) & (2 * rows.exploring > rows.markets)].horizon
    if len(exploring):
        panel.span(
            "as published, still exploring", rows.horizon.min(), exploring.max(), like=FROM_GAP
        )
    return panel


@figure("gap_free")
def gap_free(canvas: Canvas, data: Evidence) -> None:
    canvas.grid(2, height=1.9)
    curves = judge.curves(data)
    wide, largest = curves[curves.kind == WIDE], judge.by_size(curves).iloc[-1]
    title = f"Wide gaps between rewards, {wide.n.max()}×{wide.s.max()}"
    panel = _regrets(canvas, title, wide, "linear")
    regrets = wide[wide.planner == FROM_GAP].regret
    panel.ax.set_ylim(min(0, regrets.min()), 1.5 * regrets.abs().max())
    title = f"Ordinary markets, {largest.n}×{largest.s}"
    _regrets(canvas, title, curves[curves.market == largest.market], "log")


@figure("ordinary_markets")
def ordinary_regret(canvas: Canvas, data: Evidence) -> None:
    sizes = judge.by_size(judge.curves(data)).groupby("market", sort=False)
    canvas.grid(len(sizes), columns=3, height=2.2)
    for market, rows in sizes:
        _regrets(canvas, market.capitalize(), rows, "log")


@table("ordinary_markets")
def exploration_lengths(data: Evidence) -> Rows:
    for market, rows in data.paper_exploration.groupby("market", sort=False):
        tenth, median, ninth = map(power, rows.repeats.quantile([0.1, 0.5, 0.9]))
        outlasting = (rows.steps_lower > simulate.USUAL_HORIZON).sum()
        yield {
            "markets": market,
            "gap Δ": power(rows.gap.median()),
            "repeats R": median,
            "R, middle 80% of markets": f"{tenth} to {ninth}",
            "steps, at least": power(rows.steps_lower.median()),
            "sure to outlast the horizon": f"{outlasting} of {len(rows)}",
        }


@table("gap_free")
def gap_free_bounds(data: Evidence) -> Rows:
    exponents, ic = judge.exponents(data), data.gap_free_ic_regret
    for market, rows in data.gap_free_regret.groupby("market", sort=False):
        yield {
            "markets": market,
            "ρ": rows.rho.iloc[0],
            "regret bound useful from T =": judge.useful_from(rows),
            "IC bound useful from T =": judge.useful_from(ic[ic.market == market]),
            "fitted exponent": f"{exponents[market]:.2f}" if market in exponents else "not fitted",
        }
