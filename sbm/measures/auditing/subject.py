"""The tasks that audit one mechanism. Each has its own draws, so their order changes nothing."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from sbm.measures import misreports
from sbm.measures.auditing import budget, left_out
from sbm.measures.auditing.findings import MechanismAudit
from sbm.measures.efficiency import STANDARD_ERRORS, Distortion
from sbm.measures.expectation import Estimate
from sbm.measures.incentives import IncentiveRatio, Liar, Measured, Seeds
from sbm.measures.precision import Precision
from sbm.measures.racing import NO_GAIN
from sbm.measures.rankings_only import Adversary
from sbm.measures.threads import Runner
from sbm.mechanisms.batches import patience
from sbm.mechanisms.orders import PYTHON_ORDERS
from sbm.mechanisms.record import Record
from sbm.mechanisms.registry import RECORDS
from sbm.mechanisms.running import MechanismError
from sbm.model import Instance, limits
from sbm.model.feasibility import InfeasibleError
from sbm.solvers.bracket import Optimum

SCREEN_SHARE, FINALISTS = 4, 3
WORST_CASE_SAMPLES = 5  # times the usual, since the adversary feeds on sampling noise

# One liar's best lie, which is only a screening if it is sampled, and any error that it met
Trial = tuple[Measured, str | None]


class Subject:
    """The mechanism `plain`, run in `turns`. What is `given` overrides the default budget.

    Unless it was `asked_for`, it is refused if even the least budget would take long.
    """

    def __init__(
        self, name: str, plain: Record, turns: int, instance: Instance, given: dict[str, int],
        seed: int, asked_for: bool,
    ) -> None:  # fmt: skip
        self.name, self.plain, self.instance, self.seed = name, plain, instance, seed
        # Past the limit on steps, only the usual batch can tell whether a run is too long.
        equal = not np.ptp(instance.delays) and instance.horizon <= patience(instance.market)
        self.quick = replace(plain, batch=(equal and plain.equal_delay_batch) or plain.batch)
        self.record = left_out.with_turns(self.quick, turns)
        share = budget.affordable_share(plain, instance.market)
        if share < budget.LEAST_SHARE and not asked_for:
            raise limits.TooLargeError(
                "it skips no period here, and the horizon is above the limit of "
                f"{share * instance.horizon / budget.LEAST_SHARE:,.0f} steps for a default audit; "
                "name it with --mechanism to try it all the same"
            )
        allowed = budget.default_budget(plain, instance, max(share, budget.LEAST_SHARE))._replace(
            **given
        )
        is_cheap = instance.rewards.size * instance.horizon <= budget.CHEAP_SIZE
        searches = not plain.truthful or is_cheap or "liars" in given or "reports" in given
        self.budget = allowed._replace(liars=min(allowed.liars, instance.n) if searches else 0)
        self.liars, self.every_agent = budget.choose_liars(plain, instance, self.budget.liars, seed)

    def _liar(self, agent: int) -> Liar:
        return Liar(
            self.record, self.instance, agent, self.budget.reports, Seeds.of(self.seed),
            truncated=True, quick=True,
        )  # fmt: skip

    def _trial(self, agent: int) -> Trial:
        try:
            return self._search(self._liar(agent)), None
        except (MechanismError, InfeasibleError) as error:
            # A user's function may count on whole rankings. Any other fault will recur.
            return self._search(replace(self._liar(agent), truncated=False)), str(error)

    def _search(self, liar: Liar) -> Measured:
        # To show that no lie pays takes counts, and a quick liar has only rounded utilities.
        complete = self.every_agent and misreports.count_lists(self.instance.s) <= liar.reports
        affordable = budget.affords_exact_lies(self.record, self.instance, self.budget)
        if affordable and (ratio := replace(liar, quick=not complete).exact_ratio(PYTHON_ORDERS)):
            return Measured(ratio)
        report, covered = liar.promising_report(self.budget.samples)
        samples = 0 if report == liar.truth else self.budget.samples // SCREEN_SHARE
        return liar.measured(report, covered, max(2, samples), liar.seeds.screen)

    def _best_lie(self, trials: list[Callable[[], Trial]]) -> IncentiveRatio | None:
        """Measure the most convincing sampled lies afresh, so that winning adds little luck."""
        found = sorted((trial()[0] for trial in trials), key=lambda m: m.ratio.value + m.doubt)
        gains = [ratio for ratio, _ in found if ratio.value < 1]
        lies = [ratio for ratio in gains if ratio.label != "estimate"]
        for screened in [ratio for ratio in gains if ratio.label == "estimate"][:FINALISTS]:
            liar = self._liar(screened.agent)
            ratio, doubt = liar.measured(
                screened.report, screened.covered, self.budget.samples, liar.seeds.final
            )
            # A gain within the sampling error is not evidence of a lie.
            if ratio.value + STANDARD_ERRORS * doubt < 1 - NO_GAIN:
                lies.append(ratio)
        return min(lies, key=lambda ratio: ratio.value, default=None)

    def start(
        self, runner: Runner, welfare: Estimate, adversary: Adversary | None
    ) -> Callable[[Callable[[], Optimum]], MechanismAudit]:
        """Start the other tasks. The function returned waits for them, and for the optimum."""
        record, instance, samples = self.record, self.instance, self.budget.samples
        start = partial(runner.start, record)
        worst = start(
            adversary.bracket, record, seed=self.seed, exact=welfare.exact,
            samples=samples * (WORST_CASE_SAMPLES if record.built_in else 1),
        ) if adversary else None  # fmt: skip
        unserved = start(left_out.mean, record, instance, samples, self.seed)
        trials = [start(self._trial, agent) for agent in self.liars]
        # Tasks start in turn, so this one waits only for trials that are already running.
        lie = start(self._best_lie, trials)

        def findings(best: Callable[[], Optimum]) -> MechanismAudit:
            ratios = [trial()[0].ratio for trial in trials]
            sampled = any(ratio.label == "estimate" for ratio in ratios)
            precisions = (Precision.of(record, instance.market, agent) for agent in self.liars)
            return MechanismAudit(
                name=self.name,
                label=record.label if RECORDS.get(self.name) == self.plain else self.name,
                built_in=self.plain.name if record.built_in else None,
                summary=record.summary,
                distortion=Distortion.of(welfare, best()),
                worst_case=worst() if worst else None,
                lie=lie(),
                liars=self.liars,
                every_agent=self.every_agent,
                covered=min(
                    (ratio.covered for ratio in ratios),
                    key=misreports.COVERAGES.index,
                    default="search",
                ),
                sampled=sampled,
                refusal=next(filter(None, (trial()[1] for trial in trials)), None),
                proved_truthful=record.truthful,
                proved_distortion=(
                    None if record.has_segments else record.proved.distortion_on(instance.market)
                ),
                budget=self.budget,
                segments=record.segments(instance.n),
                rounded=not sampled and not all(precision.draws for precision in precisions),
                **unserved(),
            )

        return findings
