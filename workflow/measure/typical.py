"""The random markets on which mechanisms' typical welfare is compared."""

import numpy as np

import sbm
from workflow.framework.sweeps import Task

LONGEST_DELAY = 8
NEAR_DELAY = 6  # the shortest, where the delays are nearly equal
HORIZON = 240
KINDS = {
    "pair": "delays by pair",
    "service": "delays by service",
    "near": "nearly equal delays",
    "uniform": "equal delays",
}
DELAYS = KINDS | {"agent": "delays by agent", "favourite": "slow favourites"}
REWARDS = {"uniform": "uniform rewards", "peaked": "peaked rewards", "shared": "shared rewards"}
PEAKED = 0.1  # the concentration of peaked rewards; that of the others is 1
SHARED = 0.8  # the weight in shared rewards of the part that all agents have in common


def market(kind: str, n: int, s: int, seed: int, rewards: str = "uniform") -> sbm.Instance:
    """One of the kinds of DELAYS, and Dirichlet rewards of one of the kinds of REWARDS."""
    generator = np.random.default_rng(seed)
    shape = {"service": (1, s), "agent": (n, 1)}.get(kind, (n, s))
    shortest = {"near": NEAR_DELAY, "uniform": LONGEST_DELAY}.get(kind, 1)
    delays = np.broadcast_to(generator.integers(shortest, LONGEST_DELAY + 1, shape), (n, s))
    values = generator.dirichlet([PEAKED if rewards == "peaked" else 1] * s, n)
    if rewards == "shared":
        values = SHARED * generator.dirichlet([1] * s) + (1 - SHARED) * values
    if kind == "favourite":  # the more she values a service, the longer her delay
        delays = np.take_along_axis(np.sort(delays), values.argsort().argsort(), axis=1)
    return sbm.Instance(values, delays, HORIZON)


class Typical(Task):
    """One random market, with its kind of `delays` and perhaps a kind of `rewards`."""

    @property
    def instance(self) -> sbm.Instance:
        return market(self.delays, self.n, self.s, self.seed, getattr(self, "rewards", "uniform"))
