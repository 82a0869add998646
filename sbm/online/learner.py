"""BRRSD: agents learn their rewards while the planner explores, waits, and then exploits."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from sbm.mechanisms import running, segments
from sbm.mechanisms.phased import phased_rrsd
from sbm.mechanisms.quotas import quota_rsd
from sbm.mechanisms.record import Mechanism
from sbm.mechanisms.serial import rrsd
from sbm.mechanisms.stepwise import stepwise_rsd
from sbm.mechanisms.topup import topup_rsd
from sbm.model import Instance, Market, require, validation
from sbm.model.arrays import Floats, Ints
from sbm.model.market import unchecked
from sbm.model.schedule import Schedule
from sbm.model.validation import Seed
from sbm.online import agents
from sbm.online.agents import TRIALS, Policies
from sbm.online.agents import Policy as Policy  # released under this module
from sbm.online.exploration import explore_market

EXPLOITATIONS: dict[str, Callable[..., Schedule]] = {
    "rrsd": rrsd,
    "stepwise": stepwise_rsd,
    "phased": phased_rrsd,
    "topup": topup_rsd,
    "quota": quota_rsd,
}
SMALLEST_GAP = 1e-12  # anything less is a tie that rounding has split


class OnlineRun(Schedule):
    """One run of BRRSD. If the horizon ends first it is `all_exploration`, with no `order`."""

    repeats: int
    last_exploration: int  # the step of the last exploring use
    exploitation_start: int
    all_exploration: bool
    estimates: Floats  # n×s sample means, 0 for a pair never tried
    reports: tuple[validation.Ranking, ...]
    order: Ints | None

    def __repr__(self) -> str:
        phase = f"exploiting from step {self.exploitation_start}"
        return f"{super().__repr__()[:-1]}, {'all exploration' if self.all_exploration else phase})"


def smallest_gap(instance: Instance) -> float:
    """Δ_min over the services that each agent ranks. Infinite if nobody ranks two."""
    rows = zip(instance.rewards, instance.market.rankings, strict=True)
    gap = min((-np.diff(row[list(ranking)])).min(initial=math.inf) for row, ranking in rows)
    return float(gap) if gap >= SMALLEST_GAP else 0.0


def paper_repeats(instance: Instance) -> int:
    """⌈2 ln(2Tsn) / Δ_min²⌉, and at least 1."""
    gap = smallest_gap(instance)
    if gap == 0:
        raise ValueError(
            "Δ_min is 0 (an agent has two equal rewards), so the paper's number of repeats is "
            'infinite: give `repeats` a number, or "horizon"'
        )
    return max(1, math.ceil(2 * math.log(2 * instance.horizon * instance.s * instance.n) / gap**2))


def horizon_repeats(market: Market) -> int:
    """⌈(T/K)^(2/3)⌉, which balances the length of exploration against the error of the means.

    Greedy exploration takes at most K = s + max_j Σ_i D_ij steps for each repeat.
    """
    horizon, steps = market.horizon, market.s + max(market.delays.astype(object).sum(axis=0))
    nearest = round((horizon / steps) ** (2 / 3))
    return nearest + (nearest**3 * steps**2 < horizon**2)  # whole numbers settle the rounding


def _repeats(instance: Instance, given: int | str | None) -> int:
    if given is None:
        return paper_repeats(instance)
    if given == "horizon":
        return horizon_repeats(instance.market)
    return validation.whole(given, 'repeats, unless it is "horizon",')


def _write_out(stages: list[Schedule], steps: int) -> Ints:
    """The first steps of schedules that follow one another. Pickles call it by this name."""
    lengths = np.array([stage.market.horizon for stage in stages])
    return segments.written(
        stages[0].market, stages.__getitem__, np.arange(len(stages)), lengths, steps
    )


class Learner:
    """BRRSD on one instance. Exploration draws nothing, so every run shares it."""

    def __init__(
        self,
        instance: Instance,
        repeats: int | str | None = None,
        exploitation: str | Mechanism = "rrsd",
        distribution: str = "bernoulli",
    ) -> None:
        require(instance, Instance)
        self.instance = instance
        if not callable(exploitation):
            exploitation = EXPLOITATIONS[
                validation.one_of(exploitation, EXPLOITATIONS, "exploitation")
            ]
        self.trials = TRIALS[validation.one_of(distribution, TRIALS, "distribution")]
        self.repeats = _repeats(instance, repeats)
        self.exploration = explore_market(instance.market, self.repeats)
        pairs = sum(map(len, instance.market.rankings))
        finished = int(self.exploration.counts.sum()) == pairs * self.repeats
        self.steps_left = max(0, instance.horizon - self.exploration.makespan) if finished else 0
        self.exploit = running.resolve(
            exploitation, instance.market.with_horizon(max(1, self.steps_left))
        )

    def _draw(self, seed: Seed) -> tuple[dict[str, Any], Floats]:
        """The exploitation's draw, and the sample means. No report can change either."""
        generator = validation.generator(seed)
        order = generator.permutation(self.instance.n)
        # The sum of a pair's rewards is one binomial draw, however long the exploration.
        trials = self.exploration.counts * self.trials
        means = np.minimum(self.instance.rewards, 1)
        estimates = generator.binomial(trials, means) / np.maximum(trials, 1)
        seeds = 2**62 if self.exploit.built_in else 2**32  # as a user's function gets elsewhere
        draw: dict[str, Any] = {
            name: order.tolist() if name == "order" else int(generator.integers(seeds))
            for name in self.exploit.draws
        }
        return draw, estimates

    def informed(self, seed: Seed) -> Schedule:
        """The exploitation on the true rankings from step 0, under the draw of `run(seed)`.

        The stepwise form stands for RRSD in the paper, so it is compared with RRSD.
        """
        benchmark = rrsd if self.exploit.function is stepwise_rsd else self.exploit
        return running.call(benchmark, self.instance.market, **self._draw(seed)[0])

    def run(self, seed: Seed, policies: Policies | None = None) -> OnlineRun:
        """One run. `seed` and `policies` are those of `brrsd`."""
        market, explored = self.instance.market, self.exploration
        draw, estimates = self._draw(seed)
        reports = agents.reports(market, estimates, policies)
        stages: list[Schedule] = [explored]
        if self.steps_left:
            remainder = unchecked(
                Market, rankings=reports, delays=market.delays, horizon=self.steps_left,
                agents=market.agents, services=market.services,
            )  # fmt: skip
            stages.append(running.call(self.exploit, remainder, **draw))
        return OnlineRun.deferred(
            market,
            np.sum([stage.counts for stage in stages], axis=0),
            partial(_write_out, stages),
            repeats=self.repeats,
            last_exploration=explored.last_use,
            exploitation_start=market.horizon - self.steps_left,
            all_exploration=not self.steps_left,
            estimates=estimates,
            reports=reports,
            order=np.array(draw["order"]) if self.steps_left and "order" in draw else None,
        )


def brrsd(
    instance: Instance,
    seed: Seed = 0,
    *,
    repeats: int | str | None = None,
    exploitation: str | Mechanism = "rrsd",
    distribution: str = "bernoulli",
    policies: Policies | None = None,
) -> OnlineRun:
    """Explore each pair `repeats` times, wait until all services are free, then run RRSD.

    Agents rank by their sample means, unless `policies` maps them to a misreport or to a function
    of their sample means. `exploitation="stepwise"` is the form printed in Algorithm 3.
    Under `"quota"`, `"phased"` and `"topup"` no false ranking pays. Any mechanism may be given too.

    `repeats` defaults to the paper's number, which needs the least gap between two rewards, and on
    ordinary markets outlasts the horizon. `"horizon"` needs no gap and allows ties. It is
    ⌈(T/K)^(2/3)⌉, where K is s plus the largest sum of one service's delays.

    Parameters: `seed` draws the order and the rewards, whose `distribution` is "bernoulli" or
        "stars", a Binomial(4, μ) rating divided by 4. A seed of None means 0. One seed gives other
        rewards from numpy 2.5 on, which changed its binomial draws.
    Returns: an OnlineRun, which is a schedule with what was learnt.
    Raises: ValueError for an unknown option, or for tied rewards with no `repeats`; and the
        errors of the exploiting mechanism.
    """
    return Learner(instance, repeats, exploitation, distribution).run(seed, policies)
