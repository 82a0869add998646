import math
from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

import sbm
from sbm.online.learner import Learner, paper_repeats, smallest_gap
from workflow.framework.options import Count, Whole
from workflow.framework.sweeps import Bracket, Effort, Label, Row, Rows, Seeds, Task, sweep
from workflow.measure import learning

USUAL_HORIZON = 10**6
ALONE, ALONE_GAPS = "one agent", (0, 0.0003, 0.003, 0.03, 0.3)
# The truthful exploitations, each with its longest horizon. Quota RSD simulates every step.
TRUTHFUL = {"phased": math.inf, "quota": 10**5}


class Settings(learning.MarketSettings):
    decades: Annotated[Whole, Field(ge=6, le=12)]
    surveyed_markets: Count
    checked_markets: Count
    checked_runs: learning.AtLeastTwo

    @property
    def horizons(self) -> list[int]:
        return [10**k for k in range(3, self.decades + 1)]


def surveyed_markets(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    return learning.markets(settings, seeds, settings.surveyed_markets, [USUAL_HORIZON])


@sweep(surveyed_markets)
def paper_exploration(task: Task) -> Rows:
    """How long the paper's exploration would last if the horizon did not cut it short."""
    instance = task.instance.with_horizon(USUAL_HORIZON)
    repeats = paper_repeats(instance)
    least = sbm.exploration_lower_bound(instance.delays, repeats)
    steps = Bracket(float(least), float(learning.longest_exploration(instance.delays, repeats)))
    yield {
        "longest_delay": int(instance.delays.max()),
        "gap": smallest_gap(instance),
        "repeats": float(repeats),
        "steps": steps,
    }


def played_markets(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    return learning.markets(settings, seeds, settings.markets, settings.horizons)


@sweep(played_markets)
def regret_by_rule(task: Task) -> Rows:
    return learning.under_both_rules(task)


def checked_markets(settings: Settings, seeds: Seeds) -> Iterator[Task]:
    """Also one agent whom nothing blocks. Each of her gaps is the hardest at some horizon."""
    settings = settings.model_copy(update={"runs": settings.checked_runs})
    yield from learning.markets(settings, seeds, settings.checked_markets, settings.horizons)
    for draw, gap in enumerate(ALONE_GAPS):
        instance = sbm.Instance([learning.graded_rewards(2, gap)[::-1]], 1, 1)
        yield Task(
            market=Label(ALONE),
            kind="one agent",  # it feeds the seed, unlike the label
            n=1,
            s=2,
            draw=draw,
            runs=Effort(settings.runs),
            horizons=Effort(settings.horizons),
            instance=instance,
        )


def _promised(instance: sbm.Instance) -> tuple[int, float]:
    """The theorem's RK and ε. They come from its formulas, so that a wrong learner breaks them."""
    round_length = learning.longest_exploration(instance.delays, 1)
    repeats = math.ceil((instance.horizon / round_length) ** (2 / 3))
    error = math.sqrt(math.log(2 * instance.horizon * instance.s * instance.n) / (2 * repeats))
    return repeats * round_length, error


def _cells(regret: sbm.Regret, bound: float, trivial: float) -> Row:
    """`trivial` is a bound that holds for a learner who earns nothing."""
    return {
        "regret": Bracket(regret.lower, regret.upper),
        "stderr": regret.stderr,
        "bound": bound,
        "trivial_bound": trivial,
    }


@sweep(checked_markets)
def gap_free_regret(task: Task) -> Rows:
    """RRSD's distortion is at most 2n, and is 1 for one agent whom nothing blocks."""
    rho = 1 if task.market == ALONE else 2 * task.n
    for instance in learning.at_each_horizon(task):
        (longest, error), best = _promised(instance), sbm.optimum(instance, effort=0)
        steps = instance.horizon - Learner(instance, "horizon").steps_left
        regret = sbm.dynamic_regret(
            instance, 1 / rho, runs=task.runs, seed=task.seed, best=best, repeats="horizon"
        )
        bound = task.n * (steps + 1) / rho + 4 * error * task.n * instance.horizon
        yield {
            "horizon": instance.horizon,
            "rho": rho,
            **_cells(regret, bound, best.lower / rho),
            "exploration_steps": steps,
            "longest_exploration": longest,
        }


@sweep(checked_markets)
def gap_free_ic_regret(task: Task) -> Rows:
    """Under a truthful exploitation, agent 0's best report is her true ranking."""
    truth, most = task.instance.market.rankings[0], task.instance.rewards[0].max()
    for name, longest in TRUTHFUL.items():
        for horizon in (each for each in task.horizons if each <= longest):
            instance = task.instance.with_horizon(horizon)
            regret = sbm.ic_regret(
                instance, 0, 1, report=truth, runs=task.runs, seed=task.seed, repeats="horizon",
                exploitation=name,
            )  # fmt: skip
            bound = 2 * _promised(instance)[1] * horizon + 1
            yield {"exploitation": name, "horizon": horizon} | _cells(regret, bound, most * horizon)
