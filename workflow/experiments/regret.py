"""Theorem 6(i) (BRRSD's regret is logarithmic), and the learning regret that survives of it."""

import math
from typing import Any

import numpy as np

import sbm
from sbm import families
from sbm.climbing import climb
from sbm.online import Learner, paper_repeats
from workflow import certifying, fitting, learning, measuring
from workflow.experiment import (
    Canvas,
    Certificate,
    Claim,
    Data,
    Experiment,
    Figure,
    Finding,
    Frame,
    Job,
    Rows,
    Seeds,
    Settings,
    Sweep,
    Table,
    once,
)

GAP, DELAY, SERVICES, FINE_GAP, TOP_REWARD = 0.1, 3, 3, 0.05, 0.8
AXES = {"gap": "smallest gap Δ", "delay": "longest delay D̃", "services": "services s"}
Z = 1.96


def rotated(s: int, horizon: int = 1) -> sbm.Instance:
    """Theorem 4's family with distinct rewards: for s = 3, the shifts of (0.8, 0.15, 0.05)."""
    rest = (1 - TOP_REWARD) * np.arange(2 * s - 3, 0, -2) / (s - 1) ** 2
    return families.rotated([TOP_REWARD, *rest], s, horizon)


def closed_form(s: int) -> float:
    return TOP_REWARD / math.sqrt(s) - 1 / s


def series(settings: Settings, seeds: Seeds) -> Rows:
    instances = [("gap", gap, learning.graded(SERVICES, gap, DELAY)) for gap in settings.gaps]
    instances += [("delay", d, learning.graded(SERVICES, GAP, d)) for d in settings.delays]
    instances += [("services", s, learning.graded(s, FINE_GAP, DELAY)) for s in settings.services]
    for draw in range(settings.random_instances):
        generator = np.random.default_rng(seeds("random", draw))
        rewards = [generator.permutation(learning.graded_rewards(4, GAP)) for _ in range(3)]
        instances.append(
            (
                "random",
                draw,
                sbm.Instance(rewards, families.random_delays(3, 4, 4, seed=generator), 1),
            )
        )
    instances += [("counterexample", s, rotated(s)) for s in settings.counterexample_services]
    for sweep, value, instance in instances:
        yield {
            "sweep": sweep,
            "value": value,
            "runs": settings.runs,
            "horizons": learning.horizons(settings),
            "instance": instance,
        }


def regret_scaling(job: Job) -> Rows:
    """Every horizon uses the same seeds, so that a curve's shape is not blurred by its noise."""
    for horizon in job.horizons:
        instance = job.instance.with_horizon(horizon)
        learner, best = Learner(instance), sbm.optimum(instance, effort=0.01, seed=job.seed)
        alpha = sbm.dynamic_regret(instance, runs=job.runs, seed=job.seed, best=best)
        learned = sbm.learning_regret(instance, runs=job.runs, seed=job.seed)
        row = {
            "horizon": horizon,
            "repeats": learner.repeats,
            "exploration_steps": horizon - learner.steps_left,
            "alpha_regret_lower": alpha.lower,
            "alpha_regret_upper": alpha.upper,
            "alpha_stderr": alpha.stderr,
            "learning_regret": learned.value,
            "learning_stderr": learned.stderr,
            "paper_bound": learning.paper_bound(instance, 1 / math.sqrt(instance.s)),
        }
        if horizon * instance.n <= measuring.CHECKED_CELLS:
            row["schedule_feasible"] = measuring.is_sound(learner.run(job.seed))
        yield row


def one_run(job: Job) -> Rows:
    instance = learning.graded(SERVICES, 0.2, 16).with_horizon(20_000)
    run = sbm.brrsd(instance, job.seed)
    rewards = np.pad(instance.rewards, ((0, 0), (0, 1)))  # index -1, no service, earns 0
    informed, learned = (
        rewards[range(instance.n), s.assignments].sum(axis=1)
        for s in (sbm.rrsd(instance.market, seed=job.seed), run)
    )
    cumulative, waits, exploits = (
        np.cumsum(informed - learned),
        run.last_exploration + 1,
        run.exploitation_start,
    )
    for step in sorted(
        {*range(0, instance.horizon, 200), *range(waits - 40, min(exploits + 30, instance.horizon))}
    ):
        yield {
            "step": step,
            "regret": cumulative[step],
            "wait_start": waits,
            "exploit_start": exploits,
        }


def budget(settings: Settings, seeds: Seeds) -> Rows:
    yield {"evaluations": settings.evaluations}


def misranking_search(job: Job) -> Rows:
    """Search rewards (in fiftieths) and horizons for the highest T × chance of a wrong ranking."""
    generator = np.random.default_rng(job.seed)

    def instance(point: tuple[int, ...]) -> sbm.Instance:
        a, b, decade = point
        return sbm.Instance([np.array([a, b, 50 - a - b]) / 50], 1, 10**decade)

    def neighbour(point: tuple[int, ...]) -> tuple[int, ...]:
        a, b, decade = (np.array(point) + generator.integers([-4, -4, -1], [5, 5, 2])).tolist()
        shares = {a, b, 50 - a - b}
        return (
            (a, b, decade) if len(shares) == 3 and min(shares) >= 0 and 2 <= decade <= 9 else point
        )

    def score(point: tuple[int, ...]) -> float:
        chance = learning.misranking_chance(instance(point), paper_repeats(instance(point)))
        return math.log10(max(chance, 1e-300)) + point[2]

    point, value = climb(lambda: (5, 15, 5), neighbour, score, job.evaluations, generator)
    yield {
        "rewards": " ".join(map(str, instance(point).rewards[0])),
        "horizon": 10 ** point[2],
        "chance_times_horizon": 10**value,
    }


def thm6i_schedules(job: Job) -> Rows:
    instance = rotated(3, 18)
    yield from measuring.uses(
        "BRRSD's exploitation, with the rankings learned correctly",
        sbm.rrsd(instance.market, order=range(3)),
    )
    yield from measuring.uses("The optimum", sbm.optimum(instance).schedule)


def fits(data: Data) -> Rows:
    """Each curve past the end of exploration, fitted as a + b·f(T)."""
    past = data.regret_scaling.query("exploration_steps < horizon")
    for (sweep, value), rows in past.groupby(["sweep", "value"], sort=False):
        column = "alpha_regret_lower" if sweep == "counterexample" else "learning_regret"
        found = fitting.growth_fits(rows.horizon, rows[column])
        decades = math.log10(rows.horizon.max() / rows.exploration_steps.max())
        yield {
            "sweep": sweep,
            "value": value,
            "fits": found,
            "best": fitting.best_growth(found),
            "decades": decades,
            "highest": rows[column].max(),
            "last": rows.iloc[-1],
        }


def judge_thm6i(data: Data) -> Finding:
    found = [fit for fit in fits(data) if fit["sweep"] == "counterexample"]
    if not found:
        return Finding("inconclusive", "No horizon went past the end of exploration.")
    slopes, expected = (
        [fit["fits"]["T"].slope for fit in found],
        [closed_form(fit["value"]) for fit in found],
    )
    last, rows = found[0]["last"], data.regret_scaling
    listed = ", ".join(
        f"{slope:.4f} at s = {fit['value']:g} (closed form {form:.4f})"
        for fit, slope, form in zip(found, slopes, expected, strict=True)
    )
    measured = (
        f"The fitted regret a step is {listed}. At T = {last.horizon:.0e} the first is"
        f" {last.alpha_regret_lower:.3g}, against the proof's bound of {last.paper_bound:.3g}."
    )
    linear = all(
        fit["best"] == "T" and fit["last"].alpha_regret_lower > fit["last"].paper_bound
        for fit in found
    )
    if linear and fitting.agrees(slopes, expected, 0.01):
        return Finding("counterexample", measured)
    return Finding(
        "reproduced" if (rows.alpha_regret_upper <= rows.paper_bound).all() else "inconclusive",
        measured,
    )


def judge_learning(data: Data) -> Finding:
    curves = [fit for fit in fits(data) if fit["sweep"] != "counterexample"]
    growing = [fit for fit in curves if fit["highest"] > 0]
    if not growing:
        return Finding(
            "inconclusive", "No curve has a positive regret past the end of exploration."
        )
    by_gap = data.regret_scaling.query("sweep == 'gap' and horizon == horizon.max()")
    gap_fit, search = (
        fitting.line(1 / by_gap.value**2, by_gap.learning_regret),
        data.misranking_search.iloc[0],
    )
    logarithmic, least = (
        sum(fit["best"] == "log T" for fit in growing),
        min(fit["fits"]["log T"].r2 for fit in growing),
    )
    measured = (
        f"log T fits best on {logarithmic} of the {len(growing)} curves with positive regret (of"
        f" {len(curves)}), with R² of at least {least:.4f}, over"
        f" {min(fit['decades'] for fit in growing):.1f} or more decades past exploration. Regret is"
        f" linear in 1/Δ² with R² = {gap_fit.r2:.4f}. A search of {search.evaluations} evaluations"
        f" could not raise the chance of mis-ranking above {search.chance_times_horizon:.2g}/T."
    )
    holds = (
        logarithmic == len(growing)
        and least >= 0.95
        and gap_fit.r2 >= 0.95
        and search.chance_times_horizon <= 1
    )
    return Finding("reproduced" if holds else "inconclusive", measured)


def fit_table(data: Data) -> Rows:
    for fit in fits(data):
        counter = fit["sweep"] == "counterexample"
        name = {"random": "random instance", "counterexample": "counterexample, s ="}.get(
            fit["sweep"]
        ) or f"{AXES[fit['sweep']]} ="
        row = {
            "instance": f"{name} {fit['value']:g}",
            "regret": "α" if counter else "learning",
            "decades past exploration": f"{fit['decades']:.1f}",
        }
        yield (
            row
            | {f"R², {shape}": f"{line.r2:.4f}" for shape, line in fit["fits"].items()}
            | {
                "best": fit["best"],
                "its slope": f"{fit['fits'].get(fit['best'], fit['fits']['T']).slope:.4g}",
            }
        )


def _learning_line(panel: Any, name: str, x: Any, rows: Frame) -> None:
    margin = Z * rows.learning_stderr
    panel.line(
        name,
        x,
        rows.learning_regret,
        (rows.learning_regret - margin, rows.learning_regret + margin),
    )


def draw_side_by_side(canvas: Canvas, data: Data) -> None:
    canvas.grid(2, height=3.1)
    for title, sweep in (
        ("A random instance", "random"),
        ("The counterexample", "counterexample"),
    ):
        own = data.regret_scaling[data.regret_scaling.sweep == sweep]
        rows = own[own.value == own.value.min()]
        panel, margin = (
            canvas.panel(title, "horizon T", "regret", "log", "symlog"),
            Z * rows.alpha_stderr,
        )
        panel.line(
            "the paper's (1/√s)-regret",
            rows.horizon,
            rows.alpha_regret_lower,
            (rows.alpha_regret_lower - margin, rows.alpha_regret_upper + margin),
        )
        _learning_line(panel, "learning regret", rows.horizon, rows)
        panel.guide("the proof's bound", rows.horizon, rows.paper_bound)
        panel.moment(
            "exploration ends", rows.query("exploration_steps < horizon").exploration_steps.min()
        )


def draw_sweeps(canvas: Canvas, data: Data) -> None:
    canvas.grid(6, columns=3, height=2.4)
    sweeps = {sweep: data.regret_scaling[data.regret_scaling.sweep == sweep] for sweep in AXES}
    for sweep, own in sweeps.items():
        values = sorted(own.value.unique())
        shown = dict(
            zip(
                ("smallest value", "middle value", "largest value"),
                (values[0], values[len(values) // 2], values[-1]),
                strict=True,
            )
        )
        panel = canvas.panel(
            f"{AXES[sweep].split()[-1]} ="
            f" {', '.join(f'{v:g}' for v in dict.fromkeys(shown.values()))}",
            "horizon T",
            "learning regret",
            "log",
        )
        for name, value in shown.items():
            _learning_line(panel, name, own[own.value == value].horizon, own[own.value == value])
        ends = (
            own[own.value.isin(shown.values())]
            .query("exploration_steps < horizon")
            .groupby("value")
            .first()
        )
        panel.points("first horizon past exploration", ends.horizon, ends.learning_regret, size=45)
    for sweep, own in sweeps.items():
        rows = own[own.horizon == own.horizon.max()]
        x, label = (1 / rows.value**2, "1/Δ²") if sweep == "gap" else (rows.value, AXES[sweep])
        _learning_line(
            canvas.panel(f"At T = {rows.horizon.max():.0e}", label, "learning regret", "count"),
            "the longest horizon",
            x,
            rows,
        )


def draw_one_run(canvas: Canvas, data: Data) -> None:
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


def cases() -> Rows:
    for s in (3, 4, 6):
        for horizon in (60, 300, 1200):
            yield certifying.against_optimum(
                rotated(s, horizon), rate=certifying.exact(math.floor(1000 * closed_form(s)) / 1000)
            )


EXPERIMENT = Experiment(
    sweeps=(
        Sweep(series, regret_scaling),
        Sweep(once, one_run),
        Sweep(budget, misranking_search),
        Sweep(once, thm6i_schedules),
    ),
    claims=(
        Claim(
            id="thm6i",
            title="Theorem 6(i)",
            statement="BRRSD's dynamic (1/√s)-regret is O(D̃ √s log(Tsn) / Δ²).",
            method=(
                "BRRSD with Bernoulli rewards and the paper's repeats. In the counterexample n = s,"
                " every delay is s, and agent i has the i-th shift of distinct rewards that put 0.8"
                " on her own service. Its regret should grow by 0.8/√s − 1/s a step."
            ),
            rule=(
                "Counterexample if, at every size, T fits the regret better than √T or log T, the"
                " slope is within 1% of the closed form, and the regret passes the proof's bound."
                " Reproduced if no point passes that bound."
            ),
            judge=judge_thm6i,
            evidence=regret_scaling,
            exhibits=(
                Figure(
                    "thm6i_regret",
                    draw_side_by_side,
                    "Both regrets against the bound, on an axis that is logarithmic either side of"
                    " ±100. Bands are 95% intervals, widened by the optimum's bracket.",
                ),
                Figure(
                    "thm6i_schedules",
                    lambda canvas, data: canvas.gantt(data.thm6i_schedules),
                    "The counterexample at s = 3. The loss is RRSD's, and no amount of learning"
                    " removes it.",
                ),
            ),
            conclusions={
                "counterexample": (
                    "The theorem inherits the failure of Theorem 4, and a larger s defeats any"
                    " constant in α. On ordinary instances this regret is negative and falls"
                    " linearly, so it does not show the logarithm there either. The next claim"
                    " does."
                )
            },
            certificate=Certificate("achievable / sqrt(s) - rrsd >= rate T", cases),
        ),
        Claim(
            id="learning",
            title="What survives of Theorem 6(i)",
            statement=(
                "Ours: BRRSD's regret against RRSD with the true rankings is linear in log T and in"
                " 1/Δ², and mis-ranking is rarer than 1/T."
            ),
            method=(
                "Sweeps of the smallest gap, the longest delay and the number of services, and"
                " random instances. In each run BRRSD and the informed RRSD share one order. The"
                " chance of mis-ranking is computed exactly from binomial distributions, and"
                " attacked by search."
            ),
            rule=(
                "Reproduced if log T fits every positive curve best with R² ≥ 0.95, regret is"
                " linear in 1/Δ² with R² ≥ 0.95, and the chance of mis-ranking stays below 1/T."
            ),
            judge=judge_learning,
            evidence=regret_scaling,
            exhibits=(
                Figure(
                    "learning_sweeps",
                    draw_sweeps,
                    "Above: regret against T, where a straight line is logarithmic growth. Below:"
                    " regret against each parameter. Bands are 95% intervals.",
                ),
                Table(
                    "regret_fits",
                    fit_table,
                    "Least-squares fits of a + b·f(T), over the horizons past the end of"
                    " exploration.",
                ),
                Figure(
                    "learning_one_run",
                    draw_one_run,
                    "Regret builds up while BRRSD explores and waits, and then stops.",
                ),
            ),
            conclusions={
                "reproduced": (
                    "The explore-then-commit analysis is sound: learning costs only a logarithm."
                    " The cost can be zero or less where RRSD is no better than exploring."
                )
            },
        ),
    ),
)
