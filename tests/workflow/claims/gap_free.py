from sbm.online import agents, learner


def two_repeats(market):
    return 2


def explores_throughout(market):
    return market.horizon


def worst_first(estimates, rank_by=agents.rank_by):
    return rank_by(-estimates)


LINEAR = "regret_lower = horizon / 100\nregret_upper = horizon / 100"
WRONG_RESULTS = [
    ("gap_free", "gap_free_regret", LINEAR, "counterexample"),
    ("gap_free", "gap_free_ic_regret", LINEAR, "counterexample"),
    ("gap_free", "gap_free_ic_regret", "regret_upper = 2 * bound", "inconclusive"),
    ("gap_free", "gap_free_regret", "trivial_bound = bound", "inconclusive"),
    ("gap_free", "gap_free_ic_regret", "trivial_bound = bound", "inconclusive"),
    ("gap_free", "gap_free_regret", "exploration_steps = horizon", "inconclusive"),
]
BROKEN = [
    ("gap_free", vars(learner), "horizon_repeats", two_repeats),
    ("gap_free", vars(learner), "horizon_repeats", explores_throughout),
    ("gap_free", vars(agents), "rank_by", worst_first),
]
