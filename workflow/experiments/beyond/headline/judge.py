import numpy as np

from workflow.framework.claims import Facts, section
from workflow.framework.storage import Evidence, Frame
from workflow.judging import pool
from workflow.judging.thresholds import STANDARD_ERRORS

WHOLE_RUN = True


def worst_cases(data: Evidence) -> Frame:
    """Each mechanism's worst known distortion up to each delay, at the headline's n = s."""
    import pandas as pd  # slow, and listing the claims does not need it

    n, rows = data.worst_known.n.max(), []
    for name in data.worst_known.mechanism.unique():
        for delay in sorted(set(data.worst_known.longest_delay)):
            known = pool.worst(data, name, "distortion", n=n, s=n, longest_delay=delay)
            high = known.value + STANDARD_ERRORS * np.nan_to_num(known.error)
            rows.append((name, delay, known.value, known.conservative, high, str(known)))
    return pd.DataFrame(
        rows, columns=["mechanism", "longest_delay", "value", "low", "high", "text"]
    )


@section
def worst_known(data: Evidence) -> Facts:
    """Each table has a row for each delay, and a column for each mechanism."""
    wide = worst_cases(data).pivot(index="longest_delay", columns="mechanism")
    floor, n = data.worst_known.groupby("longest_delay").floor.first(), data.worst_known.n.max()
    return {"n": n, "table": wide.value, "written": wide.text, "floor": floor}
