"""What a `simulate.py` declares: tasks, and sweeps that turn each task into rows of evidence."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, PlainSerializer, PlainValidator

import sbm
from sbm.files import stored

Row = dict[str, Any]
Rows = Iterator[Row]
Seeds = Callable[..., int]  # identity -> seed
# An instance, as a field that is saved with its task
StoredInstance = Annotated[
    sbm.Instance,
    PlainValidator(lambda v: v if isinstance(v, sbm.Instance) else stored.from_document(v)),
    PlainSerializer(stored.to_document),
]

Value = TypeVar("Value")
# Neither how hard a task is worked nor what it is called may change its seed.
Effort = Annotated[Value, "incidental"]
Label = Annotated[Value, "incidental"]


class Task(BaseModel):
    """One unit of simulation. Its numbers and text are copied into each of its rows."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    seed: int = 0  # set by the generate stage

    def identity(self) -> Row:
        """What the seed derives from. Rewards are left out, as their last bits may vary."""
        fields = type(self).model_fields
        return {
            name: (value.market.rankings, value.delays.tolist(), value.horizon)
            if isinstance(value, sbm.Instance)
            else value
            for name, value in self
            if name != "seed" and "incidental" not in fields[name].metadata
        }


@dataclass(frozen=True)
class Bracket:
    """A cell that becomes the columns `_lower` and `_upper`. The run stops if it cannot be true."""

    lower: int | float
    upper: int | float
    achieved: int | float | None = None  # something that `upper` must also bound


@dataclass(frozen=True)
class Feasible:
    """A cell that says whether a schedule passed its checks. The run stops if it did not."""

    passed: bool


class Measured(BaseModel):
    """A row of raw results. `place` orders the rows; a cell that holds an instance stays here."""

    model_config = ConfigDict(defer_build=True)

    place: tuple[int, int]
    cells: dict[str, bool | int | float | str | Bracket | Feasible | StoredInstance | None]


# What a sweep's rows may give to the pool of worst known cases, and the columns that hold it
Measures = Sequence[
    Literal[
        "distortion",  # welfare, stderr, welfare_exact if it is, and the optimum's bracket
        "least_distortion",  # a lower bound on the distortion, in the column of that name
        "ratio",  # an incentive ratio, with ratio_label and ratio_stderr unless it is exact
        "search",  # the cells of `measuring.search_cells`
        "lies",  # the cells of `lies.count_lies`
    ]
]


@dataclass(frozen=True)
class Sweep:
    """One table of evidence, as `sweep` declares it."""

    name: str
    task_type: type[Task]
    tasks: Callable[[Any, Seeds], Iterable[Task]]
    measure: Callable[..., Iterable[Row]]
    per_mechanism: bool | tuple[str, ...]
    measures: Measures = ()
    optima: "Sweep | None" = None
    per_planner: bool = False


AnyTask = TypeVar("AnyTask", bound=Task)


def sweep(
    task_type: type[AnyTask],
    tasks: Callable[[Any, Seeds], Iterable[AnyTask]],
    per_mechanism: bool | tuple[str, ...] = False,
    measures: Measures = (),
    optima: Sweep | None = None,
    per_planner: bool = False,
) -> Callable[[Callable[..., Iterable[Row]]], Sweep]:
    """Declare the function that turns one task into rows of evidence/<its name>.csv.

    `tasks` lists them, given the settings and a source of seeds. With `per_mechanism` the function
    is called for every mechanism, the user's too, and takes that mechanism as well. A tuple
    names the built-in ones that it compares, unless the config's `compare` names others.
    With `per_planner` the same goes for each of the user's planners.
    What it `measures` joins the pool, so its rows need the cells of `measuring.about`. If the rows
    hold welfares alone, `optima` is the sweep that finds their optima.
    """

    def declare(measure: Callable[..., Iterable[Row]]) -> Sweep:
        def unnamed(task: Task, mechanism: object) -> Rows:
            """The run stage names the mechanism, as the config does."""
            for row in measure(task, mechanism):
                yield {key: cell for key, cell in row.items() if key != "mechanism"}

        rows = unnamed if per_mechanism else measure
        return Sweep(
            measure.__name__, task_type, tasks, rows, per_mechanism, measures, optima, per_planner
        )

    return declare


single_task = sweep(Task, lambda settings, seeds: [Task()])
