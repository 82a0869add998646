from workflow.framework.storage import Evidence
from workflow.presentation.exhibits import Canvas, figure


@figure("openshop")
def openshop(canvas: Canvas, data: Evidence) -> None:
    rows = data.published_open_shops
    panel = canvas.panel(
        "The classic greedy open shop",
        "machines or jobs, whichever is more",
        "greedy / published optimum",
        "count",
    )
    panel.points("one instance", rows["size"], rows.greedy / rows.published)
    panel.level("2", 2)
