"""What the audit found for each mechanism, and the schedule that it advises."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from sbm.measures.auditing.budget import Budget
from sbm.measures.efficiency import Distortion
from sbm.measures.expectation import Estimate
from sbm.measures.incentives import IncentiveRatio
from sbm.measures.misreports import Coverage
from sbm.measures.rankings_only import WorstDistortion
from sbm.model.schedule import Schedule


@dataclass(frozen=True)
class MechanismAudit:
    """One mechanism's welfare, distortion and best lie.

    `distortion` is under the instance's rewards, and `worst_case` over all that fit its rankings.
    `lie` is the most profitable found, or None; a sampled gain counts past three standard errors.
    `liars` were tried, and `every_agent` says whether they speak for all. `covered` is the least
    that any of them covered, as in IncentiveRatio, and `sampled` says if any utility was sampled.
    Under a mechanism that is proved truthful there may be no liars.
    `budget` is what the search could spend. `refusal` is the error of a user's function that failed
    on a shortened or lengthened report, after which only reorderings were tried.
    `rounded` says that exact utilities were too large, or over too many draws, to show every gain.

    `left_out` is the mean number of agents who get nothing that they value in one run. Unless
    `left_out_exact`, it is a sample mean with standard error `left_out_stderr`.

    Two fields come from proofs, not from this audit: `proved_truthful`, and `proved_distortion`.
    The latter bounds the distortion on any instance of this size with these delays. It is infinite
    where no bound exists, and None where we state none.
    """

    name: str
    label: str
    built_in: str | None  # its name among ours, whatever it is called here
    summary: str  # what it does, if it is ours
    distortion: Distortion
    worst_case: WorstDistortion | None
    lie: IncentiveRatio | None
    liars: tuple[int, ...]
    every_agent: bool
    covered: Coverage
    sampled: bool
    refusal: str | None
    proved_truthful: bool
    proved_distortion: float | None
    budget: Budget
    segments: int  # how many segments it cuts the horizon into
    # Results pickled without these fields take the defaults.
    rounded: bool = False
    left_out: float = math.nan
    left_out_stderr: float = math.nan
    left_out_exact: bool = False

    @property
    def welfare(self) -> Estimate:
        """The expected total reward, if all tell the truth."""
        return self.distortion.welfare

    @property
    def guaranteed(self) -> bool:
        """Its distortion has a proved bound that no delays or rewards can break."""
        return self.proved_distortion is not None and math.isfinite(self.proved_distortion)

    @property
    def every_lie_tried(self) -> bool:
        """Every agent's every report was measured exactly."""
        return self.every_agent and self.covered == "all" and not self.sampled

    @property
    def no_lie_pays(self) -> bool:
        """Known for certain, which a search that finds nothing does not show."""
        return self.lie is None and (
            self.proved_truthful or (self.every_lie_tried and not self.rounded)
        )


class Offer(NamedTuple):
    """The fewest `turns` that serve everyone in `runs` sampled runs (0 for every order).

    `welfare` is what the mechanism earns in them. It is None if no number up to `turns` does.
    """

    turns: int
    runs: int
    welfare: Estimate | None


class Plan(NamedTuple):
    """The advised schedule, and the options with which `sbm run` makes it, if it can."""

    label: str
    schedule: Schedule
    options: tuple[str, ...] | None
    offer: Offer | None  # None if it leaves someone out and cannot run in turns
    name: str | None = None  # its row in the table; a plan pickled without it is the first choice's
