"""The random markets on which mechanisms' typical welfare is compared."""

import numpy as np

import sbm
from sbm import families

LONGEST_DELAY, NEAR_DELAY, HORIZON = 8, 6, 240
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
