"""An example planner: at each step, match the pairs whose rewards could be highest.

It sees the agents' sample means, which the paper's planner never does, and ignores their reports.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment


def ucb(view: Any) -> Iterator[np.ndarray]:
    agents = len(view.delays)
    while True:
        # An upper confidence bound on each reward. A pair that was never tried has the highest.
        bonus = np.sqrt(np.log(view.step + 2) / (2 * np.maximum(view.counts, 1e-9)))
        # A use blocks its service, so rewards are counted for each step that they block.
        index = (view.means + bonus) / view.delays
        free = np.flatnonzero(view.free_at <= view.step)
        matched, columns = linear_sum_assignment(index[:, free], maximize=True)
        matching = np.full(agents, -1)  # -1 is no service
        matching[matched] = free[columns]
        yield matching


ucb.sees_rewards = True  # type: ignore[attr-defined]
