from collections.abc import Iterator
from itertools import permutations, product

import sbm
from workflow.framework.options import SearchSettings
from workflow.framework.sweeps import Effort, Feasible, Rows, Seeds, Task, single_task, sweep
from workflow.measure import measuring

RANKINGS, LIE, SERVICES = [(0, 1, 2), (1, 2, 0), (1, 2, 0)], (1, 0, 2), "abc"
PRINTED, REPAIRED = "211 222 111", "221 121 111"
HORIZON = 1200
# The paper's tables, agents' rows then services' rows. "." is empty and "x" is blocked.
PAPER_TABLES = {2: "acac b.b. c.c. 1x1x 2x2x 3131", 3: "baba cccc a... 31x1 1x1x 2222"}


Settings = SearchSettings


def market(delays: str, horizon: int, lying: bool) -> sbm.Market:
    rankings = [LIE if lying else RANKINGS[0], *RANKINGS[1:]]
    matrix = [list(map(int, row)) for row in delays.split()]
    return sbm.Market(rankings, matrix, horizon, agents="123", services=SERVICES)


def as_table(delays: str, number: int) -> str:
    schedule = sbm.stepwise_rsd(market(delays, 4, lying=number == 3), order=range(3))
    cells = {name: ["."] * 4 for name in "123" + SERVICES}
    for use in schedule.to_frame().itertuples():
        cells[use.agent][use.step], cells[use.service][use.step] = use.service, use.agent
        for step in range(use.step + 1, min(use.free_at, 4)):
            cells[use.service][step] = "x"
    return " ".join(map("".join, cells.values()))


def gain_by_order(delays: str) -> Rows:
    """The liar's extra uses a step of each service, under each order."""
    for order in permutations(range(3)):
        honest, lying = (
            sbm.stepwise_rsd(market(delays, HORIZON, lies), order=order) for lies in (False, True)
        )
        extra = dict(zip(SERVICES, (lying.counts[0] - honest.counts[0]) / HORIZON, strict=True))
        named = " ".join(str(i + 1) for i in order)
        yield {"order": named, **extra, "schedule_feasible": Feasible(measuring.is_sound(lying))}


@single_task
def paper_tables(task: Task) -> Rows:
    """The printed delays, our repair, and any other matrix of 1s and 2s that gives both tables."""
    for rows in product(map("".join, product("12", repeat=3)), repeat=3):
        delays = " ".join(rows)
        tables = {number: as_table(delays, number) for number in PAPER_TABLES}
        if delays in (PRINTED, REPAIRED) or tables == PAPER_TABLES:
            shared = {"delays": delays, "table_2": tables[2], "table_3": tables[3]}
            for row in gain_by_order(delays):
                yield shared | {"gives_both": tables == PAPER_TABLES} | row


@single_task
def appc_schedules(task: Task) -> Rows:
    return measuring.uses(
        {
            "Table 2: agent 1 is truthful": sbm.stepwise_rsd(
                market(REPAIRED, 8, False), order=range(3)
            ),
            "Table 3: agent 1 reports b ≻ a ≻ c": sbm.stepwise_rsd(
                market(REPAIRED, 8, True), order=range(3)
            ),
        }
    )


@sweep(
    lambda settings, seeds: measuring.small_instances(settings.instances, seeds),
    measures=["ratio"],
)
def spaced_incentives(task: Task) -> Rows:
    reported = task.instance.market
    spaced, stepwise = (
        sbm.worst_rewards(m, reported, "incentive").value
        for m in (sbm.spaced_rsd, sbm.stepwise_rsd)
    )
    yield {
        "spaced": spaced,
        "stepwise": stepwise,
        **measuring.spot_check(sbm.spaced_rsd, reported, task.seed),
        "uses": int(sbm.spaced_rsd(reported, seed=task.seed).counts.sum()),
        "ratio": spaced,
        **measuring.about(sbm.spaced_rsd, task.instance),
    }


def searches(settings: SearchSettings, seeds: Seeds) -> Iterator[Task]:
    return (Task(agents=n, evaluations=Effort(settings.evaluations)) for n in (3, 40))


@sweep(searches, measures=["search"])
def spaced_search(task: Task) -> Rows:
    yield measuring.search(sbm.spaced_rsd, "incentive", task)
