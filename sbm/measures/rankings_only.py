"""Distortion when only the rankings are known: the worst case over all rewards that fit them."""

import hashlib
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from threading import Lock
from typing import Any, Literal

import numpy as np

from sbm.families import top_k_instance
from sbm.files.borda import BordaInstance, ends_of_ties
from sbm.measures.efficiency import STANDARD_ERRORS
from sbm.measures.expectation import SAMPLES, Estimate, expected_welfare
from sbm.mechanisms.record import Mechanism
from sbm.mechanisms.registry import describe
from sbm.model import Instance, Market, require, validation
from sbm.model.arrays import Floats, Ints
from sbm.model.schedule import Schedule
from sbm.model.validation import Seed
from sbm.solvers.bracket import Optimum, optimum

# The adversary feeds on sampling noise, so compiled mechanisms get more runs than usual.
MOST_SAMPLES = 20_000
SAMPLED_CELLS = 3 * 10**10  # runs × agents × services × steps


@dataclass(frozen=True)
class WorstDistortion:
    """The highest distortion over all unit-sum rewards that agree with the rankings.

    It lies in [lower, upper]. The witness is `instance`, with its `rewards`: there `schedule` is
    feasible, and the mechanism earns `welfare`. Their ratio gives `lower`.

    `label` is "proven" if the mechanism's expected counts were exact, and "estimate" if they were
    sampled. Then `upper` is proven only for the sampled counts, `welfare` is from fresh draws, and
    both ends are widened by three of its standard errors. `coarse` says that the market was too
    large for the full method, so the bracket may be wider.
    """

    lower: float
    upper: float
    label: Literal["proven", "estimate"]
    coarse: bool
    welfare: Estimate
    instance: Instance = field(repr=False)
    schedule: Schedule = field(repr=False, compare=False)

    @property
    def rewards(self) -> Floats:
        """The n×s rewards that reach `lower`."""
        return self.instance.rewards


def _tie_ends(instance: Instance) -> list[tuple[int, ...]]:
    """The places at which each agent's rewards may fall without splitting a tie."""
    ends = list(map(ends_of_ties, instance.rewards, instance.market.rankings))
    if isinstance(instance, BordaInstance):  # her last choice and those left out all score 0
        return [own + ranked for own, ranked in zip(ends, instance.tie_ends, strict=True)]
    return ends


def _default_samples(mechanism: Mechanism, market: Market) -> int:
    affordable = SAMPLED_CELLS // (market.n * market.s * market.horizon)
    return min(MOST_SAMPLES, max(SAMPLES, affordable)) if describe(mechanism).built_in else SAMPLES


def _allowed(market: Market, tops: Sequence[Iterable[int]] | None) -> Ints:
    for agent, ranking in zip(market.agents, market.rankings, strict=True):
        if not ranking:
            raise ValueError(f"agent {agent} ranks no service, so no unit-sum rewards fit her")
    if tops is None:
        return (market.ranking_table >= 0).astype(np.int64)
    if not validation.is_sequence(tops) or len(tops) != market.n:
        raise ValueError(f"`tops` must hold a list of numbers for each of the {market.n} agents")
    allowed = np.zeros((market.n, market.s), dtype=np.int64)
    for agent, ranking, row, own in zip(market.agents, market.rankings, allowed, tops, strict=True):
        for k in own if validation.is_sequence(own) else ():
            row[validation.whole(k, f"k for agent {agent}", most=len(ranking)) - 1] = 1
        if not row.any():
            raise ValueError(f"`tops` must list one or more numbers for agent {agent}")
    return allowed


class Adversary:
    """Chooses the rewards for one market. Mechanisms with the same counts there share its work.

    `solve` finds a good schedule for the rewards that it chooses.
    """

    def __init__(
        self, market: Market | Instance, tops: Sequence[Iterable[int]] | None = None,
        effort: float = 1.0, solve: Callable[..., Optimum] = optimum,
    ) -> None:  # fmt: skip
        if isinstance(market, Instance):
            tops, market = _tie_ends(market) if tops is None else tops, market.market
        require(market, Market)
        self.market, self.effort = market, validation.amount(effort, "the effort")
        self.allowed, self.solve = _allowed(market, tops), solve
        self.attacks: dict[object, tuple[Lock, Callable[[], Any]]] = {}

    def bracket(
        self, mechanism: Mechanism, samples: int, seed: Seed, exact: bool | None
    ) -> WorstDistortion:
        """The result of `worst_distortion`."""
        from sbm.solvers import adversary  # slow to import

        count_seed, fresh_seed, search_seed = (
            validation.generator(seed).integers(2**62, size=3).tolist()
        )
        any_rewards = top_k_instance(self.market, [1] * self.market.n)
        expected = expected_welfare(
            mechanism, any_rewards, samples=samples, seed=count_seed, exact=exact
        )
        key = search_seed, hashlib.sha256(expected.counts.tobytes()).digest()
        given = self.market, expected.counts, self.allowed, self.effort, search_seed, self.solve
        lock, attack = self.attacks.setdefault(
            key, (Lock(), cache(partial(adversary.attack, *given)))
        )
        with lock:
            bound, witness, schedule, coarse = attack()
        if expected.exact:
            welfare = replace(expected, value=float((expected.counts * witness.rewards).sum()))
        else:
            # The adversary chose these rewards for their bad luck in the first draws.
            welfare = expected_welfare(
                mechanism, witness, samples=samples, seed=fresh_seed, exact=False
            )

        margin = STANDARD_ERRORS * welfare.stderr
        most, least = welfare.value + margin, welfare.value - margin
        lower = max(1.0, schedule.welfare(witness) / most) if most > 0 else math.inf
        upper = max(1.0, bound * (welfare.value / least)) if least > 0 else math.inf
        if expected.exact and lower > upper:
            raise RuntimeError(
                f"inverted bracket: a witness reaches {lower}, above the bound {upper}"
            )
        return WorstDistortion(
            lower, max(lower, upper), "proven" if expected.exact else "estimate", coarse, welfare,
            witness, schedule,
        )  # fmt: skip


def worst_distortion(
    mechanism: Mechanism,
    market: Market | Instance,
    *,
    tops: Sequence[Iterable[int]] | None = None,
    samples: int | None = None,
    seed: Seed = 0,
    exact: bool | None = None,
    effort: float = 1.0,
) -> WorstDistortion:
    """Bracket the paper's distortion on these rankings, whatever rewards lie behind them.

    A service in an agent's ranking may be worth 0, and one outside it is. The bracket is `coarse`
    past 20,000 pairs of an agent and a service, or if pairs × min(services, longest delay) is over
    2,000,000.

    Parameters:
        market: A Market, or an Instance, such as `sbm.load` gives. Of an instance's rewards only
            the ties count: they stay tied, and so do services that an agent left unranked.
        tops: For each agent, the places k after which her rewards may fall, in place of that rule.
        samples: The runs, if expectations cannot be exact. By default 20,000, falling to 2,000 on
            large markets and for a user's function.
        seed, exact: As in `expected_welfare`.
        effort: Scales the work on the witness's schedule.
    Returns: a WorstDistortion, with the rewards that reach its lower end.
    Raises: ValueError if a ranking is empty or `tops` does not fit the rankings, and the errors of
        `expected_welfare`.
    """
    adversary = Adversary(market, tops, effort)
    samples = _default_samples(mechanism, adversary.market) if samples is None else samples
    return adversary.bracket(mechanism, samples, seed, exact)
