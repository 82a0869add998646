import sbm

WRONG_RESULTS = [
    ("appC", "paper_tables", "b = -1", "inconclusive"),
    ("spaced", "spaced_incentives", "spaced = stepwise", "counterexample"),
    ("spaced", "spaced_incentives", "stepwise = spaced", "inconclusive"),
    ("spaced", "spaced_incentives", "uses = 0", "inconclusive"),
]
BROKEN = [
    ("spaced", vars(sbm), "spaced_rsd", sbm.stepwise_rsd),
    ("appC", vars(sbm), "stepwise_rsd", sbm.rrsd),
]
