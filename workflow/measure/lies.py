"""Try every report of an agent, against a mechanism or against a learner."""

from itertools import permutations, product

import numpy as np

import sbm
from sbm.measures import expectation
from sbm.mechanisms.record import Mechanism
from sbm.mechanisms.registry import describe
from sbm.model.arrays import Floats
from sbm.model.validation import Ranking
from sbm.online.learner import Learner
from workflow.framework.sweeps import Row

SEEDS = 8  # in a row, so that they draw each of tiered RSD's periods for delays up to 8


def every_report(s: int) -> list[Ranking]:
    """Every ranking of every set of services, the empty one included."""
    return [report for length in range(s + 1) for report in permutations(range(s), length)]


def uses_by_draw(mechanism: Mechanism, market: sbm.Market, agent: int, draws: np.ndarray) -> Floats:
    """The agent's uses of each service, with a row for each draw.

    A run reports one number, so the uses are read off as its digits in base T + 1.
    """
    base, rewards = market.horizon + 1, np.zeros((market.n, market.s))
    rewards[agent] = base ** np.arange(market.s)
    _, totals = expectation.run_all(
        describe(mechanism), market, draws, np.ones(len(draws)), rewards
    )
    return totals[:, np.newaxis] // rewards[agent] % base


def count_lies(mechanism: Mechanism, market: sbm.Market, seed: int) -> Row:
    """A lie pays under some rewards exactly if it gets her more uses of her top k, for some k."""
    seeds = (
        [(seed % 2**31 + k,) for k in range(SEEDS)] if "seed" in describe(mechanism).draws else [()]
    )
    draws = np.array([(*o, *more) for o, more in product(permutations(range(market.n)), seeds)])
    reports, gains = every_report(market.s), []
    for agent, truth in enumerate(market.rankings):
        honest = uses_by_draw(mechanism, market, agent, draws)
        for report in reports:
            lying = uses_by_draw(mechanism, market.with_report(agent, report), agent, draws)
            gains.append((lying - honest)[:, list(truth)].cumsum(axis=1).max(axis=1))
    return {
        "draws": len(draws),
        "reports": len(reports),
        "comparisons": np.size(gains),
        "profitable": int((np.array(gains) > 0).sum()),
        "largest_gain": int(np.max(gains)),
    }


def best_report(learner: Learner, reports: list[Ranking], seeds: range) -> tuple[Ranking, float]:
    """Agent 0's best fixed report on a few runs, and the most that any gained in any of them.

    Measure the report on other seeds afterwards, so that luck is not counted.
    """
    instance = learner.instance
    truth = instance.market.rankings[0]  # first, since a lie that only ties may lose on other runs
    reports = sorted(reports, key=lambda report: report != truth)
    honest = np.array([learner.run(seed).counts[0] for seed in seeds])
    lying = np.array([[learner.run(seed, {0: r}).counts[0] for seed in seeds] for r in reports])
    gains = (lying - honest) @ instance.rewards[0]
    return reports[gains.mean(axis=1).round(3).argmax()], float(gains.max())
