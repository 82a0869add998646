import sbm
from sbm.online import learner

WRONG_RESULTS = [
    ("thm6ii", "ic_scaling wide_ic_slopes", "regret = 0\nexact_slope = 0", "reproduced"),
    ("thm6ii", "wide_ic_slopes", "exact_slope = 0", "inconclusive"),
    ("thm6ii", "ic_scaling", "regret = 10 * regret", "inconclusive"),
]
BROKEN = [
    ("thm6ii", learner.EXPLOITATIONS, "rrsd", sbm.spaced_rsd),
]
