"""What the online experiments share: their markets, regrets, bounds and chances of mis-ranking."""

import math
from collections.abc import Iterator
from itertools import pairwise, permutations, product
from typing import Annotated

import numpy as np
from pydantic import Field, PlainSerializer

import sbm
from sbm import families
from sbm.measures.expectation import standard_error
from sbm.model.arrays import Floats, Ints
from sbm.online.learner import Learner, paper_repeats
from workflow.framework.options import BaseSettings, Count, Whole
from workflow.framework.sweeps import Effort, Label, Rows, Seeds, Task
from workflow.measure import measuring

AtLeastTwo = Annotated[Whole, Field(ge=2)]
Size = Annotated[tuple[Count, AtLeastTwo], PlainSerializer(list)]  # agents and services
WIDE, ORDINARY = "wide gaps", "ordinary"
WIDE_GAP = 0.1
# BRRSD's two rules for its repeats, and the `repeats` that selects each
RULES = {"BRRSD as published": None, "BRRSD, repeats from the horizon": "horizon"}
FROM_GAP, FROM_HORIZON = RULES


class HorizonSettings(BaseSettings):
    runs: Count
    decades: Count
    points_per_decade: Count


class MarketSettings(BaseSettings):
    """Random markets of both kinds."""

    wide_size: Size
    sizes: Annotated[list[Size], Field(min_length=1)]
    longest_delay: Count
    markets: AtLeastTwo
    runs: AtLeastTwo


def horizons(settings: HorizonSettings, first_decade: int = 2) -> list[int]:
    steps = settings.points_per_decade
    return [
        round(10 ** (k / steps)) for k in range(first_decade * steps, settings.decades * steps + 1)
    ]


def graded_rewards(s: int, gap: float) -> Floats:
    """Unit-sum rewards, `gap` apart, best first."""
    return 1 / s + gap * ((s - 1) / 2 - np.arange(s))


def fitting_gap(s: int, gap: float) -> float:
    """`gap`, or less if s positive rewards that far apart would sum to more than 1."""
    return min(gap, 2 / s**2)


def wide_market(n: int, s: int, longest_delay: int, seed: int) -> sbm.Instance:
    """Each agent has the same evenly spaced rewards, in an order of her own."""
    generator, rewards = np.random.default_rng(seed), graded_rewards(s, fitting_gap(s, WIDE_GAP))
    shuffled = [generator.permutation(rewards) for _ in range(n)]
    return sbm.Instance(shuffled, families.random_delays(n, s, longest_delay, seed=generator), 1)


def markets(
    settings: MarketSettings, seeds: Seeds, count: int, horizons: list[int]
) -> Iterator[Task]:
    """The first `count` markets of each kind and size."""
    shapes = [(WIDE, settings.wide_size), *((ORDINARY, size) for size in settings.sizes)]
    for (kind, (n, s)), draw in product(dict.fromkeys(shapes), range(count)):
        build = wide_market if kind == WIDE else measuring.random_market
        instance = build(n, s, settings.longest_delay, seeds(kind, n, s, draw))
        yield Task(
            market=Label(f"{kind}, {n}×{s}"),
            kind=kind,
            n=n,
            s=s,
            draw=draw,
            runs=Effort(settings.runs),
            horizons=Effort(horizons),
            instance=instance,
        )


def at_each_horizon(task: Task) -> Iterator[sbm.Instance]:
    return map(task.instance.with_horizon, task.horizons)


def under_both_rules(task: Task) -> Rows:
    """BRRSD's learning regret, with the welfare of the informed RRSD that shared its draws.

    Every horizon and rule uses the same seeds, so that no curve is blurred by its noise.
    """
    seeds = np.random.default_rng(task.seed).integers(2**62, size=task.runs).tolist()
    for (name, repeats), instance in product(RULES.items(), at_each_horizon(task)):
        learner = Learner(instance, repeats)
        informed, learned = (
            np.array([run(seed).welfare(instance) for seed in seeds])
            for run in (learner.informed, learner.run)
        )
        yield {
            "planner": name,
            "horizon": instance.horizon,
            "repeats": learner.repeats,
            "exploration_steps": instance.horizon - learner.steps_left,
            "informed_welfare": informed.mean(),
            "learning_regret": (informed - learned).mean(),
            "learning_stderr": standard_error(informed - learned),
        }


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
