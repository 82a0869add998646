import sbm
from sbm.online import learner


def one_turn(mechanism, turns, in_turns=sbm.in_turns):
    return in_turns(mechanism, 1)


def gamed_at_long_delays(market, order, topup_rsd=sbm.topup_rsd):
    return (sbm.rrsd if market.delays.min() >= 64 else topup_rsd)(market, order)


WRONG_RESULTS = [
    ("topup", "topup_lies", "profitable = profitable * (longest_delay < 64)", "inconclusive"),
    ("topup", "topup_lies", "profitable = 1", "counterexample"),
    ("topup", "topup_lies", "profitable = 0", "inconclusive"),
    ("topup", "topup_checks", "tightness_upper = 1.1", "inconclusive"),
    ("topup", "topup_search", "tightness_lower = 1.1\ntightness_upper = 1.1", "counterexample"),
    ("topup", "stale_search", "tightness = 1.1", "counterexample"),
    ("topup", "topup_variants", "tightness = 0.5", "inconclusive"),
    ("turns", "turns_lies", "profitable = 1", "counterexample"),
    ("turns", "turns_lies", "profitable = 0", "inconclusive"),
    ("turns", "turns_cost", "welfare = 0.9 * welfare", "inconclusive"),
    ("turns", "turns_cost", "distortion_lower = 3 * one_turn_upper", "counterexample"),
    ("topup_online", "topup_regret", "regret = regret + 2", "counterexample"),
    ("topup_online", "topup_regret", "misranking = 2", "inconclusive"),
    ("topup_online", "topup_regret", "welfare_regret = 2 * welfare_regret_bound", "inconclusive"),
    ("topup_online", "topup_regret_control", "regret = 0", "inconclusive"),
]
BROKEN = [
    ("topup", vars(sbm), "topup_rsd", sbm.rrsd),
    ("topup", vars(sbm), "topup_rsd", sbm.spaced_rsd),
    ("topup", vars(sbm), "topup_rsd", gamed_at_long_delays),
    ("turns", vars(sbm), "in_turns", one_turn),
    ("topup_online", learner.EXPLOITATIONS, "topup", sbm.rrsd),
    ("topup_online", vars(learner), "paper_repeats", lambda instance: 2),
]
