"""Schedules, expectations and long horizons."""

import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from itertools import permutations

import numpy as np

import sbm
from benchmarks.timing import Result, once, peak_bytes, random_instance, seconds
from sbm.mechanisms import batches, serial
from sbm.mechanisms.record import Mechanism
from sbm.mechanisms.running import draw_and_call


def plain_rrsd(market: sbm.Market) -> list[list[int]]:
    """Busy flags scanned step by step, written to be as quick as plain Python allows."""
    busy = [[False] * market.horizon for _ in range(market.s)]
    rows = [[-1] * market.horizon for _ in range(market.n)]
    for row, ranking, delays in zip(rows, market.rankings, market.delays.tolist(), strict=True):
        for j in ranking:
            flags, delay = busy[j], delays[j]
            for t in range(market.horizon):
                if row[t] < 0 and not flags[t] and not any(flags[t : t + delay]):
                    row[t] = j
                    flags[t : t + delay] = [True] * delay
    return rows


def one_schedule() -> Iterator[Result]:
    market, order = random_instance(50, 100, 10**4, longest=8).market, list(range(50))
    if sbm.rrsd(market, order).assignments.T.tolist() != plain_rrsd(market):
        raise AssertionError("the kernel and its baseline disagree")
    ours = seconds(lambda: sbm.rrsd(market, order).assignments, 50)
    plain = once(lambda: plain_rrsd(market))
    work = f"One RRSD schedule, 50×100, T = 10^4 ({ours * 1e3:.1f} ms), against a tuned Python loop"
    yield Result(work, f"{plain / ours:,.0f}× as fast")


def one_shot_draws() -> Iterator[Result]:
    from socialchoicekit.profile_utils import StrictProfile
    from socialchoicekit.randomized_allocation import RandomSerialDictatorship

    instance, draws = random_instance(50, 50, 1), 100_000
    profile = StrictProfile.of(np.argsort(instance.market.rankings, axis=1) + 1.0)
    theirs = seconds(partial(RandomSerialDictatorship().scf, profile), 200)
    ours = seconds(lambda: sbm.expected_welfare(sbm.rrsd, instance, samples=draws), 3) / draws
    work = (
        f"RSD draws, 50×50 ({ours * 1e6:.1f} µs, against socialchoicekit's {theirs * 1e6:,.0f} µs)"
    )
    yield Result(work, f"{theirs / ours:,.0f}× as fast")


def each_order(instance: sbm.Instance, orders: list[list[int]]) -> float:
    return sum(sbm.rrsd(instance.market, order).welfare(instance) for order in orders)


def exact_expectation() -> Iterator[Result]:
    orders = np.array(list(permutations(range(8))))
    for s in (8, 16):
        instance = random_instance(8, s, 100)
        ours = seconds(partial(sbm.expected_welfare, sbm.rrsd, instance, exact=True))
        batch = partial(
            serial.batch,
            instance.market,
            orders,
            np.ones(len(orders)),
            batches.NO_REWARDS,
            batches.NO_OUT,
        )
        compiled = seconds(batch, 3)
        separate = once(partial(each_order, instance, orders.tolist()))
        work = f"Exact expectation, 8×{s}, T = 100 ({ours * 1e3:.0f} ms), against 8! separate runs"
        shared = f"{compiled / ours:.1f}× if they share one compiled loop"
        yield Result(work, f"{separate / ours:.0f}× as fast ({shared})")


def counts_at(instance: sbm.Instance) -> None:
    sbm.rrsd(instance.market).welfare(instance)
    sbm.explore(instance.delays, instance.horizon // 20).welfare(instance)


def long_horizons() -> Iterator[Result]:
    ratios = []
    for seed in range(50):
        short, long = (
            seconds(partial(counts_at, random_instance(4, 4, 10**k, seed=seed))) for k in (5, 9)
        )
        ratios.append(long / short)
    work = "RRSD and exploration, 4×4, T = 10^9 against 10^5 (worst of 50)"
    yield Result(work, f"{max(ratios):.1f}× the time")
    code = (
        "from benchmarks.mechanisms import counts_at, random_instance\n"
        "for seed in range(50): counts_at(random_instance(4, 4, 10**9, seed=seed))\n"
        "import psutil; print(psutil.Process().memory_info().rss)"
    )
    resident = int(subprocess.check_output([sys.executable, "-c", code]))
    megabytes = (resident + peak_bytes(partial(counts_at, random_instance(4, 4, 10**9)))) / 1e6
    yield Result("The same, memory of the whole process", f"{megabytes:.0f} MB")


def scaling() -> Iterator[Result]:
    def schedule(market: sbm.Market) -> object:
        return sbm.rrsd(market).assignments

    base = partial(schedule, random_instance(50, 100, 10**4, longest=8).market)
    for name, n, horizon in (("horizon", 50, 10**5), ("agents", 500, 10**4)):
        larger = partial(schedule, random_instance(n, 100, horizon, longest=8).market)
        time, memory = seconds(larger) / seconds(base), peak_bytes(larger) / peak_bytes(base)
        measured = f"{time:.1f}× the time, {memory:.1f}× the memory"
        yield Result(f"One RRSD schedule, ten times the {name}", measured)


def _written(mechanism: Mechanism, instance: sbm.Instance) -> object:
    return draw_and_call(mechanism, instance.market, 0).assignments


def _counted(mechanism: Mechanism, instance: sbm.Instance) -> object:
    return draw_and_call(mechanism, instance.market, 0).counts


def _sampled(mechanism: Mechanism, instance: sbm.Instance) -> object:
    return sbm.expected_welfare(mechanism, instance, samples=1000, exact=False)


def truthful() -> Iterator[Result]:
    cases = (
        ("one schedule, 50×100, T = 10^4", _written, random_instance(50, 100, 10**4, longest=8)),
        ("1,000 draws, 20×40, T = 1000", _sampled, random_instance(20, 40, 1000, longest=8)),
    )
    without_periods = sbm.quota_rsd, sbm.topup_rsd
    for mechanism in (*without_periods, sbm.phased_rrsd, sbm.tiered_rsd, sbm.hybrid_rsd):
        label = f"`{mechanism.__name__}`"
        for case, work, instance in cases:
            ours, rrsd = (seconds(partial(work, each, instance)) for each in (mechanism, sbm.rrsd))
            name = f"{label}, {case} ({ours * 1e3:.1f} ms), against RRSD"
            yield Result(name, f"{ours / rrsd:.2f}× the time")
        if mechanism in without_periods:
            continue
        ratios = []
        for seed in range(20):
            short, long = (
                seconds(partial(_counted, mechanism, random_instance(4, 4, 10**k, seed=seed)))
                for k in (5, 9)
            )
            ratios.append(long / short)
        name = f"{label}, counts, 4×4, T = 10^9 against 10^5 (worst of 20)"
        yield Result(name, f"{max(ratios):.1f}× the time")
