"""The measured numbers that the article's sentences quote, from the facts behind each verdict."""

from collections.abc import Callable, Iterable
from types import SimpleNamespace
from typing import Any

from workflow.experiments import ALL
from workflow.experiments.beyond.headline.judge import worst_known
from workflow.experiments.beyond.scarcity import judge as scarcity
from workflow.experiments.beyond.tradeoff import judge, simulate
from workflow.experiments.paper.exploration.simulate import SMALL, TIGHT
from workflow.experiments.paper.regret.simulate import WIDE
from workflow.framework.rounding import down, up
from workflow.framework.storage import Evidence


def _whole(value: float) -> str:
    return f"{value:,.0f}"


# Each takes the facts of its claim's Judgement, and is called only under the expected verdict.
QUOTED: dict[str, Callable[[Any], dict[str, str]]] = {
    "topup": lambda f: {
        "comparisons": _whole(f.own.comparisons),
        "control": _whole(f.control.profitable),
        "agents": _whole(f.steep.n.iloc[-1]),
        "short": _whole(f.steep.longest_delay.iloc[0]),
        "long": _whole(f.steep.longest_delay.iloc[-1]),
        "from": f"{f.steep.distortion_lower.iloc[0]:.1f}",
        "to": f"{f.steep.distortion_lower.iloc[-1]:.1f}",
    },
    "thm6i": lambda f: {
        "slope": down(f.slopes[WIDE].min(), ".3f"),
        "n": _whole(f.wide.n),
        "s": _whole(f.wide.s),
    },
    "learning": lambda f: {
        "highest": up(f.highest, ".2f"),
        "logarithmic": "all" if f.logarithmic == len(f.growing) else _whole(f.logarithmic),
        "curves": _whole(len(f.growing)),
    },
    "thm6iii": lambda f: {
        "small": up(f.worst[SMALL], ".2f"),
        "count": _whole(len(f.small)),
        "tight": f"{f.worst[TIGHT]:.2f}",
    },
}


def quoted_numbers(evidence: Evidence, claims: Iterable[str]) -> dict[str, dict[str, str]]:
    judges = {claim.id: claim.judge for experiment in ALL for claim in experiment.claims}
    return {
        claim: QUOTED[claim](SimpleNamespace(**judges[claim](evidence).facts))
        for claim in claims
        if claim in QUOTED
    }


def headline(evidence: Evidence) -> dict[str, str]:
    """How far top-up RSD and RRSD are from the floor, in their worst known cases."""
    facts = SimpleNamespace(**worst_known.facts(evidence))
    above = facts.table.div(facts.floor, axis=0).max()
    return {
        "s": _whole(facts.n),
        "topup": up(above.topup_rsd, ".1f"),
        "rrsd": up(above.rrsd, ".1f"),
    }


def advice(evidence: Evidence) -> dict[str, str] | None:
    """The shapes for which each mechanism is advised, unless this run supports no advice."""
    facts = SimpleNamespace(**judge.advice.facts(evidence))
    if not (facts.topup and facts.phased and facts.scarce_to and facts.plentiful_from):
        return None
    lead = facts.rrsd_gain
    return {
        "plentiful_cases": str(len(lead)),
        "rrsd_ahead": "all" if (lead > 0).all() else str((lead > 0).sum()),
        "rrsd_gain": up(lead.max(), ".0%"),
        "scarce": f"{facts.scarce_to:g}",
        "plentiful": f"{facts.plentiful_from:g}",
        "topup_gain": f"{facts.scarce.median():.0%}",
        "phased_gain": f"{facts.plentiful.median():.0%}",
        "phased_factor": up(1 + facts.plentiful.max(), ".1f"),
        "agents": " or ".join(map(str, facts.agents)),
    }


def markets(evidence: Evidence) -> dict[str, str]:
    """The sizes of the random markets in the figure of scarcity and in the trade-off table."""
    sizes = {
        "scarcity_agents": evidence.scarcity.n.max(),
        "scarcity_count": scarcity.scarcity.facts(evidence)["instances"],
        "scarcity_delay": scarcity.LONGEST_DELAY,
        "scarcity_near": scarcity.NEAR_DELAY,
        "scarcity_horizon": scarcity.HORIZON,
        "agents": simulate.AGENTS,
        "crowd": simulate.CROWD,
        "services": simulate.SERVICES,
        "delay": simulate.LONGEST_DELAY,
    }
    return {name: str(size) for name, size in sizes.items()}
