from workflow.framework.storage import Evidence
from workflow.presentation.exhibits import Canvas, figure, gantt


@figure("thm6iii")
def thm6iii_ratio(canvas: Canvas, data: Evidence) -> None:
    canvas.grid(1, height=3.1)
    panel = canvas.panel(
        "Greedy against the shortest possible",
        "lower bound on the makespan (steps)",
        "greedy makespan / lower bound",
        "log",
    )
    parts = [
        *data.greedy_exploration.groupby("family", sort=False),
        ("best of one search", data.exploration_search),
        ("classic open shop, against the optimum", data.classic_open_shop),
    ]
    for name, rows in parts:
        panel.points(
            name,
            rows.shortest_lower,
            rows.makespan / rows.shortest_lower,
            size=14 if len(rows) > 9 else 30,
        )
    panel.level("2", 2)


@figure("thm6iii")
def thm6iii_repeats(canvas: Canvas, data: Evidence) -> None:
    title = "Counted to the last use: two agents, one of them slow on one service"
    panel = canvas.panel(title, "repeats R", "greedy's steps / the fewest", "log2", "log2")
    for s, rows in data.few_repeats.groupby("s"):
        at_least, at_most = (
            (rows.steps / fewest).groupby(rows.repeats).max()
            for fewest in (rows.fewest_steps_upper, rows.fewest_steps_lower)
        )
        panel.line(f"s = {s}", at_least.index, at_least, (at_least, at_most))
    panel.level("2", 2)


@figure("explore_length")
def explore_length(canvas: Canvas, data: Evidence) -> None:
    canvas.grid(2)
    rows = data.greedy_exploration
    for title, bound in (
        ("As printed: D̃·s·R + D̃", rows.printed_bound),
        ("Repaired: R·(s + heaviest service's load)", rows.repaired_bound),
    ):
        panel = canvas.panel(title, "agents / services", "makespan / bound", "log2", "log2")
        panel.points("one exploration", rows.n / rows.s, rows.makespan / bound)
        panel.level("the bound", 1)


explore_schedule = gantt("explore_length", "explore_schedule", "exploration_schedules")
