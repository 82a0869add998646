"""What the online experiments share: instances with a set gap, and exact chances of mis-ranking."""

import math
from itertools import pairwise, permutations

import numpy as np

import sbm
from sbm.model.arrays import Floats, Ints
from sbm.online.learner import paper_repeats
from workflow.framework.options import BaseSettings, Count


class HorizonSettings(BaseSettings):
    runs: Count
    decades: Count
    points_per_decade: Count


def horizons(settings: HorizonSettings, first_decade: int = 2) -> list[int]:
    steps = settings.points_per_decade
    return [
        round(10 ** (k / steps)) for k in range(first_decade * steps, settings.decades * steps + 1)
    ]


def graded_rewards(s: int, gap: float) -> Floats:
    """Unit-sum rewards, `gap` apart, best first."""
    return 1 / s + gap * ((s - 1) / 2 - np.arange(s))


def graded(s: int, gap: float, longest_delay: int, top_delay: int = 2) -> sbm.Instance:
    """Two agents with opposite tastes, each slow on her worst service. The horizon is set later."""
    rewards, delays = (
        graded_rewards(s, gap),
        np.array([top_delay] + [1] * (s - 2) + [longest_delay]),
    )
    return sbm.Instance([rewards, rewards[::-1]], [delays, delays[::-1]], 1)


def paper_bound(instance: sbm.Instance, alpha: float) -> float:
    """The bound at the end of the proof of Theorem 6, with its constants."""
    longest = int(instance.delays.max())
    return alpha * (longest * instance.s * paper_repeats(instance) + longest + instance.n)


def learning_bound(instance: sbm.Instance, exploration_steps: int) -> int:
    """Our bound on the regret against RRSD with the true rankings, given the paper's repeats.

    Each agent can lose a reward at every step of exploration, and one more to mis-ranking. Ending
    RRSD sooner also changes the last D̃ − 1 steps once for each agent before her.
    """
    n, longest = instance.n, int(instance.delays.max())
    return n * (exploration_steps + 1) + (longest - 1) * n * (n - 1) // 2


def longest_exploration(delays: Ints, repeats: int) -> int:
    """Our bound on greedy exploration's makespan."""
    return repeats * (delays.shape[1] + int(delays.sum(axis=0).max()))


def ranking_chances(means: Floats, repeats: int) -> dict[tuple[int, ...], float]:
    """The chance of each ranking by Bernoulli sample means, ties going to the lower index."""
    from scipy.stats import binom  # slow to import

    masses = [binom.pmf(np.arange(repeats + 1), repeats, mean) for mean in means]
    chances = {}
    for ranking in permutations(range(len(means))):
        chain = masses[ranking[0]]
        for above, below in pairwise(ranking):
            at_least = np.cumsum(chain[::-1])[::-1]
            chain = masses[below] * (at_least if above < below else np.append(at_least[1:], 0))
        chances[ranking] = float(chain.sum())
    return chances


def misranking_chance(instance: sbm.Instance, repeats: int) -> float:
    """The chance that some agent's ranking is wrong after `repeats` samples of each service."""
    log_all_right = 0.0
    for means, truth in zip(instance.rewards, instance.market.rankings, strict=True):
        wrong = sum(p for ranking, p in ranking_chances(means, repeats).items() if ranking != truth)
        log_all_right += math.log1p(-wrong) if wrong < 1 else -math.inf
    return -math.expm1(log_all_right)
