from workflow.experiments.beyond.scaling import simulate
from workflow.framework.claims import Facts, section
from workflow.framework.storage import Evidence, Frame
from workflow.judging import comparing
from workflow.judging.thresholds import CLEAR
from workflow.presentation import labels


def distortions(data: Evidence) -> Frame:
    """A mean over instances. Its band adds two standard errors to the optimum's bracket."""
    rows = comparing.with_optimum(data.scaling_welfare, data.scaling_optimum)
    rows["noise"] = rows.upper * rows.stderr / rows.welfare
    means = rows.groupby(["family", "mechanism", "delay", "s"], sort=False).agg(
        lower=("lower", "mean"),
        upper=("upper", "mean"),
        spread=("lower", "sem"),
        noise=("noise", "mean"),
    )
    margin = CLEAR * means.spread.fillna(means.noise)
    return means.assign(
        low=(means.lower - margin).clip(lower=1), high=means.upper + margin
    ).reset_index()


@section
def scaling(data: Evidence) -> Facts:
    means = distortions(data)
    means = means[means.family == simulate.DIRICHLET].query("s == s.max()")
    listed = [
        f"{name} {labels.bracket(rows.lower.iloc[0], rows.upper.iloc[0])}"
        for name, rows in labels.by_mechanism(means)
    ]
    return {"s": means.s.max(), "means": listed}
