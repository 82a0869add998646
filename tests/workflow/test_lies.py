"""The markets on which every lie is tried reach every path of the kernels."""

import sys
from types import FunctionType, SimpleNamespace

import numpy as np
import pytest

import sbm
from sbm.measures import expectation
from sbm.mechanisms import batches, kernels
from sbm.mechanisms.kernels import claiming
from sbm.mechanisms.registry import RECORDS
from workflow.experiments.beyond.topup import variants
from workflow.experiments.beyond.truthful.simulate import evened
from workflow.measure import lies
from workflow.stages.generate import derive_seed

TEN_MARKETS = SimpleNamespace(markets=10)
CHECKED = [case.instance for case in lies.markets(TEN_MARKETS, derive_seed)]


@pytest.fixture
def interpreted(monkeypatch):
    """The kernels as plain Python, whose steps can be traced."""
    names = dict(vars(claiming), _bit_count=lambda word: int(word).bit_count())
    for name, value in vars(claiming).items():
        if hasattr(value, "py_func"):
            plain = value.py_func
            names[name] = FunctionType(plain.__code__, names, argdefs=plain.__defaults__)
    monkeypatch.setattr(kernels, "claiming", SimpleNamespace(**names))


def jumps(record, markets):
    """Each pair of lines of the kernels that ran one after the other."""
    found, last, generator = set(), {}, np.random.default_rng(0)

    def trace(frame, event, argument):
        if frame.f_code.co_filename != claiming.__file__:
            return None
        found.add((last.get(frame), frame.f_lineno))
        last[frame] = frame.f_lineno
        return trace

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        with np.errstate(over="ignore"):
            for market in markets:
                draws = expectation.draw_many(record, market.n, 3, generator)
                record.batch(market, draws, np.ones(3), batches.NO_REWARDS, batches.NO_OUT)
    finally:
        sys.settrace(before)
    return found


def any_markets(count):
    generator = np.random.default_rng(count)
    for _ in range(count):
        n, s = generator.integers(1, 6, 2)
        lists = [generator.permutation(s)[: generator.integers(s + 1)] for _ in range(n)]
        delays = (500 ** generator.random((n, s) if generator.random() < 0.7 else s)).astype(int)
        yield sbm.Market(lists, delays, int(1000 ** generator.random()))


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["topup_rsd", "quota_rsd", "phased_rrsd", "hybrid_rsd", "tiered_rsd"]
)
def test_no_other_market_takes_a_path_that_the_checked_ones_miss(interpreted, name):
    instances = [each for each in CHECKED if each.horizon <= batches.LONG_HORIZON]
    instances += map(evened, list(instances)) if name == "hybrid_rsd" else []
    markets = [each.market for each in instances]
    markets += [each.with_report(0, [0]) for each in markets]  # short reports are tried too
    assert jumps(RECORDS[name], any_markets(80)) - jumps(RECORDS[name], markets) == set()


@pytest.mark.slow
def test_the_short_markets_alone_miss_some_paths(interpreted):
    short = [case.instance.market for case in lies.short_markets(TEN_MARKETS, derive_seed)]
    assert jumps(RECORDS["topup_rsd"], any_markets(80)) - jumps(RECORDS["topup_rsd"], short)


def test_whole_offers_are_caught_if_only_long_delays_have_them():
    def broken(market, order):
        return variants.by_offers(market, order, rounds=True, tops_up=market.delays.max() < 64)

    long = (each.market for each in CHECKED if each.delays.max() >= 64)
    assert any(lies.count_lies(broken, market, 0)["profitable"] for market in long)
