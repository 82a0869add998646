from functools import partial

import numpy as np

from workflow.experiments.paper.trivial.judge import matrices
from workflow.experiments.paper.trivial.simulate import PAPER_TABLES, PRINTED, REPAIRED, SERVICES
from workflow.framework.storage import Evidence
from workflow.framework.sweeps import Rows
from workflow.judging.thresholds import EXACT_ROUNDING
from workflow.presentation.exhibits import Canvas, Table, figure, gantt, table


def _named(delays: str) -> str:
    return delays + {PRINTED: " (printed)", REPAIRED: " (our repair)"}.get(delays, "")


def _paper_table(number: int, data: Evidence) -> Rows:
    rows = matrices(data)[f"table_{number}"]
    names = [f"agent {name}" for name in "123"] + [f"service {name}" for name in SERVICES]
    for name, ours, paper, printed in zip(
        names, *map(str.split, (rows[REPAIRED], PAPER_TABLES[number], rows[PRINTED])), strict=True
    ):
        steps = {f"step {t}": {".": "", "x": "×"}.get(cell, cell) for t, cell in enumerate(ours, 1)}
        yield (
            {"row": name}
            | steps
            | {
                "as in the paper": "yes" if ours == paper else "no",
                "under the printed delays": " ".join(printed).replace("x", "×"),
            }
        )


table2 = Table("table2", "appC", partial(_paper_table, 2))
table3 = Table("table3", "appC", partial(_paper_table, 3))


appc_schedules = gantt("appC", "appC_schedules", "appc_schedules")


@figure("appC")
def appC_gain(canvas: Canvas, data: Evidence) -> None:
    b, title = np.linspace(0, 1, 11), "The lie b ≻ a ≻ c over all six orders, when c is worthless"
    panel = canvas.panel(title, "reward of b / reward of a", "expected gain a step")
    for row in matrices(data).itertuples():
        panel.line(_named(row.Index), b, (row.a + row.b * b) / (1 + b))
    panel.level("no gain", 0)


@table("appC")
def appC_repairs(data: Evidence) -> Rows:
    for row in matrices(data).itertuples():
        weights = {name: round(12 * getattr(row, name)) for name in SERVICES}
        terms = [
            f"{'+' if weight > 0 else '−'} {abs(weight) if abs(weight) > 1 else ''}{name}"
            for name, weight in sorted(weights.items(), key=lambda pair: -pair[1])
            if weight
        ]
        yield {
            "delays, row by row": _named(row.Index),
            "gives both tables": "yes" if row.gives_both else "no",
            "expected gain in 12 steps": " ".join(terms).removeprefix("+ ") or "0",
            "can pay": "yes" if row.best_gain > EXACT_ROUNDING else "no",
            "orders that can hurt": row.hurting_orders,
        }


@figure("spaced")
def spaced_truthful(canvas: Canvas, data: Evidence) -> None:
    canvas.grid(2)
    rows = data.spaced_incentives
    for name, ratios in (("spaced RSD", rows.spaced), ("step-by-step RSD", rows.stepwise)):
        panel = canvas.panel(f"Every lie under {name}", "horizon T", "incentive ratio")
        panel.points(name, rows.horizon, ratios)
        panel.ax.set_ylim(0, 1.05)
