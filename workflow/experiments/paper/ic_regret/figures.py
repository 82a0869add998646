from workflow.framework.storage import Evidence
from workflow.framework.sweeps import Rows
from workflow.presentation import labels
from workflow.presentation.exhibits import Z_95, Canvas, figure, gantt, table


@figure("thm6ii")
def thm6ii_regret(canvas: Canvas, data: Evidence) -> None:
    canvas.grid(4, height=2.5)
    for (family, form), own in data.ic_scaling.groupby(["family", "exploitation"], sort=False):
        title = f"{family}; {labels.EXPLOITATIONS[form].partition(',')[0]}"
        panel = canvas.panel(title, "horizon T", "IC regret", "log", "symlog")
        for alpha, rows in own.groupby("alpha", sort=False):
            panel.estimates(f"α = {alpha}", rows.horizon, rows.regret, Z_95 * rows.stderr)
        rows = own[own.alpha == "1 − 1/e"]
        panel.guide("the proof's bound", rows.horizon, rows.paper_bound)
        panel.moment(
            "exploration ends", rows.query("exploration_steps < horizon").exploration_steps.min()
        )


@table("thm6ii")
def ic_slopes(data: Evidence) -> Rows:
    for row in data.ic_scaling.query("horizon == horizon.max()").itertuples():
        yield {
            "instance": row.family,
            "exploitation": labels.EXPLOITATIONS[row.exploitation],
            "α": row.alpha,
            "exact slope": f"{row.exact_slope:.4f}",
            "predicted regret": f"{row.predicted:.3g}",
            "measured regret": f"{row.regret:.3g}",
            "standard error": f"{row.stderr:.2g}",
        }


thm6ii_schedules = gantt("thm6ii", "thm6ii_schedules")
