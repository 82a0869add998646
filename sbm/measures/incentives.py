"""The incentive ratio on one instance."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import compress
from typing import NamedTuple

import numpy as np

from sbm.measures import expectation, misreports
from sbm.measures.expectation import SAMPLES
from sbm.measures.misreports import Coverage, OutOfReachError
from sbm.measures.precision import Precision
from sbm.measures.racing import Race
from sbm.mechanisms import running
from sbm.mechanisms.orders import COMPILED_ORDERS
from sbm.mechanisms.record import Mechanism, Record, Reply
from sbm.model import Instance, require, validation
from sbm.model.arrays import Floats, Ints
from sbm.model.validation import Ranking, Seed

REPORTS = 720  # 6!
TRIAL_CELLS = 2**24  # draws × agents, held while reports are compared
SHORTCUT_AGENTS = 8  # with fewer, a deterministic mechanism's shortcut is not worth compiling


@dataclass(frozen=True)
class IncentiveRatio:
    """An agent's truthful utility over her utility from `report`, the best one found.

    `label` is "exact"; "upper bound" if not every report asked for was tried; or "estimate" if
    utilities were sampled, in which case `stderr` is the standard error of `value` for this report.

    `covered` says which reports were all tried: the "reorderings" of her ranking; its "truncations"
    too; "all" lists of services, ranked by her or not; or only those that a "search" met.
    """

    value: float
    report: Ranking
    label: str
    stderr: float
    agent: int
    truthful: float
    lying: float
    covered: Coverage = "search"

    @property
    def exact(self) -> bool:
        """Every report asked for was tried, with exact utilities."""
        return self.label == "exact"


class Seeds(NamedTuple):
    """The seeds of a liar's search, of its trial draws, and of two fresh measurements."""

    walk: int
    trial: int
    final: int
    screen: int

    @classmethod
    def of(cls, seed: Seed) -> "Seeds":
        """All four from one."""
        walk, trial, final = validation.generator(seed).integers(2**62, size=3).tolist()
        return cls(walk, trial, final, int(validation.generator(final + 1).integers(2**62)))


class Measured(NamedTuple):
    """`doubt` is the ratio's standard error if the lie really gains nothing.

    Unlike `ratio.stderr`, it stays large when the whole gain comes from one or two lucky draws.
    """

    ratio: IncentiveRatio
    doubt: float = 0.0


def _mean_utility(reply: Reply, report: Ranking) -> float:
    return float(reply(np.array(report), slice(None)).mean())


@dataclass(frozen=True)
class Liar:
    """One agent who may try up to `reports` reports, while the others tell the truth.

    A `quick` one shares work between reports, at the price of more kernels to compile, and gives
    hopeless reports fewer draws.
    """

    record: Record
    instance: Instance
    agent: int
    reports: int
    seeds: Seeds
    truncated: bool
    quick: bool = False

    @property
    def truth(self) -> Ranking:
        """Her true ranking."""
        return self.instance.market.rankings[self.agent]

    def _best(
        self, utilities: Callable[[list[Ranking]], list[float]]
    ) -> tuple[Ranking, dict[Ranking, float], Coverage]:
        return misreports.best_report(
            self.truth, self.instance.s, utilities, self.reports, self.seeds.walk, self.truncated
        )

    def _shortcut(self, draws: Ints) -> Reply | None:
        market, rewards = self.instance.market, self.instance.rewards[self.agent]
        replies = self.record.replies
        return replies(market, draws, self.agent, rewards) if replies and self.quick else None

    def _reply(self, draws: Ints) -> Reply:
        """Her utility in each draw. No draw depends on a report, so noise cannot pose as a lie."""
        own_rewards = np.zeros_like(self.instance.rewards)
        own_rewards[self.agent] = self.instance.rewards[self.agent]

        def whole_runs(report: Ints, part: slice) -> Floats:
            lied, rows = self.instance.market.with_report(self.agent, report.tolist()), draws[part]
            return expectation.run_all(self.record, lied, rows, np.ones(len(rows)), own_rewards)[1]

        return self._shortcut(draws) or whole_runs

    def exact_ratio(self, most_draws: int = COMPILED_ORDERS) -> IncentiveRatio | None:
        """The ratio from exact utilities, or None if they are out of reach."""
        market, rewards = self.instance.market, self.instance.rewards[self.agent]
        counts: dict[Ranking, Floats] = {}
        worthwhile = not self.record.draws and market.n >= SHORTCUT_AGENTS
        shortcut = self._shortcut(np.empty((1, 0), dtype=np.int64)) if worthwhile else None

        def utilities(reports: list[Ranking]) -> list[float]:
            if shortcut:
                return [_mean_utility(shortcut, report) for report in reports]
            uses = expectation.counts_by_report(
                self.record, market, self.agent, reports, most_draws
            )
            if uses is None:
                raise OutOfReachError
            counts.update(zip(reports, uses, strict=True))
            return (uses * rewards).sum(axis=1).tolist()

        try:
            report, known, covered = self._best(utilities)
        except OutOfReachError:
            return None
        running.check_repeatable(self.record, market)
        honest, lying = known[self.truth], known[report]
        if counts:
            # The search compares rounded utilities, which can hide a gain or invent one.
            precision = Precision.of(self.record, market, self.agent)
            pays = precision.pays(np.array([*counts.values()]), counts[self.truth], rewards)
            if report not in (paying := list(compress(counts, pays))):
                report = max(paying, key=known.__getitem__, default=self.truth)
            lying = max(known[report], math.nextafter(honest, math.inf)) if paying else honest
        complete = covered in (("truncations", "all") if self.truncated else ("reorderings",))
        label = "exact" if complete else "upper bound"
        value = honest / lying if lying else 1.0
        return IncentiveRatio(value, report, label, 0.0, self.agent, honest, lying, covered)

    def promising_report(self, samples: int) -> tuple[Ranking, Coverage]:
        """The best report on a tenth of `samples`."""
        n, generator = self.instance.n, validation.generator(self.seeds.trial)
        count = max(2, min(samples // 10, TRIAL_CELLS // n))
        draws = expectation.draw_many(self.record, n, count, generator)
        score: Callable[[Ranking], float] = (
            Race(self._reply, draws, self.truth).score
            if self.quick
            else partial(_mean_utility, self._reply(draws))
        )
        report, _, covered = self._best(lambda reports: list(map(score, reports)))
        return report, covered

    def measured(self, report: Ranking, covered: Coverage, samples: int, seed: int) -> Measured:
        """The ratio for one report. Draws that did not choose it do not count its luck."""
        parts = []
        for reply in map(
            self._reply, expectation.chunks(self.record, self.instance.n, samples, seed)
        ):
            runs = [reply(np.array(r), slice(None)) for r in dict.fromkeys((self.truth, report))]
            parts.append([runs[0], runs[-1]])
        honest_runs, lying_runs = np.hstack(parts)
        honest, lying = float(honest_runs.mean()), float(lying_runs.mean())
        if lying <= honest:
            report, lying, value, stderr, doubt = self.truth, honest, 1.0, 0.0, 0.0
        else:
            value = honest / lying
            stderr = expectation.standard_error(honest_runs - value * lying_runs) / lying
            doubt = math.sqrt(np.square(lying_runs - honest_runs).sum()) / samples / lying
        found = IncentiveRatio(
            value, report, "estimate", stderr, self.agent, honest, lying, covered
        )
        return Measured(found, doubt)


def incentive_ratio(
    mechanism: Mechanism,
    instance: Instance,
    agent: int | str = 0,
    *,
    reports: int = REPORTS,
    samples: int = SAMPLES,
    seed: Seed = 0,
    exact: bool | None = None,
    truncated: bool = False,
) -> IncentiveRatio:
    """Try every reordering of the agent's ranking if there are at most `reports`, else search.

    Where utilities must be sampled (or `exact=False`), reports are compared on a tenth of
    `samples`, and the winner is measured on fresh draws so that its luck is not counted.

    Parameters: `agent` is a position or a name. With `truncated`, reports may also leave services
        out, and all count towards `reports`. The others are those of `expected_welfare`.
    Returns: an IncentiveRatio, with the best report found and which reports were covered.
    Raises: ValueError for an unknown agent, and the errors of `expected_welfare`.
    """
    require(instance, Instance)
    i = validation.index(agent, instance.agents, "agent")
    reports = validation.whole(reports, "the number of reports")
    samples = validation.whole(samples, "the number of samples", least=2, most=10**8)
    record = running.resolve(mechanism, instance.market)
    liar = Liar(record, instance, i, reports, Seeds.of(seed), bool(truncated))
    if exact is not False or not record.draws:
        if found := liar.exact_ratio():
            return found
        if exact:
            raise ValueError(f"exact utilities are out of reach on {instance}")
    return liar.measured(*liar.promising_report(samples), samples, liar.seeds.final).ratio
