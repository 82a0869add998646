from collections.abc import Iterable

from workflow.framework.claims import Facts, section
from workflow.framework.storage import Evidence, Frame
from workflow.judging import comparing
from workflow.judging.rules import stand
from workflow.judging.thresholds import CLEAR, ROUNDING
from workflow.measure import typical
from workflow.presentation import labels

SHAPE = ["delays", "rewards", "n", "s"]
# The truthful mechanisms whose distortion is bounded at every horizon, and the claim that says so
TRUTHFUL = {
    "quota_rsd": "quota",
    "topup_rsd": "topup",
    "phased_rrsd": "phased",
    "hybrid_rsd": "hybrid",
}


def shapes(data: Evidence) -> Frame:
    """Each mechanism's mean distortion on each shape, against the upper end of the optimum."""
    return comparing.mean_distortions(data.scarcity, SHAPE).eval("ratio = s / n")


def shares(data: Evidence) -> Frame:
    """Welfare over the optimum's upper end: a row for each market, a column for each mechanism."""
    rows = data.scarcity.eval("ratio = s / n").eval("share = welfare / optimum_upper")
    return rows.pivot(index=[*SHAPE, "ratio", "draw"], columns="mechanism", values="share")


def kept(markets: Frame, best_of: Iterable[str]) -> Frame:
    """On each shape, each mechanism's mean of `shares` over the best among those named."""
    means = markets.groupby([*SHAPE, "ratio"]).mean()
    return means.div(means[list(best_of)].max(axis=1), axis=0)


def subject(data: Evidence) -> str:
    """The mechanism that the others are set against: quota RSD, if this run compares it."""
    return min(data.scarcity.mechanism.unique(), key=lambda name: name != "quota_rsd")


def gains(data: Evidence) -> Frame:
    """The subject's gain over each other `mechanism` on each shape, which `place` describes."""
    import pandas as pd  # slow, and listing the claims does not need it

    rows, own = data.scarcity, subject(data)
    cells = pd.concat(
        comparing.paired_gains(rows, own, name, SHAPE).assign(mechanism=name)
        for name in [name for name in rows.mechanism.unique() if name != own] or [own]
    ).reset_index(drop=True)
    places = [
        f"n = {at.n}, s = {at.s} with {typical.DELAYS[at.delays]} and {typical.REWARDS[at.rewards]}"
        for at in cells.itertuples()
    ]
    return cells.assign(place=places, factor=1 + cells.gain).dropna(subset="gain")


@section
def scarcity(data: Evidence) -> Facts:
    """Where the subject wins against each rival, and where it loses."""
    rows = data.scarcity
    rivals = {
        labels.shown(name): {
            "ahead": own.ahead.sum(),
            "behind": own.behind.sum(),
            "worst": own.loc[own.gain.idxmin()],
        }
        for name, own in labels.by_mechanism(gains(data))
    }
    return {
        "subject": labels.shown(labels.mechanism(subject(data))),
        "rivals": rivals,
        "cases": len(rows.groupby(SHAPE)),
        "instances": rows.draw.nunique(),
        "agents": sorted(set(rows.n)),
        "gaps": (rows.optimum_upper / rows.optimum_lower - 1).agg(["median", "max"]),
    }


def _is_ahead(markets: Frame, one: str, other: str) -> bool:
    lead = markets[one] - markets[other]
    return lead.mean() > max(ROUNDING, CLEAR * lead.sem())


@section
def advice(data: Evidence) -> Facts:
    """One of the truthful mechanisms whose claims stand is advised if it leads on two counts.

    It must be clearly ahead of each other one over all the markets, and keep the most of the best
    one's welfare on the shape that suits it least.
    """
    markets, cells = shares(data), gains(data)
    sound = [name for name, claim in TRUTHFUL.items() if name in markets and stand(data, claim)]
    means, by_ratio = markets.mean(), markets.groupby("ratio")
    leader, *others = sorted(sound, key=lambda name: -means[name]) or [subject(data)]
    least = kept(markets, [leader, *others]).min()
    leads = all(
        _is_ahead(markets, leader, name) and least[leader] >= least[name] for name in others
    )
    overtaken = {
        name: [ratio for ratio, own in by_ratio if _is_ahead(own, name, leader)] for name in markets
    }
    ends = cells.query("mechanism in ('topup_rsd', 'phased_rrsd')").sort_values("gain")
    return {
        "advised": leader if others and leads else "",
        "sound": sound,
        "others": others,
        "label": {name: labels.shown(labels.mechanism(name)) for name in markets},
        "means": means,
        "least": least,
        "overtaken": {name: ratios for name, ratios in overtaken.items() if ratios},
        "leaders": by_ratio.mean()[[leader, *others]].idxmax(axis=1),
        "medians": cells.groupby("mechanism").factor.median(),
        "worst_at": next(iter(ends.place), ""),  # against the better of the two
        "cases": len(markets.groupby(SHAPE)),
        "instances": data.scarcity.draw.nunique(),
        "agents": sorted(set(data.scarcity.n)),
    }
