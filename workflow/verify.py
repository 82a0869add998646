"""Check certificates against the paper's definitions: python verify.py CERTIFICATE...

Standard library only, exact arithmetic, and no code shared with the library. Each claim's function
replays the mechanism and returns the values it finds, and whether they satisfy its inequality.
Agents, services and steps count from 0, and -1 is no service.
A file that is named after a claim must be about that claim. `--claim ID` asks that of every file.
The exit status is 0 if all are verified, 1 if one is rejected, and 2 if the verifier itself fails.
"""

import argparse
import json
import math
import re
import sys
import traceback
from collections import Counter
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache, partial
from itertools import permutations, product
from pathlib import Path
from typing import Any, NamedTuple

RATIO_BELOW = 1 - Fraction(1000, 2718)  # just below 1 - 1/e
FURTHER = 10  # how many times its longest horizon a claim about the long run is replayed for
FRACTION = r"\d+(\.\d+|/0*[1-9]\d*)?"
Ints = tuple[int, ...]


class Agent(NamedTuple):
    ranking: Ints
    delays: Ints
    rewards: tuple[Fraction, ...]


Agents = Sequence[Agent]
Witness = dict[str, Any]

# ---- Reading. Only `require` rejects a certificate; any other error is the verifier's own.


class RejectedError(ValueError):
    """The certificate does not show what it says."""


def require(condition: object, failure: str) -> None:
    if not condition:
        raise RejectedError(failure)


def is_positive(value: object) -> bool:
    return type(value) is int and value >= 1


def is_fraction(value: object) -> bool:
    return isinstance(value, str | int) and bool(re.fullmatch(FRACTION, str(value)))


def list_of(is_item: Callable[[Any], bool]) -> Callable[[Any], bool]:
    return lambda value: type(value) is list and len(value) > 0 and all(map(is_item, value))


SHAPES: dict[str, Callable[[Any], bool]] = {
    **dict.fromkeys(("horizon", "count", "blocks", "repeats", "follower", "groups"), is_positive),
    **dict.fromkeys(("ranking", "report"), list_of(lambda j: type(j) is int)),
    **dict.fromkeys(("cases", "agents"), list_of(lambda item: type(item) is dict)),
    **dict.fromkeys(("instance", "witness"), lambda value: type(value) is dict),
    "delays": list_of(is_positive),
    "rewards": list_of(is_fraction),
    "rate": is_fraction,
    "values": lambda value: type(value) is dict and all(map(is_fraction, value.values())),
    "schedule": list_of(list_of(lambda j: type(j) is int and j >= -1)),
    "exploitation": lambda name: name in ("rrsd", "stepwise"),
}


class Fields(dict[str, Any]):
    """A JSON object that rejects the certificate if a field is malformed or missing."""

    def __init__(self, given: Any) -> None:
        require(type(given) is dict, "it is not a JSON object")
        for name in SHAPES:
            require(name not in given or SHAPES[name](given[name]), f"'{name}' is malformed")
        super().__init__(given)

    def __missing__(self, name: str) -> Any:
        raise RejectedError(f"'{name}' is missing")


def read_agents(kinds: list[Any]) -> Agents:
    agents, s = [], len(Fields(kinds[0])["rewards"])
    for kind in map(Fields, kinds):
        ranking, rewards = tuple(kind["ranking"]), tuple(map(Fraction, kind["rewards"]))
        require(len(rewards) == len(kind["delays"]) == s, "the rows differ in length")
        require(sum(rewards) == 1, "rewards are not unit-sum")
        require(sorted(ranking) == list(range(s)), "a ranking is no permutation")
        ranked = [rewards[j] for j in ranking]
        require(ranked == sorted(rewards, reverse=True), "a ranking is untruthful")
        agents += [Agent(ranking, tuple(kind["delays"]), rewards)] * kind["count"]
    return agents


def sizes(agents: Agents) -> tuple[int, int, int]:
    """n, s and the longest delay."""
    return len(agents), len(agents[0].delays), max(max(agent.delays) for agent in agents)


# ---- Definition 1, and the mechanisms


def uses(agents: Agents, horizon: int, witness: Witness) -> list[tuple[int, int, int]]:
    """(step, agent, service) for each use in the witness, whose rows repeat. None may collide."""
    rows, found, free_at = witness["schedule"], [], [0] * len(agents[0].delays)
    fits = all(len(row) == len(agents) and max(row) < len(free_at) for row in rows)
    require(fits, "the schedule does not fit the instance")
    for t in range(horizon):
        for i, j in enumerate(rows[t % len(rows)]):
            if j != -1:
                require(free_at[j] <= t, f"the schedule uses service {j} at step {t}, when blocked")
                free_at[j] = t + agents[i].delays[j]
                found.append((t, i, j))
    return found


def welfare(agents: Agents, horizon: int, witness: Witness) -> Fraction:
    made = Counter((i, j) for _, i, j in uses(agents, horizon, witness))
    return Fraction(sum(agents[i].rewards[j] * count for (i, j), count in made.items()))


def earned(agent: Agent, counts: Sequence[int]) -> Fraction:
    pairs = zip(agent.rewards, counts, strict=True)
    return Fraction(sum(reward * count for reward, count in pairs if count))


@cache
def turn(ranking: Ints, delays: Ints, busy: Ints, horizon: int, overrun: bool) -> tuple[Ints, Ints]:
    """Section 3.3: an agent takes each service in her order, at every step it fits.

    Bit t of busy[j] is set if service j is blocked at step t. Returns that, and her counts.
    """
    blocked, counts, matched = list(busy), [0] * len(busy), set()
    for j in ranking:
        block = 2 ** min(delays[j], horizon) - 1
        for t in range(horizon if overrun else horizon - delays[j] + 1):
            if t not in matched and not blocked[j] & block << t:
                matched.add(t)
                blocked[j] |= block << t
                counts[j] += 1
    return tuple(blocked), tuple(counts)


def rrsd(agents: Agents, horizon: int) -> Fraction:
    """Expected welfare over all orders: whoever is still waiting is equally likely to go next."""
    kinds = list(dict.fromkeys(agents))
    valued = [tuple(j for j in kind.ranking if kind.rewards[j]) for kind in kinds]

    @cache
    def onwards(busy: Ints, waiting: Ints) -> Fraction:
        def take(k: int, services: Ints) -> tuple[Ints, Ints]:
            return turn(services, kinds[k].delays, busy, horizon, True)

        # Blocks only accumulate. So we may stop once nothing of value is left, and whoever can
        # take nothing now may as well leave the draw.
        total = Fraction(0)
        if any(any(take(k, valued[k])[1]) for k in set(waiting)):
            waiting = tuple(k for k in waiting if any(take(k, kinds[k].ranking)[1]))
            for k, alike in Counter(waiting).items():
                (after, counts), at = take(k, kinds[k].ranking), waiting.index(k)
                later = onwards(after, waiting[:at] + waiting[at + 1 :])
                total += Fraction(alike, len(waiting)) * (earned(kinds[k], counts) + later)
        return total

    return onwards((0,) * len(agents[0].delays), tuple(map(kinds.index, agents)))


def segmented(agents: Agents, horizon: int, orders: list[Ints]) -> list[list[int]]:
    """Algorithm 2's counts: a segment of time for each order, and no block past a segment's end."""
    totals, count = [[0] * len(agent.delays) for agent in agents], len(orders)
    lengths = [(p + 1) * horizon // count - p * horizon // count for p in range(count)]
    for (order, length), times in Counter(zip(orders, lengths, strict=True)).items():
        busy = (0,) * len(agents[0].delays)
        for i in order:
            busy, counts = turn(agents[i].ranking, agents[i].delays, busy, length, False)
            totals[i] = [a + times * b for a, b in zip(totals[i], counts, strict=True)]
    return totals


def paper_orders(n: int, witness: Witness) -> list[Ints]:
    """Lemma 1's P orders, built by going round the cyclic shifts."""
    count = math.ceil(4 * n * n * Decimal(n).ln())
    require(witness["blocks"] == count, f"the paper's P for {n} agents is {count}")
    shifts = [(*range(first, n), *range(first)) for first in range(n)]
    return [shifts[p % n] for p in range(count)]


def drrsd(agents: Agents, horizon: int, witness: Witness) -> Fraction:
    counts = segmented(agents, horizon, paper_orders(len(agents), witness))
    return Fraction(sum(map(earned, agents, counts)))


def rounds(order: Agents, horizon: int) -> list[list[int]]:
    """Appendix C and Algorithm 3: each agent's services when this order runs RSD at every step."""
    free_at, taken = [0] * len(order[0].delays), [[-1] * horizon for _ in order]
    for t in range(horizon):
        for agent, row in zip(order, taken, strict=True):
            row[t] = j = next((j for j in agent.ranking if free_at[j] <= t), -1)
            if j != -1:
                free_at[j] = t + agent.delays[j]
    return taken


def stepwise(agents: Agents, horizon: int) -> Fraction:
    """Expected welfare over all orders. Those that only swap equal agents are played once."""
    orders = [[agents[i] for i in order] for order in set(permutations(map(agents.index, agents)))]
    total = Fraction(0)
    for order in orders:
        for agent, row in zip(order, rounds(order, horizon), strict=True):
            total += earned(agent, [row.count(j) for j in range(len(agent.delays))])
    return total / len(orders)


def explore(agents: Agents, repeats: int) -> tuple[int, int]:
    """Algorithm 3's exploration: its steps up to the last use, and until all services are free."""
    s = len(agents[0].delays)
    left, free_at, t = [[repeats] * s for _ in agents], [0] * s, 0
    while any(map(any, left)):
        for agent, row in zip(agents, left, strict=True):
            j = next((j for j in range(s) if row[j] and free_at[j] <= t), -1)
            if j != -1:
                row[j], free_at[j] = row[j] - 1, t + agent.delays[j]
        t += 1
    return t, max(free_at)


Mechanism = Callable[[Agents, int], Fraction]
EXPLOITATIONS: dict[str, Mechanism] = {"rrsd": rrsd, "stepwise": stepwise}


def unrewarded(agent: Agent) -> Agent:
    return agent._replace(rewards=(Fraction(0),) * len(agent.delays))


def lie(play: Mechanism, agents: Agents, horizon: int, witness: Witness) -> dict[str, Fraction]:
    """Agent 0's expected utility when truthful, and when she sends the witness's report."""
    liar, others = agents[0]._replace(ranking=tuple(witness["report"])), agents[1:]
    require(sorted(liar.ranking) == sorted(agents[0].ranking), "the report is no permutation")
    reports = {"truthful": agents[0], "lying": liar}
    return {name: play([a, *map(unrewarded, others)], horizon) for name, a in reports.items()}


def unblocked(agents: Agents) -> Agents:
    """Theorem 4's proof: max-delay copies of each agent, with rewards over delays, and delay 1."""
    converted = []
    for agent in agents:
        rewards = tuple(r / d for r, d in zip(agent.rewards, agent.delays, strict=True))
        ranking = tuple(sorted(agent.ranking, key=lambda j: -rewards[j]))
        converted += [Agent(ranking, (1,) * len(rewards), rewards)] * sizes(agents)[2]
    return converted


def ceiling(agents: Agents, horizon: int, base: Fraction = Fraction(0)) -> Fraction:
    """What no policy can beat on average, if rewards are shuffled among agents who report alike.

    The policy cannot see the shuffle, so a use is worth the mean reward of its user's set. The
    optimum is the same under every shuffle, and under one of them the policy earns at most this.
    An agent makes one use a step at most, so she is granted `base` a step, and each service adds
    only what its uses are worth above that.
    """
    alike: dict[tuple[Ints, Ints], list[Agent]] = {}
    for agent in agents:
        alike.setdefault((agent.ranking, agent.delays), []).append(agent)
    total = base * len(agents) * horizon
    for j in range(len(agents[0].delays)):
        mean = max(Fraction(sum(a.rewards[j] for a in same), len(same)) for same in alike.values())
        shortest = min((a.delays[j] for a in agents if a.rewards[j]), default=1)
        total += (max(mean, base) - base) * math.ceil(Fraction(horizon, shortest))
    return total


# ---- What the cases of a certificate must show together


class Result(NamedTuple):
    values: dict[str, Any]
    holds: bool
    size: int = 0  # what a claim about a rate lets grow
    margin: Fraction = Fraction(0)  # and what must grow with it


Check = Callable[[Agents, int, Witness], Result]


class Case(NamedTuple):
    agents: Agents
    horizon: int
    witness: Witness
    result: Result


def several_sizes(cases: list[Case], check: Check) -> None:
    require(len({sizes(case.agents)[:2] for case in cases}) >= 2, "a family needs two sizes")


def weakest(cases: list[Case]) -> list[Result]:
    """The result of least margin at each size, from the smallest size up."""
    least = {c.result.size: c.result for c in sorted(cases, key=lambda c: -c.result.margin)}
    wide = len(least) >= 3 and max(least) >= 4 * min(least) > 0
    require(wide, "a rate needs three sizes, the largest four times the smallest")
    return [least[size] for size in sorted(least)]


def wide_range(cases: list[Case], check: Check) -> None:
    weakest(cases)


def growing(cases: list[Case], check: Check) -> None:
    several_sizes(cases, check)
    margins = [result.margin for result in weakest(cases)]
    doubles = margins[-1] >= 2 * margins[0] and margins[-1] > 1
    require(doubles and margins == sorted(set(margins)), "the margin does not grow")


def long_run(cases: list[Case], check: Check) -> None:
    """Each instance and lie must fail in proportion to the horizon, as an end effect would not.

    Horizons can be picked to flatter an end effect, so one more is ours to pick.
    """
    several_sizes(cases, check)
    series: dict[tuple[Any, ...], list[Case]] = {}
    for case in cases:
        given = case.witness.get
        key = tuple(given("report", ())), given("exploitation"), Fraction(given("rate", 0))
        series.setdefault((*case.agents, key), []).append(case)
    for alike in series.values():
        results, last = weakest(alike), max(alike, key=lambda case: case.horizon)
        long = last.result.size >= 20 * sizes(last.agents)[2]
        require(long, "the long run must last 20 longest delays")
        results.append(check(last.agents, FURTHER * last.horizon, last.witness))
        rates = [result.margin / result.size for result in results]
        failure = f"the margin does not grow in proportion to T, up to {FURTHER * last.horizon}"
        require(2 * min(rates) >= max(rates), failure)


# ---- The claims. A docstring is the inequality that a certificate must state.

Together = Callable[[list[Case], Check], None]
CLAIMS: list[tuple[str, Check, str, Together]] = []
PRINTED = "a breach of the printed bound; not what replaces it"
STEP = "a breach of this step of the proof; not its repair"
# The paper has s >> n, so a case with n > s counts only for these. Their bounds do not name s, and
# worthless services, ranked last, would change no agent's utility.
ANY_SHAPE = ("thm3", "drrsd_ratio", "thm6ii")


def claim(name: str, covers: str, together: Together = several_sizes) -> Callable[[Check], Check]:
    def register(check: Check) -> Check:
        CLAIMS.append((name, check, covers, together))
        return check

    return register


@claim("thm1", STEP)
def thm1(agents: Agents, horizon: int, witness: Witness) -> Result:
    """fewest uses of the top two services > T / (D (n - 1))"""
    n, s, delay = sizes(agents)
    common = {(a.ranking, a.delays) for a in agents} == {(agents[0].ranking, (delay,) * s)}
    require(common and n == s > 1, "not the proof's profile")
    first, second = agents[0].ranking[:2]
    counts = segmented(agents, horizon, paper_orders(n, witness))
    fewest = min(row[first] + row[second] for row in counts)
    return Result({"fewest": fewest}, fewest * delay * (n - 1) > horizon)


@claim("separation", "that sharing time loses nothing against RRSD", wide_range)
def separation(agents: Agents, horizon: int, witness: Witness) -> Result:
    """with a segment for every order, each agent's top-k uses / rrsd's >= 1, for every k"""
    n, s, _ = sizes(agents)
    require(n * n >= s, "with so few agents, no gap of sqrt(s) is expected")
    # There must be a gap to close. In one step, let those who get their favourite be indifferent,
    # and the rest value only theirs. If half of the favourites are contested, any matching then has
    # distortion s / 2 or more.
    rivals = Counter(agent.ranking[0] for agent in agents).values()
    contested = 2 * sum(count > 1 for count in rivals) >= len(rivals) and s > 1
    require(contested, "too few favourites are contested for one order to lose anything")
    counts, shares = segmented(agents, horizon, list(permutations(range(n)))), []
    for i, k in product(range(n), range(1, s + 1)):
        top = tuple(Fraction(j in agents[i].ranking[:k]) for j in range(s))
        counting = list(map(unrewarded, agents))
        counting[i] = agents[i]._replace(rewards=top)
        shares.append(earned(counting[i], counts[i]) / rrsd(counting, horizon))
    return Result({"least": min(shares)}, min(shares) >= 1, s)


@claim("thm2", "the misprint, and the repaired bound sqrt(s) / 2", growing)
def thm2(agents: Agents, horizon: int, witness: Witness) -> Result:
    """a follower's rewards, with her leader's top reward as printed, sum to > 1"""
    (n, s, delay), root = sizes(agents), witness["follower"]
    require(root * root == n == s > 1, "the follower is not agent sqrt(n), with n = s")
    for i, agent in enumerate(agents):
        row = [Fraction(n - j, 10 * n**3 * delay) for j in range(1, n + 1)]
        if i >= root:
            row[:root] = [Fraction(1, root) - Fraction(j, 10 * n * n) for j in range(1, root + 1)]
        row[i % root] += 1 - sum(row)
        paper = agents[i % root].ranking, (delay,) * s, tuple(row)
        require(agent == paper, "not the paper's instance")
    leaders = [[*range(root)] + [-1] * (n - root)] + [[-1] * n] * (delay - 1)
    best = welfare(agents, horizon, {"schedule": leaders})
    squared = (best / ceiling(agents, horizon)) ** 2
    total = max(agents[0].rewards) + 1 - max(agents[root].rewards)
    return Result({"printed_sum": total}, total > 1 and 4 * squared >= s, s, squared)


@claim("thm3", PRINTED, long_run)
def thm3(agents: Agents, horizon: int, witness: Witness) -> Result:
    """truthful < (1 - 1/e) lying"""
    values = lie(rrsd, agents, horizon, witness)
    margin = RATIO_BELOW * values["lying"] - values["truthful"]
    return Result(values, margin > 0, horizon, margin)


@claim("drrsd_ratio", PRINTED, long_run)
def drrsd_ratio(agents: Agents, horizon: int, witness: Witness) -> Result:
    """truthful < (1 - 1/e) lying, under DRRSD with the paper's P"""
    values = lie(partial(drrsd, witness=witness), agents, horizon, witness)
    margin = RATIO_BELOW * values["lying"] - values["truthful"]
    return Result(values, margin > 0, horizon // witness["blocks"], margin)


@claim("thm4", PRINTED, growing)
def thm4(agents: Agents, horizon: int, witness: Witness) -> Result:
    """achievable > sqrt(s) rrsd, by a factor that grows with s"""
    best, got, s = welfare(agents, horizon, witness), rrsd(agents, horizon), sizes(agents)[1]
    return Result({"achievable": best, "rrsd": got}, best**2 > s * got**2, s, (best / got) ** 2 / s)


@claim("thm4", PRINTED, growing)
def thm4_linear(agents: Agents, horizon: int, witness: Witness) -> Result:
    """achievable >= s rrsd > 0"""
    result = thm4(agents, horizon, witness)
    return result._replace(holds=result.margin >= result.size)


@claim("alg1", STEP)
def alg1(agents: Agents, horizon: int, witness: Witness) -> Result:
    """converted < original"""
    original, converted = welfare(agents, horizon, witness), Fraction(0)
    for t, i, j in uses(agents, horizon, witness):
        delay = agents[i].delays[j]
        converted += agents[i].rewards[j] / delay * min(delay, horizon - t)
    return Result({"original": original, "converted": converted}, converted < original)


@claim("eq2", STEP)
def eq2(agents: Agents, horizon: int, witness: Witness) -> Result:
    """achievable > T (sum over services of the best converted reward)"""
    best = welfare(agents, horizon, witness)
    bound = horizon * sum(map(max, zip(*(a.rewards for a in unblocked(agents)), strict=True)))
    return Result({"achievable": best, "bound": bound}, best > bound)


@claim("eq3", STEP)
def eq3(agents: Agents, horizon: int, witness: Witness) -> Result:
    """rrsd < T (one-shot RSD on the converted instance)"""
    got, one_shot = rrsd(agents, horizon), rrsd(unblocked(agents), 1)
    return Result({"rrsd": got, "one_shot": one_shot}, got < horizon * one_shot)


@claim("one_round", STEP, growing)
def one_round(agents: Agents, horizon: int, witness: Witness) -> Result:
    """best converted reward > sqrt(s) (one-shot RSD on the converted instance), as s grows"""
    converted, s = unblocked(agents), sizes(agents)[1]
    best, one_shot = max(max(a.rewards) for a in converted), rrsd(converted, 1)
    margin = (best / one_shot) ** 2 / s
    return Result({"best": best, "one_shot": one_shot}, margin > 1, s, margin)


@claim("thm5", "a breach of 4n by the proof's DRRSD; not the repaired bound", growing)
def thm5(agents: Agents, horizon: int, witness: Witness) -> Result:
    """achievable > 4 n drrsd, although T >= P >= 4 n^2 ln n"""
    best, got = welfare(agents, horizon, witness), drrsd(agents, horizon, witness)
    margin, length = best - 4 * len(agents) * got, horizon // witness["blocks"]
    return Result({"achievable": best, "drrsd": got}, margin > 0 and length >= 1, length, margin)


def gives_tables(delays: list[Ints]) -> bool:
    """Whether Appendix C's agents, truthful and then with its lie, get its Tables 2 and 3."""
    tables = []
    for report in ((0, 1, 2), (1, 0, 2)):
        order = list(map(Agent, (report, (1, 2, 0), (1, 2, 0)), delays, [()] * 3))
        tables.append(" ".join("".join("abc."[j] for j in row) for row in rounds(order, 4)))
    return tables == ["acac b.b. c.c.", "baba cccc a..."]


@claim("appC", "the misprint, and that the repair gives both tables and a gain", lambda *_: None)
def appC(agents: Agents, horizon: int, witness: Witness) -> Result:
    """truthful < lying, under step-by-step RSD"""
    reports = [*(agent.ranking for agent in agents), tuple(witness["report"])]
    require(reports == [(0, 1, 2), (1, 2, 0), (1, 2, 0), (1, 0, 2)], "not the paper's reports")
    require(gives_tables([a.delays for a in agents]), "these delays do not give Tables 2 and 3")
    misprinted = not gives_tables([(2, 1, 1), (2, 2, 2), (1, 1, 1)])
    values = lie(stepwise, agents, horizon, witness)
    return Result(values, misprinted and values["truthful"] < values["lying"])


def regret(
    agents: Agents, horizon: int, witness: Witness, margin: Fraction, **values: Any
) -> Result:
    """BRRSD needs a gap between each agent's rewards."""
    require(all(len(set(a.rewards)) == len(a.rewards) > 1 for a in agents), "there is no gap")
    require(Fraction(witness["rate"]) > 0, "the rate is not positive")
    return Result(values, margin >= Fraction(witness["rate"]) * horizon, horizon, margin)


@claim("thm6i", PRINTED, long_run)
def thm6i(agents: Agents, horizon: int, witness: Witness) -> Result:
    """achievable / sqrt(s) - (what the exploitation earns) >= rate T"""
    form = witness["exploitation"]
    best, got = welfare(agents, horizon, witness), EXPLOITATIONS[form](agents, horizon)
    alpha_below = Fraction(math.isqrt(10**24 // sizes(agents)[1]), 10**12)
    return regret(
        agents, horizon, witness, alpha_below * best - got, achievable=best, **{form: got}
    )


@claim("thm6i", PRINTED, long_run)
def thm6i_rrsd(agents: Agents, horizon: int, witness: Witness) -> Result:
    """achievable / sqrt(s) - rrsd >= rate T"""
    return thm6i(agents, horizon, Fields(witness | {"exploitation": "rrsd"}))


@claim("thm6ii", PRINTED, long_run)
def thm6ii(agents: Agents, horizon: int, witness: Witness) -> Result:
    """(1 - 1/e) lying - truthful >= rate T"""
    values = lie(EXPLOITATIONS[witness["exploitation"]], agents, horizon, witness)
    margin = RATIO_BELOW * values["lying"] - values["truthful"]
    return regret(agents, horizon, witness, margin, **values)


@claim("thm6iii", "that the factor 2 fails with fewer repeats than the paper's; not the repair")
def thm6iii(agents: Agents, horizon: int, witness: Witness) -> Result:
    """greedy > 2 T, where T steps are enough, both counted to the last use"""
    (n, s, _), repeats = sizes(agents), witness["repeats"]
    made = Counter((i, j) for _, i, j in uses(agents, horizon, witness))
    require(list(made.values()) == [repeats] * n * s, "the schedule is no exploration")
    greedy = explore(agents, repeats)[0]
    return Result({"greedy": greedy}, greedy > 2 * horizon)


@claim("explore_length", STEP)
def explore_length(agents: Agents, horizon: int, witness: Witness) -> Result:
    """makespan > max(D) s R + max(D)"""
    (_, s, delay), makespan = sizes(agents), explore(agents, witness["repeats"])[1]
    return Result({"makespan": makespan}, makespan > delay * s * witness["repeats"] + delay)


@claim("floor", "our lower bound on every policy", growing)
def floor(agents: Agents, horizon: int, witness: Witness) -> Result:
    """achievable / ceiling >= 1 / (2 ceil(T / max(D)) / (g T) + g / n), for every policy"""
    (n, s, delay), g = sizes(agents), witness["groups"]
    best, most = welfare(agents, horizon, witness), ceiling(agents, horizon)
    bound = 1 / (Fraction(2 * math.ceil(Fraction(horizon, delay)), g * horizon) + Fraction(g, n))
    require(bound >= 1, "a bound below 1 holds of every instance")
    return Result({"achievable": best, "ceiling": most}, best / most >= bound, delay, bound**2 / s)


@claim("optimal", "our floor with more services than agents; not the lottery's bounds", growing)
def optimal(agents: Agents, horizon: int, witness: Witness) -> Result:
    """achievable / ceiling >= min(n, sqrt(s)) / 2 > 1, for every policy and without blocking"""
    n, s, delay = sizes(agents)
    require(delay == 1 and n < s, "it needs more services than agents, and no blocking")
    best, most = welfare(agents, horizon, witness), ceiling(agents, horizon, Fraction(1, s))
    size, squared = min(n * n, s), (best / most) ** 2
    return Result({"achievable": best, "ceiling": most}, 4 * squared >= size > 4, size, squared)


def seen(cases: list[Case]) -> list[str]:
    """A line for each size, with its horizons."""
    horizons: dict[tuple[int, int, int], set[int]] = {}
    for case in cases:
        horizons.setdefault(sizes(case.agents), set()).add(case.horizon)
    return [
        f"  n = {n}, s = {s}, max(D) = {delay}: T = {', '.join(map(str, sorted(steps)))}"
        + (" (more agents than services, unlike in the paper)" if n > s else "")
        for (n, s, delay), steps in sorted(horizons.items())
    ]


def verify(document: Any, expected: str | None = None) -> str:
    """What the certificate covers, and on which cases. Raises RejectedError if it does not.

    If a claim is `expected`, a certificate of any other is rejected.
    """
    certificate = Fields(document)
    known = certificate["format"] == "sbm-certificate" and certificate["version"] == 1
    require(known, "unknown format")
    named = [rule for rule in CLAIMS if rule[0] == certificate["claim"]]
    require(named, "unknown claim")
    about = certificate["claim"]
    require(expected in (None, about), f"it is about the claim {about}, and not {expected}")
    stated = [rule for rule in named if rule[1].__doc__ == certificate["inequality"]]
    require(stated, "it states another inequality")
    claimed, check, covers, together = stated[0]
    cases = []
    for number, case in enumerate(map(Fields, certificate["cases"])):
        instance, witness = Fields(case["instance"]), Fields(case["witness"])
        agents = read_agents(instance["agents"])
        result = check(agents, instance["horizon"], witness)
        values = {name: Fraction(value) for name, value in case["values"].items()}
        found = ", ".join(f"{name} = {value}" for name, value in result.values.items())
        require(result.values == values, f"case {number} gives {found}")
        require(result.holds, f"in case {number} the inequality fails")
        cases.append(Case(agents, instance["horizon"], witness, result))
    counted = [c for c in cases if len(c.agents) <= sizes(c.agents)[1] or claimed in ANY_SHAPE]
    require(counted, "every case has more agents than services")
    require(len({(*c.agents, c.horizon) for c in cases}) >= 3, "a family needs three cases")
    together(counted, check)
    lines = [
        f"It is about the claim {claimed}. It covers {covers}.",
        f"Each of {len(cases)} cases has: {check.__doc__}",
        *seen(cases),
    ]
    if together is long_run:
        lines.append(f"Each instance was also replayed at {FURTHER} times its longest horizon.")
    return "\n  ".join([*lines, "That is all it shows: no finite list of cases proves a limit."])


def read(path: str) -> Any:
    try:
        return json.loads(Path(path).read_bytes())
    except (OSError, ValueError) as error:
        raise RejectedError(f"it cannot be read as JSON: {error}") from error


def claim_in_name(path: str) -> str | None:
    """The claim that a file is named after, if any."""
    return next((rule[0] for rule in CLAIMS if rule[0].lower() == Path(path).stem.lower()), None)


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--claim", metavar="ID", help="the claim that each file must be about")
    parser.add_argument("certificates", nargs="+")
    given, status = parser.parse_args(arguments), 0
    for path in given.certificates:
        try:
            print(f"verified: {path}\n  {verify(read(path), given.claim or claim_in_name(path))}")
        except RejectedError as reason:
            print(f"REJECTED: {path}: {reason}")
            status = max(status, 1)
        except Exception:  # a fault of ours says nothing about the certificate
            print(f"THE VERIFIER FAILED: {path}\n{traceback.format_exc()}", file=sys.stderr)
            status = 2
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]) if sys.argv[1:] else __doc__)
