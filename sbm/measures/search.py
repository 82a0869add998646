"""Search for the instances on which a mechanism does worst."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from itertools import permutations

import numpy as np

from sbm.measures import expectation
from sbm.measures.efficiency import distortion
from sbm.measures.incentives import incentive_ratio
from sbm.measures.local_search import climb
from sbm.measures.search_space import Population, Space, simpler
from sbm.measures.worst_rewards import Finding, check_goal, lowest_ratio
from sbm.mechanisms import batches, kernels
from sbm.mechanisms.record import Mechanism, Record
from sbm.mechanisms.registry import describe
from sbm.mechanisms.running import resolve
from sbm.model import Instance, Market, limits, rank_by, validation
from sbm.model.arrays import Floats, Ints
from sbm.model.validation import Seed

DISTINCT_AGENTS, IDENTICAL_AGENTS = 4, 40  # the default n, without and with symmetry
# Distortion can grow with the horizon. Lies show on short ones, and cost a run for each report.
HORIZONS = {"distortion": 1000, "incentive": 60}
TRIAL_SAMPLES = 30
FINAL_SAMPLES = 500  # for a mechanism in plain Python
SHRINKING = 300  # evaluations
SHORTENING = 1000  # the most that the horizon is divided by
GREEDY_STEPS = 2**13


class _Trials:
    """Expectations for the climb: exact where that is cheap, else over a few shared draws."""

    def __init__(self, record: Record, seed: int) -> None:
        self.record, self.seed = record, seed
        self._draws = cache(self._balanced_draws)

    def _balanced_draws(self, n: int) -> Ints:
        """Each agent comes first equally often, or the climb would exploit one who never does."""
        draws = expectation.draw_many(
            self.record, n, n * math.ceil(TRIAL_SAMPLES / n), validation.generator(self.seed)
        )
        if "order" in self.record.draws:
            for k, row in enumerate(draws):
                row[:n] = (row[:n] - row[0] + k) % n
        return draws

    def _sampled(self, market: Market) -> Floats:
        draws = self._draws(market.n)
        weights = np.full(len(draws), 1 / len(draws))
        return expectation.run_all(self.record, market, draws, weights, batches.NO_REWARDS)[0]

    def welfare(self, instance: Instance) -> float:
        """The expected welfare."""
        counts = expectation.exact_counts(self.record, instance.market, TRIAL_SAMPLES)
        counts = self._sampled(instance.market) if counts is None else counts
        return float((counts * instance.rewards).sum())

    def lowest_ratio(self, market: Market) -> tuple[float, int]:
        """Agent 0's. All her reports are exact, or all share their draws, so noise is no lie."""
        reports = list(permutations(market.rankings[0]))
        uses = expectation.counts_by_report(self.record, market, 0, reports, TRIAL_SAMPLES)
        if uses is None:
            uses = np.array([self._sampled(market.with_report(0, each))[0] for each in reports])
        return lowest_ratio(uses, reports)


def _achievable(instance: Instance) -> float:
    """The best welfare of three quick schedules, which are counted and never written out."""
    from sbm.solvers.heuristics import one_service_each  # SciPy is slow to import

    rewards, delays = instance.rewards, instance.delays
    best = one_service_each(instance).welfare(instance)
    times = math.ceil(instance.horizon / GREEDY_STEPS)
    valued = rewards > 0
    for priority in (rewards / delays, rewards):
        pairs = np.argwhere(valued)[rank_by(priority[valued])]
        counts = kernels.claiming.by_pairs(
            np.ascontiguousarray(pairs), delays, instance.horizon // times, times == 1,
            batches.NO_OUT,
        )  # fmt: skip
        best = max(best, times * float((counts * rewards).sum()))
    return best


def _measured(
    trials: _Trials, goal: str, space: Space, best: Population, spent: int, seed: int
) -> Finding:
    """What the climb found, measured on fresh draws so that its luck is not counted."""
    record = trials.record
    samples = expectation.SAMPLES if record.batch else FINAL_SAMPLES
    if goal == "distortion":
        instance = space.instance(best)
        result = distortion(record, instance, seed=seed, samples=samples, effort=0.1)
        label = "exact" if result.exact else "lower bound" if result.welfare.exact else "estimate"
        return Finding(instance, result.lower, label, spent)
    top = trials.lowest_ratio(space.market(best))[1]
    instance = space.instance((best[0]._replace(top=top), *best[1:]))
    ratio = incentive_ratio(record, instance, 0, seed=seed, samples=samples)
    return Finding(instance, ratio.value, ratio.label, spent, 0, ratio.report)


def search(
    mechanism: Mechanism,
    goal: str = "distortion",
    *,
    agents: int | None = None,
    services: int = 4,
    longest_delay: int | None = None,
    horizon: int | Callable[[int], int] | None = None,
    evaluations: int = 8000,
    seed: Seed = 0,
    progress: Callable[[], object] = lambda: None,
) -> Finding:
    """Local search from random starts, for the highest distortion or lowest incentive ratio.

    It varies rankings, delays, top-k rewards and the sizes of up to three kinds of agent. The
    last of the `evaluations` go to shrinking what was found.

    Parameters: the `goal` is "distortion" or "incentive". `agents` is the most in all: by default
        40, or 4 unless the mechanism is anonymous. `horizon` may be a function of their number,
        and is by default 1,000 for distortion and 60 for lies. Delays are drawn on a log scale up
        to `longest_delay`, by default the horizon. `progress` is called once an evaluation.
    Returns: a Finding, which says where it looked. The true worst case may be worse.
    Raises: ValueError for a bad goal or size; TooLargeError past 6 services for lies.
    """
    services = validation.whole(services, "the number of services")
    check_goal(goal, services)
    evaluations = validation.whole(evaluations, "the number of evaluations")
    if agents is None:
        agents = IDENTICAL_AGENTS if describe(mechanism).anonymous else DISTINCT_AGENTS
    agents = validation.whole(agents, "the number of agents")
    limits.check_pairs(agents, services)
    horizon = HORIZONS[goal] if horizon is None else horizon
    if not callable(horizon):
        horizon = validation.whole(horizon, "the horizon", most=limits.MAX_HORIZON)
    if longest_delay is None:
        longest_delay = horizon(agents) if callable(horizon) else horizon
    longest_delay = validation.whole(longest_delay, "the longest delay")
    generator = validation.generator(seed)
    trial_seed, final_seed = generator.integers(2**62, size=2).tolist()
    space = Space(agents, services, longest_delay, horizon, goal == "distortion", generator)
    where = str(space)
    trials = _Trials(resolve(mechanism, space.market(space.start())), trial_seed)
    spent = 0

    @cache
    def badness(space: Space, population: Population) -> float:
        if goal == "incentive":
            return round(-trials.lowest_ratio(space.market(population))[0], 10)
        instance = space.instance(population)
        welfare = trials.welfare(instance)
        return round(_achievable(instance) / welfare, 10) if welfare else math.inf

    def evaluate(space: Space, population: Population) -> float:
        nonlocal spent
        spent += 1
        progress()
        return badness(space, population)

    budget = evaluations - min(evaluations // 10, SHRINKING)
    best, worst = climb(space.start, space.neighbour, partial(evaluate, space), budget, generator)
    options = simpler(best)
    while spent < evaluations and (option := next(options, None)):
        if (value := evaluate(space, option)) >= worst:
            best, worst, options = option, value, simpler(option)
    length = space.market(best).horizon
    for divisor in (d for d in range(min(length, SHORTENING), 1, -1) if length % d == 0):
        shorter = replace(space, horizon=length // divisor)
        if spent < evaluations and evaluate(shorter, best) == worst:
            space = shorter
            break
    return replace(_measured(trials, goal, space, best, spent, final_seed), space=where)
