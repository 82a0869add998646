"""Try every report of an agent, against a mechanism or against a learner."""

from collections.abc import Iterator, Sequence
from itertools import permutations, product

import numpy as np

import sbm
from sbm import families
from sbm.measures import expectation
from sbm.mechanisms import batches
from sbm.mechanisms.record import Mechanism
from sbm.mechanisms.registry import describe
from sbm.model.arrays import Floats
from sbm.model.validation import Ranking
from sbm.online.learner import Learner
from workflow.framework.options import Count, Counts
from workflow.framework.sweeps import Label, Row, Seeds, Task
from workflow.measure import delay_families, guarantees, measuring

SEEDS = 8  # the fewest that are tried
WORD = 64  # the kernels hold this many steps in a word, and place longer blocks in another way
LONG_MARKETS, MIXED_DELAYS = 12, (1, 2, 3, 7, 31, 63, 64, 65, 100, 130, 200)


class LieSettings(guarantees.AttackSettings):
    """Every lie is tried on this many random `markets`."""

    markets: Count


class LearnerLieSettings(LieSettings):
    """Lies are also tried against a learner, in this many `runs` at each of the `horizons`."""

    runs: Count
    horizons: Counts


def liars_markets() -> dict[str, sbm.Instance]:
    """Small markets on which some mechanism rewards a lie, and the ladders."""
    return {
        "crowded liar": families.crowded_liar(3, 30),
        "step-by-step RSD's": families.stepwise_liar(30),
        "the draft's": families.draft_liar(30),
        "ladder": delay_families.ladder(3, 4, 30),
        "steep ladder": delay_families.steep_ladder(3, 16),
    }


def short_markets(settings: LieSettings, seeds: Seeds) -> Iterator[Task]:
    """The random ones have up to 4 agents and services, and rankings that often agree."""
    for family, instance in liars_markets().items():
        yield Task(family=Label(family), instance=instance)
    for draw in range(settings.markets):
        generator = np.random.default_rng(seeds("markets", draw))
        n, s, longest, horizon = generator.integers(2, [5, 5, 13, 100]).tolist()
        instance = measuring.random_market(n, s, longest, generator, horizon, families.mallows)
        yield Task(family=Label("random"), instance=instance)


def markets(settings: LieSettings, seeds: Seeds) -> Iterator[Task]:
    """The short ones, and others that take the kernels down each of their remaining paths.

    In "late start", RRSD gives one more use to an agent who asks first for her second service.
    """
    yield from short_markets(settings, seeds)
    for family, instance in {
        "one step": families.crowded_liar(4, 1),
        "skipped periods": families.crowded_liar(2, batches.LONG_HORIZON + 1),
        "one slow service": families.padded(families.crowded_liar(3, 300), 1, WORD),
        "late start": sbm.Instance([[0.4, 0.35, 0.25]] * 2, [100, WORD, 130], 10 * WORD + 1),
    }.items():
        yield Task(family=Label(family), instance=instance)
    for draw in range(LONG_MARKETS):
        generator = np.random.default_rng(seeds("long markets", draw))
        n, s, horizon = generator.integers([2, 3, WORD], [4, 5, 10 * WORD]).tolist()
        delays = generator.choice(MIXED_DELAYS, (n, s))
        instance = families.mallows(n, s, delays, horizon, seed=generator)
        yield Task(family=Label("random, with long delays"), instance=instance)


def every_report(s: int) -> list[Ranking]:
    """Every ranking of every set of services, the empty one included."""
    return [report for length in range(s + 1) for report in permutations(range(s), length)]


def uses_by_draw(mechanism: Mechanism, market: sbm.Market, agent: int, draws: np.ndarray) -> Floats:
    """The agent's uses of each service, with a row for each draw.

    A run reports one number, so the uses are read off as its digits in base T + 1.
    """
    base, rewards = market.horizon + 1, np.zeros((market.n, market.s))
    rewards[agent] = base ** np.arange(market.s)
    _, totals = expectation.run_all(
        describe(mechanism), market, draws, np.ones(len(draws)), rewards
    )
    return totals[:, np.newaxis] // rewards[agent] % base


def count_lies(mechanism: Mechanism, market: sbm.Market, seed: int) -> Row:
    """A lie pays under some rewards exactly if it gets her more uses of her top k, for some k."""
    # So many seeds in a row draw each of tiered RSD's periods.
    count = max(SEEDS, 2 * delay_families.tiers(int(market.delays.max())))
    is_seeded = "seed" in describe(mechanism).draws
    seeds = [(seed % 2**31 + k,) for k in range(count)] if is_seeded else [()]
    draws = np.array([(*o, *more) for o, more in product(permutations(range(market.n)), seeds)])
    reports, gains = every_report(market.s), []
    for agent, truth in enumerate(market.rankings):
        honest = uses_by_draw(mechanism, market, agent, draws)
        for report in reports:
            lying = uses_by_draw(mechanism, market.with_report(agent, report), agent, draws)
            gains.append((lying - honest)[:, list(truth)].cumsum(axis=1).max(axis=1))
    return {
        "draws": len(draws),
        "reports": len(reports),
        "comparisons": np.size(gains),
        "profitable": int((np.array(gains) > 0).sum()),
        "largest_gain": int(np.max(gains)),
    }


def best_report(
    learner: Learner, reports: Sequence[Ranking], seed: int, runs: int
) -> tuple[Ranking, float]:
    """Agent 0's best fixed report on a few runs, and the most that any gained in any of them.

    They take the seeds after `seed`. Measure the report on others, so that luck is not counted.
    """
    instance, seeds = learner.instance, range(seed + 1, seed + 1 + runs)
    truth = instance.market.rankings[0]  # first, since a lie that only ties may lose on other runs
    reports = sorted(reports, key=lambda report: report != truth)
    honest = np.array([learner.run(each).counts[0] for each in seeds])
    lying = np.array([[learner.run(each, {0: r}).counts[0] for each in seeds] for r in reports])
    gains = (lying - honest) @ instance.rewards[0]
    return reports[gains.mean(axis=1).round(3).argmax()], float(gains.max())


def ic_regret(
    instance: sbm.Instance, exploitation: str, report: Ranking, runs: int, seed: int
) -> Row:
    """Agent 0's regret at α = 1, against one report."""
    regret = sbm.ic_regret(
        instance, 0, 1, report=report, runs=runs, seed=seed, exploitation=exploitation
    )
    return {"report": " ".join(map(str, report)), "regret": regret.value, "stderr": regret.stderr}
