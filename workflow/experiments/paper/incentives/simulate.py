from collections.abc import Iterator
from functools import partial
from itertools import product

import sbm
from sbm import families
from sbm.mechanisms.record import Mechanism
from sbm.mechanisms.registry import describe
from workflow.framework.options import Count, Counts, SearchSettings
from workflow.framework.sweeps import (
    Effort,
    Row,
    Rows,
    Seeds,
    Task,
    single_task,
    sweep,
)
from workflow.measure import extra_services, measuring

HORIZONS, LIE = (100, 1000, 10_000), (1, 2, 0)
SEGMENTS, WIDE_HORIZON = (50, 200, 800), 800
SEARCH_HORIZON, SHORT_DELAY = 60, 8


class Settings(SearchSettings):
    agents: Counts
    searches: Count


def wide_ratio(mechanism: Mechanism, instance: sbm.Instance, s: int) -> float:
    """Agent 0's truthful utility over that of LIE, with worthless services added up to s."""
    wide = extra_services.padded(instance, s)
    honest, lying = (
        float(measuring.counts(mechanism, market)[0] @ wide.rewards[0])
        for market in (wide.market, wide.market.with_report(0, extra_services.report(LIE, s)))
    )
    return measuring.ratio(honest, lying)


def wide_row(mechanism: Mechanism, instance: sbm.Instance, s: int) -> Row:
    """Only one lie is tried, so the ratio is an upper bound."""
    return {
        "ratio": wide_ratio(mechanism, instance, s),
        "ratio_label": "upper bound",
        **measuring.about(mechanism, instance),
        "s": s,
    }


def family(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    for n, horizon in product(settings.agents, HORIZONS):
        yield Task(n=n, horizon=horizon, instance=families.crowded_liar(n, horizon))


@sweep(family, measures=["ratio"])
def crowded_liar(task: Task) -> Rows:
    best = sbm.incentive_ratio(sbm.rrsd, task.instance, 0, exact=True)
    yield {
        "ratio": best.value,
        "report": " ".join(map(str, best.report)),
        "ratio_with_extra_services": wide_ratio(sbm.rrsd, task.instance, task.instance.s + 4),
        **measuring.spot_check(sbm.rrsd, task.instance.market, task.seed),
        **measuring.about(sbm.rrsd, task.instance),
    }


def crowds(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    return Task.for_each(n=settings.agents)


@sweep(crowds, measures=["ratio"])
def wide_liar(task: Task) -> Rows:
    instance, s = families.crowded_liar(task.n, WIDE_HORIZON), extra_services.WIDE * task.n
    yield {"s": s, "horizon": WIDE_HORIZON} | wide_row(sbm.rrsd, instance, s)


@sweep(crowds, measures=["ratio"])
def drrsd_liar(task: Task) -> Rows:
    """Every report with three services, and then LIE with s ≫ n."""
    count, s = describe(sbm.drrsd).segments(task.n), extra_services.WIDE * task.n
    # The orders go round the cyclic shifts, so agent 0 is first in every n-th segment.
    shared = {"segments": count, "first_share": len(range(0, count, task.n)) / count}
    for length in SEGMENTS:
        instance = families.crowded_liar(task.n, length * count)
        ratio = sbm.incentive_ratio(sbm.drrsd, instance, 0, exact=True).value
        row = {"s": instance.s, "segment_length": length, "ratio": ratio, "ratio_label": "exact"}
        yield shared | row | measuring.about(sbm.drrsd, instance)
    yield shared | {"segment_length": SEGMENTS[-1]} | wide_row(sbm.drrsd, instance, s)


@sweep(
    lambda settings, seeds: measuring.small_instances(settings.instances, seeds),
    measures=["ratio"],
)
def random_incentives(task: Task) -> Rows:
    worst = sbm.worst_rewards(sbm.rrsd, task.instance.market, "incentive")
    yield {"ratio": worst.value} | measuring.about(sbm.rrsd, task.instance)


def searches(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    """Long delays attack 1/2 best, but only short ones bear on the paper's long-run claim."""
    task = partial(Task, evaluations=Effort(settings.evaluations))
    yield task(agents=1, start=0, longest_delay=SEARCH_HORIZON)
    for start in range(settings.searches):
        yield task(agents=40, start=start, longest_delay=(SHORT_DELAY, SEARCH_HORIZON)[start % 2])


@sweep(searches, measures=["search"])
def incentive_search(task: Task) -> Rows:
    limit = {"longest_delay": task.longest_delay}
    yield measuring.search(sbm.rrsd, "incentive", task, horizon=SEARCH_HORIZON, **limit) | limit


@single_task
def thm3_schedules(task: Task) -> Rows:
    market = families.crowded_liar(2, 40).market
    return measuring.uses_with_lie("Agent 0 goes second,", sbm.rrsd, market, LIE, order=[1, 0])
