from workflow.experiments.paper.hardness import simulate
from workflow.framework.storage import Evidence
from workflow.presentation.exhibits import Canvas, figure


@figure("thm7")
def thm7_effort(canvas: Canvas, data: Evidence) -> None:
    canvas.grid(2)
    panel = canvas.panel("The exact solver's effort", "services s", "table cells", "count", "log")
    cells = data.solver_effort.groupby("s").cells
    panel.line(
        "median, and range", cells.median().index, cells.median(), (cells.min(), cells.max())
    )
    wheels = data.pinwheels
    panel = canvas.panel(
        "Dense pinwheels as one-agent SBM",
        "instance (in order of its periods)",
        f"fewest idle steps in {simulate.PINWHEEL_HORIZON}",
        "count",
        "count",
    )
    for name, rows in (
        ("has a pinwheel schedule", wheels[wheels.schedulable]),
        ("has none", wheels[~wheels.schedulable]),
    ):
        panel.points(name, rows.index + 1, rows.idle_steps, size=30)
