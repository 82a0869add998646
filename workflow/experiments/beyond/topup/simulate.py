import math
from collections.abc import Iterator
from itertools import permutations, product

import numpy as np

import sbm
from sbm import families
from sbm.measures.search_space import Kind, Population, Space
from sbm.online.learner import Learner
from workflow.experiments.beyond.topup import bounds
from workflow.experiments.beyond.topup.variants import VARIANTS
from workflow.framework.options import Counts
from workflow.framework.sweeps import Bracket, Effort, Label, Row, Rows, Seeds, Task, sweep
from workflow.measure import delay_families, guarantees, learning, lies, measuring
from workflow.measure.guarantees import Sizes

# With few services the stale ones could never outnumber what the bound allows.
STALE_SERVICES, STALE_HORIZON, STALE_ORDERS = 48, 240, 6
FINE_SERVICES, FINE_HORIZON = 160, 2**16
STEEP_AGENTS, STEEP_SEARCH_DELAYS = 4, (2**6, 2**9)
TURNS = (2, 3)
CROWDS, CROWD_GAP, PILOT_RUNS = (2, 6), 0.05, 3
CONTROL_LIE, CONTROL_RUNS = (1, 2, 0), 10


class Settings(lies.LearnerLieSettings):
    steep_delays: Counts


@sweep(lies.markets, measures=["lies"])
def topup_lies(task: Task) -> Rows:
    """Every report of every agent under every order, with RRSD as the control."""
    for name in ("topup_rsd", "rrsd"):
        counted = lies.count_lies(getattr(sbm, name), task.instance.market, task.seed)
        yield measuring.about(name, task.instance) | counted


def cases(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    """Those of every mechanism, and the steep ladders, on which ns is nearly reached."""
    yield from guarantees.cases(settings, seeds)
    for n in (2, 3, 6):
        yield Task(family=Label("steep ladder"), instance=delay_families.steep_ladder(n, 2**12))


topup_checks, topup_search = guarantees.bound_sweeps("topup", "topup_rsd", bounds.PROMISES, cases)


def some_orders(n: int, seed: int, count: int = STALE_ORDERS) -> list[list[int]]:
    """Every order if there are no more than `count`, and otherwise that many at random."""
    if math.factorial(n) <= count:
        return list(map(list, permutations(range(n))))
    generator = np.random.default_rng(seed)
    return [generator.permutation(n).tolist() for _ in range(count)]


def spoilers() -> dict[str, sbm.Market]:
    """Markets that are built to make many services stale in few turns."""
    return {
        "equal delays": sbm.Market([range(64)] * 2, 64, 256),
        "steep ladder": delay_families.steep_ladder(12, 2**12).market,
        "fine steps": bounds.fine_steps(FINE_SERVICES, FINE_HORIZON),
    }


def stale_cases(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    """The rewards play no part."""
    yield from cases(settings, seeds)
    for family, market in spoilers().items():
        yield Task(family=Label(family), instance=families.top_k_instance(market, [1] * market.n))


@sweep(stale_cases)
def stale_checks(task: Task) -> Rows:
    """The count of stale services."""
    market = task.instance.market
    yield bounds.staleness(sbm.topup_rsd, market, some_orders(market.n, task.seed))


@sweep(lambda settings, seeds: guarantees.attacks(["stale"], settings))
def stale_search(task: Task) -> Rows:
    """Searches against that count, over markets with many services."""
    generator = np.random.default_rng(task.seed)
    space = Space(task.agents, STALE_SERVICES, task.delay_limit, STALE_HORIZON, False, generator)

    def measured(population: Population) -> Row:
        market = space.market(population)
        return bounds.staleness(sbm.topup_rsd, market, some_orders(market.n, task.seed, 2))

    best = guarantees.best_found(task, space, lambda each: measured(each)["tightness"])
    yield measured(best) | {"space": str(space)}


@sweep(lambda settings, seeds: Task.for_each(variant=VARIANTS))
def topup_variants(task: Task) -> Rows:
    """The checks of lies and of stale services, on a version that lacks one idea."""
    variant = VARIANTS[task.variant]
    markets = (each.market for each in lies.liars_markets().values())
    tried = [lies.count_lies(variant, market, task.seed) for market in markets]
    totals = {key: sum(row[key] for row in tried) for key in ("comparisons", "profitable")}
    for family, market in spoilers().items():
        counted = bounds.staleness(variant, market, [range(market.n)])
        yield {"mechanism": "", "family": family} | counted | totals


@sweep(
    lambda settings, seeds: Task.for_each(longest_delay=settings.steep_delays),
    measures=["distortion"],
)
def steep_ladders(task: Task) -> Rows:
    """The family on which the distortion grows with the delay, at a fixed n = s."""
    yield guarantees.exact_distortion(
        sbm.topup_rsd, delay_families.steep_ladder(STEEP_AGENTS, task.longest_delay), task.seed
    )


def steep_searches(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    """From the family, and from nothing."""
    for delay, at_random in product(STEEP_SEARCH_DELAYS, (False, True)):
        yield Task(
            longest_delay=delay,
            at_random=at_random,
            start=Label("a random market" if at_random else "the steep ladder"),
            evaluations=Effort(2 * settings.evaluations),
        )


@sweep(steep_searches, measures=["distortion"])
def steep_search(task: Task) -> Rows:
    """A search for worse than the steep ladder, at its sizes."""
    n, delay, generator = STEEP_AGENTS, task.longest_delay, np.random.default_rng(task.seed)
    space, ladder = (
        Space(n, n, delay, delay, True, generator),
        delay_families.steep_ladder(n, delay),
    )
    keen, rival = (tuple(row) for row in ladder.delays[:2].tolist())
    known = Kind(tuple(range(n)), keen, n, 1), Kind(tuple(range(n)), rival, 1, n - 1)

    def score(population: Population) -> float:
        instance = space.instance(population)
        welfare = (measuring.counts(sbm.topup_rsd, instance.market) * instance.rewards).sum()
        return measuring.ratio(guarantees.achievable(instance), welfare)

    best = guarantees.best_found(task, space, score, None if task.at_random else lambda: known)
    found, start = (
        guarantees.exact_distortion(sbm.topup_rsd, each, task.seed)
        for each in (space.instance(best), ladder)
    )
    yield found | {"ladder_distortion": start["distortion"]}


def fitting_turns(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    """Each market of the check of lies, with one of the numbers of turns if it fits."""
    for k, case in enumerate(lies.markets(settings, seeds)):
        turns = TURNS[k % len(TURNS)]
        if turns * case.instance.delays.max() <= case.instance.horizon:
            yield Task(family=Label(case.family), instance=case.instance, turns=turns)


@sweep(fitting_turns)
def turns_lies(task: Task) -> Rows:
    """Every report under every order, with RRSD in turns as the control."""
    for name in ("topup_rsd", "rrsd"):
        mechanism = sbm.in_turns(getattr(sbm, name), task.turns)
        yield {
            "mechanism": "",
            "in_turns": name,
            **Sizes.of(task.instance)._asdict(),
            **lies.count_lies(mechanism, task.instance.market, task.seed),
        }


def long_turns(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    """Turns of 2D̃ steps, or one more. In "idle waits" the one slow service is worthless."""
    waits = Task(family=Label("idle waits"), instance=sbm.Instance([[1, 0]], [1, 50], 1))
    for k, case in enumerate([waits, *lies.short_markets(settings, seeds)]):
        turns = 10 if case is waits else TURNS[k % len(TURNS)]
        horizon = 2 * turns * int(case.instance.delays.max()) + k % turns
        yield Task(
            family=Label(case.family), instance=case.instance.with_horizon(horizon), turns=turns
        )


@sweep(long_turns)
def turns_cost(task: Task) -> Rows:
    """The distortion in turns, beside top-up RSD's highest at the horizon of any one turn."""
    instance, turns = task.instance, task.turns
    lengths = np.diff(np.arange(turns + 1) * instance.horizon // turns)
    lengths[:-1] -= instance.delays.max() - 1
    alone = {
        t: guarantees.exact_distortion(sbm.topup_rsd, instance.with_horizon(t), task.seed)
        for t in lengths.tolist()
    }
    yield {
        **measuring.distortion(sbm.in_turns(sbm.topup_rsd, turns), instance, task.seed),
        "mechanism": "",
        "welfare_by_turn": sum(alone[t]["welfare"] for t in lengths.tolist()),
        "one_turn": Bracket(
            max(each["distortion"].lower for each in alone.values()),
            max(each["distortion"].upper for each in alone.values()),
        ),
    }


def learners(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    """The sizes of our family against Theorem 3."""
    return Task.for_each(n=CROWDS, horizon=settings.horizons, runs=[Effort(settings.runs)])


def welfare_regret(learner: Learner, runs: int, seed: int) -> Row:
    """The (1/ρ)-regret, where ρ is top-up RSD's distortion on this very market after exploring.

    That is the least ρ for which the proof goes through. Each run is paired with the informed one
    of the same order, whose mean is exact, since the order's noise would bury the regret.
    """
    instance, explored = learner.instance, learner.instance.horizon - learner.steps_left
    rest = instance.with_horizon(learner.steps_left)
    informed = guarantees.exact_distortion(sbm.topup_rsd, rest, seed)
    rho, losses = informed["distortion"].upper, []
    for run in map(learner.run, range(seed, seed + runs)):
        losses.append(sbm.topup_rsd(rest.market, run.order).welfare(rest) - run.welfare(instance))
    earned = informed["welfare"] - np.mean(losses)
    return {
        "rho": rho,
        "welfare_regret": guarantees.optimum(instance, seed).upper / rho - earned,
        "welfare_regret_stderr": np.std(losses, ddof=1) / math.sqrt(runs),
        "welfare_regret_bound": instance.n * (explored + 1) / rho,
    }


@sweep(learners)
def topup_regret(task: Task) -> Rows:
    """Both regrets of BRRSD, when it exploits with top-up RSD."""
    instance = families.crowded_liar(task.n, task.horizon, CROWD_GAP)
    learner = Learner(instance, exploitation="topup")
    if not learner.steps_left:
        raise ValueError(f"topup.horizons: exploration takes all of {task.horizon:,} steps")
    report, gain = lies.best_report(learner, lies.every_report(instance.s), task.seed, PILOT_RUNS)
    yield {
        "exploration_steps": task.horizon - learner.steps_left,
        "misranking": task.horizon * learning.misranking_chance(instance, learner.repeats),
        "largest_gain": gain,
        **lies.ic_regret(instance, "topup", report, task.runs, task.seed),
        **welfare_regret(learner, task.runs, task.seed + 1 + PILOT_RUNS),
    }


@sweep(learners)
def topup_regret_control(task: Task) -> Rows:
    """The lie that is known to pay against RRSD. Its gain varies with the order."""
    instance = families.crowded_liar(task.n, task.horizon, CROWD_GAP)
    yield lies.ic_regret(instance, "rrsd", CONTROL_LIE, CONTROL_RUNS * task.runs, task.seed)
