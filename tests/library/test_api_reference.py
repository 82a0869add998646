"""The API reference is current, whole, and says what the docstrings say."""

import inspect
import re
from dataclasses import dataclass
from typing import NamedTuple

import pytest
from markdown_it import MarkdownIt

from docs import write_api


def test_the_page_is_current():
    assert write_api.PAGE.read_text(encoding="utf-8") == write_api.page(), "run `make api`"


def rendered(markdown):
    """The text that a reader sees, without its markup."""
    inline = [token for token in MarkdownIt().parse(markdown) if token.type == "inline"]
    shown = [piece for token in inline for piece in token.children]
    return " ".join(piece.content for piece in shown if piece.type in ("text", "code_inline"))


def test_no_character_of_a_docstring_is_lost_to_markup():
    for name, thing in write_api.exported().items():
        shown = rendered("\n\n".join(write_api.entry(name, thing)))
        members = [getattr(thing, key) for key in vars(thing) if not key.startswith("_")]
        routines = [m for m in members if inspect.isroutine(m) or isinstance(m, property)]
        for each in [thing, *routines]:
            assert re.sub(r"[\s`]", "", each.__doc__) in re.sub(r"\s", "", shown), name


def test_text_that_looks_like_markup_stays_text():
    text = "a*b*c _d_ <e> [f](g) `h*i`"
    assert rendered(write_api.escaped(text)).split() == text.replace("`", "").split()


def bare():
    pass


@dataclass
class Record:
    field: int


class Row(NamedTuple):
    field: int


class Heir(ValueError):
    pass


class WithProperty:
    """Documented."""

    size = property(bare)


class WithMethod:
    """Documented."""

    make = staticmethod(bare)


@pytest.mark.parametrize("thing", [bare, Record, Row, Heir, WithProperty, WithMethod])
def test_a_public_name_needs_a_docstring(thing):
    with pytest.raises(ValueError, match=f"{thing.__name__}.* needs a docstring"):
        list(write_api.entry(thing.__name__, thing))
