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
    means = rows.groupby(["family", "mechanism", "delay", "s", "n"], sort=False).agg(
        lower=("lower", "mean"),
        upper=("upper", "mean"),
        spread=("lower", "sem"),
        noise=("noise", "mean"),
    )
    margin = CLEAR * means.spread.fillna(means.noise)
    return means.assign(
        low=(means.lower - margin).clip(lower=1), high=means.upper + margin
    ).reset_index()


def agents(rows: Frame) -> str:
    """How n goes with s in these rows."""
    if (rows.n == rows.s).all():
        return "n = s"
    return "n = s/2" if (rows.n == (rows.s // 2).clip(lower=1)).all() else f"n = {rows.n.max()}"


@section
def scaling(data: Evidence) -> Facts:
    rows = data.scaling_welfare[data.scaling_welfare.family == simulate.DIRICHLET]
    means = distortions(data).query(f"family == {simulate.DIRICHLET!r} and s == {rows.s.max()}")
    listed = [
        f"{name} {labels.bracket(own.lower.iloc[0], own.upper.iloc[0])}"
        for name, own in labels.by_mechanism(means)
    ]
    return {"largest": rows.loc[rows.s.idxmax()], "means": listed}
