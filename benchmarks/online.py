"""What the online setting costs, apart from the planner. Times are CPU times."""

import time
from collections.abc import Callable, Iterator
from functools import partial

import sbm
from benchmarks.timing import Result, peak_bytes, random_instance
from sbm.model.arrays import Ints
from sbm.online.planners import View


def _cpu_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def _single_steps(rows: list[list[int]], view: View) -> Iterator[list[int]]:
    yield from rows


def _one_table(table: Ints, view: View) -> Iterator[Ints]:
    yield table


def planners() -> Iterator[Result]:
    """The planners replay RRSD's schedule, so that they take no time of their own."""
    instance = random_instance(10, 20, 10**6)
    table = sbm.rrsd(instance.market).assignments
    short = instance.with_horizon(10**5)
    tables = partial(sbm.learn, partial(_one_table, table))
    tables(short)
    steps = partial(sbm.learn, partial(_single_steps, table[: short.horizon].tolist()), short)
    cost = _cpu_seconds(steps) / short.horizon
    yield Result(
        "`learn`, 10×20, a planner that yields single steps", f"{cost * 1e6:.0f} µs a step"
    )
    cost = _cpu_seconds(partial(tables, instance))
    yield Result("The same, one table of 10^6 steps", f"{cost:.2f} s")
    less, more = (peak_bytes(partial(tables, each)) for each in (short, instance))
    work = f"Its memory at 10^5 and 10^6 steps, for a schedule of {table.nbytes / 1e6:.0f} MB"
    yield Result(work, f"{less / 1e6:.0f} MB and {more / 1e6:.0f} MB")
    start = time.process_time()
    try:
        tables(instance.with_horizon(10**12))
    except sbm.TooLargeError:
        yield Result("Refusing 10^12 steps", f"{(time.process_time() - start) * 1e3:.2f} ms")
