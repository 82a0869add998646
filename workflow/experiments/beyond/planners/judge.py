from workflow.framework.claims import Facts, section
from workflow.framework.storage import Evidence, Frame
from workflow.measure.learning import RULES
from workflow.presentation import labels


def label(planner: str) -> str:
    """A user's planner, which must not pass for one of BRRSD's rules."""
    return f"{planner} (yours)" if planner in RULES else labels.mechanism(planner)


def regrets(data: Evidence) -> Frame:
    """Each learner's mean regret at each horizon, over the markets of one kind and size.

    `exploring` is the share of them on which BRRSD never finished exploring.
    """
    import pandas as pd  # slow to import, and listing the claims does not need it

    theirs = data.planner_regret.assign(planner=data.planner_regret.planner.map(label))
    rows = pd.concat([data.brrsd_regret, theirs])
    rows["exploring"] = rows.exploration_steps == rows.horizon
    groups = rows.groupby(["market", "planner", "sees_rewards", "horizon"], sort=False)
    return groups.agg(
        regret=("learning_regret", "mean"),
        stderr=("learning_regret", "sem"),
        exploring=("exploring", "mean"),
    ).reset_index()


@section
def planners(data: Evidence) -> Facts:
    theirs = data.planner_regret.groupby("planner", sort=False).sees_rewards.any()
    return {
        "sighted": list(map(label, theirs.index[theirs])),
        "blind": list(map(label, theirs.index[~theirs])),
        "markets": data.planner_regret.draw.nunique(),
        "runs": data.planner_regret.runs.max(),
    }
