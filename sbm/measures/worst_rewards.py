"""The rewards on which a mechanism does worst, for given rankings and delays.

Distortion and incentive ratio are ratios of convex or linear functions of each agent's rewards,
so both are at their worst where she spreads her reward evenly over her top k services.
"""

import math
from dataclasses import dataclass
from itertools import permutations, product

import numpy as np

from sbm.families import top_k_instance
from sbm.measures import expectation
from sbm.measures.efficiency import Distortion
from sbm.measures.incentives import incentive_ratio
from sbm.mechanisms import running
from sbm.mechanisms.record import Mechanism
from sbm.model import Instance, Market, limits, require, validation
from sbm.model.arrays import Floats
from sbm.model.validation import Ranking
from sbm.solvers.bracket import optimum

GOALS = ("distortion", "incentive")
MAX_CORNERS, MAX_REPORTED_SERVICES = 5000, 6


@dataclass(frozen=True)
class Finding:
    """The worst instance found, and its distortion or incentive ratio.

    `label` says what `value` is on that instance: "exact", "lower bound" or "estimate".
    `agent` and `report` are the liar and her lie, for an incentive ratio. `space` says where
    it looked: the true worst case may lie elsewhere.
    """

    instance: Instance
    value: float
    label: str
    evaluations: int
    agent: int | None = None
    report: Ranking | None = None
    space: str = ""


def check_goal(goal: str, services: int) -> None:
    """Refuse an unknown goal, or too many services to try every report."""
    validation.one_of(goal, GOALS, "the goal")
    if goal == "incentive":
        limits.check_size("the number of services to misreport", services, MAX_REPORTED_SERVICES)


def lowest_ratio(uses: Floats, reports: list[Ranking]) -> tuple[float, int]:
    """An agent's lowest incentive ratio over her corners, and that corner's k.

    `uses` holds her expected counts under each report, of which the first is the truth.
    """
    truth = reports[0]
    top_uses = np.round(np.cumsum(uses[:, list(truth)], axis=1), 10)
    best = top_uses.max(axis=0)
    ratios = np.divide(top_uses[0], best, out=np.ones(len(truth)), where=best > 0)
    k = int(ratios.argmin())
    return float(ratios[k]), k + 1


def worst_rewards(mechanism: Mechanism, market: Market, goal: str = "distortion") -> Finding:
    """The rewards, consistent with the rankings, that hurt most. Every corner is tried.

    Parameters: the `goal` is "distortion" or "incentive".
    Returns: a Finding, whose instance has those rewards.
    Raises: ValueError if expectations cannot be exact; TooLargeError past 5,000 corners, or past 6
        services for lies.
    """
    require(market, Market)
    check_goal(goal, market.s)

    running.check_repeatable(mechanism, market)
    space = "every top-k corner of the given market"

    def known(counts: Floats | None) -> Floats:
        if counts is None:
            raise ValueError(f"the worst rewards need exact expectations, out of reach on {market}")
        return counts

    if goal == "incentive":
        found = []
        for agent, truth in enumerate(market.rankings):
            reports = list(permutations(truth))
            uses = expectation.counts_by_report(mechanism, market, agent, reports)
            found.append(lowest_ratio(known(uses), reports))
        agent = min(range(market.n), key=lambda i: found[i][0])
        tops = tuple(found[agent][1] if i == agent else 1 for i in range(market.n))
        instance = top_k_instance(market, tops)
        lie = incentive_ratio(mechanism, instance, agent, exact=True)
        return Finding(
            instance, lie.value, lie.label, market.n, agent, lie.report, f"{space}, reordering only"
        )

    corners = math.prod(map(len, market.rankings))
    limits.check_size("the number of top-k corners", corners, MAX_CORNERS)
    expected, results = known(expectation.exact_counts(mechanism, market)), []
    for tops in product(*(range(1, len(ranking) + 1) for ranking in market.rankings)):
        instance = top_k_instance(market, tops)
        welfare = expectation.Estimate(
            float((expected * instance.rewards).sum()), 0, True, expected
        )
        results.append((instance, Distortion.of(welfare, optimum(instance, effort=0.1))))
    instance, worst = max(results, key=lambda pair: pair[1].lower)
    proven = all(result.upper <= worst.lower for _, result in results)
    return Finding(
        instance, worst.lower, "exact" if proven else "lower bound", corners, space=space
    )
