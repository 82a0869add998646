"""The regrets of BRRSD or of any planner, averaged over seeded runs.

A run is scored by its mean rewards, which has the expectation of the drawn ones with less noise.
"""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TypedDict, Unpack

import numpy as np

from sbm.files.text import Notice
from sbm.measures import misreports
from sbm.measures.expectation import expected_welfare, standard_error
from sbm.measures.incentives import incentive_ratio
from sbm.mechanisms.record import Mechanism
from sbm.mechanisms.serial import rrsd
from sbm.model import Instance, validation
from sbm.model.phrases import counted
from sbm.model.schedule import Schedule
from sbm.model.validation import Ranking, Seed
from sbm.online.agents import Policies, Policy
from sbm.online.learner import Learner, horizon_repeats
from sbm.online.planners import Planner, learn, sees_rewards
from sbm.solvers.bracket import Optimum, optimum

PLANNER_REPORTS = 24  # how many fixed rankings are tried as a lie to a planner
BENCHMARK_DRAWS = 20  # of RRSD for each run of a planner, where its expectation must be sampled


class Options(TypedDict, total=False):
    """The keywords that the regrets pass on to `brrsd`."""

    repeats: int | str | None
    exploitation: str | Mechanism
    distribution: str


@dataclass(frozen=True)
class Regret:
    """A sample mean with standard error `stderr`. The ends differ if the optimum is a bracket.

    If `sees_rewards`, the planner saw the agents' sample means, which the paper's never does.
    """

    lower: float
    upper: float
    stderr: float
    sees_rewards: bool = False

    def __repr__(self) -> str:
        sighted = ", sees_rewards=True" if self.sees_rewards else ""
        return (
            f"Regret(lower={self.lower!r}, upper={self.upper!r}, stderr={self.stderr!r}{sighted})"
        )

    @property
    def value(self) -> float:
        """The middle of the two ends."""
        return (self.lower + self.upper) / 2


def _seeds(runs: int, seed: Seed) -> list[int]:
    runs = validation.whole(runs, "the number of runs", least=2, most=10**7)
    return validation.generator(seed).integers(2**62, size=runs).tolist()


def _mean(samples: list[float], planner: Planner | None = None) -> Regret:
    mean = float(np.mean(samples))
    return Regret(mean, mean, standard_error(np.array(samples)), sees_rewards(planner))


def _share(alpha: float) -> float:
    if not 0 < validation.number(alpha, "alpha") <= 1:
        raise ValueError(f"alpha multiplies the benchmark, so it must be in (0, 1], not {alpha}")
    return float(alpha)


def _learner(instance: Instance, options: Options) -> Learner:
    """BRRSD, with a notice to the caller of the regret if it never comes to exploit."""
    learner = Learner(instance, **options)
    if not learner.steps_left:
        helps = horizon_repeats(instance.market) < learner.repeats
        remedy = 'repeats="horizon"' if helps else "a longer horizon"
        warnings.warn(
            f"the horizon of {counted(instance.horizon, 'step')} ends before BRRSD has explored "
            f"each pair {counted(learner.repeats, 'time')} and begun to exploit, so this regret "
            f"says nothing of learning, even if it is negative: give {remedy}",
            Notice,
            stacklevel=3,
        )
    return learner


def _played(planner: Planner, instance: Instance, options: Options) -> Callable[..., Schedule]:
    """A planner's run, as a function of a seed and `policies`."""
    if others := sorted(options.keys() - {"distribution"}):
        raise ValueError(f"with a `planner` the only option is `distribution`, not `{others[0]}`")
    return partial(learn, planner, instance, distribution=options.get("distribution", "bernoulli"))


def dynamic_regret(
    instance: Instance,
    alpha: float | None = None,
    *,
    runs: int = 100,
    seed: Seed = 0,
    best: Optimum | None = None,
    policies: Policies | None = None,
    planner: Planner | None = None,
    **options: Unpack[Options],
) -> Regret:
    """α times the optimum (`best`, if already known), less BRRSD's welfare. α defaults to 1/√s.

    It is negative whenever the learner earns more than that share of the optimum, as exploration
    alone often does. A Notice says so if the horizon ends before BRRSD exploits.

    Parameters: `runs` are drawn from `seed`. A `planner`, as `learn` takes it, stands in for BRRSD.
        The other keywords are those of `brrsd`.
    Returns: a Regret, whose ends are those of the optimum's bracket.
    Raises: ValueError if `alpha` is not in (0, 1], and the errors of `brrsd` or `learn`.
    """
    run = (
        _learner(instance, options).run if planner is None else _played(planner, instance, options)
    )
    alpha = 1 / math.sqrt(instance.s) if alpha is None else _share(alpha)
    earned = _mean([run(each, policies=policies).welfare(instance) for each in _seeds(runs, seed)])
    best = best or optimum(instance)
    lower, upper = alpha * best.lower - earned.value, alpha * best.upper - earned.value
    return Regret(lower, upper, earned.stderr, sees_rewards(planner))


def learning_regret(
    instance: Instance,
    *,
    runs: int = 100,
    seed: Seed = 0,
    policies: Policies | None = None,
    planner: Planner | None = None,
    **options: Unpack[Options],
) -> Regret:
    """What RRSD earns with the true rankings from step 0, less what BRRSD earns.

    Both use one order in each run; otherwise noise of size T would bury a regret of size log T.
    Any other exploitation but `"stepwise"` is compared with itself, under one draw. A `planner` is
    compared with RRSD's expected welfare, and `stderr` includes that of RRSD if it is sampled.

    Parameters, result and errors are those of `dynamic_regret`.
    """
    seeds = _seeds(runs, seed)
    if planner is not None:
        run = _played(planner, instance, options)
        earned = _mean([run(each, policies=policies).welfare(instance) for each in seeds])
        informed = expected_welfare(rrsd, instance, samples=BENCHMARK_DRAWS * len(seeds), seed=seed)
        loss, stderr = informed.value - earned.value, math.hypot(informed.stderr, earned.stderr)
        return Regret(loss, loss, stderr, sees_rewards(planner))
    learner = _learner(instance, options)
    lost = (learner.informed(each).counts - learner.run(each, policies).counts for each in seeds)
    return _mean([float((counts * instance.rewards).sum()) for counts in lost])


def _best_ranking(
    run: Callable[..., Schedule], instance: Instance, agent: int, others: Policies, seeds: list[int]
) -> Ranking:
    """The fixed ranking that earned the agent most on these seeds, of those that were tried."""

    def utility(report: Ranking) -> float:
        uses = sum(run(each, policies={**others, agent: report}).counts[agent] for each in seeds)
        return float((uses * instance.rewards[agent]).sum())

    return misreports.best_report(
        instance.market.rankings[agent], instance.s, lambda tried: list(map(utility, tried)),
        PLANNER_REPORTS, seeds[0], truncated=False,
    )[0]  # fmt: skip


def ic_regret(
    instance: Instance,
    agent: int | str = 0,
    alpha: float = 1 - 1 / math.e,
    *,
    report: Policy | None = None,
    runs: int = 100,
    seed: Seed = 0,
    policies: Policies | None = None,
    planner: Planner | None = None,
    **options: Unpack[Options],
) -> Regret:
    """α times the agent's utility when she sends `report`, less her utility when truthful.

    By default the report is her best one against truthful others. Definition 5 maximises over all
    report policies, so this is a lower bound on it. The others follow their `policies` in both
    runs. A policy of her own stands for `report`. Against a `planner`, the default is the best of
    at most about 24 fixed rankings, chosen on a tenth as many runs and measured on fresh ones.

    `agent` is a position or a name. The other parameters, the result and the errors are those of
        `dynamic_regret`.
    """
    if planner is None:
        learner = _learner(instance, options)
    run = learner.run if planner is None else _played(planner, instance, options)
    alpha = _share(alpha)
    i = validation.index(agent, instance.agents, "agent")
    others: dict[int | str, Policy] = {
        validation.index(liar, instance.agents, "agent"): policy
        for liar, policy in (policies or {}).items()
    }
    if i in others and report is not None:
        raise ValueError(f"agent {instance.agents[i]} has both a `report` and a policy: give one")
    report = others.pop(i, report)
    if report is None and planner is None:
        remainder = instance.with_horizon(max(1, learner.steps_left))
        report = incentive_ratio(learner.exploit, remainder, i, seed=seed).report
    seeds = _seeds(runs, seed)
    if report is None:
        report = _best_ranking(run, instance, i, others, _seeds(max(2, len(seeds) // 10), seeds[0]))
    gains = (
        alpha * run(each, policies=others | {i: report}).counts[i]
        - run(each, policies=others).counts[i]
        for each in seeds
    )
    return _mean([float((counts * instance.rewards[i]).sum()) for counts in gains], planner)
