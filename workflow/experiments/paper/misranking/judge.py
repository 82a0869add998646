from workflow.framework.claims import Facts, section
from workflow.framework.storage import Evidence


@section
def misranking(data: Evidence) -> Facts:
    rows, by_horizon = data.regret_by_repeats, data.misranking_by_horizon
    best = rows.loc[rows.groupby("gap").regret.idxmin()].set_index("gap")
    return {
        "chance": (by_horizon.chance * by_horizon.horizon).max(),
        "horizon": rows.horizon.max(),
        "safe": rows[rows.chance <= 1 / rows.horizon].groupby("gap").share.min().max(),
        "best": best.share,
        "saving": rows[rows.share == 1].set_index("gap").regret / best.regret,
    }
