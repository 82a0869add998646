import numpy as np

import sbm


def dawdling(delays, repeats, explore=sbm.explore):
    return explore(3 * np.array(delays), repeats)


WRONG_RESULTS = [
    ("thm6iii", "greedy_exploration", "makespan = 3 * makespan", "inconclusive"),
    ("thm6iii", "greedy_exploration", "steps = 3 * steps", "counterexample"),
    ("thm6iii", "few_repeats", "repeats = s + 1", "counterexample"),
    (
        "explore_length",
        "greedy_exploration",
        "printed_bound = printed_bound * (1 + (n <= s))",
        "reproduced",
    ),
    ("explore_length", "greedy_exploration", "printed_bound = repaired_bound", "reproduced"),
    ("explore_length", "exploration_search", "makespan = 2 * repaired_bound", "inconclusive"),
]
BROKEN = [
    ("thm6iii", vars(sbm), "explore", dawdling),
    ("explore_length", vars(sbm), "explore", dawdling),
]
