import numpy as np

import sbm
from sbm import families


def telltale(n, groups, delay, horizon, keen=None, floor=families.floor):
    """The floor's family, but only the keen agents are quick, so the market shows who they are."""
    hidden = floor(n, groups, delay, horizon, keen)
    delays = np.where(hidden.rewards > 0, hidden.delays, delay)
    return sbm.Instance(hidden.rewards, delays, horizon, rankings=hidden.market.rankings)


WRONG_RESULTS = [
    ("floor", "floor_policies", "floor = 1.1 * floor", "counterexample"),
    ("floor", "floor_policies", "least_distortion = floor / 2", "inconclusive"),
    ("floor", "floor_policies", "distortion_lower = floor / 2", "inconclusive"),
    ("bounded", "bounded_checks", "tightness_lower = 1.1\ntightness_upper = 1.1", "counterexample"),
    ("bounded", "bounded_search", "tightness_upper = 1.1", "inconclusive"),
    ("bounded", "bounded_tight", "distortion_lower = sqrt(n)", "inconclusive"),
]
BROKEN = [
    ("floor", vars(families), "floor", telltale),
    ("bounded", vars(sbm), "rrsd", sbm.tiered_rsd),
]
