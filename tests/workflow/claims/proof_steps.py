WRONG_RESULTS = [
    ("alg1", "conversion", "cut_off = 0", "inconclusive"),
    ("alg1", "conversion", "cut_off = 0\nconverted = optimum_lower", "reproduced"),
    ("eq2", "conversion", "printed_bound = repaired_bound", "reproduced"),
    ("eq2", "conversion", "repaired_bound = printed_bound", "inconclusive"),
    ("eq3", "grouped_rsd wide_rsd", "rrsd_per_step = 2", "reproduced"),
    ("eq3", "grouped_rsd", "rrsd_per_step = 0.01", "inconclusive"),
    ("one_round", "one_round_rsd", "one_shot_rsd = best_matching / 2", "reproduced"),
    ("one_round", "one_round_rsd", "one_shot_rsd = one_shot_rsd / 2", "inconclusive"),
]
