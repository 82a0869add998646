import sbm
from sbm.online import learner

WRONG_RESULTS = [
    ("thm6i", "regret_scaling", "alpha_regret_lower = 0\nalpha_regret_upper = 0", "inconclusive"),
    ("thm6i", "printed_regret", "alpha_regret_lower = 0", "inconclusive"),
    ("thm6i", "exploitation_slopes", "slope_lower = slope_lower / 2", "inconclusive"),
    (
        "thm6i",
        "regret_scaling printed_regret exploitation_slopes",
        "alpha_regret_lower = 0\nalpha_regret_upper = 0\nslope_upper = 0",
        "reproduced",
    ),
    ("learning", "regret_scaling", "learning_regret = sqrt(horizon)", "counterexample"),
    ("learning", "learning_by_agents", "learning_bound = exploration_steps", "counterexample"),
    ("learning", "regret_scaling", "longest_exploration = repeats", "inconclusive"),
    ("learning", "misranking_search", "chance_times_horizon = 2", "inconclusive"),
]
BROKEN = [
    ("thm6i", learner.EXPLOITATIONS, "rrsd", sbm.stepwise_rsd),
    ("learning", learner.EXPLOITATIONS, "rrsd", sbm.stepwise_rsd),
    ("learning", vars(learner), "paper_repeats", lambda instance: 2),
]
