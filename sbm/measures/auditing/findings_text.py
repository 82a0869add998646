"""The findings in words, for the terminal and the page."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from sbm.files.borda import BordaInstance
from sbm.measures.auditing.findings import MechanismAudit
from sbm.measures.incentives import IncentiveRatio
from sbm.measures.rankings_only import WorstDistortion
from sbm.model import Instance
from sbm.model.arrays import Ints
from sbm.model.phrases import counted
from sbm.model.validation import Ranking
from sbm.solvers.bracket import Optimum

SHOWN_SERVICES = 5
# How the table prints each coverage, and its key.
COVERED = {
    "search": (
        "up to {} each",
        "Up to … each: a search tried that many reports for each liar, reordered or shortened.",
    ),
    "reorderings": (
        "all reorderings",
        "All reorderings: reports that leave services out were not all tried.",
    ),
    "truncations": (
        "all reorderings and truncations",
        "Truncations: reports that add a service outside her ranking were not tried.",
    ),
    "all": ("all reports", ""),
}


def headline(instance: Instance) -> str:
    """The instance's size and delays."""
    low, high = instance.delays.min(), instance.delays.max()
    return (
        f"{counted(instance.n, 'agent')}, {counted(instance.s, 'service')}, "
        f"{counted(instance.horizon, 'step')}, "
        + (f"delay {low}" if low == high else f"delays {low} to {high}")
    )


def apart(first: float, second: float, digits: int, style: str = "g") -> list[str]:
    """Both numbers to that many digits, or to as many more as tell them apart."""
    forms = ([f"{x:.{d}{style}}" for x in (first, second)] for d in range(digits, 18))
    return next(pair for pair in forms if pair[0] != pair[1] or first == second)


def optimum(best: Optimum) -> str:
    """The optimum, or its bracket."""
    lower, upper = apart(best.lower, best.upper, 6)
    return f"{lower} (exact)" if best.exact else f"between {lower} and {upper}"


def _span(lower: float, upper: float, places: int = 3) -> str:
    return " to ".join(dict.fromkeys(f"{end:.{places}f}" for end in (lower, upper)))


def _mean(value: float, stderr: float, exact: bool) -> str:
    return f"{value:.5g} " + ("(exact)" if exact else f"± {stderr:.2g}")


def _worst_case(worst: WorstDistortion) -> str:
    marks = [worst.label] + ["coarse"] * (worst.coarse and math.isfinite(worst.lower))
    # Rounded outwards, so that what is printed is still a bracket.
    lower, upper = np.floor(round(100 * worst.lower, 6)), np.ceil(round(100 * worst.upper, 4))
    return f"{_span(lower / 100, upper / 100, 2)} ({', '.join(marks)})"


def _ratio(found: MechanismAudit) -> str:
    if found.lie:
        bound = "" if found.every_lie_tried else "at most "
        error = f" ± {found.lie.stderr:.3f}" if found.lie.label == "estimate" else ""
        return f"{bound}{apart(found.lie.value, 1, 3, 'f')[0]}{error}"
    if found.every_lie_tried and not found.rounded:
        return "1 (no lie pays)"
    return "1 (proved)" if found.proved_truthful else "no lie found"


def _tried(found: MechanismAudit) -> str:
    if found.every_lie_tried:
        return "all"
    if not found.liars:
        return "none needed"
    agents = "every agent" if found.every_agent else counted(len(found.liars), "agent")
    reports = COVERED[found.covered][0].format(found.budget.reports)
    return f"{agents}, {reports}" + ", sampled" * (found.sampled and found.covered != "search")


def stated(instance: Instance, agent: int) -> Ranking:
    """The services that she ranked, or rated above 0. The order of the rest is not hers."""
    ranking = instance.market.rankings[agent]
    if isinstance(instance, BordaInstance):
        return ranking[: instance.ranked[agent]]
    return ranking[: np.count_nonzero(instance.rewards[agent])]


def chosen_part(lie: IncentiveRatio, instance: Instance) -> tuple[Ranking, str]:
    """The report, less an ending of unranked services in the file's order, and how it ends."""
    own, report = set(stated(instance, lie.agent)), lie.report
    end = len(report)
    while end > 1 and report[end - 1] not in own and report[end - 1] == min(report[end - 1 :][:2]):
        end -= 1
    rest = len(report) - end
    return report[:end], f", then {counted(rest, 'service')} worth 0" if rest else ""


def table(findings: Sequence[MechanismAudit], borda: bool) -> list[list[str]]:
    """A row of headings, and one for each mechanism."""
    headings = (
        ["mechanism", "welfare", "left out", "distortion (Borda)" if borda else "distortion"]
        + ["distortion (worst rewards)"] * any(found.worst_case for found in findings)
        + ["incentive ratio", "lies tried"]
    )
    return [headings, *map(_row, findings)]


def _row(found: MechanismAudit) -> list[str]:
    return [
        found.name,
        _mean(found.welfare.value, found.welfare.stderr, found.welfare.exact),
        _mean(round(found.left_out, 3), found.left_out_stderr, found.left_out_exact),
        _span(found.distortion.lower, found.distortion.upper),
        *([_worst_case(found.worst_case)] if found.worst_case else []),
        _ratio(found),
        _tried(found),
    ]


def keys(findings: Sequence[MechanismAudit], borda: bool) -> list[str]:
    """How to read the table: the sentences that some row of it calls for."""
    cases = [found.worst_case for found in findings if found.worst_case]
    needed = {
        "Left out: the mean number of agents who get nothing that they value in one run.": True,
        "± marks an estimate, with one standard error; a distortion bracket allows for three.": any(
            "±" in cell for found in findings for cell in _row(found)[1:]
        ),
        "The data are rankings, so rewards are guessed by Borda scores: a last choice is 0.": borda,
        "Worst rewards: the paper's distortion, over all that fit the rankings and ties.": cases,
        "An estimate rests on sampled runs, so its ends are not proven.": any(
            case.label == "estimate" for case in cases
        ),
        "A coarse bracket is wider, since the market is too large for the full method.": any(
            case.coarse for case in cases
        ),
        **{
            COVERED[found.covered][1]: True
            for found in findings
            if found.liars and (found.covered != "search" or not found.refusal)
        },
        "No lie found is no guarantee: one that was not tried, or a small gain, may exist.": any(
            found.lie is None and not found.no_lie_pays for found in findings
        ),
    }
    return [sentence for sentence, wanted in needed.items() if sentence and wanted]


def remarks(found: MechanismAudit) -> Iterator[str]:
    """What the table does not show of a mechanism, to follow its name."""
    if found.welfare.value == 0:
        yield "earns nothing" + "; its segments are shorter than the delays" * (found.segments > 1)
    if found.refusal:
        yield f"failed on a report of another length, so only reorderings count ({found.refusal})"


def notes(findings: Sequence[MechanismAudit], instance: Instance) -> Iterator[str]:
    """Each mechanism's best lie and remarks, for the terminal."""
    for found in findings:
        if lie := found.lie:
            (report, rest), amounts = chosen_part(lie, instance), apart(lie.lying, lie.truthful, 4)
            names = [instance.services[j] for j in report[:SHOWN_SERVICES]]
            only = "only " * (len(lie.report) < len(instance.market.rankings[lie.agent]))
            more = f" > ... ({len(report)} in all)" * (len(report) > SHOWN_SERVICES)
            yield (
                f"{found.name}: agent {instance.agents[lie.agent]} gets {amounts[0]} rather than "
                f"{amounts[1]} by reporting {only}{' > '.join(names)}{more}{rest}"
            )
        yield from (f"{found.name}: {remark}" for remark in remarks(found))


def unwanted(instance: Instance, counts: Ints) -> Iterator[str]:
    """A warning, if these uses include a service that its agent rated 0 or left unranked."""
    for i, j in np.argwhere((counts > 0) & (instance.rewards == 0)):
        if j not in stated(instance, i):
            borda = isinstance(instance, BordaInstance)
            yield (
                f"Agent {instance.agents[i]} is given {instance.services[j]}, a service "
                + ("left unranked" if borda else "rated 0")
                + f". To prevent that, add {'' if borda else '--missing 0 '}--unranked never. "
                + ("" if borda else "With --scale, its worst word takes the place of the 0. ")
                + "In a JSON instance, leave the service out of the ranking."
            )
            return


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """The rows as lines, with their columns lined up."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
