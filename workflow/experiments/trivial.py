"""The two simple approaches: RSD at every step (Appendix C), and RSD once every D̃ steps."""

from itertools import permutations, product

import numpy as np

import sbm
from workflow import certifying, measuring
from workflow.experiment import (
    Canvas,
    Certificate,
    Claim,
    Data,
    Experiment,
    Figure,
    Finding,
    Frame,
    Job,
    Rows,
    Seeds,
    Settings,
    Sweep,
    Table,
    Verdict,
    once,
)

RANKINGS, LIE, SERVICES = [(0, 1, 2), (1, 2, 0), (1, 2, 0)], (1, 0, 2), "abc"
PRINTED, REPAIRED = "211 222 111", "221 121 111"
HORIZON = 1200
# The paper's tables, agents' rows then services' rows. "." is empty and "x" is blocked.
PAPER_TABLES = {
    2: "acac b.b. c.c. 1x1x 2x2x 3131",
    3: "baba cccc a... 31x1 1x1x 2222",
}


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
        yield {"order": named, **extra, "schedule_feasible": measuring.is_sound(lying)}


def paper_tables(job: Job) -> Rows:
    """The printed delays, our repair, and any other matrix of 1s and 2s that gives both tables."""
    for rows in product(map("".join, product("12", repeat=3)), repeat=3):
        delays = " ".join(rows)
        tables = {number: as_table(delays, number) for number in PAPER_TABLES}
        if delays in (PRINTED, REPAIRED) or tables == PAPER_TABLES:
            shared = {"delays": delays, "table_2": tables[2], "table_3": tables[3]}
            for row in gain_by_order(delays):
                yield shared | {"gives_both": tables == PAPER_TABLES} | row


def appc_schedules(job: Job) -> Rows:
    for title, lying in (
        ("Table 2: agent 1 is truthful", False),
        ("Table 3: agent 1 reports b ≻ a ≻ c", True),
    ):
        yield from measuring.uses(
            title, sbm.stepwise_rsd(market(REPAIRED, 8, lying), order=range(3))
        )


def matrices(data: Data) -> Frame:
    """For each delay matrix: the mean extra uses, the best gain, and the orders that can hurt."""
    rows = data.paper_tables.set_index("delays")
    # Her gain when she values only a; a and b equally; or all three equally.
    corners = rows[list(SERVICES)].cumsum(axis=1) / [1, 2, 3]
    means = rows[list(SERVICES)].groupby("delays").mean()
    return (
        rows[["table_2", "table_3", "gives_both"]]
        .groupby("delays")
        .first()
        .join(means)
        .assign(
            best_gain=corners.groupby("delays").mean().max(axis=1),
            hurting_orders=(corners < -1e-9).any(axis=1).groupby("delays").sum(),
        )
    )


def judge_appc(data: Data) -> Finding:
    rows = matrices(data)
    whole = rows.gives_both & (rows.best_gain > 1e-9) & (rows.hurting_orders == 0)
    printed, repaired = rows.loc[PRINTED], rows.loc[REPAIRED]
    given = [f"Table {k}" for k, cells in PAPER_TABLES.items() if printed[f"table_{k}"] == cells]
    measured = (
        f"The printed delays give {' and '.join(given) or 'neither table'}. Of the"
        f" {rows.gives_both.sum()} matrices of 1s and 2s that give both, {whole.sum()} also bear"
        " out the rest of the argument. With our repair the lie gains up to"
        f" {repaired.best_gain:.4f} a step in expectation, and can hurt under"
        f" {repaired.hurting_orders} of the 6 orders."
    )
    verdict: Verdict = (
        "reproduced" if whole[PRINTED] else "corrected" if whole[REPAIRED] else "inconclusive"
    )
    return Finding(verdict, measured)


def _named(delays: str) -> str:
    return delays + {PRINTED: " (printed)", REPAIRED: " (our repair)"}.get(delays, "")


def repairs(data: Data) -> Rows:
    for row in matrices(data).itertuples():
        weights = {name: round(12 * getattr(row, name)) for name in SERVICES}
        terms = [
            f"{'+' if weight > 0 else '−'} {abs(weight) if abs(weight) > 1 else ''}{name}"
            for name, weight in sorted(weights.items(), key=lambda pair: -pair[1])
            if weight
        ]
        yield {
            "delays, row by row": _named(row.Index),
            "gives both tables": "yes" if row.gives_both else "no",
            "expected gain in 12 steps": " ".join(terms).removeprefix("+ ") or "0",
            "can pay": "yes" if row.best_gain > 1e-9 else "no",
            "orders that can hurt": row.hurting_orders,
        }


def table(number: int, data: Data) -> Rows:
    rows = matrices(data)[f"table_{number}"]
    names = [f"agent {name}" for name in "123"] + [f"service {name}" for name in SERVICES]
    for name, ours, paper, printed in zip(
        names, *map(str.split, (rows[REPAIRED], PAPER_TABLES[number], rows[PRINTED])), strict=True
    ):
        steps = {f"step {t}": {".": "", "x": "×"}.get(cell, cell) for t, cell in enumerate(ours, 1)}
        yield (
            {"row": name}
            | steps
            | {
                "as in the paper": "yes" if ours == paper else "no",
                "under the printed delays": " ".join(printed).replace("x", "×"),
            }
        )


def draw_gain(canvas: Canvas, data: Data) -> None:
    b, title = np.linspace(0, 1, 11), "The lie b ≻ a ≻ c over all six orders, when c is worthless"
    panel = canvas.panel(title, "reward of b / reward of a", "expected gain a step")
    for row in matrices(data).itertuples():
        panel.line(_named(row.Index), b, (row.a + row.b * b) / (1 + b))
    panel.level("no gain", 0)


def cases() -> Rows:
    for rewards, horizon in product(([0.5, 0.5, 0], [0.5, 0.45, 0.05]), (4, 40, 400)):
        others = [0.1, 0.6, 0.3]
        instance = sbm.Instance(
            [rewards, others, others], market(REPAIRED, 1, False).delays, horizon
        )
        yield certifying.best_lie(sbm.stepwise_rsd, instance)


def random_markets(settings: Settings, seeds: Seeds) -> Rows:
    return measuring.small_instances(settings.instances, seeds)


def spaced_incentives(job: Job) -> Rows:
    reported = job.instance.market
    spaced, stepwise = (
        sbm.worst_rewards(m, reported, "incentive").value
        for m in (sbm.spaced_rsd, sbm.stepwise_rsd)
    )
    yield {"spaced": spaced, "stepwise": stepwise} | measuring.spot_check(
        sbm.spaced_rsd, reported, job.seed
    )


def searches(settings: Settings, seeds: Seeds) -> Rows:
    return ({"agents": n, "evaluations": settings.evaluations} for n in (3, 40))


def spaced_search(job: Job) -> Rows:
    yield measuring.searched(
        sbm.search(
            sbm.spaced_rsd,
            "incentive",
            agents=job.agents,
            evaluations=job.evaluations,
            seed=job.seed,
        )
    )


def judge_spaced(data: Data) -> Finding:
    rows, found = data.spaced_incentives, data.spaced_search
    lowest = min(rows.spaced.min(), found.value.min())
    measured = (
        f"The lowest incentive ratio is {lowest:.4f}, over {len(rows)} random markets and"
        f" {len(found)} searches of {found.evaluations.sum():,} evaluations in all. The same test"
        f" finds a profitable lie under step-by-step RSD in {(rows.stepwise < 1 - 1e-9).sum()} of"
        " those markets."
    )
    return Finding("reproduced" if lowest >= 1 - 1e-9 else "counterexample", measured)


def draw_spaced(canvas: Canvas, data: Data) -> None:
    rows = data.spaced_incentives
    panel = canvas.panel(
        "Every lie on random markets, with the worst rewards", "horizon T", "incentive ratio"
    )
    panel.points("spaced RSD", rows.horizon, rows.spaced, size=36)
    panel.points("step-by-step RSD", rows.horizon, rows.stepwise, size=12)


EXPERIMENT = Experiment(
    sweeps=(
        Sweep(once, paper_tables),
        Sweep(once, appc_schedules),
        Sweep(random_markets, spaced_incentives),
        Sweep(searches, spaced_search),
    ),
    claims=(
        Claim(
            id="appC",
            title="Appendix C",
            statement="RSD at every step is manipulable, as Tables 2 and 3 show.",
            method=(
                "Both tables under the printed delays and under every matrix of 1s and 2s; then the"
                " lie's effect under all six orders. Our repair is [[2,2,1],[1,2,1],[1,1,1]]. As in"
                " the paper, agents here count from 1."
            ),
            rule=(
                "The argument holds for a delay matrix if it gives both tables, the lie can pay in"
                " expectation, and no order makes it hurt. Reproduced if it holds for the printed"
                " delays, and corrected if only for the repaired ones."
            ),
            judge=judge_appc,
            evidence=paper_tables,
            exhibits=(
                Table(
                    "table2",
                    lambda data: table(2, data),
                    "Table 2 under the repaired delays: everyone is truthful. × is a blocked"
                    " service.",
                ),
                Table(
                    "table3",
                    lambda data: table(3, data),
                    "Table 3 under the repaired delays: agent 1 reports b ≻ a ≻ c.",
                ),
                Figure(
                    "appC_schedules",
                    lambda canvas, data: canvas.gantt(data.appc_schedules),
                    "The two tables as schedules. Solid is a use, pale the block after it.",
                ),
                Figure(
                    "appC_gain",
                    draw_gain,
                    "The exact expected gain under each delay matrix.",
                ),
                Table(
                    "appC_repairs",
                    repairs,
                    "The printed delays, and every matrix of 1s and 2s that gives both tables. In"
                    " the gain, a, b and c are agent 1's rewards.",
                ),
            ),
            conclusions={
                "corrected": (
                    "Step-by-step RSD is manipulable, as the appendix says. With three delays"
                    " changed, both tables and the whole argument hold. Not every matrix that gives"
                    " the tables will do: under one of them this lie never pays in expectation."
                )
            },
            certificate=Certificate("truthful < lying, under step-by-step RSD", cases),
        ),
        Claim(
            id="spaced",
            title="Section 3.2",
            statement="RSD once every D̃ steps is truthful.",
            method=(
                "Every agent, report and top-k reward on small random markets, and seeded searches"
                " for a profitable lie."
            ),
            rule="Reproduced if no lie ever pays.",
            judge=judge_spaced,
            evidence=spaced_incentives,
            exhibits=(
                Figure(
                    "spaced_truthful",
                    draw_spaced,
                    "Exact ratios. Step-by-step RSD is the control that shows the test can fail.",
                ),
            ),
            conclusions={
                "reproduced": (
                    "Spacing decouples the rounds, so each is a truthful RSD. The price is the idle"
                    " steps between them."
                )
            },
        ),
    ),
)
