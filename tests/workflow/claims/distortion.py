import sbm

WRONG_RESULTS = [
    ("thm4", "hard_families", "distortion_lower = distortion_lower * 1.01", "inconclusive"),
    ("thm4", "other_shapes", "distortion_lower = 1", "inconclusive"),
    ("linear", "distortion_search", "distortion_upper = 3 * n", "inconclusive"),
]
BROKEN = [
    ("thm4", vars(sbm), "rrsd", sbm.draft),
    ("linear", vars(sbm), "rrsd", sbm.stepwise_rsd),
    ("linear", vars(sbm), "rrsd", sbm.draft),
    ("linear", vars(sbm), "rrsd", sbm.capped_rrsd),
]
