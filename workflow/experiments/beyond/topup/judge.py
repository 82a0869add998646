from workflow.experiments.beyond.topup import simulate
from workflow.experiments.beyond.topup.bounds import linear, pairs, product
from workflow.experiments.beyond.topup.variants import UNROUNDED, WHOLE
from workflow.framework.claims import Judgement, claim
from workflow.framework.storage import Evidence, Frame
from workflow.judging import bounds, honesty, pool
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
    return pd.concat([stale, bounds.rows_of("topup", data)], ignore_index=True)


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
    rows, lies = tightness(data), honesty.tally(data.topup_lies, "topup_rsd")
    steep, found = data.steep_ladders, data.steep_search
    variants = data.topup_variants.sort_values("tightness").groupby("variant").last()
    caught = ((variants.profitable > 0) | (variants.tightness > 1)).all()
    return Judgement(
        honesty.verdict(lies, rows, is_telling=caught),
        **lies._asdict(),
        most=rows.groupby("inequality").tightness_upper.max(),
        tried=rows[rows.inequality == "square"].source.value_counts(),
        searches=rows[rows.source == bounds.FOUND],
        unrounded=variants.loc[UNROUNDED],
        whole=variants.loc[WHOLE],
        steep=steep,
        found=found,
        excess=(found.distortion_lower / found.ladder_distortion_upper).max(),
    )


@claim(simulate.turns_cost, ours=True)
def turns(data: Evidence) -> Judgement:
    """Turns keep truthfulness, and cost at most a factor 2."""
    rows, lies = data.turns_cost, honesty.tally(data.turns_lies, "topup_rsd", by="in_turns")
    adds_up = ((rows.welfare / rows.welfare_by_turn - 1).abs() <= ROUNDING).all()
    cost, doubled = rows.distortion_upper / rows.one_turn_lower, 2 * (1 + ROUNDING)
    fails = lies.own.profitable > 0 or (rows.distortion_lower > doubled * rows.one_turn_upper).any()
    holds = not fails and adds_up and (cost <= doubled).all() and lies.is_telling
    return Judgement(bound_verdict(holds, fails), **lies._asdict(), cost=cost)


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
