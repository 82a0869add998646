"""Check certificates against the paper's definitions: python verify.py CERTIFICATE...

Standard library only, exact arithmetic, and no code shared with the library. Each claim's function
replays the mechanism and returns the values it finds, and whether they contradict the paper.
Agents, services and steps count from 0, and -1 is no service.
"""

import json
import sys
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from itertools import permutations
from pathlib import Path
from typing import Any, NamedTuple

E_BELOW = Fraction(2718, 1000)  # just below e
RATIO_BELOW = 1 - 1 / E_BELOW  # so this is just below 1 - 1/e


class Agent(NamedTuple):
    ranking: tuple[int, ...]
    delays: tuple[int, ...]
    rewards: tuple[Fraction, ...]


Agents = Sequence[Agent]
Busy = tuple[frozenset[int], ...]  # for each service, the steps at which it is blocked
Witness = dict[str, Any]
Result = tuple[dict[str, Any], bool]


def require(condition: bool, failure: str) -> None:
    if not condition:
        raise ValueError(failure)


def is_positive(value: object) -> bool:
    return type(value) is int and value >= 1


def read_agents(kinds: list[dict[str, Any]]) -> Agents:
    agents, s = [], len(kinds[0]["rewards"])
    for kind in kinds:
        rewards = tuple(map(Fraction, kind["rewards"]))
        ranking, delays = tuple(kind["ranking"]), tuple(kind["delays"])
        require(
            len(rewards) == s and min(rewards) >= 0 and sum(rewards) == 1,
            "rewards are not unit-sum",
        )
        require(
            len(delays) == s and all(map(is_positive, (*delays, kind["count"]))),
            "bad delays or count",
        )
        require(sorted(ranking) == list(range(s)), "a ranking is no permutation")
        require(
            [rewards[j] for j in ranking] == sorted(rewards, reverse=True),
            "a ranking is untruthful",
        )
        agents += [Agent(ranking, delays, rewards)] * kind["count"]
    return agents


# ---- Definition 1, and the mechanisms


def uses(agents: Agents, horizon: int, witness: Witness) -> list[tuple[int, Fraction, int]]:
    """(step, reward, delay) for each use in the witness, whose rows repeat. It must be feasible."""
    rows, found, free_at = witness["schedule"], [], dict.fromkeys(agents[0].ranking, 0)
    for t in range(horizon):
        for agent, j in zip(agents, rows[t % len(rows)], strict=True):
            if j != -1:
                require(free_at[j] <= t, f"the schedule uses service {j} at step {t}, when blocked")
                free_at[j] = t + agent.delays[j]
                found.append((t, agent.rewards[j], agent.delays[j]))
    return found


def welfare(agents: Agents, horizon: int, witness: Witness) -> Fraction:
    return Fraction(sum(reward for _, reward, _ in uses(agents, horizon, witness)))


@cache
def turn(agent: Agent, busy: Busy, horizon: int, overrun: bool) -> tuple[Busy, tuple[int, ...]]:
    """Section 3.3: the agent takes each service in her order, at every step it fits."""
    blocked, counts, matched = [set(steps) for steps in busy], [0] * len(busy), set()
    for j in agent.ranking:
        for t in range(horizon if overrun else horizon - agent.delays[j] + 1):
            block = range(t, min(t + agent.delays[j], horizon))
            if t not in matched and blocked[j].isdisjoint(block):
                matched.add(t)
                blocked[j].update(block)
                counts[j] += 1
    return tuple(map(frozenset, blocked)), tuple(counts)


def earned(agent: Agent, counts: Sequence[int]) -> Fraction:
    return Fraction(
        sum(reward * count for reward, count in zip(agent.rewards, counts, strict=True))
    )


def rrsd(agents: Agents, horizon: int) -> Fraction:
    """Expected welfare over all orders: whoever is still waiting is equally likely to go next."""

    @cache
    def onwards(busy: Busy, waiting: tuple[Agent, ...]) -> Fraction:
        # Blocks only accumulate, so whoever can take nothing now may as well leave the draw.
        waiting = tuple(agent for agent in waiting if any(turn(agent, busy, horizon, True)[1]))
        total = Fraction(0)
        for agent in set(waiting):
            after, counts = turn(agent, busy, horizon, True)
            at, chance = waiting.index(agent), Fraction(waiting.count(agent), len(waiting))
            rest = waiting[:at] + waiting[at + 1 :]
            total += chance * (earned(agent, counts) + onwards(after, rest))
        return total

    return onwards((frozenset(),) * len(agents[0].delays), tuple(agents))


def drrsd(agents: Agents, horizon: int, blocks: int) -> list[list[int]]:
    """Algorithm 2's counts, with cyclic shifts for orders. There must be 4 n^2 ln n of them."""
    n, s = len(agents), len(agents[0].delays)
    require(E_BELOW**blocks >= n ** (4 * n * n), "too few blocks")
    totals = [[0] * s for _ in agents]
    for p in range(blocks):
        busy, length = (frozenset[int](),) * s, (p + 1) * horizon // blocks - p * horizon // blocks
        for i in ((p + position) % n for position in range(n)):
            busy, counts = turn(agents[i], busy, length, False)
            totals[i] = [a + b for a, b in zip(totals[i], counts, strict=True)]
    return totals


def stepwise(agents: Agents, horizon: int) -> Fraction:
    """Appendix C: expected welfare when one random order runs RSD at every step."""
    orders, total = list(permutations(agents)), Fraction(0)
    for order in orders:
        free_at = [0] * len(agents[0].delays)
        for t in range(horizon):
            for agent in order:
                for j in [j for j in agent.ranking if free_at[j] <= t][:1]:
                    free_at[j] = t + agent.delays[j]
                    total += agent.rewards[j]
    return total / len(orders)


def lie(
    mechanism: Callable[[Agents, int], Fraction], agents: Agents, horizon: int, witness: Witness
) -> tuple[Fraction, Fraction]:
    """Agent 0's expected utility when truthful, and when she sends the witness's report."""
    report = tuple(witness["report"])
    require(sorted(report) == sorted(agents[0].ranking), "the report is no permutation")
    others = [agent._replace(rewards=(Fraction(0),) * len(report)) for agent in agents[1:]]
    liar = agents[0]._replace(ranking=report)
    return mechanism([agents[0], *others], horizon), mechanism([liar, *others], horizon)


def unblocked(agents: Agents) -> Agents:
    """Theorem 4's proof: max-delay copies of each agent, with rewards over delays, and delay 1."""
    copies, converted = max(max(agent.delays) for agent in agents), []
    for agent in agents:
        rewards = tuple(r / d for r, d in zip(agent.rewards, agent.delays, strict=True))
        ranking = tuple(sorted(agent.ranking, key=lambda j: -rewards[j]))
        converted += [Agent(ranking, (1,) * len(rewards), rewards)] * copies
    return converted


def rate(agents: Agents, witness: Witness) -> Fraction:
    """The regret a step that is claimed. BRRSD needs each agent's rewards to be distinct."""
    require(all(len(set(a.rewards)) == len(a.rewards) for a in agents), "the smallest gap is 0")
    require(Fraction(witness["rate"]) > 0, "the rate is not positive")
    return Fraction(witness["rate"])


# ---- The claims. A docstring is the inequality that a certificate must state.


def thm1(agents: Agents, horizon: int, witness: Witness) -> Result:
    """fewest uses of the top two services > T / (D (n - 1))"""
    require(len({(a.ranking, d) for a in agents for d in a.delays}) == 1, "not the proof's profile")
    first, second = agents[0].ranking[:2]
    fewest = min(row[first] + row[second] for row in drrsd(agents, horizon, witness["blocks"]))
    return {"fewest": fewest}, fewest * agents[0].delays[0] * (len(agents) - 1) > horizon


def thm2(agents: Agents, horizon: int, witness: Witness) -> Result:
    """a follower's rewards, with her leader's top reward as printed, sum to > 1"""
    leader, follower = agents[0], agents[witness["follower"]]
    require(witness["follower"] ** 2 == len(agents), "the follower is not agent sqrt(n)")
    require(leader.ranking == follower.ranking, "the follower is not in the leader's group")
    total = max(leader.rewards) + sum(follower.rewards) - max(follower.rewards)
    return {"printed_sum": total}, total > 1


def thm3(agents: Agents, horizon: int, witness: Witness) -> Result:
    """truthful < (1 - 1/e) lying"""
    truthful, lying = lie(rrsd, agents, horizon, witness)
    return {"truthful": truthful, "lying": lying}, truthful < RATIO_BELOW * lying


def thm4(agents: Agents, horizon: int, witness: Witness) -> Result:
    """achievable >= s rrsd > 0"""
    best, got = welfare(agents, horizon, witness), rrsd(agents, horizon)
    return {"achievable": best, "rrsd": got}, best >= len(agents[0].delays) * got > 0


def eq2(agents: Agents, horizon: int, witness: Witness) -> Result:
    """achievable > T (sum over services of the best converted reward)"""
    best = welfare(agents, horizon, witness)
    bound = horizon * sum(map(max, zip(*(a.rewards for a in unblocked(agents)), strict=True)))
    return {"achievable": best, "bound": bound}, best > bound


def alg1(agents: Agents, horizon: int, witness: Witness) -> Result:
    """converted < original"""
    original = welfare(agents, horizon, witness)
    converted = sum(r / d * min(d, horizon - t) for t, r, d in uses(agents, horizon, witness))
    return {"original": original, "converted": converted}, converted < original


def eq3(agents: Agents, horizon: int, witness: Witness) -> Result:
    """rrsd < T (one-shot RSD on the converted instance)"""
    got, one_shot = rrsd(agents, horizon), rrsd(unblocked(agents), 1)
    return {"rrsd": got, "one_shot": one_shot}, got < horizon * one_shot


def thm5(agents: Agents, horizon: int, witness: Witness) -> Result:
    """achievable > 4 n drrsd, although T >= P >= 4 n^2 ln n"""
    best, counts = welfare(agents, horizon, witness), drrsd(agents, horizon, witness["blocks"])
    got = sum(map(earned, agents, counts))
    holds = horizon >= witness["blocks"] and best > 4 * len(agents) * got
    return {"achievable": best, "drrsd": got}, holds


def appC(agents: Agents, horizon: int, witness: Witness) -> Result:
    """truthful < lying, under step-by-step RSD"""
    truthful, lying = lie(stepwise, agents, horizon, witness)
    return {"truthful": truthful, "lying": lying}, truthful < lying


def thm6i(agents: Agents, horizon: int, witness: Witness) -> Result:
    """achievable / sqrt(s) - rrsd >= rate T"""
    best, got = welfare(agents, horizon, witness), rrsd(agents, horizon)
    holds = best**2 >= len(agents[0].delays) * (got + rate(agents, witness) * horizon) ** 2
    return {"achievable": best, "rrsd": got}, holds


def thm6ii(agents: Agents, horizon: int, witness: Witness) -> Result:
    """(1 - 1/e) lying - truthful >= rate T"""
    mechanism = {"rrsd": rrsd, "stepwise": stepwise}[witness["exploitation"]]
    truthful, lying = lie(mechanism, agents, horizon, witness)
    holds = RATIO_BELOW * lying - truthful >= rate(agents, witness) * horizon
    return {"truthful": truthful, "lying": lying}, holds


def explore_length(agents: Agents, horizon: int, witness: Witness) -> Result:
    """makespan > max(D) s R + max(D)"""
    s, repeats = len(agents[0].delays), witness["repeats"]
    require(is_positive(repeats), "bad repeats")
    left, free_at, t = [[repeats] * s for _ in agents], [0] * s, 0
    while any(map(any, left)):
        for agent, row in zip(agents, left, strict=True):
            for j in [j for j in range(s) if row[j] and free_at[j] <= t][:1]:
                row[j], free_at[j] = row[j] - 1, t + agent.delays[j]
        t += 1
    longest = max(max(agent.delays) for agent in agents)
    return {"makespan": max(free_at)}, max(free_at) > longest * s * repeats + longest


CLAIMS = [thm1, thm2, thm3, thm4, eq2, alg1, eq3, thm5, appC, thm6i, thm6ii, explore_length]
LONG_RUN = [thm3, thm6i, thm6ii]


def verify(certificate: dict[str, Any]) -> None:
    require(
        (certificate["format"], certificate["version"]) == ("sbm-certificate", 1), "unknown format"
    )
    claim = {check.__name__: check for check in CLAIMS}[certificate["claim"]]
    require(certificate["inequality"] == claim.__doc__, "it states another inequality")
    horizons: dict[Any, set[int]] = {}
    for number, case in enumerate(certificate["cases"]):
        agents, horizon = read_agents(case["instance"]["agents"]), case["instance"]["horizon"]
        require(is_positive(horizon), "bad horizon")
        values, holds = claim(agents, horizon, case["witness"])
        stated = {name: Fraction(value) for name, value in case["values"].items()}
        require(
            values == stated, f"case {number} gives { ({k: str(v) for k, v in values.items()}) }"
        )
        require(holds, f"in case {number} the inequality fails")
        horizons.setdefault((tuple(agents), case["witness"].get("rate")), set()).add(horizon)
    require(len(certificate["cases"]) >= 3 and len(horizons) >= 2, "a family needs several sizes")
    if claim in LONG_RUN:
        require(
            min(map(len, horizons.values())) >= 3, "a long-run claim needs three horizons a size"
        )


def main(paths: list[str]) -> int:
    failures = 0
    for path in paths:
        try:
            verify(json.loads(Path(path).read_bytes()))
            print(f"verified: {path}")
        except (
            ArithmeticError,
            AttributeError,
            LookupError,
            OSError,
            TypeError,
            ValueError,
        ) as error:
            print(f"REJECTED: {path}: {type(error).__name__}: {error}")
            failures += 1
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]) if sys.argv[1:] else __doc__)
