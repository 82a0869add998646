import math
from collections.abc import Iterator
from itertools import product

import sbm
from sbm import families
from sbm.online.learner import EXPLOITATIONS, Learner
from workflow.framework.sweeps import (
    Effort,
    Label,
    Rows,
    Seeds,
    Task,
    single_task,
    sweep,
)
from workflow.measure import extra_services, learning, measuring

ALPHAS = {"1 − 1/e": 1 - 1 / math.e, "1/2": 0.5}
CROWD, CROWD_GAP, PAIR_GAP = 40, 0.02, 0.1
CROWDED, PAIR = f"Crowded liar, n = {CROWD}", "Two agents"
SLOPE_HORIZON, WIDE_CROWD, WIDE_HORIZON = 10**6, 20, 8000
LIES = {"rrsd": (1, 2, 0), "stepwise": (1, 0, 2)}
Settings = learning.HorizonSettings


def liars(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    instances = {
        CROWDED: families.crowded_liar(CROWD, 1, CROWD_GAP),
        PAIR: families.stepwise_liar(1, PAIR_GAP),
    }
    for name, form, alpha in product(instances, ("rrsd", "stepwise"), ALPHAS):
        yield Task(
            runs=Effort(settings.runs),
            horizons=Effort(learning.horizons(settings, 4)),
            family=Label(name),
            exploitation=form,
            alpha=Label(alpha),
            instance=instances[name],
        )


@sweep(liars)
def ic_scaling(task: Task) -> Rows:
    """Agent 0 tells her best lie in the exploitation phase. `slope` is its IC regret a step."""
    alpha, long_run = ALPHAS[task.alpha], task.instance.with_horizon(SLOPE_HORIZON)
    lie = sbm.incentive_ratio(EXPLOITATIONS[task.exploitation], long_run, 0, exact=True)
    slope = (alpha * lie.lying - lie.truthful) / SLOPE_HORIZON
    for instance in learning.at_each_horizon(task):
        learner = Learner(instance, exploitation=task.exploitation)
        explored = float((learner.exploration.counts[0] * instance.rewards[0]).sum())
        regret = sbm.ic_regret(
            instance,
            0,
            alpha,
            report=lie.report,
            runs=task.runs if learner.steps_left else 2,  # exploration alone is deterministic
            seed=task.seed,
            exploitation=task.exploitation,
        )
        yield {
            "horizon": instance.horizon,
            "exploration_steps": instance.horizon - learner.steps_left,
            "regret": regret.value,
            "stderr": regret.stderr,
            "ratio": lie.value,
            "exact_slope": slope,
            "predicted": slope * learner.steps_left - (1 - alpha) * explored,
            "paper_bound": learning.paper_bound(instance, alpha),
        } | measuring.about(EXPLOITATIONS[task.exploitation], instance)


def wide(form: str, horizon: int) -> sbm.Instance:
    """The instance that defeats this form of exploitation, with s ≫ n."""
    crowded = families.crowded_liar(WIDE_CROWD, horizon, CROWD_GAP)
    base = crowded if form == "rrsd" else families.stepwise_liar(horizon, PAIR_GAP)
    return extra_services.learnable(base, extra_services.WIDE * base.n)


def slope_of(form: str, instance: sbm.Instance, alpha: float) -> float:
    """The IC regret a step that this form's lie causes, over all orders."""
    lied = instance.market.with_report(0, extra_services.report(LIES[form], instance.s))
    honest, lying = (
        float(measuring.counts(EXPLOITATIONS[form], market)[0] @ instance.rewards[0])
        for market in (instance.market, lied)
    )
    return (alpha * lying - honest) / instance.horizon


@sweep(lambda settings, seeds: Task.for_each(exploitation=LIES))
def wide_ic_slopes(task: Task) -> Rows:
    instance = wide(task.exploitation, WIDE_HORIZON)
    slope = slope_of(task.exploitation, instance, ALPHAS["1 − 1/e"])
    yield {"n": instance.n, "s": instance.s, "horizon": instance.horizon, "exact_slope": slope}


@single_task
def thm6ii_schedules(task: Task) -> Rows:
    market = families.stepwise_liar(24, PAIR_GAP).market
    return measuring.uses_with_lie(
        "Algorithm 3's exploitation, agent 0 first and",
        sbm.stepwise_rsd,
        market,
        LIES["stepwise"],
        order=[0, 1],
    )
