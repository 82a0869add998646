"""Past its limit, a shortcut gives way to the plain method, or the run says why it stops."""

import numpy as np
import pytest

import sbm
from sbm.measures import expectation
from sbm.mechanisms import orders, serial
from sbm.mechanisms.registry import RECORDS
from sbm.model import limits

SMALL = sbm.Instance([[0.7, 0.3], [0.4, 0.6]], [[2, 3], [1, 2]], 6)


@pytest.mark.parametrize(
    "run", [lambda: sbm.stepwise_rsd(SMALL.market), lambda: sbm.explore(SMALL.delays, 5)]
)
def test_a_run_that_finds_no_period_gives_up(monkeypatch, run):
    monkeypatch.setattr(limits, "MAX_SERVICE_STEPS", 4)
    with pytest.raises(sbm.TooLargeError, match="no period was found within 2 steps"):
        run()


def test_phases_with_no_short_common_period_are_run_in_full():
    market = sbm.Market([[0, 1], [1, 0]], [[101, 103], [107, 109]], 40_000)
    schedule = sbm.phased_rrsd(market, [0, 1], phases=[[0, 1], [2, 3]])
    assert schedule.counts[0, 0] == len(range(0, 40_000, 101))
    assert (sbm.Schedule(schedule.assignments, market).counts == schedule.counts).all()


@pytest.mark.parametrize(("name", "words"), [("rrsd", 0), ("drrsd", 0), ("drrsd", 8)])
def test_no_prefixes_are_kept_past_their_memory(monkeypatch, name, words):
    record = RECORDS[name]
    arguments = SMALL.market.with_horizon(600), np.array([[0, 1]]), 0, SMALL.rewards[0]
    assert record.replies(*arguments) is not None
    monkeypatch.setattr(serial, "PREFIX_WORDS", words)
    assert record.replies(*arguments) is None


@pytest.mark.parametrize("mechanism", [sbm.tiered_rsd, sbm.hybrid_rsd])
def test_exact_means_past_their_memory_are_out_of_reach(monkeypatch, mechanism):
    market = sbm.Market([[0, 1, 2], [2, 1, 0]], 3, 9)
    assert expectation.exact_counts(mechanism, market) is not None
    monkeypatch.setattr(orders, "MEMORY_WORDS", 1)
    monkeypatch.setattr(orders, "arrangements", orders.arrangements.__wrapped__)
    assert expectation.exact_counts(mechanism, market) is None
