"""The random markets on which mechanisms' typical welfare is compared."""

from collections.abc import Iterable
from functools import cache

import numpy as np

import sbm
from sbm import families
from sbm.mechanisms import hybrid
from workflow.framework.sweeps import Bracket, Row
from workflow.measure import measuring

LONGEST_DELAY = 8
NEAR_DELAY = 6  # the shortest, where the delays are nearly equal
HORIZON = 240
KINDS = {
    "pair": "delays by pair",
    "service": "delays by service",
    "near": "nearly equal delays",
    "uniform": "equal delays",
}


def market(kind: str, n: int, s: int, seed: int) -> sbm.Instance:
    """Dirichlet rewards, and delays of one of the KINDS."""
    generator = np.random.default_rng(seed)
    if kind == "near":
        delays = generator.integers(NEAR_DELAY, LONGEST_DELAY + 1, (n, s))
    else:
        delays = families.random_delays(n, s, LONGEST_DELAY, kind, generator)
    return families.dirichlet(n, s, delays, HORIZON, seed=generator)


def compare(
    names: Iterable[str], instance: sbm.Instance, best: Bracket, samples: int, seed: int
) -> dict[str, Row]:
    """Each mechanism's sampled welfare and its distortion, from the same seed."""

    @cache
    def cells(name: str) -> Row:
        if name == "hybrid_rsd" and not hybrid.has_even_delays(instance.market):
            return cells("phased_rrsd")  # the same mechanism here, so it is not run twice
        mechanism = getattr(sbm, name)
        earned = sbm.expected_welfare(mechanism, instance, samples=samples, seed=seed, exact=False)
        return measuring.distortion_cells(best, earned.value, earned.stderr)

    return {name: cells(name) for name in names}
