"""The article's worked examples are what the library does."""

from fractions import Fraction

import numpy as np
import yaml

import sbm
from sbm.mechanisms import quotas
from workflow.documents import article

EXAMPLES = yaml.safe_load((article.TEXT / "examples.yaml").read_bytes())
LIE, QUOTA = EXAMPLES["lie"], EXAMPLES["quota"]


def uses(schedule):
    table = schedule.assignments
    return [[np.flatnonzero(own == j).tolist() for j in range(3)] for own in table.T]


def most_uses(example, taken, agent, service):
    """Of one service alone, around the other agent's blocks, by taking the earliest each time."""
    own, other = (example["delays"][each][service] for each in (agent, 1 - agent))
    blocked = {start + k for start in taken[service] for k in range(other)}
    count = 0
    for step in range(example["horizon"]):
        if blocked.isdisjoint(block := range(step, step + own)):
            count, blocked = count + 1, blocked | set(block)
    return count


def test_the_lie_and_the_truth_repeat_their_patterns():
    period = LIE["horizon"]
    for play in (LIE["truth"], LIE["lie"]):
        market = sbm.Market(play["rankings"], LIE["delays"], 8 * period)
        repeated = [
            [[k * period + step for k in range(8) for step in steps] for steps in own]
            for own in play["uses"]
        ]
        assert uses(sbm.rrsd(market, LIE["order"])) == repeated


def test_the_product_formula_promises_more_than_the_truth_gets_and_a_lie_meets_the_upper_bound():
    first = LIE["truth"]["uses"][1]
    rates = [Fraction(most_uses(LIE, first, 0, j), LIE["horizon"]) for j in range(3)]
    promised = sum(rate * np.prod([1 - r for r in rates[:j]]) for j, rate in enumerate(rates))
    truth, lie = (
        Fraction(sum(map(len, LIE[play]["uses"][0])), LIE["horizon"]) for play in ("truth", "lie")
    )
    assert truth < promised == Fraction(LIE["promised"], 64) and lie == sum(rates)


def test_the_example_of_quota_rsd():
    market = sbm.Market(QUOTA["rankings"], QUOTA["delays"], QUOTA["horizon"])
    assert uses(sbm.quota_rsd(market, QUOTA["order"], phases=QUOTA["phases"])) == QUOTA["uses"]
    assert uses(sbm.rrsd(market, QUOTA["order"])) == QUOTA["rrsd"]
    assert [quotas.first_shares(market)[0], quotas.fair_shares(market)[1]] == QUOTA["quotas"]
    allowed = {0} | {-(-market.horizon // r) for r in range(1, market.horizon + 1)}
    for agent, earlier in enumerate(([[], [], []], QUOTA["uses"][0])):
        most = [most_uses(QUOTA, earlier, agent, service) for service in range(3)]
        assert [max(k for k in allowed if k <= m) for m in most] == QUOTA["offers"][agent]


def test_each_agent_of_that_example_takes_the_branches_that_the_text_describes():
    pairs = zip(QUOTA["offers"], QUOTA["quotas"], strict=True)
    reached = [[offer >= quota for offer in offers] for offers, quota in pairs]
    assert reached == [[False, False, False], [False, False, True]]
