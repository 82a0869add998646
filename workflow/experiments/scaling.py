"""Distortion against the number of services and against the delay, for every mechanism."""

import math
from itertools import product

import numpy as np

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
    Row,
    Rows,
    Section,
    Seeds,
    Settings,
    Sweep,
)

HORIZON, LONGEST_DELAY, GRID_HORIZON, USER_SAMPLES = 120, 5, 128, 30
DIRICHLET, MALLOWS, OWN, GROUPED, GRID = (
    "Dirichlet rewards",
    "Mallows rankings",
    "Theorem 4's family",
    "Theorem 2's family",
    "grid",
)
KEYS = ["family", "s", "delay", "draw", "horizon"]


def instances(settings: Settings, seeds: Seeds) -> Rows:
    def task(family: str, instance: sbm.Instance, draw: int = 0, delay: int = 0) -> Row:
        shared = {
            "effort": settings.effort / (5 if family == GRID else 1),
            "samples": settings.samples,
            "user_services": settings.user_services,
        }
        return {
            "family": family,
            "s": instance.s,
            "delay": delay,
            "draw": draw,
            "instance": instance,
        } | shared

    for s in settings.services:
        n = max(1, s // 2)
        for (name, family), draw in product(
            ((DIRICHLET, families.dirichlet), (MALLOWS, families.mallows)),
            range(settings.instances),
        ):
            delays = families.random_delays(
                n, s, LONGEST_DELAY, seed=seeds("delays", name, s, draw)
            )
            yield task(
                name, family(n, s, delays, HORIZON, seed=seeds("rewards", name, s, draw)), draw
            )
        yield task(OWN, families.own_service(s, s, 2 * s))
        if math.isqrt(s) ** 2 == s:
            yield task(GROUPED, families.grouped(s, 2, 20))
    for s, delay, draw in product(settings.grid, [1, *settings.grid], range(settings.instances)):
        yield task(
            GRID,
            families.dirichlet(s, s, delay, GRID_HORIZON, seed=seeds(GRID, s, draw)),
            draw,
            delay,
        )


def scaling_optimum(job: Job) -> Rows:
    for horizon in sorted(
        {measuring.stretched(m, job.instance).horizon for m in calling.BUILT_IN.values()}
    ):
        yield {"horizon": horizon} | measuring.optimum(
            job.instance.with_horizon(horizon), job.seed, job.effort
        )


def scaling_welfare(job: Job) -> Rows:
    ours = calling.is_built_in(job.mechanism)
    if ours or job.s <= job.user_services:
        instance = measuring.stretched(job.mechanism, job.instance)
        yield {"horizon": instance.horizon} | measuring.welfare(
            job.mechanism, instance, job.seed, job.samples if ours else USER_SAMPLES
        )


def distortions(data: Data) -> Frame:
    """A mean over instances. Its band adds two standard errors to the optimum's bracket."""
    rows = measuring.joined(data.scaling_welfare, data.scaling_optimum, KEYS)
    rows["noise"] = rows.upper * rows.stderr / rows.welfare
    means = rows.groupby(["family", "mechanism", "delay", "s"], sort=False).agg(
        lower=("lower", "mean"),
        upper=("upper", "mean"),
        spread=("lower", "sem"),
        noise=("noise", "mean"),
    )
    margin = 2 * means.spread.fillna(means.noise)
    return means.assign(
        low=(means.lower - margin).clip(lower=1), high=means.upper + margin
    ).reset_index()


def draw_services(canvas: Canvas, data: Data) -> None:
    canvas.grid(4)
    means = distortions(data)
    for family in (DIRICHLET, MALLOWS, OWN, GROUPED):
        own, is_random = means[means.family == family], family in (DIRICHLET, MALLOWS)
        panel = canvas.panel(
            f"{family}, {'n = s/2' if is_random else 'n = s'}",
            "services s",
            "distortion",
            "log2",
            "log2",
        )
        for k, (name, rows) in enumerate(labels.by_mechanism(own)):
            # Later marks are smaller, so that mechanisms that coincide can still be seen.
            panel.line(name, rows.s, rows.lower, (rows.low, rows.high), size=max(3.5, 10 - 1.1 * k))
        s = np.sort(own.s.unique())
        panel.guide("s", s, s)
        panel.guide("√s", s, np.sqrt(s))
        if is_random:
            panel.ax.set_ylim(0.95, 8)


def draw_grid(canvas: Canvas, data: Data) -> None:
    means = distortions(data).query("family == @GRID")
    canvas.grid(means.mechanism.nunique(), columns=3, height=2.1)
    largest = means.lower[np.isfinite(means.lower)].max()
    for name, rows in labels.by_mechanism(means):
        canvas.panel(name, "services s = n", "delay").heat(
            rows.pivot(index="delay", columns="s", values="lower"), largest
        )


def text(data: Data) -> list[str]:
    means = distortions(data).query("family == @DIRICHLET").query("s == s.max()")
    listed = "; ".join(
        f"{name} {labels.bracket(rows.lower.iloc[0], rows.upper.iloc[0])}"
        for name, rows in labels.by_mechanism(means)
    )
    return [
        (
            f"Worst cases are not typical ones. With Dirichlet rewards, delays 1 to {LONGEST_DELAY}"
            f" and s = {means.s.max()}, the mean distortions are: {listed}."
        ),
        (
            "Both forms of DRRSD are given a horizon at which each of their blocks is as long as"
            " the other mechanisms' whole horizon. At the shorter one they would earn little or"
            " nothing (see thm5)."
        ),
    ]


EXPERIMENT = Experiment(
    sweeps=(
        Sweep(instances, scaling_optimum),
        Sweep(instances, scaling_welfare, per_mechanism=True),
    ),
    sections=(
        Section(
            "Distortion of every mechanism",
            text,
            (
                Figure(
                    "distortion_by_services",
                    draw_services,
                    "Random families above, adversarial ones below. Lines use the best schedule"
                    " found; bands add the optimum's bracket and two standard errors. Mechanisms"
                    " that coincide show as nested marks.",
                ),
                Figure(
                    "distortion_by_delay",
                    draw_grid,
                    "Mean distortion (the bracket's lower end) with Dirichlet rewards and one delay"
                    " for all pairs.",
                ),
            ),
        ),
    ),
)
