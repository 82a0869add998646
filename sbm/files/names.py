"""The names of agents and services: blank, repeated, nearly the same, or not names at all."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence

from sbm.files import cells, headings
from sbm.files.grid import Grid
from sbm.files.options import Options
from sbm.files.text import notify, quoted

_FORMULA_ERROR = re.compile(r"#(DIV/0|REF|VALUE|NUM|NULL|SPILL)!|#NAME\?")
_NOT_AN_AGENT = re.compile(
    r"(?:(?P<summary>((grand )?totals?|sum|count|mean|average|avg|median)"
    r"( (points|scores?|ratings?|ranks?))?)"
    r"|(?P<capacity>(max\.? |maximum |total |available |number of |no\.? of )?"
    r"(capacity|capacities|seats|slots|places|spots|spaces|copies|quotas?|quantity|limit)"
    r"( available)?|maximum|max\.? (people|size|students|participants))"
    r"|(?P<delays>delays?))(?: ?\(.*\))?:?",
    re.I,
)
_REMEDIES = {
    "summary": "a summary; remove it",
    "capacity": "a row of capacities, which the model does not have; remove it, and repeat a "
    "service's column, under another name, for each agent that it can serve at once",
    "delays": "a row of delays; remove it, and give them as `delays`",
}
OR_LITERAL = "or give `literal` as true if it is a name"
_MOST_COMPARED = 10_000  # spellings are a matter for tables that people type


def require_distinct(names: list[str], kind: str, place: Callable[[int], str]) -> None:
    """Refuse a blank or repeated name. `place` says where the k-th is."""
    first: dict[str, int] = {}
    for k, name in enumerate(names):
        if not name or first.setdefault(name, k) != k:
            fault = f"name {name!r} is repeated" if name else "has no name"
            raise ValueError(f"{place(k)}: the {kind} {fault}")


def _gist(name: str) -> str | float:
    """What is left of a name once its case, punctuation or way of writing a number is set aside."""
    if cells.is_number(name):
        return cells.number(name)
    return headings.words(unicodedata.normalize("NFKC", name).casefold()) or name


def check_spellings(names: Sequence[str], kind: str, options: Options) -> None:
    """Where cells hold names, a slip makes a new agent or service."""
    if not options.literal and (error := next(filter(_FORMULA_ERROR.fullmatch, names), None)):
        raise ValueError(
            f"{error!r}, among the {kind}, is a formula's error; correct it, {OR_LITERAL}"
        )
    uses = Counter(map(_gist, names[:_MOST_COMPARED]))
    if alike := [name for name in names[:_MOST_COMPARED] if uses[_gist(name)] > 1]:
        notify(
            options.path,
            f"these names are alike, but were read as different {kind}: {quoted(alike)}",
        )


def one_answer_each(grid: Grid, top: int, options: Options) -> Grid:
    """One row for each agent that the first column names, or in a long table for each pair."""
    is_long = options.layout == "long"
    kept: dict[str | tuple[str, str], int] = {}
    again = []
    for i, (name, answer, *_) in enumerate(grid.rows[top:], top):
        if not name or (is_long and not answer):
            raise ValueError(
                f"{grid.place(i, bool(name))}: the {'service' if name else 'agent'} has no name"
            )
        if not options.literal and (odd := _NOT_AN_AGENT.fullmatch(name)):
            raise ValueError(
                f"{grid.place(i, 0)}: {name!r} looks like {_REMEDIES[odd.lastgroup or '']}; "
                f"{OR_LITERAL}"
            )
        key = (name, answer) if is_long else name
        if (earlier := kept.setdefault(key, i)) != i:
            if options.repeated is None:
                raise ValueError(
                    (
                        f"row {grid.row_numbers[i]}: agent {name!r} rated service {answer!r}"
                        if is_long
                        else f"{grid.place(i, 0)}: the agent name {name!r} is repeated: it is"
                    )
                    + f" in row {grid.row_numbers[earlier]} already; give `repeated` as 'first' "
                    "or 'last' to say which row counts, or rename one if they are two people"
                )
            again.append(name)
            kept[key] = i if options.repeated == "last" else earlier
    if again:
        notify(
            options.path,
            f"of repeated answers, only the {options.repeated} in the file counts: "
            f"{quoted([*dict.fromkeys(again)])}",
        )
    return grid.with_rows([*range(top), *kept.values()]) if again else grid
