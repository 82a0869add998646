"""A mechanism's memory grows no faster than its input, n×s, and its answer, T×n."""

import subprocess
import sys
import tracemalloc

import pytest

import sbm
from sbm import families
from sbm.mechanisms.registry import RECORDS
from tests.support import ROOT

MECHANISMS = RECORDS | {"in_turns": sbm.in_turns(sbm.topup_rsd, 2)}
BYTES_A_CELL, FIXED_BYTES = 80, 100_000
CAP_BYTES = 2**29


def instance(n, s, horizon, delays):
    """Hybrid RSD runs its quota on equal delays, and phased RRSD on those by pair."""
    return families.dirichlet(
        n, s, families.random_delays(n, s, horizon // 20 + 1, delays), horizon
    )


def use(record, instance):
    steps = record(instance.market).assignments
    if record.draws:
        sbm.expected_welfare(record, instance, samples=2, exact=False)
    return steps


@pytest.mark.slow
@pytest.mark.parametrize("delays", ["pair", "uniform"])
@pytest.mark.parametrize(
    "sizes",
    [
        (20, 40, 1000),
        (200, 40, 1000),
        (20, 400, 1000),
        (20, 40, 10**4),
        (2, 3000, 1000),
        (3000, 2, 20),
    ],
)
def test_memory_is_within_a_multiple_of_the_input_and_the_answer(sizes, delays):
    (n, s, horizon), given, peaks = sizes, instance(*sizes, delays), {}
    for name, record in MECHANISMS.items():
        use(record, instance(2, 2, 40, delays))  # compiling takes memory too
        use(record, given)
        tracemalloc.start()
        use(record, given)
        peaks[name] = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    assert min(peaks.values()) >= 4 * n * horizon, "the answer itself was not seen"
    most = BYTES_A_CELL * (n * s + n * horizon) + FIXED_BYTES
    assert {name: peak for name, peak in peaks.items() if peak > most} == {}


def run_under_a_cap():
    import resource

    import psutil

    for record in MECHANISMS.values():
        use(record, instance(2, 2, 40, "pair"))
    cap = psutil.Process().memory_info().vms + CAP_BYTES
    resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
    for sizes in [(200, 400, 10**4), (2, 30_000, 10**4), (30_000, 2, 20)]:
        for delays in ("pair", "uniform"):
            given = instance(*sizes, delays)
            for record in MECHANISMS.values():
                assert use(record, given).shape == (given.horizon, given.n)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_every_mechanism_runs_at_ten_times_a_usual_size_under_a_cap():
    code = "from tests.library.mechanisms.test_memory import run_under_a_cap; run_under_a_cap()"
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
