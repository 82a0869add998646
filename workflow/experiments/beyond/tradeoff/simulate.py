from collections.abc import Iterator

import sbm
from sbm import families
from sbm.mechanisms.record import Mechanism
from sbm.mechanisms.registry import describe
from workflow.framework.options import Count, SearchSettings
from workflow.framework.sweeps import Effort, Label, Rows, Seeds, Task, sweep
from workflow.measure import hard_families, measuring
from workflow.measure.delay_families import floor_bound, ladder, quick_rivals, steep_ladder
from workflow.measure.measuring import SEGMENT_DELAYS

AGENTS, SERVICES = 4, 4  # of a typical market
LONGEST_DELAY = 8
HORIZON = 60
CROWD = 40  # the most agents in a worst case of the table
SEARCH_HORIZON = 240  # and the longest delay that a search may draw
SAMPLES, USER_SAMPLES = 400, 50
USER_CELLS = 200_000  # agents × services × steps, since a user's mechanism is plain Python
LIE_SERVICES = 4  # every report is tried on a family with no more services than this
FULLY_SEARCHED = ("rrsd", "phased_rrsd", "topup_rsd")  # the others get a third of the evaluations
MANY_STATES = ("groups", "keen few", "ladder")  # an exact mean of a crowd can take 250 MB on these


class Settings(SearchSettings):
    searches: Count
    hard_agents: Count = CROWD


def long_horizon(mechanism: Mechanism, n: int, horizon: int, longest_delay: int) -> int:
    """For a mechanism that cuts time into segments, a horizon at which its bound applies."""
    record, each = describe(mechanism), max(horizon, SEGMENT_DELAYS * longest_delay)
    return record.segments(n) * each if record.has_segments else horizon


def instances(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    for draw in range(settings.instances):
        family = families.mallows if draw % 2 else families.dirichlet
        by = ("pair", "service")[draw // 2 % 2]
        delays = families.random_delays(AGENTS, SERVICES, LONGEST_DELAY, by, seeds("delays", draw))
        instance = family(AGENTS, SERVICES, delays, HORIZON, seed=seeds("rewards", draw))
        yield Task(draw=draw, instance=instance)


@sweep(instances)
def typical_optimum(task: Task) -> Rows:
    return measuring.optima(task.instance, measuring.stretched_horizons, task.seed)


@sweep(instances, per_mechanism=True, measures=["distortion", "ratio"], optima=typical_optimum)
def typical(task: Task, mechanism: Mechanism) -> Rows:
    instance = measuring.stretched(mechanism, task.instance)
    samples = SAMPLES if describe(mechanism).built_in else USER_SAMPLES
    ratios = [
        sbm.incentive_ratio(mechanism, instance, i, samples=samples, seed=task.seed)
        for i in range(AGENTS)
    ]
    lowest = min(ratios, key=lambda ratio: ratio.value)
    yield {
        "horizon": instance.horizon,
        "ratio": lowest.value,
        "ratio_label": lowest.label,
        "ratio_stderr": lowest.stderr,
        **measuring.welfare(mechanism, instance, task.seed, samples),
    }


def searches(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    return Task.for_each(
        goal=("distortion", "incentive"),
        agents=(AGENTS, CROWD),
        start=range(settings.searches),
        evaluations=[Effort(settings.evaluations)],
    )


@sweep(searches, per_mechanism=True, measures=["search"])
def worst_found(task: Task, mechanism: Mechanism) -> Rows:
    evaluations = task.evaluations
    if task.agents == CROWD and not describe(mechanism).anonymous:
        return
    if not describe(mechanism).built_in:  # plain Python, and perhaps once for each order
        evaluations = max(10, evaluations // (20 if describe(mechanism).draws else 2))
    elif describe(mechanism).name not in FULLY_SEARCHED:
        evaluations = max(10, evaluations // 3)
    yield measuring.search(
        mechanism,
        task.goal,
        task,
        services=SERVICES,
        longest_delay=SEARCH_HORIZON,
        horizon=lambda n: long_horizon(mechanism, n, SEARCH_HORIZON, SEARCH_HORIZON),
        evaluations=evaluations,
    )


def hard_instances(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    """Every family that we know to be hard for some mechanism. Three come at growing sizes."""
    horizons = (100, 1000, 10_000)
    known = {
        "own service": [families.own_service(n, n, 4 * n) for n in (AGENTS, CROWD)],
        # Each of DRRSD's segments is then one step too short for a fifth use.
        "spare steps": [families.own_service(n, CROWD, 5 * CROWD - 1) for n in (AGENTS, CROWD)],
        "one fast agent": [families.one_fast_agent(n, 1000, 1000) for n in (AGENTS, CROWD)],
        "groups": [families.grouped(n, 2, 20) for n in (AGENTS, 36)],
        "floor": [families.floor(n, 1, 1000, 1000) for n in (AGENTS, CROWD)],
        "keen few": [families.keen_few(36, 4, 288)],
        "quick rivals": [quick_rivals(36, 16, 288)],
        "ladder": [ladder(AGENTS, 8, 512), ladder(CROWD, 16, 1024)],
        "steep ladder": [steep_ladder(n, 2**12) for n in (AGENTS, CROWD)],
        "wasted caps": [families.wasted_caps(n, 1000 * n) for n in (AGENTS, 8, CROWD)],
        "long block": [families.long_block(horizon) for horizon in horizons],
        "one slow service": [sbm.Instance([[1, 0]], [1, t], t) for t in horizons],
        hard_families.ONE_AGENT: [hard_families.one_agent(s) for s in (4, 40, 400)],
        hard_families.SPOILERS: [hard_families.spoilers(CROWD, 8, 15, seeds("spoilers"))],
        hard_families.THREE_SERVICES: [hard_families.three_services(AGENTS)],
        "crowded liar": [families.crowded_liar(n, 240) for n in (AGENTS, CROWD)],
        "padded liar": [families.padded(families.crowded_liar(n, 60)) for n in (AGENTS, CROWD)],
        "lone liar": [sbm.Instance([[0.5, 0.5, 0]], [12, 11, 1], 12)],
        "step-by-step liar": [families.stepwise_liar(1000)],
        "draft liar": [families.draft_liar(120)],
    }
    for name, members in known.items():
        for each in (each for each in members if each.n <= settings.hard_agents):
            yield Task(
                family=Label(name), n=each.n, s=each.s, family_horizon=each.horizon, instance=each
            )


def _horizons(mechanism: Mechanism, instance: sbm.Instance) -> dict[int, bool]:
    """The family's own horizon and the mechanism's long one, and whether each is long enough."""
    long = long_horizon(mechanism, instance.n, instance.horizon, int(instance.delays.max()))
    return {instance.horizon: False, long: True}


@sweep(hard_instances)
def hard_optimum(task: Task) -> Rows:
    return measuring.optima(task.instance, _horizons, task.seed, effort=0.001)


@sweep(
    hard_instances,
    per_mechanism=True,
    measures=["distortion", "least_distortion", "ratio"],
    optima=hard_optimum,
)
def hard_cases(task: Task, mechanism: Mechanism) -> Rows:
    """Each family puts its liar first."""
    ours = describe(mechanism).built_in
    if not ours and task.n * task.s * task.family_horizon > USER_CELLS:
        return
    samples = SAMPLES if ours else USER_SAMPLES
    try_exact = ours and task.family not in MANY_STATES
    for horizon, long_enough in _horizons(mechanism, task.instance).items():
        instance = task.instance.with_horizon(horizon)
        row = {
            "horizon": horizon,
            "long_enough": long_enough,
            **measuring.welfare(mechanism, instance, task.seed, samples, try_exact),
        }
        if task.s <= LIE_SERVICES:
            lie = sbm.incentive_ratio(mechanism, instance, 0, samples=samples, seed=task.seed)
            row |= {"ratio": lie.value, "ratio_stderr": lie.stderr, "ratio_label": lie.label}
        if task.family == "floor":  # its bound on every policy can pass what a sample shows
            row["least_distortion"] = floor_bound(task.n, 1, task.family_horizon, horizon)
        yield row
