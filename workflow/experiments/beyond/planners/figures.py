from workflow.experiments.beyond.planners import judge
from workflow.framework.storage import Evidence
from workflow.framework.sweeps import Rows
from workflow.measure.learning import FROM_GAP
from workflow.presentation import labels
from workflow.presentation.exhibits import Canvas, figure, table


@figure("planners")
def planners(canvas: Canvas, data: Evidence) -> None:
    markets = judge.regrets(data).groupby("market", sort=False)
    canvas.grid(len(markets), height=2.4)
    for market, rows in markets:
        panel = canvas.panel(market.capitalize(), "horizon T", "learning regret a step", "log")
        for (planner, sighted), own in rows.groupby(["planner", "sees_rewards"], sort=False):
            name = labels.Name(labels.shown(planner) + ", sees rewards" * sighted)
            panel.estimates(name, own.horizon, own.regret / own.horizon, own.stderr / own.horizon)
        if len(early := rows[(rows.planner == FROM_GAP) & (rows.exploring > 0.5)].horizon):
            panel.span("as published, still exploring", early.min(), early.max(), like=FROM_GAP)


@table("planners")
def planners_table(data: Evidence) -> Rows:
    for market, rows in judge.regrets(data).groupby("market", sort=False):
        for row in rows.sort_values("horizon", kind="stable").itertuples():
            yield {
                "markets": market,
                "horizon": f"{row.horizon:,}",
                "planner": labels.Name(row.planner),
                "sees rewards": "yes" if row.sees_rewards else "no",
                "learning regret": f"{row.regret:,.1f} ± {row.stderr:,.1f}".replace("-", "−"),
                "still exploring": f"{row.exploring:.0%}" if row.exploring else "",
            }
