import math
from collections.abc import Iterable, Iterator
from itertools import product

import numpy as np

import sbm
from sbm import families
from sbm.mechanisms import hybrid, tiered
from sbm.mechanisms.orders import kinds
from sbm.model.arrays import frozen
from sbm.model.market import unchecked
from sbm.online.learner import Learner
from workflow.framework.options import Count, Counts
from workflow.framework.sweeps import Bracket, Effort, Label, Rows, Seeds, Task, sweep
from workflow.measure import delay_families, guarantees, learning, lies, measuring, typical
from workflow.measure.guarantees import Promise, Sizes
from workflow.measure.lies import SEEDS
from workflow.measure.typical import Typical

SHARE = 1 - 1 / math.e
TIER, TIER_KINDS, LONG_BLOCK = "tier", guarantees.EXACT_KINDS, 10**6
LIARS = ("phased_rrsd", "hybrid_rsd", "tiered_rsd", "rrsd")
CROWDS, CROWD_GAP, PILOT_RUNS = (2, 6), 0.02, 6
CONTROL_LIE, CONTROL_RUNS = (1, 2, 0), 5  # its gain varies with the order, so it gets more runs
PRICED = ("rrsd", "phased_rrsd", "hybrid_rsd", "spaced_rsd", "tiered_rsd", "topup_rsd")
TYPICAL_SAMPLES = 60


class Settings(lies.LearnerLieSettings):
    typical_agents: Counts
    typical_instances: Count


def phased_square(at: Sizes, best: float) -> float:
    return SHARE * best**2 / (8 * at.n * at.longest_delay * at.horizon)


def phased_product(at: Sizes, best: float) -> float:
    return best / (9 * at.longest_delay * math.sqrt(at.s)) if at.n <= at.s else math.nan


def phased_linear(at: Sizes, best: float) -> float:
    return SHARE * best / (at.n * min(2, 1 + at.longest_delay / at.horizon))


PHASED: dict[str, Promise] = {
    "base": guarantees.serial_base,
    "square": phased_square,
    "product": phased_product,
    "linear": phased_linear,
}
phased_checks, phased_search = guarantees.bound_sweeps("phased", "phased_rrsd", PHASED)


def brief_attacks(inequalities: Iterable[str], settings: Settings) -> Iterator[Task]:
    """The mechanisms on which our advice does not rest get a third of the evaluations."""
    fewer = {"evaluations": max(10, settings.evaluations // 3)}
    return guarantees.attacks(inequalities, settings.model_copy(update=fewer))


def evened(instance: sbm.Instance) -> sbm.Instance:
    """With the short delays raised just enough that hybrid RSD uses its quota."""
    delays = np.maximum(instance.delays, math.ceil(instance.delays.max() / hybrid.SPREAD))
    market = unchecked(sbm.Market, **vars(instance.market) | {"delays": frozen(delays)})
    return unchecked(sbm.Instance, rewards=instance.rewards, market=market)


hybrid_checks, hybrid_search = guarantees.bound_sweeps(
    "hybrid", "hybrid_rsd", PHASED, searches=brief_attacks, adapted=evened
)


def tiered_base(at: Sizes, best: float) -> float:
    return at.horizon * min(at.n, at.s) / (2 * at.s * at.longest_delay)


def tiered_square(at: Sizes, best: float) -> float:
    return best**2 / (16 * at.n * at.horizon * delay_families.tiers(at.longest_delay) ** 2)


def tiered_product(at: Sizes, best: float) -> float:
    bound = 6 * delay_families.tiers(at.longest_delay) * math.sqrt(at.s * at.longest_delay)
    return best / bound if at.n <= at.s else math.nan


TIERED: dict[str, Promise] = {
    "base": tiered_base,
    "square": tiered_square,
    "product": tiered_product,
}


def tier_parts(instance: sbm.Instance) -> Iterator[tuple[int, sbm.Instance, float]]:
    """Each period, the instance with rewards only in its tier, and what that period earns."""
    below = 0
    for period in tiered.periods(instance.market):
        rewards = instance.rewards * ((below < instance.delays) & (instance.delays <= period))
        if rewards.any() and (counts := tiered.period_counts(instance.market, period)) is not None:
            part = unchecked(sbm.Instance, rewards=frozen(rewards), market=instance.market)
            yield period, part, float((counts * instance.rewards).sum())
        below = period


def tier_tightness(part: sbm.Instance, best: float, welfare: float) -> float:
    return measuring.ratio(best**2 / (8 * part.n * part.horizon), welfare)


def each_tier(instance: sbm.Instance, seed: int) -> Rows:
    """The optimum of a tier alone is at least that tier's part of any schedule."""
    for period, part, welfare in tier_parts(instance):
        best = guarantees.optimum(part, seed)
        ends = (tier_tightness(part, end, welfare) for end in (best.lower, best.upper))
        yield {
            "inequality": TIER,
            **Sizes.of(instance)._asdict(),
            "period": period,
            "welfare": welfare,
            "stderr": 0.0,
            "optimum": best,
            "tightness": Bracket(*ends),
        }


def tiered_cases(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    """Only a very long delay lets a mechanism that ignores the tiers fail their sum."""
    yield Task(family=Label("a long block"), instance=families.long_block(LONG_BLOCK))
    yield from guarantees.cases(settings, seeds)


@sweep(tiered_cases, measures=["distortion"])
def tiered_checks(task: Task) -> Rows:
    yield from guarantees.check_bounds(sbm.tiered_rsd, TIERED, task.instance, task.seed)
    if len(kinds(task.instance.market)) <= TIER_KINDS:
        yield from each_tier(task.instance, task.seed)


def tightest_tier(instance: sbm.Instance) -> float:
    return max(
        tier_tightness(part, guarantees.achievable(part), welfare)
        for _, part, welfare in tier_parts(instance)
    )


@sweep(
    lambda settings, seeds: brief_attacks([*TIERED, TIER], settings),
    measures=["distortion"],
)
def tiered_search(task: Task) -> Rows:
    if task.inequality != TIER:
        yield from guarantees.search_against(sbm.tiered_rsd, TIERED[task.inequality], task)
    else:
        found, where = guarantees.find_tightest(task, tightest_tier)
        yield where | max(
            each_tier(found, task.seed), key=lambda row: round(row["tightness"].upper, 9)
        )


@sweep(lies.markets, measures=["lies"])
def every_lie(task: Task) -> Rows:
    """A mechanism may act otherwise when delays are alike, so uneven markets are also evened."""
    is_even = hybrid.has_even_delays(task.instance.market)
    forms = [task.instance] if is_even else [task.instance, evened(task.instance)]
    for name, instance in product(LIARS, forms):
        yield {
            **measuring.about(name, instance),
            "even": hybrid.has_even_delays(instance.market),
            **lies.count_lies(getattr(sbm, name), instance.market, task.seed),
        }


@sweep(lies.markets)
def hybrid_twins(task: Task) -> Rows:
    """Where hybrid RSD should be another mechanism, on how many seeds the schedules differ."""
    market, twins = task.instance.market, {}
    if not hybrid.has_even_delays(task.instance.market):
        twins["phased_rrsd"] = market
    if market.n >= market.s:
        twins["spaced_rsd"] = evened(task.instance).market
    for twin, each in twins.items():
        own, other = (
            np.array([run(each, seed=task.seed + k).assignments for k in range(SEEDS)])
            for run in (sbm.hybrid_rsd, getattr(sbm, twin))
        )
        yield {
            "twin": twin,
            "draws": SEEDS,
            "different": int((own != other).any(axis=(1, 2)).sum()),
        }


def learners(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    for n, form, horizon in product(CROWDS, ("phased", "rrsd"), settings.horizons):
        yield Task(
            family=Label(f"Crowded liar, n = {n}"),
            instance=families.crowded_liar(n, 1, CROWD_GAP),
            exploitation=form,
            horizon=horizon,
            runs=Effort(settings.runs * (CONTROL_RUNS if form == "rrsd" else 1)),
        )


@sweep(learners)
def phased_regret(task: Task) -> Rows:
    """Agent 0 tries every report on a few runs, and the best is then measured on fresh ones."""
    instance = task.instance.with_horizon(task.horizon)
    learner = Learner(instance, exploitation=task.exploitation)
    reports = lies.every_report(instance.s) if task.exploitation == "phased" else [CONTROL_LIE]
    report, gain = lies.best_report(learner, reports, task.seed, PILOT_RUNS)
    liar = sbm.Instance(instance.rewards[:1], 1, 1)
    yield {
        "exploration_steps": task.horizon - learner.steps_left,
        **lies.ic_regret(instance, task.exploitation, report, task.runs, task.seed),
        "largest_gain": gain,
        "misranking_loss": learning.misranking_chance(liar, learner.repeats) * learner.steps_left,
    }


def typical_tasks(settings: Settings, seeds: Seeds) -> Iterator[Typical]:
    most = max(settings.typical_agents)
    shapes = [*((n, n) for n in settings.typical_agents), (most, 2 * most)]
    for delays, (n, s) in product(typical.KINDS, shapes):
        yield from Typical.for_each(
            delays=[delays], n=[n], s=[s], draw=range(settings.typical_instances)
        )


@sweep(typical_tasks, task_type=Typical, measures=["distortion"])
def price(task: Typical) -> Rows:
    best = guarantees.optimum(instance := task.instance, task.seed)
    earned = {
        name: guarantees.plainly_sampled(getattr(sbm, name), instance, TYPICAL_SAMPLES, task.seed)
        for name in PRICED
        if measuring.same_as(name, instance) == name
    }
    for name in PRICED:
        welfare, stderr = earned[measuring.same_as(name, instance)]
        yield measuring.about(name, instance) | measuring.distortion_cells(best, welfare, stderr)
