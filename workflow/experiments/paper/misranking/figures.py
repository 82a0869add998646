import numpy as np

from workflow.framework.storage import Evidence
from workflow.presentation.exhibits import Z_95, Canvas, figure

CHANCE = "chance of mis-ranking"


@figure("misranking")
def misranking(canvas: Canvas, data: Evidence) -> None:
    gaps, share = data.regret_by_repeats.groupby("gap"), "repeats / paper's repeats"
    canvas.grid(gaps.ngroups + 2, columns=3, height=2.3)
    for gap, rows in gaps:
        panel = canvas.panel(f"Fewer repeats, Δ = {gap:g}", share, CHANCE, "log", "log")
        panel.guide("exact", rows.share, rows.chance)
        seen = rows[rows.observed > 0]
        error = Z_95 * np.sqrt(seen.observed * (1 - seen.observed) / seen.runs)
        errors = 0 * error, np.minimum(error, 0.99 * seen.observed)
        panel.points(f"Δ = {gap:g}", seen.share, seen.observed, errors=errors)
        panel.level("1/T", 1 / rows.horizon.max())
    panel = canvas.panel("The paper's repeats", "horizon T", CHANCE, "log", "log")
    highest = data.misranking_by_horizon.groupby("horizon").chance.max()
    panel.line("the highest over all gaps", highest.index, highest)
    panel.guide("1/T", highest.index, 1 / highest.index)
    panel = canvas.panel("Regret", share, "learning regret", "log", "log")
    for gap, rows in gaps:
        panel.line(f"Δ = {gap:g}", rows.share, rows.regret)
