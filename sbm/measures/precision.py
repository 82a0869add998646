"""Tell a lie's gain from the rounding of exact expectations, however small the gain."""

import math
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from sbm.measures.expectation import kinds_beside
from sbm.mechanisms.record import Record
from sbm.model import Market
from sbm.model.arrays import EPSILON, Floats

MOST_TERMS = 2**20  # in the sum that makes one expected count


class Precision(NamedTuple):
    """How well one agent's expected counts are known.

    `noise` bounds their relative error. Each is a whole number over `draws`, so rounding it to the
    nearest such fraction removes that error. `draws` is 0 if the error is too large for that.
    """

    noise: float
    draws: int

    @classmethod
    def of(cls, record: Record, market: Market, agent: int) -> "Precision":
        """From the number of equally likely orders that she can tell apart."""
        sizes = list(map(len, kinds_beside(market, agent))) if record.anonymous else [1] * market.n
        orders = math.prod(map(math.comb, accumulate(sizes), sizes)) if record.draws else 1
        terms = MOST_TERMS if "seed" in record.draws else min(orders, MOST_TERMS)
        noise = EPSILON * (terms + 4 * market.n + market.s)
        whole = terms < MOST_TERMS and 8 * terms * market.horizon * noise < 1
        return cls(noise, orders if whole else 0)

    def pays(self, uses: Floats, honest: Floats, rewards: Floats) -> np.ndarray:
        """Whether each row of `uses` is worth more than the `honest` counts."""
        if not self.draws:
            return (uses - honest) @ rewards > self.noise * (uses + honest) @ rewards
        changes = np.round((uses - honest) * self.draws)
        # The rewards are rounded too: three uses at 0.1 are worth no more than one at 0.3.
        return changes @ rewards > EPSILON * (len(rewards) + 4) * np.abs(changes) @ rewards
