import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import sbm
from sbm.files.grid import read_grid
from sbm.files.text import clean, read_text, reading
from sbm.model import validation
from workflow.framework.options import BaseSettings, Count
from workflow.framework.sweeps import Bracket, Effort, Label, Row, Rows, Seeds, Task, sweep


class Settings(BaseSettings):
    exact_size: Count


class Inputs(Settings):
    openshop: str

    def files(self) -> list[str | Path]:
        return [Path(self.openshop, "optima.csv"), *published_optima(self.openshop)]


def published_optima(folder: str) -> dict[Path, int]:
    """The open-shop files that a folder's optima.csv lists, with their optimal makespans."""
    listing, optima = Path(folder) / "optima.csv", {}
    with reading(listing):
        grid = read_grid(listing, None, None)
        heading = [cell.lower() for cell in grid.rows[0]]
        if not {"file", "optimum"} <= set(heading) or len(grid.rows) == 1:
            raise ValueError("it needs the columns 'file' and 'optimum', and a row for each file")
        file, optimum = heading.index("file"), heading.index("optimum")
        for k, row in enumerate(grid.rows[1:], 1):
            optima[Path(folder) / row[file]] = validation.whole(
                row[optimum], grid.place(k, optimum)
            )
    return optima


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


def files(settings: Inputs, seeds: Seeds) -> Iterator[Task]:
    for path, optimum in published_optima(settings.openshop).items():
        durations = read_durations(path)
        size = max(len(durations), len(durations[0]))
        solve = size <= settings.exact_size
        yield Task(
            file=Label(path.name),
            size=size,
            published=optimum,
            solve=Effort(solve),
            durations=durations,
        )


@sweep(files)
def published_open_shops(task: Task) -> Rows:
    row: Row = {"greedy": sbm.greedy_open_shop(task.durations)[0]}
    if task.solve:
        best = sbm.shortest_open_shop(task.durations)
        row["shortest"] = Bracket(best.lower, best.upper)
    yield row | {"solver_agrees": task.solve and best.lower == best.upper == task.published}
