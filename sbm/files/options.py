"""The options that say how to read a table, checked once."""

from dataclasses import dataclass
from functools import cached_property
from math import inf
from numbers import Integral, Real
from pathlib import Path
from typing import Any, Literal, get_args

from sbm.files.text import clean
from sbm.model import validation

Layout = Literal["ratings", "ranks", "choices", "long"]
LAYOUTS = get_args(Layout)
_ALLOWED = {
    "layout": LAYOUTS,
    "unranked": ("last", "never"),
    "decimal": (".", ","),
    "repeated": ("first", "last"),
    "reverse": (True, False),
    "literal": (True, False),
}


def as_scale(given: Any) -> tuple[str, ...]:
    """The words of a scale, given as a list or as one text with commas."""
    words = [str(word) for word in validation.as_tuple(given)]
    scale = tuple(map(clean, words[0].split(",") if len(words) == 1 else words))
    is_sound = 1 < len({word.casefold() for word in scale if word}) == len(scale)
    if given is not None and (not is_sound or isinstance(given, set | frozenset)):
        raise ValueError(f"scale must list two or more different words, worst first, not {given!r}")
    return scale


@dataclass(frozen=True)
class Options:
    """The arguments of `load` that concern a table."""

    path: Path
    layout: Layout | None = None
    ignore: tuple[str | int, ...] = ()
    missing: tuple[str | float, ...] = ()
    unranked: str | None = None
    header: bool | None = None
    agent_column: bool | None = None
    decimal: str | None = None
    scale: tuple[str, ...] = ()
    repeated: str | None = None
    reverse: bool = False
    literal: bool = False
    headed_as_ranks: bool = False  # not an argument: a long table says so in a heading

    def __post_init__(self) -> None:
        for name, allowed in _ALLOWED.items():
            if (given := getattr(self, name)) is not None:
                validation.one_of(given, allowed, name)
        if self.scale and self.layout == "choices":
            raise ValueError("scale is for answers about services, but choices name services")
        for name, kind, takes in (
            ("ignore", Integral, "headings and column numbers"),
            ("missing", Real, "finite numbers and text"),
        ):
            for item in getattr(self, name):
                if type(item) is bool or not isinstance(item, (str, kind)) or item in (inf, -inf):
                    raise ValueError(f"{name} takes {takes}, not {item!r}")

    @cached_property
    def points(self) -> dict[str, int]:
        """What each word of `scale` is worth, by its lower case. The worst is worth 0."""
        return {word.casefold(): k for k, word in enumerate(self.scale)}

    @cached_property
    def no_answers(self) -> set[str]:
        """The texts of `missing`, in lower case."""
        return {clean(str(mark)).casefold() for mark in self.missing}

    @property
    def are_ranks(self) -> bool:
        """Whether the answers give only an order."""
        return self.layout in ("ranks", "choices") or self.headed_as_ranks

    @property
    def lowest_is_best(self) -> bool:
        """Of the numbers that the answers stand for. A scale counts up, even over ranks."""
        return (self.are_ranks and not self.scale) != self.reverse

    @property
    def allows_blanks(self) -> bool:
        """A blank among ratings may be a slip. Among ranks it is how one leaves a service out."""
        return self.unranked is not None or self.are_ranks
