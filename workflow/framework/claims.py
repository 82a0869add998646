"""What a `judge.py` and a `certify.py` declare. A function's name is the id that text.md uses."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from workflow.framework.storage import Evidence
from workflow.framework.sweeps import Row, Sweep

Verdict = Literal["reproduced", "corrected", "counterexample", "inconclusive", "untestable"]
Facts = dict[str, object]
# Given all the evidence of a run, a clause that says why a claim cannot stand, or ""
Objection = Callable[[Evidence], str]


class Judgement:
    """A verdict, and the facts that the claim's passages in text.md may quote."""

    def __init__(self, verdict: Verdict, **facts: object) -> None:
        self.verdict, self.facts = verdict, facts


@dataclass(frozen=True)
class Claim:
    id: str
    judge: Callable[[Evidence], Judgement]
    evidence: str  # the name of its main sweep
    ours: bool
    repair: str  # such as misprint, end effect, new proof or weaker bound
    states: Sequence[Objection] = ()
    repaired: Sequence[Objection] = ()
    rests_on: Sequence[str] = ()
    may_lack: Sequence[str] = ()


@dataclass(frozen=True)
class Section:
    """A part of the report that judges no claim. Its `text` passage quotes the facts."""

    id: str
    facts: Callable[[Evidence], Facts]


@dataclass(frozen=True)
class Certificate:
    """The inequality that verify.py must confirm, and the cases on which it is claimed."""

    id: str
    inequality: str
    cases: Callable[[], Iterable[Row]]


def claim(
    evidence: Sweep,
    *,
    ours: bool = False,
    repair: str = "",
    states: Sequence[Objection] = (),
    repaired: Sequence[Objection] = (),
    rests_on: Sequence[str] = (),
    may_lack: Sequence[str] = (),
) -> Callable[[Callable[[Evidence], Judgement]], Claim]:
    """Declare a claim's rule. `repair` is shown only under a verdict that calls for one.

    Whatever the rule says, the claim does not stand if some row of the run breaks the bounds that
    it `states` (or, if corrected, its `repaired` ones), or if a claim that it `rests_on` falls. Nor
    does it if the rule read a blank or infinite number, outside the columns that it `may_lack`.
    """
    return lambda judge: Claim(
        judge.__name__, judge, evidence.name, ours, repair, states, repaired, rests_on, may_lack
    )


def section(facts: Callable[[Evidence], Facts]) -> Section:
    return Section(facts.__name__, facts)


def certificate(inequality: str) -> Callable[[Callable[[], Iterable[Row]]], Certificate]:
    return lambda cases: Certificate(cases.__name__, inequality, cases)
