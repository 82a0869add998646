from collections.abc import Iterator
from typing import Any

import numpy as np

from workflow.framework.claims import Facts, section
from workflow.framework.storage import Evidence, Frame
from workflow.judging import comparing
from workflow.judging.thresholds import CLEAR
from workflow.presentation import labels


def results(data: Evidence) -> Iterator[tuple[str, Frame]]:
    """Each dataset's rows, indexed by the mechanisms' labels."""
    rows = comparing.with_optimum(data.dataset_welfare, data.dataset_optimum)
    names = rows.mechanism.map(labels.mechanism)
    rows.index = names.mask(rows.stretched, names + ", long horizon")
    for dataset, own in rows.groupby("dataset", sort=False):
        yield (
            dataset,
            own.loc[[name for _, each in labels.by_mechanism(own) for name in each.index]],
        )


def holds_rankings(rows: Frame) -> bool:
    """Whether the dataset had no rewards, so that Borda scores stood in for them."""
    return "worst_label" in rows and bool(rows.worst_label.notna().all())


def worst_case(row: Any) -> str:
    label = row.worst_label + (", coarse" if row.worst_coarse else "")
    return f"{labels.bracket(row.worst_lower, row.worst_upper)} ({label})"


def _safest(rivals: Frame) -> Facts:
    """The mechanism whose worst case has the lowest upper end, and any whose bracket meets it."""
    best = rivals.loc[rivals.worst_upper.idxmin()]
    close = rivals.index[rivals.worst_lower <= best.worst_upper]
    return {"name": best.name, "bracket": worst_case(best), "close": list(close.drop(best.name))}


@section
def datasets(data: Evidence) -> Facts:
    summaries = []
    for _, rows in results(data):
        rivals = rows[~rows.stretched]
        best = rivals.loc[rivals.welfare.idxmax()]
        close = best.welfare - rivals.welfare <= CLEAR * np.hypot(best.stderr, rivals.stderr)
        bracket = labels.bracket(best.lower, best.upper)
        safest = _safest(rivals) if holds_rankings(rows) else None
        summaries.append((best, bracket, rivals.index[close], safest))
    return {"summaries": summaries, "has_rankings": any(safest for *_, safest in summaries)}
