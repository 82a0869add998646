"""A schedule: who holds which service at each step."""

from collections.abc import Callable
from functools import cached_property
from html import escape
from typing import TYPE_CHECKING, Self

import numpy as np
from numpy.typing import ArrayLike

from sbm.model import limits, validation
from sbm.model.arrays import NO_SERVICE, Ints, count_uses, frozen, refreeze
from sbm.model.feasibility import HasAssignments, as_assignments
from sbm.model.market import Instance, Market, require, unchecked
from sbm.model.phrases import counted

if TYPE_CHECKING:
    import pandas as pd

SHOWN_STEPS, SHOWN_AGENTS = 30, 20


class Schedule:
    """`assignments` is T×n, with -1 for no service. `counts` is n×s.

    Our mechanisms work out `counts` alone, and write the steps out when they are first asked for.

    Raises: ValueError if `assignments` is not a T×n table of the `market`'s service numbers.
        Feasibility is for `is_feasible` to check.
    """

    market: Market
    counts: Ints
    _write_out: Callable[[int], Ints]

    def __init__(self, assignments: HasAssignments | ArrayLike, market: Market) -> None:
        require(market, Market)
        table = as_assignments(assignments, market.s).copy()
        if table.shape != (market.horizon, market.n):
            raise ValueError(
                f"a schedule needs {market.horizon} rows (steps) of {market.n} entries (agents), "
                f"not {table.shape[0]} rows of {table.shape[1]}"
            )
        self.market = market
        self.counts = frozen(count_uses(table, market.s))
        self.assignments = frozen(table)

    @classmethod
    def deferred(
        cls, market: Market, counts: Ints, write_out: Callable[[int], Ints], **fields: object
    ) -> Self:
        """A schedule whose first k steps are `write_out(k)`. It pickles if `write_out` does.

        `fields` are those that a subclass adds.
        """
        return unchecked(cls, market=market, counts=frozen(counts), _write_out=write_out, **fields)

    @cached_property
    def assignments(self) -> Ints:
        """A row for each step, with a service or -1 for each agent. TooLargeError past a limit."""
        return self.first_steps(self.market.horizon)

    def first_steps(self, steps: int) -> Ints:
        """`assignments[:steps]`, without writing out the rest."""
        steps = min(validation.whole(steps, "steps"), self.market.horizon)
        if "assignments" in vars(self):
            return self.assignments[:steps]
        limits.check_schedule(steps, self.market.n)
        return frozen(self._write_out(steps))

    __setstate__ = refreeze

    def welfare(self, instance: Instance) -> float:
        """The sum of the `instance`'s rewards over all uses. Its shape must be the market's."""
        require(instance, Instance)
        if instance.rewards.shape != self.counts.shape:
            raise ValueError(f"{instance} does not have the agents and services of {self.market}")
        return float((self.counts * instance.rewards).sum())

    def to_frame(self, steps: int | None = None) -> "pd.DataFrame":
        """One row for each use: step, agent, service, and the step at which it is free again.

        Give `steps` to list only the uses in that many first steps.
        """
        import pandas as pd

        table = self.assignments if steps is None else self.first_steps(steps)
        starts, agents = np.nonzero(table != NO_SERVICE)
        services = table[starts, agents]
        return pd.DataFrame(
            {
                "step": starts,
                "agent": np.array(self.market.agents, dtype=object)[agents],
                "service": np.array(self.market.services, dtype=object)[services],
                "free_at": starts + self.market.delays[agents, services],
            }
        )

    def __repr__(self) -> str:
        market = self.market
        return (
            f"{type(self).__name__}({counted(market.n, 'agent')}, {counted(market.s, 'service')}, "
            f"{market.horizon} steps, {self.counts.sum()} uses)"
        )

    def _repr_html_(self) -> str | None:
        market = self.market
        if min(market.horizon, SHOWN_STEPS) * market.n > limits.MAX_SCHEDULE_CELLS:
            return None
        shown = self.first_steps(SHOWN_STEPS)[:, :SHOWN_AGENTS]
        rows = ["<th>step</th>" + "".join(f"<th>{step}</th>" for step in range(len(shown)))]
        rows += [
            f"<th>{escape(agent)}</th>" + "".join(map(self._html_cell, column))
            for agent, column in zip(market.agents, shown.T, strict=False)
        ]
        cut = shown.shape != (market.horizon, market.n)
        caption = repr(self) + (f", first {shown.shape[0]} × {shown.shape[1]} shown" if cut else "")
        body = "".join(f"<tr>{row}</tr>" for row in rows)
        # The classes keep MathJax from reading a name with $ signs as a formula.
        return (
            '<table class="tex2jax_ignore mathjax_ignore">'
            f"<caption>{caption}</caption>{body}</table>"
        )

    def _html_cell(self, service: int) -> str:
        if service == NO_SERVICE:
            return "<td></td>"
        colour = f"hsl({service * 137 % 360} 60% 85%)"
        name = escape(self.market.services[service])
        return f'<td style="background:{colour};color:black">{name}</td>'
