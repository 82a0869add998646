"""Expectations over a mechanism's randomness: exact where that is affordable, else sampled."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from sbm.measures.threads import checkpoint
from sbm.mechanisms import batches, running
from sbm.mechanisms.orders import (
    COMPILED_ORDERS,
    PYTHON_ORDERS,
    affordable_runs,
    arrangements,
    kinds,
    shared_out,
)
from sbm.mechanisms.record import Batch, Kinds, Mechanism, Record
from sbm.model import Instance, Market, require, validation
from sbm.model.arrays import NO_SERVICE, Floats, Ints
from sbm.model.validation import Seed

SAMPLES = 2000
CHUNK_CELLS = 2**20
# Runs × agents × services × steps in one call of a kernel, which cannot see Ctrl-C.
PIECE_CELLS = 2**30
# If one run serves this many kinds of agent, an exact mean would pass through some 2^30 states.
HOPELESS_KINDS = 30


@dataclass(frozen=True)
class Estimate:
    """An expected value. If not `exact`, it is a sample mean with standard error `stderr`."""

    value: float
    stderr: float
    exact: bool
    counts: Floats = field(repr=False, compare=False)  # n×s expected uses


def standard_error(values: Floats) -> float:
    """The standard error of the values' mean."""
    return float(values.std(ddof=1)) / math.sqrt(len(values))


def _batch(record: Record, market: Market) -> Batch | None:
    """The compiled loop, unless single runs that skip periods are quicker."""
    skips = record.skips_periods and market.horizon > batches.LONG_HORIZON
    return None if skips else record.batch


def draw_many(record: Record, n: int, size: int, generator: np.random.Generator) -> Ints:
    """A row for each run: an order, then a seed, as far as the mechanism takes them.

    They depend on no report, so truthful and lying runs can share them.
    """
    columns = [np.empty((size, 0), dtype=np.int64)]
    if "order" in record.draws:
        columns.append(generator.permuted(np.tile(np.arange(n), (size, 1)), axis=1))
    if "seed" in record.draws:
        columns.append(generator.integers(2**32, size=(size, 1)))
    return np.hstack(columns)


def chunks(record: Record, n: int, samples: int, seed: Seed) -> Iterator[Ints]:
    """That many seeded draws, as many at a time as fit in memory."""
    generator, size = validation.generator(seed), max(1, CHUNK_CELLS // n)
    for start in range(0, samples, size):
        checkpoint()
        yield draw_many(record, n, min(size, samples - start), generator)


def run_all(
    record: Record, market: Market, draws: Ints, weights: Floats, rewards: Floats
) -> tuple[Floats, Floats]:
    """The weighted sum of counts, and each run's welfare."""
    batch = _batch(record, market)
    size = max(1, PIECE_CELLS // (market.n * market.s * market.horizon)) if batch else 1
    tally, welfare = np.zeros((market.n, market.s)), np.zeros(len(draws))
    for start in range(0, len(draws), size):
        checkpoint()
        part = slice(start, start + size)
        if batch:
            uses, welfare[part] = batch(market, draws[part], weights[part], rewards, batches.NO_OUT)
        else:
            draw = draws[start].tolist()
            given = {key: draw[: market.n] if key == "order" else draw[-1] for key in record.draws}
            counts = running.call(record, market, **given).counts
            uses = weights[start] * counts
            welfare[part] = (counts * rewards).sum() if rewards.size else 0
        tally += uses
    return tally, welfare


def _all_orders(record: Record, market: Market, groups: Kinds) -> Floats | None:
    most = affordable_runs(market) if _batch(record, market) else PYTHON_ORDERS
    incomplete = np.count_nonzero(market.ranking_table[:, -1] == NO_SERVICE)
    depth = min(market.n, market.s + int(incomplete)) if record.first_s_take_all else market.n
    found = arrangements(tuple(map(len, groups)), depth, most)
    if found is None:
        return None
    if not record.built_in:
        running.call_repeatably(record, market, repeats=1)
    tally, _ = run_all(
        record, market, np.concatenate(groups)[found[0]], found[1].copy(), batches.NO_REWARDS
    )
    return np.array([tally[group].sum(axis=0) for group in groups])


def exact_counts(
    mechanism: Mechanism, market: Market, most_draws: int = COMPILED_ORDERS
) -> Floats | None:
    """The expected n×s counts with no sampling, or None if that is out of reach.

    `most_draws` limits the runs of a mechanism that draws more than an order.
    """
    record = running.resolve(mechanism, market)
    if not record.draws:
        return running.call_deterministic(record, market).counts.astype(float)
    groups = kinds(market) if record.anonymous else [[i] for i in range(market.n)]
    if record.built_in and len(groups) >= HOPELESS_KINDS and market.horizon <= batches.LONG_HORIZON:
        counts = running.draw_and_call(record, market, 0).counts
        if sum(counts[group].any() for group in groups) >= HOPELESS_KINDS:
            return None
    totals = None
    if record.mean_by_kind and (by_kind := record.mean_by_kind(market, groups, most_draws)):
        totals = by_kind(market.ranking_table[[group[0] for group in groups]])
    elif "seed" not in record.draws:
        totals = _all_orders(record, market, groups)
    return shared_out(totals, groups) if totals is not None and totals.size else None


def kinds_beside(market: Market, agent: int) -> Kinds:
    """The agent as a kind of her own, and then the others' kinds."""
    others = ([i for i in group if i != agent] for group in kinds(market))
    return [[agent], *filter(None, others)]


def counts_by_report(
    mechanism: Mechanism,
    market: Market,
    agent: int,
    reports: list[validation.Ranking],
    most_draws: int = COMPILED_ORDERS,
) -> Floats | None:
    """The agent's exact expected counts under each report, or None if one is out of reach."""
    record = running.resolve(mechanism, market)
    groups = kinds_beside(market, agent)
    by_kind = record.mean_by_kind and record.mean_by_kind(market, groups, most_draws)
    rankings, rows = market.ranking_table[[group[0] for group in groups]], []
    for report in reports:
        checkpoint()
        if by_kind:
            rankings[0] = (*report, *[NO_SERVICE] * (market.s - len(report)))
            counts: Floats | None = by_kind(rankings)
        else:
            counts = exact_counts(record, market.with_report(agent, report), most_draws)
        if counts is None or not counts.size:
            return None
        rows.append(counts[0 if by_kind else agent])
    return np.array(rows)


def sampled_counts(
    mechanism: Mechanism, market: Market, rewards: Floats, samples: int, seed: Seed
) -> tuple[Floats, Floats]:
    """Mean counts over seeded runs, and each run's welfare. One seed gives one set of draws."""
    record = running.resolve(mechanism, market)
    tally, values = np.zeros((market.n, market.s)), []
    for draws in chunks(record, market.n, samples, seed):
        part, welfare = run_all(record, market, draws, np.ones(len(draws)), np.array(rewards))
        tally += part
        values.append(welfare)
    return tally / samples, np.concatenate(values)


def expected_welfare(
    mechanism: Mechanism,
    instance: Instance,
    *,
    samples: int = SAMPLES,
    seed: Seed = 0,
    exact: bool | None = None,
) -> Estimate:
    """Expected social welfare under truthful reports.

    Parameters: where all draws are not affordable, `samples` runs are drawn from `seed`.
        `exact=False` goes straight to them; `exact=True` refuses to sample.
    Returns: an Estimate, which says whether it is exact.
    Raises: ValueError if `exact=True` is out of reach; MechanismError or InfeasibleError if a
        user's mechanism misbehaves.
    """
    require(instance, Instance)
    samples = validation.whole(samples, "the number of samples", least=2, most=10**8)
    mechanism = running.resolve(mechanism, instance.market)
    if exact is not False or not mechanism.draws:
        counts = exact_counts(mechanism, instance.market)
        if counts is not None:
            running.check_repeatable(mechanism, instance.market)
            return Estimate(float((counts * instance.rewards).sum()), 0.0, True, counts)
    if exact:
        raise ValueError(f"the exact expectation is out of reach on {instance}")
    counts, values = sampled_counts(mechanism, instance.market, instance.rewards, samples, seed)
    return Estimate(float(values.mean()), standard_error(values), False, counts)
