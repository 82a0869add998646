"""Lemma 1 (balanced permutations exist) and Theorem 5 (DRRSD's distortion is at most 4n)."""

import math
from itertools import product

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

DELAY, LONG_BLOCK = 4, 4  # the repair: each block holds LONG_BLOCK longest delays
VERSIONS = {"paper's P": "drrsd", "cyclic shifts": "drrsd_cyclic"}


def sizes(settings: Settings, seeds: Seeds) -> Rows:
    return ({"n": n} for n in settings.agents)


def order_shares(job: Job) -> Rows:
    for name, orders in (
        ("paper's P", sbm.paper_orders(job.n)),
        ("cyclic shifts", sbm.cyclic_orders(job.n)),
    ):
        fewest = min(np.bincount(column, minlength=job.n).min() for column in orders.T)
        permutes = (np.sort(orders, axis=1) == np.arange(job.n)).all()
        yield {
            "orders": name,
            "count": len(orders),
            "all_permutations": permutes,
            "least_share": fewest / len(orders),
        }


def block_tasks(settings: Settings, seeds: Seeds) -> Rows:
    for n in settings.block_agents:
        delays = families.random_delays(n, n, DELAY, seed=seeds("delays", n))
        delays[0, 0] = DELAY
        instances = {
            "random": families.dirichlet(n, n, delays, 1, seed=seeds("rewards", n)),
            "own service": families.own_service(n, DELAY, 1),
            "one fast agent": families.one_fast_agent(n, DELAY, 1),
        }
        for (name, instance), orders, length in product(
            instances.items(), VERSIONS, settings.block_lengths
        ):
            count = measuring.blocks(getattr(sbm, VERSIONS[orders]), n)
            horizon = math.ceil(length * count * DELAY)
            yield {
                "family": name,
                "orders": orders,
                "n": n,
                "blocks": count,
                "horizon": horizon,
                "block_length": length,
                "instance": instance.with_horizon(horizon),
            }


def block_length(job: Job) -> Rows:
    yield measuring.distortion(getattr(sbm, VERSIONS[job.orders]), job.instance, job.seed)


def searches(settings: Settings, seeds: Seeds) -> Rows:
    return (
        {"orders": orders, "agents": n, "evaluations": settings.evaluations}
        for orders in VERSIONS
        for n in (2, 4)
    )


def drrsd_search(job: Job) -> Rows:
    mechanism, longest = getattr(sbm, VERSIONS[job.orders]), 8
    found = sbm.search(
        mechanism,
        agents=job.agents,
        longest_delay=longest,
        evaluations=job.evaluations,
        seed=job.seed,
        horizon=lambda n: LONG_BLOCK * longest * measuring.blocks(mechanism, n),
    )
    yield measuring.searched(found) | measuring.distortion(mechanism, found.instance, job.seed)


def thm5_schedules(job: Job) -> Rows:
    for steps in (1, 4):
        market = families.own_service(3, 2, steps * measuring.blocks(sbm.drrsd, 3)).market
        yield from measuring.uses(
            f"DRRSD, delay 2, T = {market.horizon}: blocks of length {steps}", sbm.drrsd(market)
        )


def judge_lemma1(data: Data) -> Finding:
    rows = data.order_shares.query("orders != 'cyclic shifts'")
    enough = (rows["count"] == np.maximum(1, np.ceil(4 * rows.n**2 * np.log(rows.n)))).all()
    least = (rows.least_share * rows.n).min()
    measured = (
        f"For {len(rows)} sizes up to n = {rows.n.max()} ({rows['count'].max():,} permutations),"
        f" every agent has every position in a share of at least {least:.3f}/n."
    )
    return Finding(
        "reproduced" if enough and rows.all_permutations.all() and least >= 0.5 else "inconclusive",
        measured,
    )


def judge_thm5(data: Data) -> Finding:
    rows, found = data.block_length, data.drrsd_search
    allowed, long = (
        rows[(rows.orders == "paper's P") & (rows.horizon >= rows.blocks)],
        rows[rows.block_length >= LONG_BLOCK],
    )
    failures = allowed[allowed.distortion_lower > 4 * allowed.n]
    worst = max((part.distortion_upper / part.n).max() for part in (long, found))
    measured = (
        f"With T ≥ P, {len(failures)} of {len(allowed)} runs exceed 4n, and"
        f" {(allowed.welfare == 0).sum()} earn nothing. With T ≥ {LONG_BLOCK}·P·D̃ the distortion"
        f" is at most {worst:.2f}·n, over {len(long)} runs and {len(found)} searches of"
        f" {found.evaluations.sum():,} evaluations in all."
    )
    return Finding(
        "inconclusive" if not worst <= 4 else "corrected" if len(failures) else "reproduced",
        measured,
    )


def draw_shares(canvas: Canvas, data: Data) -> None:
    panel = canvas.panel("The rarest (agent, position) pair", "agents n", "its share × n", "log2")
    for name, rows in data.order_shares.groupby("orders", sort=False):
        panel.line(name, rows.n, rows.least_share * rows.n)
    panel.level("1/(2n), as the lemma needs", 0.5)


def draw_blocks(canvas: Canvas, data: Data) -> None:
    groups = data.block_length.groupby(["n", "orders"], sort=False)
    canvas.grid(groups.ngroups, height=2.2)
    for (n, orders), own in groups:
        panel = canvas.panel(
            f"n = {n}, {orders} (P = {own.blocks.iloc[0]})",
            "block length T / (P·D̃)",
            "welfare / optimum",
            "log2",
        )
        for name, rows in own.groupby("family", sort=False):
            panel.line(
                name,
                rows.block_length,
                rows.welfare / rows.optimum_upper,
                (rows.welfare / rows.optimum_upper, rows.welfare / rows.optimum_lower),
            )
        panel.level("1/(4n), the claimed floor", 1 / (4 * n))
        panel.moment("blocks as long as the delay", 1)


def cases() -> Rows:
    for n, steps in ((2, 1), (3, 1), (3, 4), (4, 9)):
        count = measuring.blocks(sbm.drrsd, n)
        instance = families.own_service(n, steps + 1, steps * count)
        witness, best = certifying.best_schedule(instance)
        yield certifying.case(
            instance,
            witness | {"blocks": count},
            achievable=best,
            drrsd=sbm.drrsd(instance.market).welfare(instance),
        )


EXPERIMENT = Experiment(
    sweeps=(
        Sweep(sizes, order_shares),
        Sweep(block_tasks, block_length),
        Sweep(searches, drrsd_search),
        Sweep(once, thm5_schedules),
    ),
    claims=(
        Claim(
            id="lemma1",
            title="Lemma 1",
            statement=(
                "Some 4n² log n permutations put each agent in each position at least a 1/(2n)"
                " share of the time."
            ),
            method=(
                "We built ⌈4n² ln n⌉ permutations (one for n = 1) by going round the n cyclic"
                " shifts, and counted every (agent, position) pair. Repeats are allowed, as in the"
                " proof."
            ),
            rule=(
                "Reproduced if, at every size, there are that many permutations and every share is"
                " at least 1/(2n)."
            ),
            judge=judge_lemma1,
            evidence=order_shares,
            exhibits=(
                Figure(
                    "lemma1_shares",
                    draw_shares,
                    "Exact counts. The n cyclic shifts alone give every pair exactly 1/n.",
                ),
            ),
            conclusions={
                "reproduced": (
                    "The lemma holds, and needs no probabilistic argument: n permutations already"
                    " suffice."
                )
            },
        ),
        Claim(
            id="thm5",
            title="Theorem 5",
            statement="DRRSD's distortion is at most 4n once T ≥ O(n² log n).",
            method=(
                "DRRSD on three families as its blocks grow from a fraction of the longest delay to"
                " many times it, with the paper's P permutations and with the n cyclic shifts; then"
                " searches at the repaired horizon."
            ),
            rule=(
                f"Distortion must be at most 4n whenever T ≥ {LONG_BLOCK}·P·D̃. Then: corrected if"
                " it exceeds 4n for some T ≥ P, and reproduced if not."
            ),
            judge=judge_thm5,
            evidence=block_length,
            exhibits=(
                Figure(
                    "thm5_blocks",
                    draw_blocks,
                    "The share of the optimum that DRRSD earns (the inverse of distortion). Bands"
                    " span the optimum's bracket.",
                ),
                Figure(
                    "thm5_schedules",
                    lambda canvas, data: canvas.gantt(data.thm5_schedules),
                    "A use may not overrun its block, so blocks shorter than the delay stay empty.",
                ),
            ),
            conclusions={
                "corrected": (
                    "The bound holds once the horizon also grows with the longest delay. Cyclic"
                    " shifts reach that point at a much shorter horizon."
                )
            },
            certificate=Certificate("achievable > 4 n drrsd, although T >= P >= 4 n^2 ln n", cases),
        ),
    ),
)
