from workflow.experiments.paper.proof_steps import judge
from workflow.framework.storage import Evidence
from workflow.presentation.exhibits import Canvas, figure

LENGTH = "horizon T / longest delay"


@figure("alg1")
def alg1_conversion(canvas: Canvas, data: Evidence) -> None:
    canvas.grid(2)
    rows = data.conversion
    for title, converted in (
        ("Algorithm 1 as printed", rows.converted),
        ("With the part past T added back", rows.converted + rows.cut_off),
    ):
        panel = canvas.panel(title, LENGTH, "converted / original welfare", "log2")
        kept = (converted / rows.optimum_lower).round(6)
        panel.points("an optimal schedule", rows.horizon / rows.longest_delay, kept)
        panel.ax.set_ylim(0, 1.05)


@figure("eq2")
def eq2_bound(canvas: Canvas, data: Evidence) -> None:
    canvas.grid(2)
    rows = data.conversion
    for title, ratio in (
        ("Equation 2 as printed", rows.optimum_lower / rows.printed_bound),
        ("With T + D̃ − 1 for T", rows.optimum_upper / rows.repaired_bound),
    ):
        panel = canvas.panel(title, LENGTH, "optimum / bound", "log2", "log2")
        panel.points("a random instance", rows.horizon / rows.longest_delay, ratio)
        panel.level("the bound", 1)


@figure("eq3")
def eq3_gap(canvas: Canvas, data: Evidence) -> None:
    rows = data.grouped_rsd
    panel = canvas.panel(
        "Equation 3, when each wants her own service", "services s = n", "welfare a step", "count"
    )
    panel.points(
        "RSD on the converted instance (the claimed bound)", rows.n, rows.one_shot_rsd, size=30
    )
    panel.points("RRSD", rows.n, rows.rrsd_per_step, size=30)
    panel.guide("Σ (n − k) / (n² − k), over k < n", rows.n, map(judge.one_shot_closed_form, rows.n))
    panel.guide("1/n", rows.n, 1 / rows.n)
