"""Theorem 3 (RRSD's incentive ratio is at least 1 − 1/e), and the ratio 1/2 that replaces it."""

import math
from typing import Any

import numpy as np

import sbm
from sbm import families
from workflow import certifying, measuring
from workflow.experiment import (
    Canvas,
    Certificate,
    Claim,
    Data,
    Experiment,
    Figure,
    Finding,
    Job,
    Rows,
    Seeds,
    Settings,
    Sweep,
    once,
)

PAPER, HALF = 1 - 1 / math.e, 0.5
HORIZONS, LIE = (100, 1000, 10_000), (1, 2, 0)


def closed_form(n: float) -> float:
    return (n + 7) / (2 * n + 6)


def padded(instance: sbm.Instance, extra: int) -> sbm.Instance:
    """The instance with worthless services added, which everyone ranks last."""
    columns = ((0, 0), (0, extra))
    return sbm.Instance(
        np.pad(instance.rewards, columns),
        np.pad(instance.delays, columns, constant_values=1),
        instance.horizon,
    )


def family(settings: Settings, seeds: Seeds) -> Rows:
    for n in settings.agents:
        for horizon in HORIZONS:
            yield {"n": n, "horizon": horizon, "instance": families.crowded_liar(n, horizon)}


def crowded_liar(job: Job) -> Rows:
    best = sbm.incentive_ratio(sbm.rrsd, job.instance, 0, exact=True)
    wide = padded(job.instance, 4)
    markets = wide.market, wide.market.with_report(0, (*LIE, *range(3, wide.s)))
    honest, lying = (
        float((measuring.counts(sbm.rrsd, market)[0] * wide.rewards[0]).sum()) for market in markets
    )
    row = {
        "ratio": best.value,
        "report": " ".join(map(str, best.report)),
        "ratio_with_extra_services": measuring.ratio(honest, lying),
    }
    yield row | measuring.spot_check(sbm.rrsd, job.instance.market, job.seed)


def random_markets(settings: Settings, seeds: Seeds) -> Rows:
    return measuring.small_instances(settings.instances, seeds)


def random_incentives(job: Job) -> Rows:
    yield {"ratio": sbm.worst_rewards(sbm.rrsd, job.instance.market, "incentive").value}


def searches(settings: Settings, seeds: Seeds) -> Rows:
    yield {"agents": 1, "start": 0, "evaluations": settings.evaluations}
    for start in range(settings.searches):
        yield {"agents": 40, "start": start, "evaluations": settings.evaluations}


def incentive_search(job: Job) -> Rows:
    yield measuring.searched(
        sbm.search(
            sbm.rrsd, "incentive", agents=job.agents, evaluations=job.evaluations, seed=job.seed
        )
    )


def thm3_schedules(job: Job) -> Rows:
    market = families.crowded_liar(2, 40).market
    for title, reported in (
        ("truthful", market),
        ("reporting 1 ≻ 2 ≻ 0", market.with_report(0, LIE)),
    ):
        yield from measuring.uses(f"Agent 0 goes second, {title}", sbm.rrsd(reported, order=[1, 0]))


def matches_closed_form(data: Data) -> bool:
    """End effects are a few uses, so the allowance shrinks as 1/T."""
    rows = data.crowded_liar
    gaps = (
        rows[["ratio", "ratio_with_extra_services"]]
        .sub(closed_form(rows.n), axis=0)
        .abs()
        .max(axis=1)
    )
    return bool((gaps <= 4 / rows.horizon).all())


def lowest(data: Data) -> float:
    return float(
        min(
            data.crowded_liar.ratio.min(),
            data.random_incentives.ratio.min(),
            data.incentive_search.value.min(),
        )
    )


def judge_thm3(data: Data) -> Finding:
    longest = data.crowded_liar.query("horizon == horizon.max()")
    below, last, found = (
        longest[longest.ratio < PAPER],
        longest.iloc[-1],
        data.incentive_search.query("agents > 1"),
    )
    measured = (
        f"At T = {last.horizon} the family's ratio is {last.ratio:.4f} for n = {last.n} (closed"
        f" form {closed_form(last.n):.4f})."
    )
    if len(below):
        measured += f" It is below 1 − 1/e = {PAPER:.4f} from n = {below.n.min()} on."
    measured += (
        f" From random starts, {(found.value < PAPER).sum()} of {len(found)} searches also went"
        " below that."
    )
    if len(below) and matches_closed_form(data):
        return Finding("counterexample", measured)
    return Finding("reproduced" if lowest(data) >= PAPER else "inconclusive", measured)


def judge_half(data: Data) -> Finding:
    found = data.incentive_search
    measured = (
        f"The lowest ratio anywhere is {lowest(data):.4f}. It is"
        f" {data.random_incentives.ratio.min():.4f} over {len(data.random_incentives)} random"
        f" markets with their worst rewards, and {found.value.min():.4f} after {len(found)}"
        f" searches of {found.evaluations.sum():,} evaluations in all"
        f" ({found.query('agents == 1').value.min():.4f} with one agent)."
    )
    if lowest(data) < HALF - 1e-9:
        return Finding("counterexample", measured)
    return Finding("reproduced" if matches_closed_form(data) else "inconclusive", measured)


def _ratio_panel(canvas: Canvas, title: str) -> Any:
    panel = canvas.panel(title, "agents n", "incentive ratio", "log2")
    panel.level("1 − 1/e (paper)", PAPER)
    panel.level("1/2 (ours)", HALF)
    return panel


def draw_family(canvas: Canvas, data: Data) -> None:
    panel = _ratio_panel(canvas, "RRSD on the counterexample family")
    for horizon, rows in data.crowded_liar.groupby("horizon"):
        panel.points(f"T = {horizon:,}", rows.n, rows.ratio, size=150 / math.log10(horizon) ** 1.5)
    n = np.geomspace(data.crowded_liar.n.min(), data.crowded_liar.n.max(), 30).round(3)
    panel.guide("(n + 7) / (2n + 6)", n, map(closed_form, n))


def draw_attack(canvas: Canvas, data: Data) -> None:
    panel = _ratio_panel(canvas, "RRSD under sampling and under search")
    panel.points(
        "random market, worst rewards", data.random_incentives.n, data.random_incentives.ratio
    )
    panel.points(
        "best of one search", data.incentive_search.n, data.incentive_search.value, size=30
    )


def cases() -> Rows:
    for n in (13, 20, 40):
        for horizon in (100, 400, 1000):
            yield certifying.best_lie(sbm.rrsd, families.crowded_liar(n, horizon))


EXPERIMENT = Experiment(
    sweeps=(
        Sweep(family, crowded_liar),
        Sweep(random_markets, random_incentives),
        Sweep(searches, incentive_search),
        Sweep(once, thm3_schedules),
    ),
    claims=(
        Claim(
            id="thm3",
            title="Theorem 3",
            statement="RRSD's incentive ratio is asymptotically at least 1 − 1/e.",
            method=(
                "Agent 0 values three services equally, ranks 0 ≻ 1 ≻ 2 and has delays (2, 1, 1)."
                " The other n − 1 rank 1 ≻ 2 ≻ 0 with delays (5, 2, 7). We took her exact expected"
                " utility under all six reports, and again with worthless services added."
            ),
            rule=(
                "Counterexample if the ratio is below 1 − 1/e at the longest horizon for some n,"
                " and every point is within 4/T of (n + 7) / (2n + 6). Reproduced if nothing tried"
                " is below 1 − 1/e."
            ),
            judge=judge_thm3,
            evidence=crowded_liar,
            exhibits=(
                Figure(
                    "thm3_family",
                    draw_family,
                    "Exact incentive ratios. A longer horizon does not lift them.",
                ),
                Figure(
                    "thm3_schedules",
                    lambda canvas, data: canvas.gantt(data.thm3_schedules),
                    "Why the lie pays: agent 1 leaves gaps in two services, and a truthful agent 0"
                    " spends the step that one of them needs. Solid is a use, pale the block"
                    " after it.",
                ),
            ),
            conclusions={
                "counterexample": (
                    "Earlier agents can leave gaps that collide, which the proof's reduction to a"
                    " single agent does not allow for. RRSD is still approximately truthful, with"
                    " the constant 1/2."
                )
            },
            certificate=Certificate("truthful < (1 - 1/e) lying", cases),
        ),
        Claim(
            id="half",
            title="What survives of Theorem 3",
            statement=(
                "Ours: RRSD's incentive ratio is at least 1/2 at every horizon, and that is tight."
            ),
            method=(
                "Every report and every top-k reward on small random markets, and seeded local"
                " searches over rankings, delays and numbers of identical agents."
            ),
            rule=(
                "Reproduced if no ratio is below 1/2, and the family follows its closed form, whose"
                " limit is 1/2."
            ),
            judge=judge_half,
            evidence=incentive_search,
            exhibits=(
                Figure(
                    "half_attack",
                    draw_attack,
                    "Each point is exact for its instance. Search goes much lower than sampling"
                    " does.",
                ),
            ),
            conclusions={
                "reproduced": (
                    "No lie more than doubled an agent's utility, as the charging argument in the"
                    " errata says it cannot."
                )
            },
        ),
    ),
)
