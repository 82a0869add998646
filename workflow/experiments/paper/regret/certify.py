import math

import sbm
from sbm.online.learner import EXPLOITATIONS
from workflow.experiments.paper.regret import simulate
from workflow.framework.claims import certificate
from workflow.framework.sweeps import Rows
from workflow.measure import certifying, measuring


def _horizons(base: sbm.Instance, form: str, rows: list[list[int]]) -> Rows:
    """The rate is the least of the instance's slopes at three horizons, rounded down."""
    sides = []
    for instance in (base.with_horizon(k * int(base.delays.max())) for k in (5, 10, 20)):
        counts = measuring.counts(EXPLOITATIONS[form], instance.market)
        earned = certifying.earned(counts, instance.rewards)
        sides.append((instance, certifying.repeating(instance, rows), earned))
    least = min((best / math.sqrt(base.s) - got) / each.horizon for each, best, got in sides)
    witness = {"schedule": rows, "exploitation": form, "rate": certifying.rate(least)}
    for instance, best, got in sides:
        yield certifying.case(instance, witness, achievable=best, **{form: got})


@certificate("achievable / sqrt(s) - (what the exploitation earns) >= rate T")
def thm6i() -> Rows:
    n = simulate.WIDE_AGENTS
    for form in simulate.FORMS:
        yield from _horizons(simulate.wide(n, 1), form, [[0] + [-1] * (n - 1)])
    yield from _horizons(
        simulate.pair(), "stepwise", [[1, 0]] + [[1, -1]] * (simulate.PAIR_DELAY - 1)
    )
    for s in (3, 4, 6):
        yield from _horizons(simulate.rotated(s), "rrsd", [list(range(s))] + [[-1] * s] * (s - 1))
