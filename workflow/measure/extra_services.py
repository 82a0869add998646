"""The paper assumes s ≫ n. These give an instance more services that change nothing of note."""

import numpy as np

import sbm
from sbm import families

WIDE = 4  # services an agent, where we show a result with s ≫ n
MINOR = 1e-6


def padded(instance: sbm.Instance, s: int) -> sbm.Instance:
    """The instance with worthless services of delay 1, ranked last, to make s in all."""
    return families.padded(instance, s - instance.s)


def learnable(instance: sbm.Instance, s: int) -> sbm.Instance:
    """Padded, but with each agent's rewards at least MINOR apart, since BRRSD needs a gap."""
    wide, bonus = padded(instance, s), MINOR * np.arange(s)[::-1]
    bonus[0] -= bonus.sum()
    rewards = wide.rewards.copy()
    for row, ranking in zip(rewards, wide.market.rankings, strict=True):
        row[list(ranking)] += bonus
    return sbm.Instance(rewards, wide.delays, wide.horizon)


def report(lie: tuple[int, ...], s: int) -> tuple[int, ...]:
    """The same lie, with the added services last."""
    return (*lie, *range(len(lie), s))
