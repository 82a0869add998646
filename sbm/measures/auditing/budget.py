"""How hard the audit looks for lies, and whose."""

import math
from collections.abc import Hashable, Sequence
from contextlib import suppress
from contextvars import copy_context
from typing import NamedTuple

from sbm.measures import misreports
from sbm.mechanisms import batches, running
from sbm.mechanisms.orders import kinds
from sbm.mechanisms.record import Record
from sbm.model import Instance, Market, limits, validation


class Budget(NamedTuple):
    """The most agents to try as the liar, the most reports each, and the runs in a sample."""

    liars: int
    reports: int
    samples: int


class Scale(NamedTuple):
    """The budget falls geometrically between two sizes, each agents × services × steps."""

    small: int
    full: Budget
    large: int
    least: Budget
    exact_agents: int  # every report needs an expectation of its own, so few agents can be exact


# The compiled budget falls as fast as the size grows, so the work stays level between its ends.
COMPILED = Scale(250_000, Budget(12, 120, 2000), 37_500_000, Budget(4, 24, 200), 7)
PYTHON = Scale(1200, Budget(12, 120, 500), 12_000, Budget(4, 24, 100), 4)
FEW_KINDS = 4
# A few agents may go this far over the usual reports, if that covers every truncation.
FEW_AGENTS, STRETCH = 5, 3
# Up to this size, a search for lies is cheap enough to run even where a proof rules them out.
CHEAP_SIZE = 20_000
# Steps × services in a run that skips no period. Past this, reports and samples fall in proportion,
# down to the least share of them.
FULL_RUN, LEAST_SHARE = 1_000_000, 1 / 20


def default_budget(record: Record, instance: Instance, share: float = 1) -> Budget:
    """The budget for an instance of this size, with that share of the reports and the samples."""
    scale, size = COMPILED if record.built_in else PYTHON, instance.rewards.size * instance.horizon
    along = min(1, max(0, math.log(size / scale.small) / math.log(scale.large / scale.small)))
    ends = zip(scale.full, scale.least, strict=True)
    budget = Budget(*(round(full * (least / full) ** along) for full, least in ends))
    every_report = misreports.count_lists(instance.s)
    if instance.n <= FEW_AGENTS and budget.reports < every_report <= STRETCH * budget.reports:
        budget = budget._replace(reports=every_report)
    return Budget(
        budget.liars, math.ceil(share * budget.reports), math.ceil(share * budget.samples)
    )


def affordable_share(record: Record, market: Market) -> float:
    """The share of the default budget that keeps the work level, whatever the horizon."""
    steps = max(batches.LONG_HORIZON, FULL_RUN // market.s)
    if not record.built_in or market.horizon <= steps:
        return 1
    trial = copy_context()  # so that the lower limit ends with this run
    trial.run(batches.most_steps.set, steps)
    with suppress(limits.TooLargeError):
        trial.run(running.draw_and_call, record, market, 0)
        return 1
    return steps / market.horizon


def affords_exact_lies(record: Record, instance: Instance, budget: Budget) -> bool:
    """Whether to try an exact expectation for every report."""
    few_agents = instance.n <= (COMPILED if record.built_in else PYTHON).exact_agents
    few_reports = record.built_in and misreports.can_list(instance.s, budget.reports)
    return (
        not record.draws or few_agents or (few_reports and len(kinds(instance.market)) <= FEW_KINDS)
    )


def _firsts(agents: list[int], keys: Sequence[Hashable]) -> list[int]:
    first = {keys[agent]: agent for agent in reversed(agents)}
    return [agent for agent in agents if first[keys[agent]] == agent]


def choose_liars(
    record: Record, instance: Instance, most: int, seed: int
) -> tuple[tuple[int, ...], bool]:
    """One agent of each kind first, and whether those chosen speak for everyone.

    Under an anonymous mechanism, agents with the same ranking, delays and rewards gain alike.
    """
    shuffled = validation.generator(seed).permutation(instance.n).tolist()
    public = list(zip(instance.market.rankings, map(bytes, instance.delays), strict=True))
    private = list(zip(public, map(bytes, instance.rewards), strict=True))
    queue = [*_firsts(shuffled, public), *_firsts(shuffled, private)]
    queue = list(dict.fromkeys(queue if record.anonymous else queue + shuffled))
    return tuple(sorted(queue[:most])), len(queue) <= most
