"""The instances that the search walks over: a few kinds of identical agent."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sbm.measures.local_search import reorder
from sbm.model import Instance, Market, limits, validation
from sbm.model.arrays import frozen
from sbm.model.market import unchecked
from sbm.model.phrases import counted
from sbm.model.validation import Ranking


class Kind(NamedTuple):
    """`size` identical agents, who value their `top` best services equally."""

    ranking: Ranking
    delays: tuple[int, ...]
    top: int
    size: int


Population = tuple[Kind, ...]


@dataclass(frozen=True)
class Space:
    """The populations to search. Agent 0, the liar, is always a kind of her own."""

    agents: int
    services: int
    longest_delay: int
    horizon: int | Callable[[int], int]
    varies_rewards: bool
    generator: np.random.Generator

    def _steps(self, agents: int) -> int:
        return self.horizon(agents) if callable(self.horizon) else self.horizon

    def _draw(self, most: int) -> int:
        return int(self.generator.integers(1, most + 1))

    def _delay(self) -> int:
        """On a log scale. The longest gets a whole octave, since many worst cases need it."""
        return min(self.longest_delay, int((2 * self.longest_delay) ** self.generator.random()))

    def _nudged(self, delay: int) -> int:
        """A nearby delay: how blocks interlock depends on exact lengths."""
        change = self._draw(2 + delay // 4) * (1 if self.generator.random() < 0.5 else -1)
        return min(max(1, delay + change), self.longest_delay)

    def _kind(self, size: int) -> Kind:
        ranking = tuple(self.generator.permutation(self.services).tolist())
        return Kind(ranking, tuple(self._delay() for _ in ranking), self._draw(self.services), size)

    def start(self) -> Population:
        """A random liar, and a crowd of one kind."""
        others = (self._kind(self.agents - 1),) if self.agents > 1 else ()
        return (self._kind(1), *others)

    def _regrouped(self, population: Population) -> Population:
        """Resize, split or merge the kinds other than the liar. Many kinds dilute one another."""
        liar, main, *rest = population
        room, move = self.agents - sum(kind.size for kind in population), self.generator.random()
        if rest and move < 0.7:
            gone = rest.pop(self._draw(len(rest)) - 1)
            kept = gone if self.generator.random() < 0.5 else main
            return (liar, kept._replace(size=main.size + gone.size), *rest)
        if move < 0.15 and main.size > 1:
            size = self._draw(main.size - 1)
            return (liar, main._replace(size=main.size - size), self._kind(size))
        size = main.size + room if room or move < 0.7 else self._draw(self._draw(main.size))
        return (liar, main._replace(size=size), *rest)

    def neighbour(self, population: Population) -> Population:
        """The population with one kind's size, ranking, rewards or delays changed."""
        at, move = self._draw(len(population)) - 1, self.generator.random()
        kind = population[at]
        if move < 0.1 and len(population) > 1:
            return self._regrouped(population)
        if move < 0.2:
            kind = kind._replace(ranking=reorder(kind.ranking, self.generator))
        elif move < 0.35 and self.varies_rewards:
            kind = kind._replace(top=self._draw(self.services))
        else:
            delays = list(kind.delays)
            for _ in range(self._draw(2)):
                j = self._draw(self.services) - 1
                delays[j] = self._delay() if move < 0.7 else self._nudged(delays[j])
            kind = kind._replace(delays=tuple(delays))
        return (*population[:at], kind, *population[at + 1 :])

    def market(self, population: Population) -> Market:
        """Built unchecked, since checking would cost more than running the mechanism."""
        sizes = [kind.size for kind in population]
        return unchecked(
            Market,
            rankings=sum(((kind.ranking,) * kind.size for kind in population), ()),
            ranking_table=frozen(np.array([k.ranking for k in population]).repeat(sizes, axis=0)),
            delays=frozen(np.array([k.delays for k in population]).repeat(sizes, axis=0)),
            horizon=validation.whole(
                self._steps(sum(sizes)), "the horizon", most=limits.MAX_HORIZON
            ),
            agents=validation.names(None, sum(sizes), "agent"),
            services=validation.names(None, self.services, "service"),
        )

    def instance(self, population: Population) -> Instance:
        """The market, with each kind's top-k rewards."""
        rewards = np.zeros((len(population), self.services))
        for row, kind in zip(rewards, population, strict=True):
            row[list(kind.ranking[: kind.top])] = 1 / kind.top
        rewards = frozen(rewards.repeat([kind.size for kind in population], axis=0))
        return unchecked(Instance, rewards=rewards, market=self.market(population))

    def __str__(self) -> str:
        return (
            f"up to {counted(self.agents, 'agent')} of up to 3 kinds, "
            f"{counted(self.services, 'service')}, delays up to {self.longest_delay:,}, "
            f"{'up to ' * callable(self.horizon)}{counted(self._steps(self.agents), 'step')}"
        )


def simpler(population: Population) -> Iterator[Population]:
    """The populations with one kind smaller, or one delay shorter."""
    for at, kind in enumerate(population):
        sizes = dict.fromkeys([0, kind.size // 2, kind.size - 1]) if at else {}
        options = [kind._replace(size=size) for size in sizes]
        for j, delay in enumerate(kind.delays):
            for shorter in dict.fromkeys([1, (delay + 1) // 2, delay - 1]) if delay > 1 else {}:
                options.append(
                    kind._replace(delays=(*kind.delays[:j], shorter, *kind.delays[j + 1 :]))
                )
        for option in options:
            yield tuple(k for k in (*population[:at], option, *population[at + 1 :]) if k.size)
