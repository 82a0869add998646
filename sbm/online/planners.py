"""The online setting for any planner, which matches agents while they learn their rewards."""

import inspect
import reprlib
from collections.abc import Callable, Iterator
from types import SimpleNamespace
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from sbm.mechanisms.running import MechanismError, blaming
from sbm.model import Instance, Market, limits, require, validation
from sbm.model.arrays import NO_SERVICE, Floats, Ints, frozen
from sbm.model.feasibility import check_feasible
from sbm.model.market import unchecked
from sbm.model.schedule import Schedule
from sbm.model.validation import Seed
from sbm.online import agents

CHUNK_CELLS = 2**16  # a long table draws its rewards in parts of this size, to save memory
RETURNED = object()  # not None, which a planner may yield by mistake


class View(SimpleNamespace):
    """What a planner sees. It holds only copies, and no way back to the run or the rewards."""

    def __getattr__(self, name: str) -> NoReturn:
        hint = ": set `planner.sees_rewards = True` to see them" if name == "means" else ""
        raise AttributeError(f"the view has {', '.join(vars(self))}, but no {name}{hint}")


Planner = Callable[[View], Iterator[Schedule | ArrayLike]]


class PlannerRun(Schedule):
    """One run of `learn`. If `sees_rewards`, its planner saw more than the paper's may."""

    sees_rewards: bool
    estimates: Floats  # n×s sample means at the end, 0 for a pair never tried

    def __repr__(self) -> str:
        return f"{super().__repr__()[:-1]}{', the planner sees rewards' * self.sees_rewards})"


def sees_rewards(planner: object) -> bool:
    """Whether the planner, or the function inside a `partial`, says that it needs the rewards."""
    inner = getattr(getattr(planner, "func", None), "sees_rewards", False)
    return bool(getattr(planner, "sees_rewards", inner))


def _yielded(planner: Planner, view: View) -> Iterator[Any]:
    """What the planner yields. An error of its own is given with the line that raised it."""
    with blaming("the planner", planner):
        if callable(planner) and inspect.isgenerator(matchings := planner(view)):
            yield from matchings
            return
    raise MechanismError("a planner must be a generator function: it must `yield` its matchings")


def _rows(given: Any, market: Market, step: int) -> Ints:
    """One matching or several, as a table of service numbers that ends within the horizon."""
    given = given.first_steps(market.horizon - step) if isinstance(given, Schedule) else given
    try:
        table = np.asarray(given)
    except ValueError:  # its rows differ in length
        table = np.empty(0)
    if table.shape[-1:] != (market.n,) or table.ndim > 2 or not table.size or table.dtype == bool:
        raise MechanismError(
            f"at step {step} the planner must yield a list with a service or -1 for each agent "
            f"({market.n} in all), or a table of such rows, not {reprlib.repr(given)}"
        )
    # Text in one cell must not turn the numbers beside it into text.
    table = table if table.dtype.kind in "iuf" else np.asarray(given, dtype=object)
    table = table.reshape(-1, market.n)[: market.horizon - step]
    in_range = table.dtype.kind == "i" and table.min() >= NO_SERVICE and table.max() < market.s
    if not in_range and (wrong := ~np.isin(table, range(NO_SERVICE, market.s))).any():
        row, agent = divmod(int(wrong.argmax()), market.n)
        raise MechanismError(
            f"at step {step + row} agent {market.agents[agent]} is given service "
            f"{table.item(row, agent)!r}, which is not a number from 0 to {market.s - 1}, or -1"
        )
    return table


def learn(
    planner: Planner,
    instance: Instance,
    seed: Seed = 0,
    *,
    distribution: str = "bernoulli",
    policies: agents.Policies | None = None,
) -> PlannerRun:
    """Play a planner in the paper's online setting, where agents rank by their sample means.

    A planner is a generator function of a `view`. It yields a matching, which lists a service or
    -1 for each agent, or a table of them, and is resumed when they have been played. If it
    returns early the rest of the horizon is idle. Rows past the horizon are dropped.

    The view has `step`, `horizon`, `delays`, a seeded `rng`, `free_at` (the first step at which
    each service is free), `counts` (n×s uses so far) and `reports` (the rankings now). It has the
    n×s sample `means` only if `planner.sees_rewards = True`.

    Parameters: `seed` draws the rewards and seeds `rng`. The keywords are those of `brrsd`.
    Returns: a PlannerRun, which is a schedule with what was learnt.
    Raises: InfeasibleError or MechanismError, which names the step, the agent and the service, for
        a faulty matching; TooLargeError, at once, if the schedule is too large to write out.
    """
    require(instance, Instance)
    market, sighted = instance.market, sees_rewards(planner)
    trials = agents.TRIALS[validation.one_of(distribution, agents.TRIALS, "distribution")]
    limits.check_schedule(market.horizon, market.n)
    from sbm.online.kernel import play  # numba is slow to import

    # A reward is a uniform draw below its mean, and every agent has a draw at every step. So the
    # run is the same however the planner groups its steps, and a lie changes nobody's luck.
    nature, rng = map(np.random.default_rng, validation.generator(seed).integers(2**62, size=2))
    view = View(horizon=market.horizon, delays=market.delays.copy(), rng=rng)
    delays = market.delays * [np.isin(range(market.s), listed) for listed in market.rankings]
    assignments = np.full((market.horizon, market.n), NO_SERVICE, dtype=np.int32)
    free_at = np.zeros(market.s, dtype=np.int64)
    counts, successes = np.zeros_like(delays), np.zeros_like(delays)
    step, chunk, matchings = 0, 1 + CHUNK_CELLS // market.n, _yielded(planner, view)
    estimates = np.zeros(delays.shape)
    while step < market.horizon:
        view.step, view.free_at, view.counts = step, free_at.copy(), counts.copy()
        view.reports = agents.reports(market, estimates, policies)
        if sighted:
            view.means = estimates.copy()
        if (given := next(matchings, RETURNED)) is RETURNED:
            break
        table = _rows(given, market, step)
        end = step + len(table)
        assignments[step:end] = table
        while step < end:
            rows = assignments[step : min(step + chunk, end)]
            uniforms = nature.random((len(rows), market.n, trials))
            played = play(
                rows, step, delays, instance.rewards, uniforms, free_at, counts, successes
            )
            step += played
            if played < len(rows):
                check_feasible(assignments[: step + 1], market)  # it words the error
        estimates = successes / np.maximum(trials * counts, 1)
    return unchecked(
        PlannerRun, market=market, counts=frozen(counts), assignments=frozen(assignments),
        sees_rewards=sighted, estimates=estimates,
    )  # fmt: skip
