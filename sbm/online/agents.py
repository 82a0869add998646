"""What agents do in the online setting: they receive random rewards, and report rankings."""

from collections.abc import Callable, Mapping

from sbm.model import Market, rank_by, validation
from sbm.model.arrays import Floats
from sbm.model.validation import Ranking

# A reward is Binomial(k, mean) / k. "stars" is a rating of 0, ¼, ½, ¾ or 1.
TRIALS = {"bernoulli": 1, "stars": 4}

# A fixed ranking, or a function from the agent's sample means to her report.
Policy = Callable[[Floats], validation.Listing] | validation.Listing
Policies = Mapping[int | str, Policy]


def reports(market: Market, estimates: Floats, policies: Policies | None) -> tuple[Ranking, ...]:
    """Each agent ranks the services on her list by her sample means, unless she has a policy."""
    rows = [
        tuple(believed if len(listed) == len(believed) else filter(listed.__contains__, believed))
        for believed, listed in zip(rank_by(estimates).tolist(), market.rankings, strict=True)
    ]
    for liar, policy in (policies or {}).items():
        i = validation.index(liar, market.agents, "agent")
        report = policy(estimates[i].copy()) if callable(policy) else policy
        rows[i] = validation.ranking(report, market.agents[i], market.services)
    return tuple(rows)
