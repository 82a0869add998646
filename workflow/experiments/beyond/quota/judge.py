from workflow.experiments.beyond.quota import simulate
from workflow.framework.claims import Judgement, claim
from workflow.framework.storage import Evidence, Frame
from workflow.judging import bounds, honesty, pool


def tightness(data: Evidence) -> Frame:
    """A row for each inequality on each instance."""
    import pandas as pd  # slow, and listing the claims does not need it

    checks = pd.concat([data.quota_shares, data.quota_checks])
    return bounds.with_sources(checks, data.quota_search).reset_index(drop=True)


@claim(
    simulate.quota_checks,
    ours=True,
    states=[
        pool.truthful("quota_rsd"),
        *(bounds.stated("quota_rsd", promise) for promise in simulate.PROMISES.values()),
    ],
    rests_on=["topup", "phased"],
)
def quota(data: Evidence) -> Judgement:
    """The worst case is the worst in the whole pool, among markets with s > n."""
    rows, lies = tightness(data), honesty.tally(data.quota_lies, "quota_rsd")
    starved, found = data.quota_starved, data.quota_worst
    known = pool.select(data, "quota_rsd", "distortion").query("s > n")
    return Judgement(
        honesty.verdict(lies, rows),
        **lies._asdict(),
        most=rows.groupby("inequality").tightness_upper.max(),
        tried=rows[rows.inequality == "linear"].source.value_counts(),
        searches=data.quota_search,
        starved=starved.set_index("n").eval("distortion_lower / n"),
        found=found.loc[found.tightness_lower.idxmax()],
        worst=known.loc[(known.conservative / known.n).idxmax()],
    )
