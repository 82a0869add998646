"""What a `simulate.py` declares: tasks, and sweeps that turn each task into rows of evidence."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, PlainSerializer, PlainValidator

import sbm
from sbm.files import stored

Row = dict[str, Any]
Rows = Iterator[Row]
Seeds = Callable[..., int]  # identity -> seed
# An instance, as a cell of raw results
StoredInstance = Annotated[
    sbm.Instance,
    PlainValidator(lambda v: v if isinstance(v, sbm.Instance) else stored.from_document(v)),
    PlainSerializer(stored.to_document),
]


@dataclass(frozen=True)
class Label:
    """A field that only names its task. Changing it leaves the task's seed as it was."""

    value: Any


class Effort(Label):
    """A field that says how hard its task is worked. It leaves the seed as it was too."""


class Task:
    """One unit of simulation, with any fields, and the `seed` that the generate stage adds.

    A field is a number, text, a list or an instance. Numbers and text are copied into each row.
    """

    def __init__(self, **fields: Any) -> None:
        self._fields = fields

    def __getattr__(self, name: str) -> Any:
        if name not in self._fields:
            raise AttributeError(f"the task has no '{name}', only {', '.join(self._fields)}")
        field = self._fields[name]
        return field.value if isinstance(field, Label) else field

    @classmethod
    def for_each(cls, **choices: Iterable[Any]) -> Iterator[Self]:
        """A task for each combination of the fields' values. The last field varies fastest."""
        for values in product(*choices.values()):
            yield cls(**dict(zip(choices, values, strict=True)))

    def identity(self) -> Row:
        """What the seed derives from. Rewards are left out, as their last bits may vary."""
        return {
            name: (value.market.rankings, value.delays.tolist(), value.horizon)
            if isinstance(value, sbm.Instance)
            else value
            for name, value in self._fields.items()
            if not isinstance(value, Label)
        }

    def saved(self) -> Row:
        """The fields to write as JSON, in the order of their columns, where efforts come last."""
        names = sorted(self._fields, key=lambda name: isinstance(self._fields[name], Effort))
        return {name: getattr(self, name) for name in names}

    @classmethod
    def load(cls, saved: Row) -> Self:
        """From that JSON, in which only an instance is an object."""
        instances = {k: stored.from_document(v) for k, v in saved.items() if isinstance(v, dict)}
        return cls(**saved | instances)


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
        "search",  # the cells of `measuring.search`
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


def sweep(
    tasks: Callable[[Any, Seeds], Iterable[Task]],
    per_mechanism: bool | tuple[str, ...] = False,
    measures: Measures = (),
    optima: Sweep | None = None,
    per_planner: bool = False,
    task_type: type[Task] = Task,
) -> Callable[[Callable[..., Iterable[Row]]], Sweep]:
    """Declare the function that turns one task into rows of evidence/<its name>.csv.

    `tasks` lists them, given the settings and a source of seeds. With `per_mechanism` the function
    is called for every mechanism, the user's too, and takes that mechanism as well. A tuple
    names the built-in ones that it compares, unless the config's `compare` names others.
    With `per_planner` the same goes for each of the user's planners.
    What it `measures` joins the pool, so its rows need the cells of `measuring.about`. If the rows
    hold welfares alone, `optima` is the sweep that finds their optima. A subclass of Task, as
    `task_type`, may compute further fields from the seed.
    """

    return lambda measure: Sweep(
        measure.__name__, task_type, tasks, measure, per_mechanism, measures, optima, per_planner
    )


single_task = sweep(lambda settings, seeds: [Task()])
