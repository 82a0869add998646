from workflow.experiments.beyond.topup import simulate
from workflow.experiments.beyond.topup.bounds import linear, pairs, product
from workflow.experiments.beyond.topup.variants import UNROUNDED, WHOLE
from workflow.framework.claims import Judgement, claim
from workflow.framework.storage import Evidence, Frame
from workflow.judging import bounds, pool
from workflow.judging.rules import bound_verdict
from workflow.judging.thresholds import ROUNDING, STANDARD_ERRORS

STALE = "stale"


def tightness(data: Evidence) -> Frame:
    """A row for each inequality on each instance. The count of stale services is exact."""
    import pandas as pd  # slow, and listing the claims does not need it

    stale = bounds.with_sources(data.stale_checks, data.stale_search)
    stale = stale.assign(
        inequality=STALE, tightness_lower=stale.tightness, tightness_upper=stale.tightness
    )
    rows = pd.concat([stale, bounds.with_sources(data.topup_checks, data.topup_search)])
    return rows.reset_index(drop=True)


def _lies(rows: Frame, by: str) -> tuple[Frame, Frame]:
    """The counts under top-up RSD, and under RRSD."""
    totals = rows.groupby(by)[["comparisons", "profitable"]].sum()
    return totals.loc["topup_rsd"], totals.loc["rrsd"]


@claim(
    simulate.topup_checks,
    ours=True,
    states=[
        pool.truthful("topup_rsd"),
        *(bounds.stated("topup_rsd", promise) for promise in (product, linear, pairs)),
    ],
)
def topup(data: Evidence) -> Judgement:
    """If no lie pays under RRSD, or a weakened version passes, the checks have shown nothing."""
    rows, (own, control) = tightness(data), _lies(data.topup_lies, "mechanism")
    steep, found = data.steep_ladders, data.steep_search
    variants = data.topup_variants.sort_values("tightness").groupby("variant").last()
    caught = ((variants.profitable > 0) | (variants.tightness > 1)).all()
    fails = own.profitable > 0 or bounds.any_fails(rows)
    holds = not fails and bounds.all_hold(rows) and control.profitable > 0 and caught
    searches = rows[rows.source == bounds.FOUND]
    return Judgement(
        bound_verdict(holds, fails),
        own=own,
        control=control,
        markets=(data.topup_lies.mechanism == "topup_rsd").sum(),
        most=rows.groupby("inequality").tightness_upper.max(),
        tried=rows[rows.inequality == "square"].source.value_counts(),
        searches=searches,
        unrounded=variants.loc[UNROUNDED],
        whole=variants.loc[WHOLE],
        steep=steep,
        found=found,
        excess=(found.distortion_lower / found.ladder_distortion_upper).max(),
    )


@claim(simulate.turns_cost, ours=True)
def turns(data: Evidence) -> Judgement:
    """Turns keep truthfulness, and cost at most a factor 2."""
    rows, (own, control) = data.turns_cost, _lies(data.turns_lies, "in_turns")
    adds_up = ((rows.welfare / rows.welfare_by_turn - 1).abs() <= ROUNDING).all()
    cost, doubled = rows.distortion_upper / rows.one_turn_lower, 2 * (1 + ROUNDING)
    fails = own.profitable > 0 or (rows.distortion_lower > doubled * rows.one_turn_upper).any()
    holds = not fails and adds_up and (cost <= doubled).all() and control.profitable > 0
    return Judgement(
        bound_verdict(holds, fails),
        own=own,
        control=control,
        markets=(data.turns_lies.in_turns == "topup_rsd").sum(),
        cost=cost,
    )


@claim(simulate.topup_regret, ours=True, rests_on=("topup",))
def topup_online(data: Evidence) -> Judgement:
    """Both halves of Theorem 6, from one mechanism."""
    own, control = data.topup_regret, data.topup_regret_control
    margin, doubt = STANDARD_ERRORS * own.stderr, STANDARD_ERRORS * own.welfare_regret_stderr
    share = (own.welfare_regret + doubt) / own.welfare_regret_bound
    within = max((own.regret + margin).max(), own.largest_gain.max(), own.misranking.max()) <= 1
    pays = (control.regret - STANDARD_ERRORS * control.stderr > 1).any()
    return Judgement(
        bound_verdict(within and (share <= 1).all() and pays, (own.regret - margin > 1).any()),
        own=own,
        share=share.max(),
        control=control.loc[control.regret.idxmax()],
    )
