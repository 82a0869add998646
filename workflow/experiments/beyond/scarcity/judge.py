import math

from workflow.framework.claims import Facts, section
from workflow.framework.storage import Evidence, Frame
from workflow.judging import comparing
from workflow.judging.thresholds import CLEAR  # noqa: F401 (text.md quotes it)
from workflow.measure import typical

CELL = ["delays", "n", "s"]
RIVALS = ["phased_rrsd", "hybrid_rsd"]
HORIZON, LONGEST_DELAY, NEAR_DELAY = typical.HORIZON, typical.LONGEST_DELAY, typical.NEAR_DELAY


def distortions(data: Evidence) -> Frame:
    """Means over the markets, against the upper end of the optimum. `ratio` is s/n."""
    rows = data.scarcity.assign(loss=data.scarcity.optimum_upper / data.scarcity.welfare)
    means = rows.groupby([*CELL, "mechanism"], sort=False).loss.agg(loss="mean", error="sem")
    return means.reset_index().eval("ratio = s / n")


def gains(data: Evidence) -> Frame:
    """Top-up RSD's relative gain in welfare over the better truthful `rival`, paired by market.

    It is `ahead` if it clearly beats both rivals, and `behind` if either clearly beats it.
    """
    first, second = (
        comparing.paired_gains(data.scarcity, "topup_rsd", rival, CELL).assign(rival=rival)
        for rival in RIVALS
    )
    cells = first.where(first.gain <= second.gain, second, axis=0).assign(
        ahead=first.ahead & second.ahead, behind=first.behind | second.behind
    )
    return cells.assign(kind=cells.delays.map(typical.KINDS), ratio=cells.s / cells.n)


def crossings(data: Evidence) -> Frame:
    """For each kind of delay and each n, values of s/n, which are NaN where there is none.

    Top-up RSD is ahead at every ratio up to `ahead_to`, behind at none up to `level_to`, and
    first behind at `behind_from`.
    """
    import pandas as pd  # slow, and listing the claims does not need it

    cells = gains(data)
    return pd.DataFrame(
        {
            "delays": kind,
            "kind": typical.KINDS[kind],
            "n": n,
            "ahead_to": own.ratio[own.ahead.cummin()].max(),
            "level_to": own.ratio[~own.behind.cummax()].max(),
            "behind_from": own.ratio[own.behind].min(),
        }
        for kind in typical.KINDS
        for n, own in cells[cells.delays == kind].groupby("n")
    )


def _in_words(ahead: float, behind: float) -> str:
    last = "never behind" if math.isnan(behind) else f"first behind at s/n = {behind:g}"
    return last if math.isnan(ahead) else f"ahead up to s/n = {ahead:g}, and {last}"


@section
def scarcity(data: Evidence) -> Facts:
    """Where top-up RSD stops being the truthful mechanism that earns most."""
    rows, cells, crossed = data.scarcity, gains(data), crossings(data)
    best, worst = (cells.loc[at] for at in (cells.gain.idxmax(), cells.gain.idxmin()))
    return {
        "gains": cells,
        "crossings": crossed.assign(
            words=list(map(_in_words, crossed.ahead_to, crossed.behind_from))
        ),
        "best": best,
        "worst": worst,
        "instances": rows.draw.nunique(),
        "gap": (rows.optimum_upper / rows.optimum_lower).max() - 1,
    }
