"""Stage 4: judge claims from the evidence, with a row for each, and save every judge's facts.

Arguments: the output, the ids of claims and sections joined by commas, then the evidence and
verification files and pool.csv. Without that file, the evidence that is given is pooled afresh.
The facts go to facts/, beside the output.
"""

import re
import sys
from collections.abc import Iterator
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from workflow.experiments import ALL, Experiment
from workflow.framework import facts, storage
from workflow.framework.claims import Claim, Facts, Section, Verdict
from workflow.framework.sweeps import Row
from workflow.judging.rules import CONTRADICTING, STANDING
from workflow.stages.pool import pooled


class _NothingMeasured(Exception):
    """A rule asked for a table that has no rows."""


class _Watched(storage.Evidence):
    """The same evidence, with a note of each table that a rule reads."""

    def __init__(self, data: storage.Evidence) -> None:
        self.paths, self._data = data.paths, data
        self.read: dict[str, storage.Frame] = {}

    @cached_property
    def pool(self) -> storage.Frame:
        return self._data.pool

    def __getattr__(self, sweep: str) -> storage.Frame:
        self.read[sweep] = getattr(self._data, sweep)
        if self.read[sweep].empty:
            raise _NothingMeasured(sweep)
        return self.read[sweep]


def _unsound_numbers(claim: Claim, read: dict[str, storage.Frame], measured: str) -> Iterator[str]:
    """A comparison with an infinite or undefined number can come out either way."""
    exempt = (*claim.may_lack, "shortest_delay")  # no measure, and only some rows need it
    for sweep, table in read.items():
        for column, values in table.select_dtypes("number").items():
            if column not in exempt and not np.isfinite(values).all():
                yield f"evidence/{sweep}.csv has an infinite or undefined {column}"
    if re.search(r"\b(inf|nan)\b", measured):
        yield "one of these numbers is infinite or undefined"


def _refutations(claim: Claim, verdict: Verdict, data: storage.Evidence) -> Iterator[str]:
    bounds = claim.states if verdict == "reproduced" else claim.repaired
    yield from filter(None, (objection(data) for objection in bounds))
    for owner in ALL if claim.rests_on else ():
        for other in owner.claims:
            if other.id in claim.rests_on and _guarded(owner, other, data).verdict not in STANDING:
                yield f"it rests on the claim '{other.id}', which does not stand"


class Outcome(NamedTuple):
    verdict: Verdict
    measured: str
    facts: Facts


def _guarded(experiment: Experiment, claim: Claim, data: storage.Evidence) -> Outcome:
    """The rule's verdict and what was measured, unless the run gives a reason to withhold it."""
    watched = _Watched(data)
    try:
        judgement = claim.judge(watched)
    except _NothingMeasured as error:
        return Outcome("inconclusive", f"Nothing was measured: evidence/{error}.csv is empty.", {})
    measured = experiment.prose.text(claim.id, "measured", **judgement.facts)
    outcome = Outcome(judgement.verdict, measured, judgement.facts)
    reasons = chain(
        _unsound_numbers(claim, watched.read, measured), _refutations(claim, outcome.verdict, data)
    )
    if outcome.verdict in STANDING and (reason := next(reasons, "")):
        return _withheld(outcome, reason)
    return outcome


def _withheld(outcome: Outcome, reason: str) -> Outcome:
    measured = f"{outcome.measured} This points to '{outcome.verdict}', but {reason}."
    return Outcome("inconclusive", measured, outcome.facts)


def judge(experiment: Experiment, claim: Claim, data: storage.Evidence, verified: bool) -> Outcome:
    """We contradict the paper only with a certificate that the verifier has accepted."""
    outcome = _guarded(experiment, claim, data)
    if outcome.verdict in CONTRADICTING and not verified:
        return _withheld(outcome, "no verified certificate backs it")
    return outcome


def claims_row(experiment: Experiment, claim: Claim, outcome: Outcome, verified: bool) -> Row:
    """The claim's row of claims.csv."""

    def passage(name: str, optional: bool = False) -> str:
        is_absent = optional and not experiment.prose.has(claim.id, name)
        return "" if is_absent else experiment.prose.text(claim.id, name, **outcome.facts)

    return {
        "claim": claim.id,
        "verdict": outcome.verdict,
        "statement": passage("statement"),
        "measured": outcome.measured,
        "evidence": f"evidence/{claim.evidence}.csv",
        "certificate": f"certificates/{claim.id}.json" if verified else "",
        "rule": passage("rule"),
        "source": "ours" if claim.ours else "the paper",
        "repair": claim.repair if outcome.verdict in CONTRADICTING else "",
        "title": passage("title"),
        "place": passage("place", optional=True),
        "survives": passage(f"in short if {outcome.verdict}", optional=True),
    }


def aggregate(output: Path, wanted: list[str], data: storage.Evidence, passed: set[str]) -> None:
    """Sections come after the claims, since they may read the verdicts."""
    parts = [(each, part) for each in ALL for part in each.parts if part.id in wanted]
    rows, documents = [], []
    for owner, claim in ((owner, part) for owner, part in parts if isinstance(part, Claim)):
        outcome = verdict, measured, found = judge(owner, claim, data, claim.id in passed)
        rows.append(claims_row(owner, claim, outcome, claim.id in passed))
        documents.append(facts.document(owner.prose, claim.id, found, verdict, measured))
    data.verdicts = {row["claim"]: row["verdict"] for row in rows}
    for owner, section in ((owner, part) for owner, part in parts if isinstance(part, Section)):
        documents.append(facts.document(owner.prose, section.id, section.facts(data)))
    (output.parent / "facts").mkdir(exist_ok=True)
    for document in documents:
        storage.write_readable_json(output.parent / f"facts/{document['id']}.json", document)
    storage.write_csv(output, rows)


if __name__ == "__main__":
    output, wanted, *inputs = sys.argv[1:]
    paths = list(map(Path, inputs))
    evidence = storage.Evidence(path for path in paths if path.suffix == ".csv")
    if "pool" not in evidence.paths:
        evidence.pool = pooled(evidence)
    verified = {p.stem for p in paths if p.suffix == ".txt" and p.read_text().strip() == "passed"}
    aggregate(Path(output), wanted.split(","), evidence, verified)
