import sbm
from sbm.online import learner

WRONG_RESULTS = [
    ("phased", "phased_checks", "tightness_upper = 1.1", "inconclusive"),
    ("phased", "phased_search", "tightness_lower = 1.1\ntightness_upper = 1.1", "counterexample"),
    ("phased", "every_lie", "profitable = 1", "counterexample"),
    ("phased", "every_lie", "profitable = 0", "inconclusive"),
    ("phased_ic", "phased_regret", "regret = regret + 2", "counterexample"),
    ("phased_ic", "phased_regret", "regret = 0", "inconclusive"),
    ("phased_ic", "phased_regret", "largest_gain = 2", "inconclusive"),
    ("phased_ic", "phased_regret", "misranking_loss = 2", "inconclusive"),
    ("hybrid", "hybrid_checks", "tightness_upper = 1.1", "inconclusive"),
    ("hybrid", "hybrid_search", "tightness_lower = 1.1\ntightness_upper = 1.1", "counterexample"),
    ("hybrid", "hybrid_twins", "different = 1", "counterexample"),
    ("hybrid", "every_lie", "even = n > 0", "inconclusive"),
    ("hybrid", "every_lie", "comparisons = 0", "inconclusive"),
    ("hybrid", "phased_search", "tightness_upper = 1.1", "inconclusive"),
    ("hybrid", "every_lie", "profitable = 1", "counterexample"),
    ("tiered", "tiered_checks", "tightness_upper = 1.1", "inconclusive"),
    ("tiered", "tiered_search", "tightness_lower = 1.1\ntightness_upper = 1.1", "counterexample"),
    ("tiered", "every_lie", "profitable = 1", "counterexample"),
]
BROKEN = [
    ("phased", vars(sbm), "phased_rrsd", sbm.rrsd),
    ("phased_ic", learner.EXPLOITATIONS, "phased", sbm.rrsd),
    ("phased_ic", vars(learner), "paper_repeats", lambda instance: 2),
    ("hybrid", vars(sbm), "hybrid_rsd", sbm.spaced_rsd),
    ("hybrid", vars(sbm), "hybrid_rsd", sbm.phased_rrsd),
    ("tiered", vars(sbm), "tiered_rsd", sbm.spaced_rsd),
]
