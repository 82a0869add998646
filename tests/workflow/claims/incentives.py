import sbm

WRONG_RESULTS = [
    ("thm3", "crowded_liar", "ratio = ratio - 0.01", "inconclusive"),
    ("thm3", "wide_liar", "ratio = 1", "inconclusive"),
    ("drrsd_ratio", "drrsd_liar", "ratio = ratio - 0.05", "inconclusive"),
    ("half", "incentive_search", "value = 0.49", "counterexample"),
]
BROKEN = [
    ("thm3", vars(sbm), "rrsd", sbm.spaced_rsd),
    ("half", vars(sbm), "rrsd", sbm.stepwise_rsd),
    ("drrsd_ratio", vars(sbm), "drrsd", sbm.spaced_rsd),
]
