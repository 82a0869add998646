from collections.abc import Iterable

from workflow.experiments.paper.regret import judge
from workflow.framework.storage import Evidence, Frame
from workflow.framework.sweeps import Rows
from workflow.presentation import labels
from workflow.presentation.exhibits import Z_95, Canvas, Panel, figure, gantt, table

AXES = {"gap": "smallest gap Δ", "delay": "longest delay D̃", "services": "services s"}


def _learning_line(panel: Panel, name: str, x: Iterable[float], rows: Frame) -> None:
    panel.estimates(name, x, rows.learning_regret, Z_95 * rows.learning_stderr)


def _alpha_panel(canvas: Canvas, title: str, rows: Frame) -> Panel:
    panel, margin = (
        canvas.panel(title, "horizon T", "regret", "log", "symlog"),
        Z_95 * rows.alpha_stderr,
    )
    band = rows.alpha_regret_lower - margin, rows.alpha_regret_upper + margin
    panel.line("the paper's (1/√s)-regret", rows.horizon, rows.alpha_regret_lower, band)
    panel.guide("the proof's bound", rows.horizon, rows.paper_bound)
    return panel


@figure("thm6i")
def thm6i_regret(canvas: Canvas, data: Evidence) -> None:
    canvas.grid(4, height=2.5)
    for title, sweep in (("A random instance", "random"), ("Rotated rewards", "counterexample")):
        own = data.regret_scaling[data.regret_scaling.sweep == sweep]
        rows = own[own.value == own.value.min()]
        panel = _alpha_panel(canvas, f"{title}; RRSD", rows)
        _learning_line(panel, "learning regret", rows.horizon, rows)
        panel.moment(
            "exploration ends", rows.query("exploration_steps < horizon").exploration_steps.min()
        )
    for name, rows in data.printed_regret.groupby("family", sort=False):
        _alpha_panel(canvas, f"{name.capitalize()}; step by step", rows)


@table("thm6i")
def regret_slopes(data: Evidence) -> Rows:
    for row in data.exploitation_slopes.itertuples():
        yield {
            "instance": row.family,
            "n": row.n,
            "s": row.s,
            "D̃": row.longest_delay,
            "exploitation": labels.EXPLOITATIONS[row.exploitation],
            "regret a step": labels.bracket(row.slope_lower, row.slope_upper, 3),
            "closed form": f"{row.closed_form:.3f}",
        }


thm6i_schedules = gantt("thm6i", "thm6i_schedules")


@figure("learning")
def learning_bound(canvas: Canvas, data: Evidence) -> None:
    canvas.grid(2)
    rows = data.regret_scaling
    left = canvas.panel(
        "Every curve, against the repaired bound",
        "horizon T",
        "regret / bound",
        "log",
        own_legend=True,
    )
    left.points(
        "one instance and horizon", rows.horizon, rows.learning_regret / rows.learning_bound
    )
    left.level("our bound", 1)
    rows = data.learning_by_agents.query("exploration_steps == horizon")
    axes = "agents n = s", "regret / exploration's length", "log2", "log2"
    right = canvas.panel("The factor n is needed", *axes, own_legend=True)
    right.line("rotated rewards, delay 1", rows.n, rows.learning_regret / rows.exploration_steps)
    right.guide("our bound", rows.n, rows.learning_bound / rows.exploration_steps)
    right.level("a loss of 1 a step", 1)


@figure("learning")
def learning_sweeps(canvas: Canvas, data: Evidence) -> None:
    canvas.grid(6, columns=3, height=2.0)
    sweeps = {sweep: data.regret_scaling[data.regret_scaling.sweep == sweep] for sweep in AXES}
    for sweep, own in sweeps.items():
        values, (*words, symbol) = sorted(own.value.unique()), AXES[sweep].split()
        title = f"By {' '.join(words)}"
        panel = canvas.panel(title, "horizon T", "learning regret", "log", own_legend=True)
        for value in dict.fromkeys((values[0], values[len(values) // 2], values[-1])):
            rows = own[own.value == value]
            _learning_line(panel, f"{symbol} = {value:g}", rows.horizon, rows)
        panel.ax.set_ylim(top=1.5 * own.learning_regret.max())  # room for the legend
    for sweep, own in sweeps.items():
        rows = own[own.horizon == own.horizon.max()]
        x, label = (1 / rows.value**2, "1/Δ²") if sweep == "gap" else (rows.value, AXES[sweep])
        _learning_line(
            canvas.panel("At the longest horizon", label, "learning regret", "count"),
            f"T = {rows.horizon.max():.0e}",
            x,
            rows,
        )


@table("learning")
def regret_fits(data: Evidence) -> Rows:
    names = {"random": "random instance", "counterexample": "counterexample, s ="}
    names |= {key: f"{axis} =" for key, axis in AXES.items()}
    for curve in judge.curves(data):
        yield {
            "instance": f"{names[curve['sweep']]} {curve['value']:g}",
            "regret": "α" if curve["sweep"] == "counterexample" else "learning",
            "decades past exploration": f"{curve['decades']:.1f}",
            **{f"R², {shape}": f"{line.r2:.4f}" for shape, line in curve["fits"].items()},
            "best": curve["best"],
            "its slope": f"{curve['fits'].get(curve['best'], curve['fits']['T']).slope:.4g}",
        }


@figure("learning")
def learning_one_run(canvas: Canvas, data: Evidence) -> None:
    canvas.grid(2)
    rows = data.one_run
    waits, exploits = rows.wait_start[0], rows.exploit_start[0]
    for title, shown in (
        ("The whole run", rows),
        ("Round the change of phase", rows[rows.step.between(waits - 40, exploits + 29)]),
    ):
        panel = canvas.panel(title, "step", "cumulative learning regret", "count")
        panel.line("one run", shown.step, shown.regret)
        for phase, start, end in (
            ("explore", shown.step.min(), waits),
            ("wait", waits, exploits),
            ("exploit", exploits, shown.step.max()),
        ):
            panel.span(phase, start, end)
