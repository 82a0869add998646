"""Theorem 1: every deterministic policy has distortion Ω(s)."""

import math
from functools import partial
from itertools import permutations, product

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
)

DELAY, BLOCK = 2, 64


def harmonic(n: int) -> float:
    return sum(1 / k for k in range(1, n + 1))


def sizes(settings: Settings, seeds: Seeds) -> Rows:
    return ({"n": n} for n in settings.sizes)


def pigeonhole_adversary(job: Job) -> Rows:
    """The proof's adversary: the k-th victim has the fewest uses of the top k services."""
    n = job.n
    market = families.common_ranking(n, DELAY, BLOCK * measuring.blocks(sbm.drrsd, n))
    for policy, mechanism in (
        ("DRRSD", sbm.drrsd),
        ("one fixed order", partial(sbm.rrsd, order=range(n))),
    ):
        top_uses = mechanism(market).counts.cumsum(axis=1)
        tops, excess = [0] * n, 0.0
        for k in range(1, n + 1):
            victim = min((i for i in range(n) if not tops[i]), key=lambda i: top_uses[i, k - 1])
            tops[victim] = k
            excess = max(excess, top_uses[victim, k - 1] * DELAY * (n - k + 1) / market.horizon)
        instance = families.top_k_instance(market, tops)
        earned, best = mechanism(market).welfare(instance), measuring.optimum(instance)
        yield {
            "policy": policy,
            "distortion": measuring.ratio(best["optimum_lower"], earned),
            "uses_over_printed_bound": excess,
        } | best


def one_step_adversary(job: Job) -> Rows:
    """At T = 1 every full matching is this one, up to the agents' names.

    Whoever holds service j > 0 values only the j above it; the holder of service 0 is indifferent.
    """
    market = families.common_ranking(job.n, DELAY, 1)
    schedule = sbm.rrsd(market, order=range(job.n))
    instance = families.top_k_instance(
        market, [j if j > 0 else job.n for j in schedule.assignments[0]]
    )
    best = measuring.optimum(instance)
    yield {"distortion": measuring.ratio(best["optimum_lower"], schedule.welfare(instance))} | best


def enumerated_sizes(settings: Settings, seeds: Seeds) -> Rows:
    return (
        {"n": n, "one_step": one_step}
        for n in settings.enumerated_sizes
        for one_step in (True, False)
    )


def best_policy(job: Job) -> Rows:
    """Every policy against every top-k adversary, when each service can be used once.

    At T = 1 a policy is a matching. With T ≥ n and delays ≥ T, one agent may take many services.
    """
    n, unit = job.n, math.factorial(job.n)
    tops = np.array(list(product(range(1, n + 1), repeat=n)))[:, :, np.newaxis]
    rewards = (np.arange(n) < tops) * (unit // tops)
    policies = permutations(range(n)) if job.one_step else product(range(n), repeat=n)
    earned = np.array([rewards[:, holders, range(n)].sum(axis=1) for holders in policies])
    yield {"policies": len(earned), "distortion": (earned.max(axis=0) / earned).max(axis=1).min()}


def judge(data: Data) -> Finding:
    adversary = data.pigeonhole_adversary.query("policy == 'DRRSD'")
    explicit, enumerated = data.one_step_adversary, data.best_policy.query("one_step")
    survives = all((rows.distortion >= rows.n).all() for rows in (explicit, enumerated))
    excess, last, long = (
        adversary.uses_over_printed_bound.max(),
        adversary.iloc[-1],
        data.best_policy.query("not one_step").iloc[-1],
    )
    measured = (
        f"Against DRRSD the adversary's victims hold up to {excess:.1f} times the uses that the"
        f" proof allows, and at n = {last.n} the ratio is {last.distortion:.2f} (H_n ="
        f" {harmonic(last.n):.2f}). At T = 1 the ratio is {explicit.distortion.iloc[-1]:.0f} at n ="
        f" {explicit.n.iloc[-1]}. With T ≥ n and delays ≥ T, the best of {long.policies} policies"
        f" at n = {long.n} has {long.distortion:.3f} (H_n = {harmonic(long.n):.3f})."
    )
    return Finding(
        "inconclusive" if not survives else "corrected" if excess > 1 + 1e-9 else "reproduced",
        measured,
    )


def draw(canvas: Canvas, data: Data) -> None:
    canvas.grid(2)
    n = data.one_step_adversary.n
    left = canvas.panel(
        "The proof's adversary, long horizon", "services s = n", "distortion", "log2", "log2"
    )
    for policy, rows in data.pigeonhole_adversary.groupby("policy"):
        left.line(policy, rows.n, rows.distortion)
    right = canvas.panel(
        "The best adversary on the proof's profile", "services s = n", "distortion", "log2", "log2"
    )
    right.line("any policy, T = 1", n, data.one_step_adversary.distortion)
    long = data.best_policy.query("not one_step")
    right.line("best policy, T ≥ n, delays ≥ T", long.n, long.distortion)
    for panel in (left, right):
        panel.guide("s", n, n)
        panel.guide("harmonic number H_n", n, map(harmonic, n))


def cases() -> Rows:
    for n in (3, 4, 6):
        count = measuring.blocks(sbm.drrsd, n)
        market = families.common_ranking(n, DELAY, BLOCK * count)
        fewest = int(sbm.drrsd(market).counts[:, :2].sum(axis=1).min())
        yield certifying.case(
            families.top_k_instance(market, [2] * n), {"blocks": count}, fewest=fewest
        )


EXPERIMENT = Experiment(
    sweeps=(
        Sweep(sizes, pigeonhole_adversary),
        Sweep(sizes, one_step_adversary),
        Sweep(enumerated_sizes, best_policy),
    ),
    claims=(
        Claim(
            id="thm1",
            title="Theorem 1",
            statement="Every deterministic policy has distortion Ω(s).",
            method=(
                "The proof's adversary against DRRSD and against one fixed order; a stronger"
                " adversary at T = 1; and, for small n, every policy against every top-k adversary"
                " on the proof's profile."
            ),
            rule=(
                "The ratio at T = 1 must be at least s at every size. Then: corrected if a victim"
                " holds more uses than the pigeonhole step allows, and reproduced if none does."
            ),
            judge=judge,
            evidence=pigeonhole_adversary,
            exhibits=(
                Figure(
                    "thm1_adversary",
                    draw,
                    "Distortion when all agents share one ranking. Every point is exact.",
                ),
            ),
            conclusions={
                "corrected": (
                    "The statement holds, because distortion is a worst case and T = 1 is one case."
                    " The printed proof drops a factor k in its pigeonhole step, so against a"
                    " balanced policy it yields only the harmonic number. A linear bound for long"
                    " horizons needs another proof; we have not refuted one."
                )
            },
            certificate=Certificate("fewest uses of the top two services > T / (D (n - 1))", cases),
        ),
    ),
)
