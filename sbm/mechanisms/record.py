"""The record that describes a mechanism. Nothing else asks a mechanism's name or identity."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from numpy.typing import ArrayLike

from sbm.model import Market
from sbm.model.arrays import Floats, Ints
from sbm.model.schedule import Schedule

# A function of a market, and of an `order`, a `seed` or both if it is random. A record is one too.
Mechanism = Callable[..., Schedule | ArrayLike]
Draws = tuple[Literal["order", "seed"], ...]
# A draw is a row: an order, then a seed, as far as the record `draws` them.
# (market, draws, weights, rewards, out) -> the weighted sum of counts, and each draw's welfare
Batch = Callable[[Market, Ints, Floats, Floats, Ints], tuple[Floats, Floats]]
# The agents, grouped into kinds that the mechanism cannot tell apart
Kinds = list[list[int]]
# A ranking for each kind -> each kind's expected counts in all, or an empty array if out of reach
MeanByKind = Callable[[Ints], Floats]
# (one agent's report, a slice of the draws) -> her utility in each of those draws
Reply = Callable[[Ints, slice], Floats]
# (market, draws, agent, her rewards) -> a Reply, or None if it would save nothing
Replies = Callable[[Market, Ints, int, Floats], Reply | None]


def one_segment(n: int) -> int:
    """The number of segments of a mechanism that leaves the horizon whole."""
    return 1


@dataclass(frozen=True)
class Proved:
    """What is proved of a mechanism on every instance, at horizons long enough for its segments."""

    distortion: str = "none"  # the bound, as tables print it
    per_agent: float | None = None  # c, for a distortion of at most c·n; infinite if unbounded
    ratio: float = 0  # the incentive ratio is at least this
    by_market: Callable[[Market], float | None] | None = None  # a bound that is not of the form c·n

    def distortion_on(self, market: Market) -> float | None:
        """The proved bound on this market's distortion: None if there is none, or infinite."""
        if self.by_market:
            return self.by_market(market)
        return self.per_agent and self.per_agent * market.n


@dataclass(frozen=True)
class Record:
    """What the commands, the measures and the figures know of a mechanism."""

    function: Callable[..., Any]
    name: str
    label: str
    source: Literal["paper", "ours", "user"]
    draws: Draws = ()  # the parameters that make it random
    anonymous: bool = False  # it treats identical agents alike
    proved: Proved = Proved()
    summary: str = ""  # what it does, for a reader who has met no mechanism
    segments: Callable[[int], int] = one_segment  # how many it cuts the horizon into, for n agents

    # The next five only make expectations quicker.
    batch: Batch | None = None
    # (market, kinds, the most draws to run one by one) -> exact means, or None if it has none
    mean_by_kind: Callable[[Market, Kinds, int], MeanByKind | None] | None = None
    replies: Replies | None = None
    skips_periods: bool = False  # `function` does and `batch` does not
    first_s_take_all: bool = False  # s agents with complete rankings leave nothing for the rest
    caveat: str = ""  # where it does badly, for the audit to say whenever it advises it
    # The same runs as `batch`, but quicker, if all delays are equal. Its sums may round in another
    # way, so only the audit uses it.
    equal_delay_batch: Batch | None = None

    @property
    def built_in(self) -> bool:
        """Whether it is sbm's own, so that its schedules need no checking."""
        return self.source != "user"

    @property
    def truthful(self) -> bool:
        """Whether it is proved that no lie pays."""
        return self.proved.ratio == 1

    @property
    def has_segments(self) -> bool:
        """Whether what is proved needs a horizon that is long for its segments."""
        return self.segments is not one_segment

    def __call__(self, market: Market, *draw: Any, **named: Any) -> Schedule | ArrayLike:
        return self.function(market, *draw, **named)
