from sbm import families
from workflow.experiments.paper.deterministic import mixtures
from workflow.experiments.paper.deterministic import simulate as deterministic


def first_draw(points):
    return {next(iter(points)): 1}


def one_ranking(n):
    return families.common_ranking(n, 1, 1)


WRONG_RESULTS = [
    ("thm1", "one_step_adversary", "distortion = 2", "inconclusive"),
    ("thm1", "pigeonhole_adversary", "uses_over_printed_bound = 1", "reproduced"),
    ("thm1", "paired_policies", "least_distortion = 1", "inconclusive"),
    ("thm1", "paired_adversary", "least_distortion = n / 3", "inconclusive"),
    ("separation", "one_step_rsd", "distortion_upper = 3 * n", "inconclusive"),
    ("separation", "time_sharing", "least_share = 0.9", "inconclusive"),
    ("separation", "time_sharing", "distortion_upper = s * rrsd_distortion_upper", "reproduced"),
    ("sharing", "few_draws", "draws = most_draws + 1", "inconclusive"),
    ("sharing", "few_draws", "least_share = 0.9", "inconclusive"),
    ("sharing", "few_draws", "optimum_upper = 2 * optimum_upper", "inconclusive"),
    ("sharing", "few_draws", "distortion_lower = 99\ndistortion_upper = 99", "counterexample"),
    ("one_shot", "one_shot_policies", "distortion = n", "counterexample"),
    ("one_shot", "one_shot_policies", "least_distortion = n", "inconclusive"),
    ("one_shot", "one_shot_adversary", "least_distortion = n", "inconclusive"),
]
BROKEN = [
    ("sharing", vars(mixtures), "few_with_same_mean", first_draw),
    ("one_shot", vars(deterministic), "shared_seconds", one_ranking),
]
