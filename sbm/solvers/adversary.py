"""The rewards that agree with the rankings and make given expected counts look worst.

The optimum is convex in the rewards and welfare is linear, so their ratio is highest at a corner,
where each agent has reward 1/k on each of her top k services.
"""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from sbm.families import top_k_instance
from sbm.mechanisms.orders import kinds
from sbm.model import Instance, Market
from sbm.model.arrays import Floats, Ints
from sbm.model.market import cut_delays
from sbm.model.schedule import Schedule
from sbm.solvers import heuristics, relaxation
from sbm.solvers.bracket import Optimum
from sbm.solvers.kernels import corners

FINE_PAIRS = 20_000  # past this, no linear program is solved and no schedule is annealed
ROUNDS, FEWEST_ROUNDS, ROUND_WORK = 500, 40, 10**9
FIRST_RENT = 0.1
ALTERNATIONS = 6
PROGRAM_PAIRS = 40_000  # linear programs × pairs
RANDOM_STARTS, RANDOM_START_PAIRS = 8, 2000  # the most starts, and starts × pairs
SCHEDULE_EFFORT = 0.02
CLOSE = 1.01  # a witness this near the bound ends the search


class Attack(NamedTuple):
    """The worst rewards found, a good schedule for them, and a bound on all others."""

    bound: float  # on the optimum over the counts' welfare, at every allowed corner
    witness: Instance
    schedule: Schedule
    coarse: bool


def _by_corner(market: Market, uses: Floats) -> Floats:
    """What each agent earns from these uses with top-k rewards, in column k − 1."""
    ranked = np.take_along_axis(uses, market.ranking_table, axis=1)
    return np.cumsum(ranked, axis=1) / np.arange(1, market.s + 1)


def _capacity(delays: Ints, horizon: int) -> Floats:
    """The steps for which each service can be blocked. Its last block may run past the horizon."""
    unit = np.gcd.reduce(delays, axis=0)
    return np.asarray((horizon + delays.max(axis=0) - 1) // unit * unit, dtype=float)


def _alternate(
    market: Market, welfare: Floats, allowed: Ints, tops: Ints
) -> Iterator[tuple[float, Instance]]:
    """The best rates of use for a corner, then the worst corner for those rates, and so on."""
    for _ in range(ALTERNATIONS):
        instance = top_k_instance(market, tops.tolist())
        relaxed = relaxation.relax(instance)
        yield relaxed.bound / welfare[np.arange(market.n), tops - 1].sum(), instance
        previous, tops = tops, tops.copy()
        corners.worst_corner(0.0, _by_corner(market, relaxed.uses), welfare, allowed, tops)
        if np.array_equal(previous, tops):
            return


def _usual_corner(market: Market, settled: Ints) -> Ints:
    """Each agent's median choice. Identical agents all choose alike, so they share choices out."""
    places = np.empty(market.n)
    for kind in kinds(market):
        places[kind] = (np.arange(len(kind)) + 0.5) / len(kind)
    return np.sort(settled, axis=0)[(places * len(settled)).astype(int), np.arange(market.n)]


def attack(
    market: Market, counts: Floats, allowed: Ints, effort: float, seed: int,
    solve: Callable[..., Optimum],
) -> Attack:  # fmt: skip
    """`allowed[i, k - 1]` says whether agent i may value exactly her top k services."""
    welfare, delays = _by_corner(market, counts), cut_delays(market)
    work = delays.size * min(market.s, int(delays.max()))
    rounds = min(ROUNDS, max(FEWEST_ROUNDS, ROUND_WORK // work))
    coarse = delays.size > FINE_PAIRS or rounds < ROUNDS
    lasts = market.s - allowed[:, ::-1].argmax(axis=1)
    bound, met = corners.priced_bound(
        market.ranking_table, delays, market.horizon, _capacity(delays, market.horizon),
        welfare, allowed, lasts, FIRST_RENT / delays.min(axis=0), rounds,
    )  # fmt: skip

    # Once prices settle, agents hover between a few corners. Start from each one's usual choice.
    settled = met[rounds // 2 :]
    usual = _usual_corner(market, settled)
    witness = top_k_instance(market, usual.tolist())
    schedule = max(heuristics.quick_schedules(witness), key=lambda found: found.welfare(witness))

    def ratio(pair: tuple[Instance, Schedule]) -> float:
        return pair[1].welfare(pair[0]) / float((counts * pair[0].rewards).sum())

    if coarse or bound == np.inf or CLOSE * ratio((witness, schedule)) >= bound:
        return Attack(bound, witness, schedule, coarse)
    hope, rival, programs = 0.0, witness, PROGRAM_PAIRS // delays.size
    shape = min(RANDOM_STARTS, RANDOM_START_PAIRS // delays.size), market.n
    mixed = np.take_along_axis(
        settled, np.random.default_rng(seed).integers(len(settled), size=shape), 0
    )
    for start in (usual, met[-1], met[-2], allowed.argmax(axis=1) + 1, *mixed):
        if CLOSE * hope < bound:
            tried = list(islice(_alternate(market, welfare, allowed, start), programs))
            programs -= len(tried)
            hope, rival = max([(hope, rival), *tried], key=lambda found: found[0])
    best = solve(rival, effort=SCHEDULE_EFFORT * effort, seed=seed)
    return Attack(bound, *max((witness, schedule), (rival, best.schedule), key=ratio), coarse)
