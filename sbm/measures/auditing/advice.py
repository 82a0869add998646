"""Which mechanism suits the data. Every sentence follows from the findings or from a proof."""

import math
from collections.abc import Callable, Iterator, Sequence

from sbm.measures.auditing.findings import MechanismAudit, Offer, Plan
from sbm.measures.efficiency import STANDARD_ERRORS
from sbm.measures.incentives import IncentiveRatio
from sbm.measures.racing import NO_GAIN
from sbm.mechanisms.registry import RECORDS
from sbm.mechanisms.turns import most_turns
from sbm.model.phrases import counted

ANNOUNCE = (
    "A mechanism is truthful only if it is announced, with its turns, before the rankings are "
    "collected. Choosing it from the same answers is open to lies, so take this advice for a "
    "later round with similar people and services."
)


def leaders(findings: Sequence[MechanismAudit]) -> list[MechanismAudit]:
    """Those that earn the most, within the sampling error. The hardest to game comes first."""
    top = max(findings, key=lambda found: found.welfare.value).welfare

    def is_level(found: MechanismAudit) -> bool:
        error = STANDARD_ERRORS * math.hypot(top.stderr, found.welfare.stderr)
        return top.value - found.welfare.value <= error + NO_GAIN * top.value

    return sorted(filter(is_level, findings), key=_preference)


def _preference(found: MechanismAudit) -> tuple[float, ...]:
    ratio = found.lie.value if found.lie else 1.0
    return (
        not found.no_lie_pays, -ratio, found.left_out, not found.proved_truthful,
        not found.guaranteed, -found.welfare.value,
    )  # fmt: skip


def gain(lie: IncentiveRatio) -> str:
    """What the lie adds, in words."""
    if lie.truthful == 0:
        return "something instead of nothing"
    percent = 100 * (lie.lying - lie.truthful) / lie.truthful
    about = "about " if lie.label == "estimate" else ""
    return f"{about}{percent:{'.0f' if percent >= 10 else '.2g'}}% more"


def _listed(findings: Sequence[MechanismAudit]) -> str:
    *others, last = (found.label for found in findings)
    return f"{', '.join(others)} and {last}" if others else last


def _honesty(found: MechanismAudit) -> str:
    if found.lie:
        return f"it can be gamed: a lie earns one agent {gain(found.lie)}"
    if found.proved_truthful:
        return "it is proved that no lie pays under it, on any data"
    if found.no_lie_pays:
        return "no lie pays under it with these rewards, since every lie was tried"
    return "the search found no lie under it, but that is no guarantee"


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]


def _most_welfare(level: Sequence[MechanismAudit], borda: bool, alone: bool) -> str:
    first, *others = level
    best = first.distortion.optimum
    ends = dict.fromkeys(f"{min(1, first.welfare.value / v):.0%}" for v in (best.upper, best.lower))
    share = f"{'' if first.welfare.exact else 'about '}{' to '.join(ends)} of the optimum"
    scores = "Under Borda scores" if borda else "With these rewards"
    verb = "earns" if alone else "earns the most,"
    error = "" if all(found.welfare.exact for found in level) else " within the sampling error"
    tie = f", level with {_listed(others)}{error}" if others else ""
    return (
        f"{scores}, and if all tell the truth, {first.label} {verb} {share}{tie}. "
        f"{_capital(_honesty(first))}."
    )


def _worst_case(findings: Sequence[MechanismAudit]) -> Iterator[str]:
    ranked = sorted(findings, key=_preference)
    cases = [(found, found.worst_case) for found in ranked if found.worst_case]
    if len(cases) < 2:
        return
    safest, bracket = min(cases, key=lambda case: round(case[1].upper, 6))
    if math.isfinite(bracket.upper):
        about = "" if bracket.label == "proven" else "about "
        level = [f for f, other in cases if f is not safest and other.lower <= bracket.upper]
        yield (
            f"Under the worst rewards that fit these rankings, {safest.label} has the best bound: "
            f"it earns {about}{math.floor(100 / bracket.upper)}% of the optimum or more."
            + (f" But {_listed(level)} may do as well." if level else "")
        )


def _other_data(
    advised: Sequence[MechanismAudit], findings: Sequence[MechanismAudit]
) -> Iterator[str]:
    """What is proved beyond this instance, if the advice so far could mislead there."""
    if all(found.guaranteed for found in advised):
        return
    text = "This advice is for these rankings and delays only."
    if unbounded := [found for found in advised if found.proved_distortion == math.inf]:
        text += f" On other data, {_listed(unbounded)} can earn almost nothing of the optimum."
    if guaranteed := [found for found in findings if found.guaranteed]:
        choice = leaders([found for found in guaranteed if found.proved_truthful] or guaranteed)[0]
        bound = math.ceil(round(100 * (choice.proved_distortion or 0), 6)) / 100
        text += (
            f" {_capital(choice.label)} has a proved guarantee: at this size and these delays, the "
            f"optimum is never more than {bound:.10g} times what it earns"
            + (", and no lie pays." if choice.proved_truthful else ".")
        )
        if choice not in advised:
            text += f" Here it earns {_relative(choice, advised[0])}."
    yield text


def _relative(found: MechanismAudit, other: MechanismAudit) -> str:
    return f"{found.welfare.value / other.welfare.value:.0%} of what {other.label} does"


def _turns(choice: MechanismAudit, final: MechanismAudit, plan: Plan) -> str:
    """How to serve everyone, where the first `choice` does not."""
    if (offer := plan.offer) is None:
        return "It takes no order of the agents, so it cannot run in turns."
    if offer.welfare is None:
        fit = offer.turns == most_turns(plan.schedule.market)
        more = "no more fit the horizon" if fit else "no more were tried"
        return f"No number of turns up to {offer.turns} serves everyone in every run, and {more}."
    about = "" if offer.welfare.exact and choice.welfare.exact else "about "
    earns = (
        f"{about}{offer.welfare.value:.5g}, which is "
        f"{offer.welfare.value / choice.welfare.value:.1%} of {choice.label}'s "
        f"{choice.welfare.value:.5g} in the table."
    )
    opening = f"To serve everyone, choose {final.label}"
    if not final.left_out:
        return f"{opening}, as it stands. It earns {earns} {_capital(_honesty(final))}."
    runs = f"in each of {offer.runs:,} sampled runs" if offer.runs else "under every order"
    lies = "No lie pays then either" if final.proved_truthful else "Audit with it to look for lies"
    return (
        f"{opening} in turns, which cut the horizon into parts with other agents first in each. "
        f"The fewest that serve everyone, {runs}, are --turns {offer.turns}. Its welfare is "
        f"then {earns} {lies}."
    )


def advised(findings: Sequence[MechanismAudit], borda: bool) -> list[MechanismAudit]:
    """The leader, if any earns something. Then the best that is safe from lies, if it is not."""
    earning = [found for found in findings if found.welfare.value > 0]
    safe = [found for found in earning if _is_safe(found, borda)]
    first = leaders(earning)[:1] if earning else []
    return first + leaders(safe)[:1] if safe and first[0] not in safe else first


def _is_safe(found: MechanismAudit, borda: bool) -> bool:
    """That no lie pays under guessed rewards says little of people's real ones."""
    return found.no_lie_pays and (found.proved_truthful or not borda)


def serving_all(
    choice: MechanismAudit, findings: Sequence[MechanismAudit], borda: bool,
    offer_of: Callable[[MechanismAudit], Offer | None],
) -> tuple[str, Offer | None]:  # fmt: skip
    """The mechanism that earns the most in the turns that it needs, or else `choice`.

    Those that stay safe from lies come first, and only a proof holds in other turns than the
    table's. A `choice` that is proved truthful is never given up for one that is not safe. One that
    cannot serve everyone is kept rather than lose most of its welfare.
    """
    ranked = sorted((found for found in findings if found.welfare.value > 0), key=_preference)
    safe = [f for f in ranked if _is_safe(f, borda) and (f.proved_truthful or not f.left_out)]
    own = offer_of(choice)
    least = 0 if own and own.welfare else choice.welfare.value / 2
    tiers = [safe] if choice.proved_truthful else [safe, ranked]
    for rivals in tiers if choice.left_out else ():
        offers = {found.name: own if found is choice else offer_of(found) for found in rivals}
        merits = {
            name: (round(offer.welfare.value / choice.welfare.value, 9), -offer.turns)
            for name, offer in offers.items()
            if offer and offer.welfare and offer.welfare.value >= least
        }
        if merits:
            return (best := max(merits, key=merits.__getitem__)), offers[best]
    return choice.name, own


def advise(findings: Sequence[MechanismAudit], borda: bool, plan: Plan | None) -> Iterator[str]:
    """The advice, a paragraph at a time."""
    if not (chosen := advised(findings, borda)):
        yield "No mechanism audited earns anything here."
        return
    earning, choice = [found for found in findings if found.welfare.value > 0], chosen[-1]
    yield _most_welfare(leaders(earning), borda, alone=len(findings) == 1)
    if len(chosen) > 1:
        yield (
            f"If people may lie, choose {choice.label}: {_honesty(choice)}. "
            f"It earns {_relative(choice, chosen[0])}."
        )
    elif not _is_safe(choice, borda) and len(findings) > 1:
        yield "No mechanism audited is known both to earn something and to be safe from lies."
    final = next((found for found in findings if plan and found.name == plan.name), choice)
    if plan and choice.left_out:
        about, agents = "" if choice.left_out_exact else "about ", plan.schedule.market.n
        yield (
            f"People are left out: on average, a run of {choice.label} gives {about}"
            f"{round(choice.left_out, 3):.5g} of the {counted(agents, 'agent')} nothing that "
            f"they value. {_turns(choice, final, plan)}"
        )
    chosen += [final] * (final not in chosen)
    yield from filter(None, (found.built_in and RECORDS[found.built_in].caveat for found in chosen))
    yield from _worst_case(findings)
    yield from _other_data(chosen, earning)
    yield ANNOUNCE
