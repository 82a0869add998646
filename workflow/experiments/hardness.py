"""Theorem 7: no pseudopolynomial algorithm finds the optimum. It can only be illustrated."""

import math
from fractions import Fraction
from itertools import combinations_with_replacement, product

import numpy as np

import sbm
from sbm import families
from workflow import fitting, measuring
from workflow.experiment import (
    Canvas,
    Claim,
    Data,
    Experiment,
    Figure,
    Finding,
    Job,
    Rows,
    Seeds,
    Settings,
    Sweep,
)

LONGEST_DELAY, HORIZON, PINWHEEL_HORIZON = 5, 12, 120


def instances(settings: Settings, seeds: Seeds) -> Rows:
    for s, draw in product(settings.services, range(settings.instances)):
        generator = np.random.default_rng(seeds(s, draw))
        instance = families.dirichlet(
            3,
            s,
            families.random_delays(3, s, LONGEST_DELAY, seed=generator),
            HORIZON,
            seed=generator,
        )
        yield {"s": s, "draw": draw, "node_limit": settings.nodes, "instance": instance}


def solver_effort(job: Job) -> Rows:
    from sbm.solvers import exact  # slow to import

    best = exact.dynamic_program(job.instance)
    schedule, bound, _ = exact.integer_program(job.instance, node_limit=job.node_limit)
    yield {
        "cells": exact.program_cells(job.instance),
        "optimum": best.welfare(job.instance),
        "ilp_lower": schedule.welfare(job.instance),
        "ilp_upper": bound,
        "optimum_feasible": measuring.is_sound(best) and measuring.is_sound(schedule),
    }


def dense_pinwheels(settings: Settings, seeds: Seeds) -> Rows:
    for tasks in (2, 3, 4):
        for periods in combinations_with_replacement(range(2, 13), tasks):
            if sum(Fraction(1, period) for period in periods) == 1:
                yield {"name": " ".join(map(str, periods)), "periods": periods}


def pinwheels(job: Job) -> Rows:
    """A dense pinwheel has a schedule just when residue classes of its periods tile ℤ."""
    pairs = [(a, b) for a in range(len(job.periods)) for b in range(a)]
    tiles = any(
        all((start[a] - start[b]) % math.gcd(job.periods[a], job.periods[b]) for a, b in pairs)
        for start in product(*map(range, job.periods))
    )
    s = len(job.periods)
    best = sbm.optimum(sbm.Instance([[1 / s] * s], job.periods, PINWHEEL_HORIZON))
    yield {
        "schedulable": tiles,
        "exact": best.exact,
        "idle_steps": PINWHEEL_HORIZON - best.schedule.counts.sum(),
    }


def judge(data: Data) -> Finding:
    rows, wheels = data.solver_effort, data.pinwheels
    agree = wheels.exact & (wheels.schedulable == (wheels.idle_steps == 0))
    within = rows.optimum.between(rows.ilp_lower - 1e-7, rows.ilp_upper + 1e-7)
    growth = math.exp(fitting.line(rows.s, map(math.log, rows.cells)).slope)
    measured = (
        f"The dynamic program's table grows about {growth:.1f}-fold with each service, and an"
        f" integer program agrees with it on {within.sum()} of {len(rows)} instances. One-agent SBM"
        f" decides {agree.sum()} of {len(wheels)} dense pinwheel instances correctly."
    )
    return Finding("untestable" if agree.all() and within.all() else "inconclusive", measured)


def draw(canvas: Canvas, data: Data) -> None:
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
        f"fewest idle steps in {PINWHEEL_HORIZON}",
        "count",
        "count",
    )
    for name, rows in (
        ("has a pinwheel schedule", wheels[wheels.schedulable]),
        ("has none", wheels[~wheels.schedulable]),
    ):
        panel.points(name, rows.index + 1, rows.idle_steps, size=30)


EXPERIMENT = Experiment(
    sweeps=(Sweep(instances, solver_effort), Sweep(dense_pinwheels, pinwheels)),
    claims=(
        Claim(
            id="thm7",
            title="Theorem 7",
            statement=(
                "No pseudopolynomial algorithm finds the optimum, unless the randomised exponential"
                " time hypothesis fails."
            ),
            method=(
                "Our exact solver's effort as services are added, and every dense pinwheel instance"
                " of up to four tasks with periods up to 12, solved as SBM with one agent and"
                " checked by a separate search over residue classes."
            ),
            rule=(
                "No experiment can test it. Untestable if both illustrations pass their"
                " cross-checks, and inconclusive if not."
            ),
            judge=judge,
            evidence=pinwheels,
            exhibits=(
                Figure(
                    "thm7_effort",
                    draw,
                    "An illustration, not a test. The optimum leaves no step idle just when the"
                    " pinwheel has a schedule.",
                ),
            ),
            conclusions={
                "untestable": (
                    "The reduction behaves as the paper says, and our solver is exponential in s."
                    " Neither says anything about other algorithms."
                )
            },
        ),
    ),
)
