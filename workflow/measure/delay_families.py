"""The families on which delays hurt most, and how to measure them with many agents."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

import sbm
from sbm import families
from sbm.measures import expectation
from sbm.mechanisms import batches
from sbm.mechanisms.record import Mechanism
from sbm.mechanisms.registry import describe
from sbm.model.arrays import Ints

SMALL_AGENTS, FEWEST_RUNS = 16, 4
LADDER_BLOCKS = 128  # longest delays in a ladder's horizon; more cost time, and change little
KEEN_FEW, QUICK_RIVALS, OWN_SERVICE = "keen few", "quick rivals", "own service"
OWN_SERVICE_DELAY_S = f"{OWN_SERVICE}, delay s"


def floor_bound(n: int, groups: int, delay: int, horizon: int) -> float:
    """No policy has a lower distortion than this on n agents in that many groups."""
    return 1 / (2 * math.ceil(horizon / delay) / (groups * horizon) + 1 / (n // groups))


def highest_floor(n: int, delay: int) -> float:
    """The floor at n = s and T = D̃, with the best number of groups, equal or not."""
    return max(floor_bound(n, groups, delay, delay) for groups in range(1, n))


def floor_groups(n: int, delay: int) -> int:
    """The best number of equal groups, which `families.floor` needs."""
    divisors = (groups for groups in range(1, n) if n % groups == 0)
    return max(divisors, key=lambda groups: floor_bound(n, groups, delay, delay))


def tiers(delay: int) -> int:
    """K, the number of tiered RSD's periods."""
    return 1 + math.ceil(math.log2(delay))


def with_keen_agents(
    n: int, keen: int, delays: Sequence[int], horizon: int, own: Sequence[int] = (1,)
) -> sbm.Instance:
    """`families.keen_few` with any delays. The first `keen` agents are keen.

    Each of those values services of her own equally, on which her delays are `own`. The others
    value only service 0. On all that is not her own, every agent has the same `delays`.
    """
    owners = np.arange(-1, len(delays) - 1) // len(own)
    is_own = (owners == np.arange(n)[:, np.newaxis]) & (owners < keen)
    rewards, own_delays = is_own / len(own), np.roll(np.resize(own, len(delays)), 1)
    rewards[keen:, 0] = 1
    return sbm.Instance(rewards, np.where(is_own, own_delays, delays), horizon)


def quick_rivals(n: int, delay: int, horizon: int) -> sbm.Instance:
    """Tiered RSD's worst known family: `keen_few`, but only service 0 is slow.

    A short period then admits the keen agents' rivals too, and leaves out the one service that
    those rivals value. With g keen agents the distortion is about g / (1/(2D̃) + g²/(2nK)).
    """
    keen = min(max(1, round(math.sqrt(n * tiers(delay) / delay))), n - 1)
    return with_keen_agents(n, keen, [delay] + [1] * (n - 1), horizon)


def ladder(n: int, delay: int, horizon: int, step: int = 2) -> sbm.Instance:
    """Top-up RSD's worst known family with many agents: `keen_few`, with falling delays.

    Down their ranking the rivals' delays are D̃, D̃/2, D̃/4, … 1, or fall by another `step`. Each
    rung tops up their uses, so one turn spoils several of the keen agents' services.
    """
    rungs = [delay]
    while rungs[-1] > 1:
        rungs.append(math.ceil(rungs[-1] / step))
    keen = min(max(1, len(rungs) - 1, round(math.sqrt(2 * n / delay))), n - 1)
    return with_keen_agents(n, keen, (rungs + [1] * n)[:n], horizon)


def steep_ladder(n: int, delay: int) -> sbm.Instance:
    """The family on which top-up RSD's distortion tends to n² as the delay grows, for n ≥ 2.

    Agent 0 values all n services equally, and could use them in turn at every step. Her rivals
    value only service 0. Their delays fall from D̃ = T to 1 in equal ratios, so the first of them
    blocks nearly all of every service.
    """
    rivals = [round(delay ** (1 - j / (n - 1))) for j in range(n)]
    market = sbm.Market([range(n)] * n, [[n] * n] + [rivals] * (n - 1), delay)
    return families.top_k_instance(market, [n] + [1] * (n - 1))


def long_enough(n: int, delay: int) -> int:
    """A horizon at which the steps before a service is first blocked add about a sixteenth.

    On `keen_few` they are worth some √n·D̃/2, against a welfare of T·max(1/D̃, 1/√n) or more.
    """
    return 8 * delay * min(n, math.isqrt(n) * delay)


def known(n: int, delay: int) -> dict[str, sbm.Instance]:
    """The hard families with n = s, a square, and this longest delay."""
    horizon = long_enough(n, delay)
    shorter = min(horizon, LADDER_BLOCKS * delay)
    return {
        KEEN_FEW: families.keen_few(n, delay, horizon),
        QUICK_RIVALS: quick_rivals(n, delay, horizon),
        "the floor's": families.floor(n, floor_groups(n, delay), delay, horizon),
        "one fast agent": families.one_fast_agent(n, delay, horizon),
        OWN_SERVICE: families.own_service(n, delay, 4 * delay),
        "ladder": ladder(n, delay, shorter),
        "ladder by quarters": ladder(n, delay, shorter, step=4),
    }


def small(delay: int) -> dict[str, sbm.Instance]:
    """The known families at a small size, and two in which all report one ranking."""
    n = SMALL_AGENTS
    alike = families.common_ranking(n, delay, 16 * delay)
    return known(n, delay) | {
        "one indifferent agent": families.top_k_instance(alike, [n] + [1] * (n - 1)),
        "all single-minded": families.top_k_instance(alike, [1] * n),
    }


def narrowed(instance: sbm.Instance) -> sbm.Instance:
    """Without the services that everyone ranks after all those that anyone values.

    RRSD, phased RRSD, tiered RSD and top-up RSD settle an agent's claims in the order of her
    ranking, so they earn the same on it, and far sooner. It is left whole if its longest delay
    would change.
    """
    kept = 1 + int(np.flatnonzero(instance.rewards.any(axis=0)).max())
    rankings, delays = instance.market.ranking_table[:, :kept], instance.delays[:, :kept]
    if rankings.max() >= kept or delays.max() < instance.delays.max():
        return instance
    return sbm.Instance(instance.rewards[:, :kept], delays, instance.horizon, rankings=rankings)


def _orders(common: NDArray[np.bool_], leading: Ints, generator: np.random.Generator) -> Ints:
    """Uniform orders, given how many `common` agents come before the first of the others."""
    keys = generator.random((len(leading), len(common)))
    places = np.tile(np.arange(common.sum()), (len(leading), 1))
    keys[:, common] -= 2 * (generator.permuted(places, axis=1) < leading[:, np.newaxis])
    if not common.all():
        keys[np.arange(len(leading)), generator.choice(np.flatnonzero(~common), len(leading))] -= 1
    return keys.argsort(axis=1)


def welfare(
    mechanism: Mechanism, instance: sbm.Instance, samples: int, seed: int, keen: int = 0
) -> tuple[float, float]:
    """A sampled welfare and its standard error, for a mechanism that draws an order.

    Much of the welfare comes from the rare orders in which a keen agent is early, which plain
    sampling would often miss. So the strata are the first keen agent's place: 0, 1, 2 to 3, 4 to 7
    and so on. Half of the samples follow their exact weights, and half favour the early ones.
    The first `keen` agents are the keen ones. By default an agent counts as keen if her rewards
    per blocked step are not the most common ones.
    """
    record, generator = describe(mechanism), np.random.default_rng(seed)
    n, rewards = instance.n, np.array(instance.rewards)
    rows = [row.tobytes() for row in rewards / instance.delays]
    usual = Counter(rows).most_common(1)[0][0]
    common = np.arange(n) >= keen if keen else np.array([row == usual for row in rows])
    count = int(common.sum())
    at_least = np.cumprod([1, *((count - p) / (n - p) for p in range(count)), 0])
    chances = at_least[:-1] - at_least[1:]
    strata = [list(run) for _, run in groupby(np.flatnonzero(chances).tolist(), int.bit_length)]
    mean = variance = 0.0
    early = 1 / np.arange(1, len(strata) + 1) ** 2
    for places, share in zip(strata, early / early.sum(), strict=True):
        weight = float(chances[places].sum())
        size = max(FEWEST_RUNS, int(samples * (share + weight) / 2))
        draws = _orders(
            common, generator.choice(places, size, p=chances[places] / weight), generator
        )
        if "seed" in record.draws:
            draws = np.column_stack([draws, generator.integers(2**32, size=size)])
        arguments = instance.market, draws, np.ones(size), rewards
        if record.batch:  # skipping periods would not pay at these horizons
            runs = record.batch(*arguments, batches.NO_OUT)[1]
        else:
            runs = expectation.run_all(record, *arguments)[1]
        mean += weight * float(runs.mean())
        variance += (weight * expectation.standard_error(runs)) ** 2
    return mean, math.sqrt(variance)
