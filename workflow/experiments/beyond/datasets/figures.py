from workflow.experiments.beyond.datasets import judge
from workflow.framework.storage import Evidence
from workflow.framework.sweeps import Rows
from workflow.presentation import labels
from workflow.presentation.exhibits import Canvas, figure, table

CHARTED = 4


@figure("datasets")
def datasets(canvas: Canvas, data: Evidence) -> None:
    found = list(judge.results(data))
    panels = sum(1 + judge.holds_rankings(rows) for _, rows in found)
    canvas.grid(panels, columns=1, height=0.8 + 0.17 * max(len(rows) for _, rows in found))
    for dataset, rows in found:
        is_ranked = judge.holds_rankings(rows)
        low, high = 1 / rows.distortion_upper, 1 / rows.distortion_lower
        title = f"{dataset}: Borda scores" if is_ranked else dataset
        shares = {title: (rows.welfare / rows.optimum_upper, low, high)}
        if is_ranked:
            least, most = 1 / rows.worst_upper, 1 / rows.worst_lower
            shares[f"{dataset}: worst-case rewards"] = least, least, most
        for title, bars in shares.items():
            panel = canvas.panel(title, "welfare / optimum", "")
            panel.bars(rows.index, *bars)
            panel.ax.set_xlim(0, 1.02)


@table("datasets")
def datasets_table(data: Evidence) -> Rows:
    found = list(judge.results(data))
    has_rankings = any(judge.holds_rankings(rows) for _, rows in found)
    for dataset, rows in found:
        is_ranked = judge.holds_rankings(rows)
        for row in rows.itertuples():
            worst = {"worst case": judge.worst_case(row) if is_ranked else ""}
            error = "(exact)" if row.welfare_exact else f"± {row.stderr:.2g}"
            yield {
                "dataset": dataset,
                "mechanism": row.Index,
                "horizon": f"{row.horizon:,}",
                "welfare": f"{row.welfare:.5g} {error}",
                "optimum": labels.bracket(row.optimum_lower, row.optimum_upper, 1),
                "distortion": labels.bracket(row.lower, row.upper) + " (Borda)" * is_ranked,
            } | (worst if has_rankings else {})


@figure("datasets")
def dataset_schedules(canvas: Canvas, data: Evidence) -> None:
    rows = data.dataset_schedules
    canvas.gantt(rows[rows.dataset.isin(rows.dataset.unique()[:CHARTED])])
