"""The classic greedy open shop against published optima, such as Taillard's."""

import re
from pathlib import Path

import numpy as np

import sbm
from sbm.files.text import clean, read_text, reading
from workflow.experiment import (
    Canvas,
    Data,
    Experiment,
    Figure,
    Job,
    Row,
    Rows,
    Section,
    Seeds,
    Settings,
    Sweep,
)
from workflow.settings import published_optima


def read_durations(path: Path) -> list[list[int]]:
    """`#` comments anywhere, the numbers of jobs and machines, then a row for each machine."""
    with reading(path):
        numbers = []
        for line, text in enumerate(read_text(path).split("\n"), 1):
            for word in clean(text.partition("#")[0]).split():
                if not re.fullmatch("[0-9]{1,9}", word):
                    raise ValueError(f"line {line}: {word[:20]!r} is not a whole number")
                numbers.append(int(word))
        if len(numbers) < 3 or len(numbers) - 2 != numbers[0] * numbers[1]:
            raise ValueError("expected two sizes, and then exactly their product of durations")
    return np.reshape(numbers[2:], (numbers[1], numbers[0])).tolist()


def files(settings: Settings, seeds: Seeds) -> Rows:
    for path, optimum in published_optima(settings.openshop).items():
        durations = read_durations(path)
        size = max(len(durations), len(durations[0]))
        yield {
            "file": path.name,
            "size": size,
            "published": optimum,
            "solve": size <= settings.exact_size,
            "durations": durations,
        }


def published_open_shops(job: Job) -> Rows:
    row: Row = {"greedy": sbm.greedy_open_shop(job.durations)[0]}
    if job.solve:
        best = sbm.shortest_open_shop(job.durations)
        row |= {"shortest_lower": best.lower, "shortest_upper": best.upper}
    yield row | {"solver_agrees": job.solve and best.lower == best.upper == job.published}


def text(data: Data) -> list[str]:
    rows = data.published_open_shops
    ratios = rows.greedy / rows.published
    return [
        f"On {len(rows)} instances the classic greedy takes {ratios.min():.3f} to"
        f" {ratios.max():.3f} times the published optimum ({ratios.mean():.3f} on average). Our"
        f" exact solver was run on the {rows.solve.sum()} smallest, and proved the published"
        f" optimum on {rows.solver_agrees.sum()}."
    ]


def draw(canvas: Canvas, data: Data) -> None:
    rows = data.published_open_shops
    panel = canvas.panel(
        "The classic greedy open shop",
        "machines or jobs, whichever is more",
        "greedy / published optimum",
        "count",
    )
    panel.points("one instance", rows["size"], rows.greedy / rows.published)
    panel.level("2", 2)


EXPERIMENT = Experiment(
    sweeps=(Sweep(files, published_open_shops),),
    sections=(
        Section(
            "Published open-shop instances",
            text,
            (
                Figure(
                    "openshop",
                    draw,
                    "Greedy makespans against the optima listed with the instances.",
                ),
            ),
        ),
    ),
)
