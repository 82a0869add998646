"""What an experiment module declares: its sweeps, its claims, its figures and its tables."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

if TYPE_CHECKING:
    from workflow.presentation.canvas import Canvas as Canvas
else:
    Canvas = Any  # so that a simulation never imports the plot style

Row = dict[str, Any]
Rows = Iterator[Row]
Settings = SimpleNamespace  # the experiment's part of the config
Seeds = Callable[..., int]  # identity -> seed
Job = SimpleNamespace  # a task's fields, its `seed`, and its `mechanism` if it has one
Data = SimpleNamespace  # a DataFrame for each sweep, by name
Frame = Any
Verdict = Literal["reproduced", "corrected", "counterexample", "inconclusive", "untestable"]


@dataclass(frozen=True)
class Sweep:
    """`tasks` lists what to run, and `measure` turns one task into rows of evidence/<name>.csv.

    The sweep is named after `measure`. A task's plain fields are copied into its rows.
    """

    tasks: Callable[[Settings, Seeds], Iterable[Row]]
    measure: Callable[[Job], Iterable[Row]]
    per_mechanism: bool = False

    @property
    def name(self) -> str:
        return self.measure.__name__


def once(settings: Settings, seeds: Seeds) -> Rows:
    """The tasks of a sweep that needs no settings."""
    yield {}


class Finding(NamedTuple):
    verdict: Verdict
    measured: str


@dataclass(frozen=True)
class Figure:
    name: str
    draw: Callable[[Canvas, Data], None]
    caption: str


@dataclass(frozen=True)
class Table:
    name: str
    build: Callable[[Data], Iterable[Row]]
    caption: str


@dataclass(frozen=True)
class Certificate:
    """The inequality that verify.py must confirm, and the cases on which it is claimed."""

    inequality: str
    cases: Callable[[], Iterable[Row]]


@dataclass(frozen=True)
class Claim:
    """`judge` computes the verdict by `rule`. A conclusion is shown only under its verdict."""

    id: str
    title: str
    statement: str
    method: str
    rule: str
    judge: Callable[[Data], Finding]
    evidence: Callable[..., Any]  # the `measure` of the main sweep
    exhibits: tuple[Figure | Table, ...]
    conclusions: Mapping[Verdict, str] = field(default_factory=dict)
    certificate: Certificate | None = None


@dataclass(frozen=True)
class Section:
    """A part of the report that judges no claim."""

    title: str
    text: Callable[[Data], Iterable[str]]
    exhibits: tuple[Figure | Table, ...]


@dataclass(frozen=True)
class Experiment:
    sweeps: tuple[Sweep, ...] = ()
    claims: tuple[Claim, ...] = ()
    sections: tuple[Section, ...] = ()
    reads: tuple[str, ...] = ()  # other experiments whose evidence it shows

    @property
    def exhibits(self) -> list[Figure | Table]:
        parts: list[Claim | Section] = [*self.claims, *self.sections]
        return list(dict.fromkeys(exhibit for part in parts for exhibit in part.exhibits))
