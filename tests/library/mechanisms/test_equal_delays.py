"""The audit's shortcut for equal delays makes the same runs as each mechanism's own kernel."""

import numpy as np
import pytest

import sbm
from sbm.measures import expectation
from sbm.mechanisms import batches
from sbm.mechanisms.registry import RECORDS


@pytest.mark.parametrize("name", [name for name in RECORDS if RECORDS[name].equal_delay_batch])
def test_the_shortcut_gives_the_same_counts_and_welfare(name):
    record, generator = RECORDS[name], np.random.default_rng(0)
    for _ in range(200):
        n, s = generator.integers(1, [7, 14]).tolist()
        delay, horizon = generator.choice([1, 2, 3, 5, 70]), generator.choice([1, 2, 7, 64, 200])
        rankings = [generator.permutation(s)[: generator.integers(s + 1)] for _ in range(n)]
        market = sbm.Market(rankings, [delay] * s, horizon)
        draws = expectation.draw_many(record, n, 5, generator)
        runs = market, draws, np.ones(5), generator.random((n, s)), batches.NO_OUT
        (counts, welfare), usual = record.equal_delay_batch(*runs), record.batch(*runs)
        assert (counts == usual[0]).all()
        assert welfare == pytest.approx(usual[1], rel=1e-12)
