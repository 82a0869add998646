"""Efficiency against honesty: each mechanism's distortion and incentive ratio."""

import math
from itertools import product

import sbm
from sbm import calling, families
from workflow import labels, measuring
from workflow.experiment import (
    Canvas,
    Data,
    Experiment,
    Figure,
    Frame,
    Job,
    Rows,
    Section,
    Seeds,
    Settings,
    Sweep,
    Table,
)

AGENTS, CROWD, SERVICES, LONGEST_DELAY, HORIZON = 4, 40, 4, 8, 60
USER_SAMPLES = 50


def instances(settings: Settings, seeds: Seeds) -> Rows:
    for draw in range(settings.instances):
        family = families.mallows if draw % 2 else families.dirichlet
        delays = families.random_delays(
            AGENTS,
            SERVICES,
            LONGEST_DELAY,
            ("pair", "service")[draw // 2 % 2],
            seeds("delays", draw),
        )
        yield {
            "draw": draw,
            "instance": family(AGENTS, SERVICES, delays, HORIZON, seed=seeds("rewards", draw)),
        }


def typical_optimum(job: Job) -> Rows:
    for horizon in sorted(
        {measuring.stretched(m, job.instance).horizon for m in calling.BUILT_IN.values()}
    ):
        yield {"horizon": horizon} | measuring.optimum(job.instance.with_horizon(horizon), job.seed)


def typical(job: Job) -> Rows:
    instance = measuring.stretched(job.mechanism, job.instance)
    ratios = [
        sbm.incentive_ratio(job.mechanism, instance, i, samples=USER_SAMPLES, seed=job.seed)
        for i in range(AGENTS)
    ]
    row = {
        "horizon": instance.horizon,
        "ratio": min(ratio.value for ratio in ratios),
        "ratio_label": ratios[0].label,
    }
    yield row | measuring.welfare(job.mechanism, instance, job.seed, USER_SAMPLES)


def searches(settings: Settings, seeds: Seeds) -> Rows:
    for goal, agents, start in product(
        ("distortion", "incentive"), (AGENTS, CROWD), range(settings.searches)
    ):
        yield {"goal": goal, "agents": agents, "start": start, "evaluations": settings.evaluations}


def worst_found(job: Job) -> Rows:
    mechanism, evaluations = job.mechanism, job.evaluations
    if job.agents == CROWD and not calling.is_anonymous(mechanism):
        return
    if not calling.is_built_in(mechanism):  # plain Python, and perhaps once for each order
        evaluations = max(10, evaluations // (20 if calling.randomness(mechanism) else 2))
    found = sbm.search(
        mechanism,
        job.goal,
        agents=job.agents,
        services=SERVICES,
        longest_delay=LONGEST_DELAY,
        horizon=lambda n: HORIZON * measuring.blocks(mechanism, n),
        evaluations=evaluations,
        seed=job.seed,
    )
    yield measuring.searched(found)


def standings(data: Data) -> Frame:
    """One row for each mechanism."""
    rows = measuring.joined(data.typical, data.typical_optimum, ["draw", "horizon"]).groupby(
        "mechanism"
    )
    result = rows.agg(
        distortion=("lower", "mean"),
        upper=("upper", "mean"),
        distortion_error=("lower", "sem"),
        ratio=("ratio", "mean"),
        ratio_error=("ratio", "sem"),
    )
    for (goal, agents), found in data.worst_found.groupby(["goal", "agents"]):
        values = found.groupby("mechanism").value
        result[f"{goal}_{agents}"] = values.max() if goal == "distortion" else values.min()
    result["evaluations"] = data.worst_found.groupby("mechanism").evaluations.sum()
    return result


def table(data: Data) -> Rows:
    def worst(value: float) -> str:
        return "not run" if math.isnan(value) else labels.bracket(value, value)

    for name, rows in labels.by_mechanism(standings(data).reset_index()):
        row = rows.iloc[0]
        yield {
            "mechanism": name,
            "distortion, typical": (
                f"{labels.bracket(row.distortion, row.upper)} ± {row.distortion_error:.2f}"
            ),
            **{f"distortion, n ≤ {n}": worst(row[f"distortion_{n}"]) for n in (AGENTS, CROWD)},
            "ratio, typical": f"{row.ratio:.2f} ± {row.ratio_error:.2f}",
            **{f"ratio, n ≤ {n}": worst(row[f"incentive_{n}"]) for n in (AGENTS, CROWD)},
            "evaluations": f"{row.evaluations:,}",
        }


def draw(canvas: Canvas, data: Data) -> None:
    canvas.grid(3, columns=3, height=2.9)
    axes = "distortion (lower is better)", "incentive ratio (1 is truthful)"
    usual = canvas.panel(f"Typical, n = {AGENTS}", *axes)
    worst = {n: canvas.panel(f"Worst found, n ≤ {n}", axes[0], "") for n in (AGENTS, CROWD)}
    for name, rows in labels.by_mechanism(standings(data).reset_index()):
        usual.points(
            name,
            rows.distortion,
            rows.ratio,
            size=45,
            errors=(2 * rows.distortion_error, 2 * rows.ratio_error),
        )
        for n, panel in worst.items():
            panel.points(name, rows[f"distortion_{n}"], rows[f"incentive_{n}"], size=45)
    for panel in (usual, *worst.values()):
        panel.level("1/2", 0.5)
        panel.ax.set(ylim=(0, 1.05), xlim=(1, None))


def advice(data: Data) -> list[str]:
    rows = standings(data)
    rows["least_ratio"] = rows[[f"incentive_{AGENTS}", f"incentive_{CROWD}"]].min(axis=1)

    def best(candidates: Frame) -> str:
        if candidates.empty:
            return "none of these mechanisms"
        row = candidates.loc[candidates.distortion.idxmin()]
        return (
            f"{labels.mechanism(row.name)}, with a typical distortion of {row.distortion:.2f} and a"
            f" lowest ratio found of {row.least_ratio:.2f}"
        )

    capped, plain = rows.loc["capped_rrsd"], rows.loc["rrsd"]
    paired = data.typical.pivot(index="draw", columns="mechanism", values="welfare")
    return [
        (
            f"Which to use? If agents will not lie, use {best(rows)}. If no lie should more than"
            f" double an agent's utility, use {best(rows[rows.least_ratio >= 0.5])}. If no lie"
            f" should pay at all, use {best(rows[rows.least_ratio >= 1 - 1e-9])}. Both forms of"
            " DRRSD are measured at a horizon long enough for their blocks, and suit only such"
            " horizons."
        ),
        (
            "Capped RRSD is our attempt to keep RRSD's guarantee of 1/2 at a lower distortion. It"
            f" earns more than RRSD on {(paired.capped_rrsd > paired.rrsd).sum()} of {len(paired)}"
            f" typical instances, for a mean distortion of {capped.distortion:.2f} against"
            f" {plain.distortion:.2f}. Its lowest ratio found is {capped.least_ratio:.2f} (RRSD:"
            f" {plain.least_ratio:.2f}). Its worst distortion found with n ≤ {CROWD} is"
            f" {capped[f'distortion_{CROWD}']:.2f} (RRSD: {plain[f'distortion_{CROWD}']:.2f})."
            " A search can miss the worst case, so we claim no better bound than RRSD's for either"
            " measure. Mechanisms marked (ours) are not in the paper."
        ),
    ]


EXPERIMENT = Experiment(
    sweeps=(
        Sweep(instances, typical_optimum),
        Sweep(instances, typical, per_mechanism=True),
        Sweep(searches, worst_found, per_mechanism=True),
    ),
    sections=(
        Section(
            "Efficiency against honesty",
            advice,
            (
                Figure(
                    "tradeoff",
                    draw,
                    "Top left is best. Bars are two standard errors over instances. A worst point's"
                    " two coordinates come from different instances.",
                ),
                Table(
                    "tradeoff_table",
                    table,
                    f"Typical is the mean ± one standard error over random instances ({AGENTS}"
                    f" agents, {SERVICES} services, delays up to {LONGEST_DELAY}, T = {HORIZON}),"
                    " taking the most tempted agent. The other columns are the worst that search"
                    " found. Each search of a built-in mechanism has the same budget. The true"
                    " worst may be worse: see thm3 and thm4 for RRSD's.",
                ),
            ),
        ),
    ),
)
