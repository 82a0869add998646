"""Write the library's floating-point results as the exact cases that verify.py replays."""

import math
from fractions import Fraction
from itertools import groupby

import numpy as np

import sbm
from sbm.mechanisms.record import Mechanism
from workflow.framework.sweeps import Row
from workflow.measure import measuring

FORMAT, VERSION = "sbm-certificate", 1


def exact(value: float | Fraction) -> str:
    """The simple fraction that a float stands for. The verifier rejects a wrong guess."""
    return str(value if isinstance(value, Fraction) else Fraction(value).limit_denominator(10**7))


def earned(counts: np.ndarray, rewards: np.ndarray) -> Fraction:
    """Each count and reward is a simple fraction, although their total need not be."""
    pairs = zip(counts[counts > 0].tolist(), rewards[counts > 0].tolist(), strict=True)
    return Fraction(sum(Fraction(exact(count)) * Fraction(exact(r)) for count, r in pairs))


def rate(slope: float) -> str:
    """A regret a step, rounded down."""
    return str(Fraction(math.floor(10**4 * slope), 10**4))


def case(instance: sbm.Instance, witness: Row, **values: float | Fraction) -> Row:
    rows = zip(
        instance.market.rankings, instance.delays.tolist(), instance.rewards.tolist(), strict=True
    )
    agents = [
        {
            "count": len(list(same)),
            "ranking": list(ranking),
            "delays": delays,
            "rewards": list(map(exact, rewards)),
        }
        for (ranking, delays, rewards), same in groupby(rows)
    ]
    return {
        "instance": {"horizon": instance.horizon, "agents": agents},
        "witness": witness,
        "values": {name: exact(value) for name, value in values.items()},
    }


def best_schedule(instance: sbm.Instance) -> tuple[Row, float]:
    """A witness holding the optimal schedule, as rows that repeat, and that schedule's welfare."""
    best = sbm.optimum(instance)
    rows = best.schedule.assignments.tolist()
    period = next(p for p in range(1, len(rows) + 1) if rows[p:] == rows[: len(rows) - p])
    return {"schedule": rows[:period]}, best.lower


def repeating(instance: sbm.Instance, rows: list[list[int]]) -> Fraction:
    """The welfare of a schedule whose rows repeat until the horizon."""
    steps = np.resize(rows, (instance.horizon, instance.n))
    return earned(sbm.Schedule(steps, instance.market).counts, instance.rewards)


def lie(
    mechanism: Mechanism, instance: sbm.Instance, report: tuple[int, ...], **witness: object
) -> Row:
    """A case that sets agent 0's truthful utility beside that of `report`."""
    truthful, lying = (
        earned(measuring.counts(mechanism, market)[0], instance.rewards[0])
        for market in (instance.market, instance.market.with_report(0, report))
    )
    return case(instance, {"report": list(report)} | witness, truthful=truthful, lying=lying)


def ceiling(instance: sbm.Instance, base: Fraction = Fraction(0)) -> Fraction:
    """The most that a policy can earn on average, if agents who report alike swap rewards.

    Each agent is granted `base` a step, and a service adds only what it is worth above that.
    """
    means = measuring.averaged(instance).rewards.max(axis=0)
    shortest = np.where(instance.rewards > 0, instance.delays, instance.horizon).min(axis=0)
    above = earned(np.ceil(instance.horizon / shortest), np.maximum(means - float(base), 0))
    return base * instance.n * instance.horizon + above


def against_every_policy(
    instance: sbm.Instance,
    schedule: list[list[int]],
    base: Fraction = Fraction(0),
    **witness: object,
) -> Row:
    """A case that sets the ceiling beside the welfare of a schedule whose rows repeat."""
    achievable, most = repeating(instance, schedule), ceiling(instance, base)
    return case(instance, witness | {"schedule": schedule}, achievable=achievable, ceiling=most)
