import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

import sbm
from sbm import families
from sbm.mechanisms import quotas
from workflow.framework.options import Counts
from workflow.framework.sweeps import Bracket, Label, Rows, Seeds, Task, sweep
from workflow.measure import delay_families, guarantees, lies, measuring
from workflow.measure.guarantees import Promise, Sizes

FIRST_COST = 8  # the factor that the first agent's quota may cost her, at most
EXTRA = 2  # services beyond n, since the quotas are smallest just above s = n
STARVED_HORIZON, STARVED_SAMPLES, WORST_SEARCH_HORIZON = 2**20, 300, 2**10


class Settings(lies.LieSettings):
    starved_agents: Counts


def cost(at: Sizes) -> float:
    """κ, the factor that a default quota may cost an agent. It is not defined if s ≤ n."""
    return min(at.n, max(1, at.n * at.longest_delay / at.s)) if at.s > at.n else math.nan


PROMISES: dict[str, Promise] = {
    "linear": lambda at, best: best / (3.17 * at.n * min(cost(at), FIRST_COST)),
    "product": lambda at, best: best / (9 * cost(at) * at.longest_delay * math.sqrt(at.s)),
}


@sweep(lies.markets, measures=["lies"])
def quota_lies(task: Task) -> Rows:
    """With the default quotas, with random ones, and under RRSD as the control."""
    market, generator = task.instance.market, np.random.default_rng(task.seed)
    usual, first = ((market.horizon + 2) ** generator.random((2, market.n))).astype(np.int64) - 1
    batch = partial(quotas.batch, caps=lambda _: usual, first_caps=lambda _: first)
    for name, mechanism, rule in (
        ("quota_rsd", sbm.quota_rsd, "default"),
        ("quota_rsd", replace(quotas.QUOTA_RSD, batch=batch, skips_periods=False), "random"),
        ("rrsd", sbm.rrsd, "none"),
    ):
        counted = lies.count_lies(mechanism, market, task.seed)
        yield measuring.about(name, task.instance) | {"quotas": rule} | counted


def cases(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    """Every mechanism's, with s > n. Quick added services lift the quotas, and slow ones do not."""
    slow = Task(family=Label("slow everywhere"), instance=families.own_service(16, 64, 1024))
    for case in (slow, *guarantees.cases(settings, seeds)):
        added = max(1, case.instance.n + EXTRA - case.instance.s)
        for delay in sorted({1, int(case.instance.delays.max())}):
            yield Task(
                family=Label(case.family), instance=families.padded(case.instance, added, delay)
            )


@sweep(cases, measures=["distortion"])
def quota_checks(task: Task) -> Rows:
    """The two bounds on the distortion."""
    return guarantees.check_bounds(sbm.quota_rsd, PROMISES, task.instance, task.seed)


@sweep(cases)
def quota_shares(task: Task) -> Rows:
    """The step behind both bounds, under one draw: what each agent's quota costs her.

    A quota of T gives her what phased RRSD would, after the same earlier agents. Her rewards may be
    any, so her uses of her top k services are compared for every k.
    """
    market, most = task.instance.market, cost(Sizes.of(task.instance))
    order = np.random.default_rng(task.seed).permutation(market.n)
    run = partial(sbm.quota_rsd, market, order, task.seed + 1)
    defaults, usual = quotas.fair_shares(market), run().counts
    defaults[order[0]] = quotas.first_shares(market)[order[0]]
    shares = []
    for i in order:
        lifted = run(quota=np.where(np.arange(market.n) == i, market.horizon, defaults)).counts
        own, whole = (each[i, market.ranking_table[i]].cumsum() for each in (usual, lifted))
        shares.append(max(map(measuring.ratio, whole[whole > 0], own[whole > 0]), default=0))
    for name, share in {"first": shares[0] / FIRST_COST, "any": max(shares) / most}.items():
        yield {"inequality": name, "tightness": Bracket(share, share)}


@sweep(lambda settings, seeds: guarantees.attacks(PROMISES, settings), measures=["distortion"])
def quota_search(task: Task) -> Rows:
    """Searches against each bound."""
    promise, services = PROMISES[task.inequality], task.agents + EXTRA
    return guarantees.search_against(sbm.quota_rsd, promise, task, services=services)


@sweep(
    lambda settings, seeds: guarantees.attacks(["n"], settings, [WORST_SEARCH_HORIZON]),
    measures=["distortion"],
)
def quota_worst(task: Task) -> Rows:
    """Searches for the highest distortion over n, whatever κ is, with very unlike delays."""
    return guarantees.search_against(
        sbm.quota_rsd, lambda at, best: best / at.n, task, services=task.agents + EXTRA
    )


def starved(n: int, horizon: int) -> sbm.Instance:
    """The family on which the distortion tends to n·min(n, 8) as the horizon grows.

    Agent 0 could use n services in turn at every step, but her quota is about one service's uses.
    Her rivals value only a service that can be used once. A worthless, quick one lifts their
    quotas, so whichever of them is before her blocks nearly all of her services.
    """
    rewards = np.zeros((n, n + EXTRA))
    rewards[0, :n], rewards[1:, n] = 1 / n, 1
    rivals = [math.isqrt(horizon)] * n + [horizon, 1]
    return sbm.Instance(rewards, [[n] * n + [horizon] * EXTRA] + [rivals] * (n - 1), horizon)


@sweep(
    lambda settings, seeds: Task.for_each(n=settings.starved_agents),
    measures=["distortion"],
)
def quota_starved(task: Task) -> Rows:
    """The worst family that we know between s = n and s = nD̃."""
    instance = starved(task.n, STARVED_HORIZON)
    welfare = delay_families.welfare(sbm.quota_rsd, instance, STARVED_SAMPLES, task.seed)
    cells = measuring.distortion_cells(guarantees.optimum(instance, task.seed), *welfare)
    yield measuring.about("quota_rsd", instance) | cells
