import math
from collections.abc import Iterable, Iterator
from functools import partial, reduce
from itertools import permutations, product

import numpy as np

import sbm
from sbm import families
from sbm.mechanisms.registry import describe
from sbm.model.arrays import Ints
from workflow.experiments.paper.deterministic import mixtures
from workflow.framework.options import BaseSettings, Counts
from workflow.framework.sweeps import Bracket, Feasible, Rows, Seeds, Task, sweep
from workflow.measure import extra_services, measuring

DELAY, SEGMENT, SAMPLES = 2, 64, 200
SHARED_DELAYS, DELAYS_A_DRAW = (1, 2, 4), 4
MIXED_SERVICES, MIXED_DELAYS = (2, 4), (1, 3, 6)
ONE_SHOT_SIZES = (2, 4, 6)
# The rows of a deterministic policy that is none of the library's mechanisms.
UNNAMED = {"mechanism": ""}


class Settings(BaseSettings):
    sizes: Counts
    enumerated_sizes: Counts


def sizes(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    return Task.for_each(n=settings.sizes)


@sweep(sizes)
def pigeonhole_adversary(task: Task) -> Rows:
    """The proof's adversary: the k-th victim has the fewest uses of the top k services."""
    n = task.n
    market = families.common_ranking(n, DELAY, SEGMENT * describe(sbm.drrsd).segments(n))
    for policy, mechanism in (
        ("DRRSD", sbm.drrsd),
        ("one fixed order", partial(sbm.rrsd, order=range(n))),
    ):
        top_uses = mechanism(market).counts.cumsum(axis=1)
        tops, excess = [0] * n, 0.0
        for k in range(1, n + 1):
            victim = min((i for i in range(n) if not tops[i]), key=lambda i: top_uses[i, k - 1])
            tops[victim] = k
            excess = max(excess, top_uses[victim, k - 1] * DELAY * (n - k + 1) / market.horizon)
        instance = families.top_k_instance(market, tops)
        earned, best = mechanism(market).welfare(instance), measuring.optimum(instance)
        yield (
            UNNAMED
            | {
                "policy": policy,
                "distortion": measuring.ratio(best["optimum"].lower, earned),
                "uses_over_printed_bound": excess,
            }
            | best
        )


def one_step_instance(n: int) -> sbm.Instance:
    """Against agent j holding service j: she values only the j above it, or all if j is 0."""
    return families.top_k_instance(families.common_ranking(n, DELAY, 1), [n, *range(1, n)])


@sweep(sizes)
def one_step_adversary(task: Task) -> Rows:
    """At T = 1 every full matching is this one, up to the agents' names."""
    instance = one_step_instance(task.n)
    schedule, best = sbm.Schedule([range(task.n)], instance.market), measuring.optimum(instance)
    distortion = measuring.ratio(best["optimum"].lower, schedule.welfare(instance))
    yield UNNAMED | {"distortion": distortion} | best


def enumerations(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    return Task.for_each(n=settings.enumerated_sizes, one_step=(True, False))


def best_of_all(market: sbm.Market, policies: list[tuple[int, ...]]) -> float:
    """The least distortion over all top-k rewards. A policy gives each service's one holder."""
    agents, tops = np.arange(market.n)[:, np.newaxis], np.arange(1, market.s + 1)
    places = market.ranking_table.argsort(axis=1)
    values = (places[:, :, np.newaxis] < tops) * (math.factorial(market.s) // tops)

    def earned(holders: tuple[int, ...]) -> Ints:
        """With an axis for each agent's k."""
        return reduce(np.add.outer, np.einsum("ij,ijk->ik", agents == holders, values))

    best = reduce(np.maximum, map(earned, policies))
    return min((best / earned(holders)).max() for holders in policies)


@sweep(enumerations)
def best_policy(task: Task) -> Rows:
    """Every policy against every top-k adversary, when each service can be used once.

    At T = 1 a policy is a matching. With T ≥ n and delays ≥ T, one agent may take many services.
    """
    n = task.n
    policies = list(permutations(range(n)) if task.one_step else product(range(n), repeat=n))
    yield UNNAMED | {
        "policies": len(policies),
        "distortion": best_of_all(families.common_ranking(n, 1, 1), policies),
    }


def paired(n: int, s: int, delay: int, horizon: int) -> sbm.Market:
    """Agents 2k and 2k + 1 rank service k first, and the rest in index order."""
    rankings = [[i // 2, *range(i // 2), *range(i // 2 + 1, s)] for i in range(n)]
    return sbm.Market(rankings, delay, horizon)


def against_pairs(market: sbm.Market, counts: Ints) -> sbm.Instance:
    """In each pair, whoever has less of its top service values only that. The rest value all."""
    tops = [market.s] * market.n
    for k in range(market.n // 2):
        tops[2 * k + int(counts[2 * k : 2 * k + 2, k].argmin())] = 1
    return families.top_k_instance(market, tops)


@sweep(sizes)
def paired_adversary(task: Task) -> Rows:
    """Our adversary, when every delay is the horizon, against mechanisms with one fixed order."""
    n = task.n
    policies = {"RRSD": sbm.rrsd, "step-by-step RSD": sbm.stepwise_rsd}
    for horizon, (policy, mechanism) in product((1, n, 1000), policies.items()):
        schedule = mechanism(paired(n, n, horizon, horizon), order=range(n))
        instance = against_pairs(schedule.market, schedule.counts)
        # What one step can earn is a lower bound on the optimum at any horizon.
        best = sbm.optimum(instance.with_horizon(1)).lower
        yield UNNAMED | {
            "horizon": horizon,
            "policy": policy,
            "welfare": schedule.welfare(instance),
            "least_distortion": measuring.ratio(best, schedule.welfare(instance)),
            "schedule_feasible": Feasible(measuring.is_sound(schedule)),
        }


@sweep(lambda settings, seeds: Task.for_each(n=settings.enumerated_sizes))
def paired_policies(task: Task) -> Rows:
    """Our adversary against every way to hand out the services, which covers every horizon."""
    n, ratios = task.n, []
    market = paired(n, n, n, n)
    for holders in product(range(n), repeat=n):
        counts = np.eye(n, dtype=np.int64)[:, holders]
        rewards = against_pairs(market, counts).rewards
        ratios.append(measuring.ratio(rewards.max(axis=0).sum(), (rewards * counts).sum()))
    yield UNNAMED | {"policies": len(ratios), "least_distortion": min(ratios)}


@sweep(sizes, measures=["distortion"])
def one_step_rsd(task: Task) -> Rows:
    """RSD at T = 1, on the instances that are hardest for any policy, and on one more."""
    n = task.n
    instances = {
        "the adversary at T = 1": one_step_instance(n),
        "own service": families.own_service(n, DELAY, 1),
    }
    if math.isqrt(n) ** 2 == n:
        instances["Theorem 2's instance"] = families.grouped(n, DELAY, 1)
    for name, instance in instances.items():
        yield {"family": name} | measuring.distortion(sbm.rrsd, instance, task.seed, SAMPLES)


def one_after_another(draws: Iterable[sbm.Schedule], market: sbm.Market) -> Ints:
    """The steps of the draws, each followed by a wait until all services are free."""
    wait = np.full((int(market.delays.max()) - 1, market.n), -1)
    return np.concatenate([part for draw in draws for part in (draw.assignments, wait)])


def every_draw(market: sbm.Market) -> Iterator[sbm.Schedule]:
    """RRSD under each order."""
    return (sbm.rrsd(market, order=order) for order in permutations(range(market.n)))


def share_time(market: sbm.Market) -> sbm.Schedule:
    """RRSD under every order in turn."""
    steps = one_after_another(every_draw(market), market)
    return sbm.Schedule(steps, market.with_horizon(len(steps)))


def least_share(counts: Ints, expected: np.ndarray, market: sbm.Market) -> float:
    """The least ratio of two welfares over all rewards, which some top-k rewards reach."""
    ours, theirs = (
        np.take_along_axis(each, np.array(market.rankings), axis=1).cumsum(axis=1)
        for each in (counts, expected)
    )
    return float((ours[theirs > 0] / theirs[theirs > 0]).min())


def sharings(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    for n, delay in product(settings.enumerated_sizes, SHARED_DELAYS):
        yield Task(n=n, s=n, delay=delay)
    yield from (
        Task(n=n, s=extra_services.WIDE * n, delay=DELAY) for n in settings.enumerated_sizes
    )


@sweep(sharings)
def time_sharing(task: Task) -> Rows:
    market = paired(task.n, task.s, task.delay, DELAYS_A_DRAW * task.delay)
    shared, expected = share_time(market), measuring.counts(sbm.rrsd, market)
    instance = against_pairs(shared.market, shared.counts)
    best, earned = sbm.optimum(instance, effort=0.01, seed=task.seed), shared.welfare(instance)
    random = measuring.distortion(sbm.rrsd, instance.with_horizon(market.horizon), task.seed)
    yield UNNAMED | {
        "horizon": instance.horizon,
        "least_share": least_share(shared.counts, math.factorial(task.n) * expected, market),
        "distortion": Bracket(*measuring.over_welfare(best.lower, best.upper, earned, 0)),
        "rrsd_distortion": random["distortion"],
        "schedule_feasible": Feasible(measuring.is_sound(shared)),
    }


def mixings(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    """The shortest horizon that the claim allows, and one at which rounding wastes the most."""
    for n, s, delay in product(settings.enumerated_sizes, MIXED_SERVICES, MIXED_DELAYS):
        shortest = 4 * delay * (n * s + 1)
        for horizon in (shortest, shortest + 2 * (n * s + 1) - 1):
            yield Task(n=n, s=s, longest_delay=delay, horizon=horizon)


@sweep(mixings)
def few_draws(task: Task) -> Rows:
    """Time sharing among at most N = ns + 1 of RRSD's draws. It sees the reports alone."""
    n, s, most = task.n, task.s, task.n * task.s + 1
    generator = np.random.default_rng(task.seed)
    delays = families.random_delays(n, s, task.longest_delay, seed=generator)
    delays[0, 0] = task.longest_delay
    instance = families.mallows(n, s, delays, task.horizon, seed=generator)
    short = instance.with_horizon(task.horizon // (2 * most) - task.longest_delay + 1)
    draws = [(tuple(each.counts.ravel().tolist()), each) for each in every_draw(short.market)]
    weights, by_counts = mixtures.few_with_same_mean(counts for counts, _ in draws), dict(draws)
    played = [
        by_counts[c] for c, weight in weights.items() for _ in range(math.ceil(most * weight))
    ]
    steps = one_after_another(played, short.market)[: task.horizon]
    idle = np.full((task.horizon - len(steps), n), -1)
    shared = sbm.Schedule(np.concatenate([steps, idle]), instance.market)
    best, earned = sbm.optimum(instance, effort=0.001, seed=task.seed), shared.welfare(instance)
    random = measuring.distortion(sbm.rrsd, short, task.seed)
    expected = measuring.counts(sbm.rrsd, short.market)
    yield UNNAMED | {
        "most_draws": most,
        "distinct_draws": len(by_counts),
        "draws": len(weights),
        "segments": len(played),
        "short_horizon": short.horizon,
        "least_share": least_share(shared.counts, most * expected, instance.market),
        "optimum": Bracket(best.lower, best.upper, achieved=earned),
        "short_optimum": random["optimum"],
        "distortion": Bracket(*measuring.over_welfare(best.lower, best.upper, earned, 0)),
        "rrsd_distortion": random["distortion"],
        "schedule_feasible": Feasible(measuring.is_sound(shared)),
    }


def shared_seconds(n: int) -> sbm.Market:
    """One step. All rank service 0 first, and agents 2k and 2k + 1 rank service k + 1 second."""
    seconds = (1 + i // 2 for i in range(n))
    return sbm.Market([[0, k, *range(1, k), *range(k + 1, n)] for k in seconds], 1, 1)


def against_matching(market: sbm.Market, held: list[int]) -> sbm.Instance:
    """Service 0's holder is indifferent, and nobody else values what she holds.

    In each other pair, one who misses her second choice values her top two. The rest value only
    service 0.
    """
    tops = [market.s if service == 0 else 1 for service in held]
    for pair in ((i, i + 1) for i in range(0, market.n, 2) if 0 not in held[i : i + 2]):
        tops[next(i for i in pair if held[i] != market.rankings[i][1])] = 2
    return families.top_k_instance(market, tops)


def forced(market: sbm.Market, held: list[int]) -> float:
    """The distortion that `against_matching` forces on a matching."""
    instance = against_matching(market, held)
    earned = sbm.Schedule([held], market).welfare(instance)
    return measuring.ratio(sbm.optimum(instance, effort=0).lower, earned)


@sweep(lambda settings, seeds: Task.for_each(n=ONE_SHOT_SIZES))
def one_shot_policies(task: Task) -> Rows:
    """Every full matching, against our adversary and against every choice of top-k rewards."""
    market, matchings = shared_seconds(task.n), list(permutations(range(task.n)))
    yield UNNAMED | {
        "policies": len(matchings),
        "distortion": best_of_all(market, matchings),
        "least_distortion": min(forced(market, list(held)) for held in matchings),
    }


def even_sizes(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    """The sizes, each rounded up so that the agents pair off."""
    return (Task(n=n) for n in sorted({n + n % 2 for n in settings.sizes}))


@sweep(even_sizes)
def one_shot_adversary(task: Task) -> Rows:
    """Serial dictatorship in one fixed order, at sizes past enumeration too."""
    market = shared_seconds(task.n)
    (held,) = sbm.rrsd(market, order=range(task.n)).assignments.tolist()
    yield UNNAMED | {"least_distortion": forced(market, held)}
