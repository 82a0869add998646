from workflow.framework.storage import Evidence
from workflow.presentation.exhibits import Canvas, figure, gantt


@figure("lemma1")
def lemma1_shares(canvas: Canvas, data: Evidence) -> None:
    panel = canvas.panel("The rarest (agent, position) pair", "agents n", "its share × n", "log2")
    for name, rows in data.order_shares.groupby("orders", sort=False):
        panel.line(name, rows.n, rows.least_share * rows.n)
    panel.level("1/(2n), as the lemma needs", 0.5)


@figure("thm5")
def thm5_blocks(canvas: Canvas, data: Evidence) -> None:
    groups = data.block_length.groupby(["n", "orders"], sort=False)
    canvas.grid(groups.ngroups, height=2.2)
    for (n, orders), own in groups:
        title = f"n = {n}, {orders} (P = {own.blocks.iloc[0]})"
        panel = canvas.panel(title, "segment length T / (P·D̃)", "welfare / optimum", "log2")
        for name, rows in own.groupby("family", sort=False):
            band = rows.welfare / rows.optimum_upper, rows.welfare / rows.optimum_lower
            panel.line(name, rows.block_length, band[0], band)
        panel.level("1/(4n), the claimed bound", 1 / (4 * n))
        panel.moment("segments as long as the delay", 1)


thm5_schedules = gantt("thm5", "thm5_schedules")
