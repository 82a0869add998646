"""Every mechanism against the optimum on the user's own files."""

import math
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import sbm
from sbm import calling, limits
from workflow import labels, measuring
from workflow.experiment import (
    Canvas,
    Data,
    Experiment,
    Figure,
    Job,
    Rows,
    Section,
    Seeds,
    Settings,
    Sweep,
    Table,
)

USER_SAMPLES, CHARTED = 100, 4


def files(settings: Settings, seeds: Seeds) -> Rows:
    names = [entry.get("name", Path(entry["path"]).name) for entry in settings.datasets]
    for number, (name, entry) in enumerate(zip(names, settings.datasets, strict=True), 1):
        with warnings.catch_warnings(record=True, action="always", category=sbm.Notice) as notices:
            instance = sbm.load(**{key: value for key, value in entry.items() if key != "name"})
        yield {
            "dataset": name if names.count(name) == 1 else f"{name} ({number})",
            "n": instance.n,
            "s": instance.s,
            "longest_delay": int(instance.delays.max()),
            "notices": " ".join(f"{notice.message}." for notice in notices),
            "samples": settings.samples,
            "instance": instance,
        }


def horizons(mechanism: calling.Mechanism, instance: sbm.Instance) -> list[int]:
    """The user's horizon and, for DRRSD, one at which each block is that long."""
    blocks = measuring.blocks(mechanism, instance.n)
    fits = 1 < blocks <= limits.MAX_PAIRS and blocks * instance.horizon <= limits.MAX_HORIZON
    return [instance.horizon] + [blocks * instance.horizon] * fits


def dataset_optimum(job: Job) -> Rows:
    for horizon in sorted(
        {t for m in calling.BUILT_IN.values() for t in horizons(m, job.instance)}
    ):
        yield {"horizon": horizon} | measuring.optimum(
            job.instance.with_horizon(horizon), job.seed, effort=0.5
        )


def dataset_welfare(job: Job) -> Rows:
    samples = job.samples if calling.is_built_in(job.mechanism) else min(job.samples, USER_SAMPLES)
    for horizon in horizons(job.mechanism, job.instance):
        row = measuring.welfare(
            job.mechanism, job.instance.with_horizon(horizon), job.seed, samples
        )
        yield {"horizon": horizon, "stretched": horizon > job.instance.horizon} | row


def dataset_schedules(job: Job) -> Rows:
    market = job.instance.market.with_horizon(min(job.instance.horizon, 100))
    return measuring.uses(f"{job.dataset}: one run of RRSD", sbm.rrsd(market, seed=job.seed))


def results(data: Data) -> Iterator[tuple[str, list[tuple[str, Any]]]]:
    joined = measuring.joined(data.dataset_welfare, data.dataset_optimum, ["dataset", "horizon"])
    for dataset, own in joined.groupby("dataset", sort=False):
        yield (
            dataset,
            [
                (name + ", long horizon" * row.stretched, row)
                for name, rows in labels.by_mechanism(own)
                for row in rows.itertuples()
            ],
        )


def table(data: Data) -> Rows:
    for dataset, rows in results(data):
        for name, row in rows:
            yield {
                "dataset": dataset,
                "mechanism": name,
                "horizon": f"{row.horizon:,}",
                "welfare": (
                    f"{row.welfare:.5g} "
                    + ("(exact)" if row.welfare_exact else f"± {row.stderr:.2g}")
                ),
                "optimum": labels.bracket(row.optimum_lower, row.optimum_upper, 1),
                "distortion": labels.bracket(row.lower, row.upper),
            }


def draw(canvas: Canvas, data: Data) -> None:
    found = list(results(data))
    canvas.grid(len(found), columns=1, height=0.8 + 0.17 * len(found[0][1]))
    for dataset, rows in found:
        panel = canvas.panel(dataset, "welfare / optimum", "")
        panel.bars(
            [name for name, _ in rows],
            [row.welfare / row.optimum_upper for _, row in rows],
            [(row.welfare - 2 * row.stderr) / row.optimum_upper for _, row in rows],
            [(row.welfare + 2 * row.stderr) / row.optimum_lower for _, row in rows],
        )
        panel.ax.set_xlim(0, 1.02)


def draw_schedules(canvas: Canvas, data: Data) -> None:
    rows = data.dataset_schedules
    canvas.gantt(rows[rows.dataset.isin(rows.dataset.unique()[:CHARTED])])


def text(data: Data) -> Iterator[str]:
    for dataset, rows in results(data):
        rivals = {name: row for name, row in rows if not row.stretched}
        best = max(rivals.values(), key=lambda row: row.welfare)
        leaders = [
            name
            for name, row in rivals.items()
            if best.welfare - row.welfare <= 2 * math.hypot(best.stderr, row.stderr)
        ]
        yield (
            f"{dataset} has {best.n} agents and {best.s} services, with delays up to"
            f" {best.longest_delay} and T = {best.horizon}. The lowest distortion is about"
            f" {labels.bracket(best.lower, best.upper)}. Best, or within two standard errors of it:"
            f" {', '.join(leaders)}. {best.notices}"
        ).rstrip()
    yield (
        "PrefLib rankings become rewards by Borda's rule: a service scores the number ranked"
        " strictly below it, and each agent's scores are scaled to sum to 1. DRRSD is also shown at"
        " a horizon long enough for its blocks."
    )


EXPERIMENT = Experiment(
    sweeps=(
        Sweep(files, dataset_optimum),
        Sweep(files, dataset_welfare, per_mechanism=True),
        Sweep(files, dataset_schedules),
    ),
    sections=(
        Section(
            "Your datasets",
            text,
            (
                Figure(
                    "datasets",
                    draw,
                    "The share of the optimum that each mechanism earns. Error bars add the"
                    " optimum's bracket and two standard errors. A missing bar is a welfare of 0.",
                ),
                Table(
                    "datasets_table",
                    table,
                    "Welfare ± one standard error. The distortion's range is that of the optimum's"
                    " bracket.",
                ),
                Figure(
                    "dataset_schedules",
                    draw_schedules,
                    "The first steps and services of the first few datasets. Solid is a use, pale"
                    " the block after it.",
                ),
            ),
        ),
    ),
)
