"""Theorem 4 (RRSD's distortion is O(√s)), and the bound 2n that replaces it."""

import math

import numpy as np

import sbm
from sbm import families
from workflow import certifying, fitting, measuring
from workflow.experiment import (
    Canvas,
    Certificate,
    Claim,
    Data,
    Experiment,
    Figure,
    Finding,
    Job,
    Row,
    Rows,
    Seeds,
    Settings,
    Sweep,
    once,
)

FIXED_DELAY, LARGEST_SLOW = 8, 64
MAIN = "own service, delay s"


def family(settings: Settings, seeds: Seeds) -> Rows:
    def task(name: str, instance: sbm.Instance, closed_form: float) -> Row:
        return {"family": name, "n": instance.n, "closed_form": closed_form, "instance": instance}

    for s in settings.services:
        yield task(MAIN, families.own_service(s, s, 4 * s), s)
        if s <= LARGEST_SLOW:
            yield task(
                "one fast agent", families.one_fast_agent(s, s * s, s * s), s**3 / (s * s + s - 1)
            )
            yield task(
                f"own service, delay {FIXED_DELAY}",
                families.own_service(s, FIXED_DELAY, 32),
                math.nan,
            )
        if math.isqrt(s) ** 2 == s:
            yield task("Theorem 2's instance, no blocking", families.grouped(s, 1, 1), math.nan)


def hard_families(job: Job) -> Rows:
    yield measuring.distortion(
        sbm.rrsd, job.instance, job.seed, samples=2000 * math.isnan(job.closed_form)
    )


def random_instances(settings: Settings, seeds: Seeds) -> Rows:
    return measuring.small_instances(settings.instances, seeds, agents=6)


def random_distortion(job: Job) -> Rows:
    yield measuring.distortion(sbm.rrsd, job.instance, job.seed)


def searches(settings: Settings, seeds: Seeds) -> Rows:
    return ({"agents": n, "evaluations": settings.evaluations} for n in settings.search_agents)


def distortion_search(job: Job) -> Rows:
    found = sbm.search(
        sbm.rrsd, "distortion", agents=job.agents, evaluations=job.evaluations, seed=job.seed
    )
    yield (
        measuring.searched(found)
        | {"s": found.instance.s}
        | measuring.distortion(sbm.rrsd, found.instance, job.seed)
    )


def thm4_schedules(job: Job) -> Rows:
    instance = families.own_service(4, 4, 16)
    yield from measuring.uses(
        "RRSD: the first agent takes every service", sbm.rrsd(instance.market, order=range(4))
    )
    yield from measuring.uses(
        "The optimum: each agent takes the one she values", sbm.optimum(instance).schedule
    )


def judge_thm4(data: Data) -> Finding:
    rows, found = data.hard_families, data.distortion_search
    main, known = rows[rows.family == MAIN], rows.dropna(subset="closed_form")
    growth = fitting.exponent(main.n, main.distortion_lower)
    measured = (
        f"On the first family the distortion is {main.distortion_lower.iloc[-1]:.4g} at s ="
        f" {main.n.iloc[-1]}, and grows as s^{growth:.2f}. From random starts with s ="
        f" {found.s.max()}, {(found.query('agents > 1').value > math.sqrt(found.s.max())).sum()} of"
        f" {(found.agents > 1).sum()} searches with two or more agents passed √s, the best reaching"
        f" {found.value.max():.2f}."
    )
    if growth > 0.9 and fitting.agrees(known.distortion_lower, known.closed_form):
        return Finding("counterexample", measured)
    return Finding(
        "reproduced" if (rows.distortion_upper <= np.sqrt(rows.n) + 1e-9).all() else "inconclusive",
        measured,
    )


def judge_linear(data: Data) -> Finding:
    sweeps, found = (
        (data.hard_families, data.random_distortion, data.distortion_search),
        data.distortion_search,
    )
    at_least, at_most = (
        max((rows[f"distortion_{end}"] / rows.n).max() for rows in sweeps)
        for end in ("lower", "upper")
    )
    measured = (
        f"Distortion is at most {at_most:.3f}·n over the hard families,"
        f" {len(data.random_distortion)} random instances, and {len(found)} searches of"
        f" {found.evaluations.sum():,} evaluations in all."
    )
    return Finding(
        "reproduced" if at_most <= 2 else "counterexample" if at_least > 2 else "inconclusive",
        measured,
    )


def draw_families(canvas: Canvas, data: Data) -> None:
    canvas.grid(1, height=3.2)
    panel = canvas.panel("RRSD on hard families", "services s = n", "distortion", "log2", "log2")
    for name, rows in data.hard_families.groupby("family", sort=False):
        band = (
            rows.optimum_lower / (rows.welfare + 2 * rows.stderr),
            rows.optimum_upper / (rows.welfare - 2 * rows.stderr),
        )
        panel.line(name, rows.n, rows.distortion_lower, band)
    s = data.hard_families.n.unique()
    panel.guide("s", s, s)
    panel.guide("√s (paper)", s, np.sqrt(s))


def draw_attack(canvas: Canvas, data: Data) -> None:
    panel = canvas.panel("RRSD against 2n", "agents n", "distortion (upper end)", "log2", "log2")
    for name, rows, size in (
        ("random", data.random_distortion, 16),
        ("hard families", data.hard_families, 16),
        ("best of one search", data.distortion_search, 30),
    ):
        panel.points(name, rows.n, rows.distortion_upper, size)
    n = np.array([1, data.hard_families.n.max()])
    panel.guide("2n (ours)", n, 2 * n)


def cases() -> Rows:
    return (certifying.against_optimum(families.own_service(s, s, 2 * s)) for s in (2, 4, 9, 16))


EXPERIMENT = Experiment(
    sweeps=(
        Sweep(family, hard_families),
        Sweep(random_instances, random_distortion),
        Sweep(searches, distortion_search),
        Sweep(once, thm4_schedules),
    ),
    claims=(
        Claim(
            id="thm4",
            title="Theorem 4",
            statement="RRSD's distortion is O(√s).",
            method=(
                "Two families with n = s. In the first, agent i values only service i and every"
                " delay is s; its distortion should be s. In the second, all value one service, and"
                " all but one agent block it for the whole horizon T = n²; its distortion should be"
                " nT / (T + n − 1)."
            ),
            rule=(
                "Counterexample if both families match their closed forms, and the first grows"
                " faster than s^0.9. Reproduced if no family exceeds √s."
            ),
            judge=judge_thm4,
            evidence=hard_families,
            exhibits=(
                Figure(
                    "thm4_families",
                    draw_families,
                    "The two families with closed forms are exact. Bands on the others are two"
                    " standard errors.",
                ),
                Figure(
                    "thm4_schedules",
                    lambda canvas, data: canvas.gantt(data.thm4_schedules),
                    "The first family at s = 4. Solid is a use, pale the block after it.",
                ),
            ),
            conclusions={
                "counterexample": (
                    "While her favourite service is blocked, the first agent takes others that are"
                    " worthless to her, and blocks them for everyone. The √s bound survives without"
                    " blocking, where RRSD is RSD, and whenever s ≥ n², by the next claim."
                )
            },
            certificate=Certificate("achievable >= s rrsd > 0", cases),
        ),
        Claim(
            id="linear",
            title="What survives of Theorem 4",
            statement="Ours: RRSD's distortion is at most 2n.",
            method=(
                "The hard families, small random instances, and seeded searches for the highest"
                " distortion at several numbers of agents."
            ),
            rule="Reproduced if the upper end of every distortion bracket is at most 2n.",
            judge=judge_linear,
            evidence=distortion_search,
            exhibits=(
                Figure("linear_attack", draw_attack, "Every instance tried, against the bound."),
            ),
            conclusions={
                "reproduced": (
                    "Each agent goes first once in n times, and then earns at least half of what"
                    " she could earn alone. The families show that the order n cannot be improved."
                )
            },
        ),
    ),
)
