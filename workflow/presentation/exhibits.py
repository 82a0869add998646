"""What a `figures.py` declares. A function's name is the name of the files that it makes."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

from workflow.framework.storage import Evidence
from workflow.framework.sweeps import Row

if TYPE_CHECKING:
    from workflow.presentation import canvas, panel

# Quoted, so that listing the figures does not load the plotting libraries.
Canvas: TypeAlias = "canvas.Canvas"
Panel: TypeAlias = "panel.Panel"


Z_95 = 1.96  # standard errors to each side, in a 95% interval


@dataclass(frozen=True)
class Figure:
    name: str
    part: str  # the claim or section that shows it
    draw: Callable[[Canvas, Evidence], None]


@dataclass(frozen=True)
class Table:
    name: str
    part: str
    build: Callable[[Evidence], Iterable[Row]]
    markdown: bool = False  # it is also written as Markdown, so it may hold no text of a user's


def figure(part: str) -> Callable[[Callable[[Canvas, Evidence], None]], Figure]:
    return lambda draw: Figure(draw.__name__, part, draw)


def gantt(part: str, name: str, sweep: str = "") -> Figure:
    """The schedules of a sweep, by default the one that has the figure's name."""
    return Figure(name, part, lambda canvas, data: canvas.gantt(getattr(data, sweep or name)))


def table(
    part: str, markdown: bool = False
) -> Callable[[Callable[[Evidence], Iterable[Row]]], Table]:
    return lambda build: Table(build.__name__, part, build, markdown)
