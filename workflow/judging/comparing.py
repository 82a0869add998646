"""Set a mechanism's welfare beside the optimum, or beside another mechanism's."""

from workflow.framework.storage import Frame
from workflow.judging.thresholds import CLEAR, ROUNDING
from workflow.measure import measuring


def with_distortion(rows: Frame) -> Frame:
    """The rows with the bracket of each distortion, and with its estimate.

    `lower` and `upper` are the estimate against each end of the optimum. They leave out the
    sampling error, so that a mean over instances can take its error from their spread.
    """
    ends = rows.optimum_lower, rows.optimum_upper
    bracket = measuring.over_welfare(*ends, rows.welfare, rows.stderr)
    estimate = measuring.over_welfare(*ends, rows.welfare, 0)
    names = "distortion_lower", "distortion_upper", "lower", "upper"
    columns = zip(names, (*bracket, *estimate), strict=True)
    return rows.assign(**{name: values.clip(1) for name, values in columns})


def with_optimum(welfares: Frame, optima: Frame) -> Frame:
    """`with_distortion`, where other jobs found the optima. The shared columns pair the rows."""
    keys = [column for column in optima if column in welfares]
    rows = welfares.merge(
        optima[[*keys, "optimum_lower", "optimum_upper"]], on=keys, how="left", validate="m:1"
    )
    if not (rows.welfare <= rows.optimum_upper * (1 + ROUNDING)).all():
        raise ValueError("inverted bracket: a welfare is not within the optimum's upper bound")
    return with_distortion(rows)


def mean_distortions(rows: Frame, by: list[str]) -> Frame:
    """Each mechanism's mean `loss` against the optimum's upper end, and its `error`, by group."""
    rows = rows.assign(loss=rows.optimum_upper / rows.welfare)
    groups = rows.groupby([*by, "mechanism"], sort=False)
    return groups.loss.agg(loss="mean", error="sem").reset_index()


def paired_gains(rows: Frame, mechanism: str, rival: str, by: list[str]) -> Frame:
    """The mechanism's relative gain in welfare over the rival, with a row for each group `by`.

    Both met the same markets, which `draw` numbers within a group. `error` is the standard error
    of the mean `gain`, and `ahead` and `behind` say whether the gain is clear of it.
    """
    welfare = rows.pivot(index=[*by, "draw"], columns="mechanism", values="welfare")
    gains = (welfare[mechanism] / welfare[rival] - 1).groupby(by).agg(gain="mean", error="sem")
    gain, margin = gains.gain.round(9) + 0.0, CLEAR * gains.error  # equal welfares give exactly 0
    ahead = (gain > margin) | (gain == float("inf"))  # the rival may earn nothing
    return gains.assign(gain=gain, ahead=ahead, behind=gain < -margin).reset_index()
