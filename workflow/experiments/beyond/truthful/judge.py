from workflow.experiments.beyond.truthful import simulate
from workflow.framework.claims import Facts, Judgement, Objection, claim, section
from workflow.framework.storage import Evidence, Frame
from workflow.judging import bounds, comparing, honesty, pool
from workflow.judging.rules import bound_verdict
from workflow.judging.thresholds import STANDARD_ERRORS
from workflow.measure import guarantees
from workflow.measure.typical import KINDS

CELL = ["delays", "n", "s"]
PHASED_BOUNDS = simulate.phased_linear, simulate.phased_product


def _stated(mechanism: str, *promises: guarantees.Promise) -> list[Objection]:
    """Truthfulness, and the bounds on distortion that these promises of welfare amount to."""
    return [pool.truthful(mechanism), *(bounds.stated(mechanism, each) for each in promises)]


def truthful_and_bounded(
    data: Evidence, name: str, mechanism: str, refuted: bool = False, **facts: object
) -> Judgement:
    """The check of lies shows nothing unless it met both even delays and uneven ones."""
    rows, lies = bounds.rows_of(name, data), honesty.tally(data.every_lie, mechanism)
    even = data.every_lie.query("mechanism == @mechanism and comparisons > 0").even
    return Judgement(
        honesty.verdict(lies, rows, even.nunique() == 2, refuted),
        **facts,
        **bounds.facts(rows),
        **lies._asdict(),
        even=even.sum(),
    )


@claim(simulate.phased_checks, ours=True, states=_stated("phased_rrsd", *PHASED_BOUNDS))
def phased(data: Evidence) -> Judgement:
    return truthful_and_bounded(data, "phased", "phased_rrsd")


@claim(simulate.phased_regret, ours=True, states=[pool.truthful("phased_rrsd")])
def phased_ic(data: Evidence) -> Judgement:
    rows = data.phased_regret
    margin = STANDARD_ERRORS * rows.stderr
    rows = rows.assign(low=rows.regret - margin, high=rows.regret + margin)
    own, control = rows.query("exploitation == 'phased'"), rows.query("exploitation == 'rrsd'")
    within = (own[["high", "largest_gain", "misranking_loss"]] <= 1).all(axis=None)
    return Judgement(
        bound_verdict(within and (control.low > 1).any(), (own.low > 1).any()),
        own=own,
        control=control.loc[control.regret.idxmax()],
    )


@claim(
    simulate.hybrid_checks,
    ours=True,
    states=_stated("hybrid_rsd", *PHASED_BOUNDS),
    rests_on=["phased"],
)
def hybrid(data: Evidence) -> Judgement:
    twins = data.hybrid_twins.groupby("twin")[["draws", "different"]].sum()
    return truthful_and_bounded(data, "hybrid", "hybrid_rsd", twins.different.any(), twins=twins)


@claim(
    simulate.tiered_checks,
    ours=True,
    states=_stated("tiered_rsd", simulate.tiered_product),
    # A row is about one period, or else about the whole mechanism.
    may_lack=["period", "distortion_lower", "distortion_upper"],
)
def tiered(data: Evidence) -> Judgement:
    return truthful_and_bounded(data, "tiered", "tiered_rsd")


def gains(data: Evidence, over: str, of: str = "phased_rrsd") -> Frame:
    """One mechanism's relative gain in welfare, paired by instance, for each kind and size."""
    cells = comparing.paired_gains(data.price, of, over, CELL)
    size = cells.n.astype(str) + "×" + cells.s.astype(str)
    return cells.assign(kind=cells.delays.map(KINDS), size=size)


@section
def price(data: Evidence) -> Facts:
    rows = data.price
    return {
        "rrsd": gains(data, "rrsd"),
        "spaced": gains(data, "spaced_rsd"),
        "hybrid_spaced": gains(data, "spaced_rsd", of="hybrid_rsd"),
        "instances": rows.draw.nunique(),
        "gap": (rows.optimum_upper / rows.optimum_lower).max() - 1,
    }
