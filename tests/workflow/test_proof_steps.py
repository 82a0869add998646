"""The last step of Theorem 4's proof, against brute force."""

from itertools import permutations

import numpy as np
import pytest

from sbm import families
from workflow.experiments.paper.proof_steps import simulate


def serial_welfare(rewards, order):
    free, total = list(range(rewards.shape[1])), 0
    for copy in order[: len(free)]:
        free.remove(best := max(free, key=rewards[copy].__getitem__))
        total += rewards[copy, best]
    return total


@pytest.mark.parametrize("seed", range(12))
def test_one_round_of_rsd_earns_an_nth_of_the_best_matching(seed):
    n, s, longest = 2 + seed % 2, 2 + seed % 5, 3 - seed % 2
    delays = families.random_delays(n, s, longest, seed=seed)
    instance = families.dirichlet(n, s, delays, 1, concentration=0.2, seed=seed)
    rewards = simulate.converted(instance)[1]
    mean = np.mean([serial_welfare(rewards, order) for order in permutations(range(len(rewards)))])
    assert simulate.one_shot_rsd(instance) == pytest.approx(mean)
    assert mean <= simulate.best_matching(instance) + 1e-12 <= n * mean + 2e-12


def test_one_fast_agent_breaks_the_step_at_twenty_five():
    instance = simulate.one_fast(25, 25)
    ratio = simulate.best_matching(instance) / simulate.one_shot_rsd(instance)
    assert (instance.horizon, ratio) == (100, pytest.approx(625 / 49))
