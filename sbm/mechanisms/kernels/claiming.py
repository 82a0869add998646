"""Mechanisms in which an agent claims a service over the whole horizon at once.

Time is held as bit sets, 64 steps a word: `busy[j]` marks the steps at which service j is
blocked, and `free[i]` those at which agent i has no service yet. No divisor here is 0,
and `error_model="numpy"` drops the tests for one, which would slow the inner loops.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import int64, uint64
from numba.extending import intrinsic

from sbm.compiling import kernel
from sbm.model.arrays import Floats, Ints, Words

ZERO, ONE, ALL = np.uint64(0), np.uint64(1), ~np.uint64(0)
UNBOUNDED = 2**62
BY_OFFERS = -1  # in place of an agent's cap: each service's offer limits her, as in top-up RSD
# For each delay from 1 to 64, a word with a bit at every multiple of it
COMBS = np.array([sum(1 << t for t in range(0, 64, delay)) for delay in range(1, 65)], np.uint64)


class Scratch(NamedTuple):
    """What a kernel works in. The `trial` arrays hold a claim that is only tried."""

    horizon: int
    steps: Words  # a bit for each step of the horizon
    free: Words
    trial_busy: Words
    trial_free: Words
    trial_gaps: Ints
    no_out: Ints


@intrinsic
def _bit_count(context: Any, word: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return int64(uint64), emit


@kernel(_nrt=False, forceinline=True)
def _lowest_bit(word: int) -> int:
    return _bit_count(~word & (word - ONE))


@kernel()
def _scratch(horizon: int, s: int) -> Scratch:
    rows = np.full((4, horizon // 64 + 2), ALL)
    rows[0, -2] = (ONE << uint64(horizon % 64)) - ONE
    gaps, no_out = np.empty(s, np.int64), np.empty((0, 0), np.int32)
    return Scratch(horizon, rows[0, :-1], rows[1], rows[2], rows[3], gaps, no_out)


@kernel(_nrt=False, forceinline=True, error_model="numpy")
def _copy(source: Words, target: Words) -> None:
    """As many words as both hold. Assigning to a slice is far slower, to run and to compile."""
    for w in range(min(len(source), len(target))):
        target[w] = source[w]


@kernel(_nrt=False, forceinline=True, error_model="numpy")
def _release_all(busy: Words, gaps: Ints, steps: Words, overrun: bool) -> None:
    """Free every service. Marking the steps past the end as busy keeps blocks from overrunning."""
    busy[:], gaps[:] = ZERO, UNBOUNDED
    if not overrun:
        for j in range(len(busy)):
            busy[j, -2], busy[j, -1] = ~steps[-1], ALL


@kernel(_nrt=False, error_model="numpy")
def _block_long(busy: Words, start: int, delay: int) -> tuple[bool, int]:
    """Place a block of 64 steps or more if it fits. Also return the next word worth a look."""
    end = min(start + delay, len(busy) * 64 - 1)
    first, last = start // 64, end // 64
    head, tail = ALL << uint64(start % 64), (ONE << uint64(end % 64)) - ONE
    for w in range(first, last + 1):
        if busy[w] & (head if w == first else tail if w == last else ALL):
            return False, w
    for w in range(first, last + 1):
        busy[w] |= head if w == first else tail if w == last else ALL
    return True, last


@kernel(_nrt=False, forceinline=True, error_model="numpy")
def _claim(
    busy: Words,
    gaps: Ints,
    free: Words,
    steps: Words,
    i: int,
    j: int,
    delay: int,
    most: int,
    phase: int | None,
    out: Ints,
) -> int:
    """Give service j to agent i wherever it fits, earliest first, at most `most` times.

    `busy` and `free` are their rows. With a `phase`, she starts only there or whole delays later.
    `gaps[j]` is an upper bound on the longest block that still fits, tightened here.
    """
    phased, comb = phase is not None, COMBS[min(delay, 64) - 1]
    first, stride = 0 if phase is None else phase, _bit_count(comb) * delay
    # With a phase and a long delay she has one start in a word, and passes over most words.
    reach, room = (1, ALL) if phased and delay >= 64 else (min(delay, 64), ZERO)
    uses, w = 0, first // 64
    while w < len(steps) and uses < most:
        at = uint64(w)  # unsigned, so that numba does not test each index for a wrap
        # Smear the busy bits backwards, so that a clear bit starts `reach` clear steps.
        low, high, span = busy[at], busy[at + ONE], 1
        while span < reach:
            shift = min(span, reach - span)
            low |= (low >> uint64(shift)) | (high << uint64(64 - shift))
            high |= high >> uint64(shift)
            span += shift
        starts = ~low & free[at] & (comb << uint64(first & 63) if phased else ALL)
        taken, following = ZERO, w + 1
        if delay >= 64 and starts:
            placed, following = _block_long(busy, w * 64 + _lowest_bit(starts), delay)
            taken = starts & (ZERO - starts) if placed else ZERO
            uses += placed
        elif starts:
            if (phased or delay == 1) and uses + _bit_count(starts) <= most:
                uses += _bit_count(starts)
                taken, starts = starts, ZERO  # all at once, as none collide
            while starts and uses < most:
                bit = starts & (ZERO - starts)
                taken |= bit
                starts &= ~((bit << uint64(delay)) - bit)
                uses += 1
            spill = taken >> uint64(64 - delay)
            busy[at] |= (taken << uint64(delay)) - taken
            busy[at + ONE] |= spill - ONE if spill else ZERO
        free[at] &= ~taken
        room |= ~low & steps[at] & ~taken
        while taken and w * 64 + _lowest_bit(taken) < out.shape[1]:
            out[i, w * 64 + _lowest_bit(taken)] = j
            taken &= taken - ONE
        # Her first start beyond this word is the last tooth of the comb, or the one after it.
        first += stride if (first & 63) + stride - delay < 64 else stride - delay
        w = first >> 6 if phased and delay >= 64 else following
    if not room and w >= len(steps):
        gaps[j] = reach - 1
    return uses


@kernel(_nrt=False, forceinline=True, error_model="numpy")
def _try(busy: Words, free: Words, own: Scratch, j: int, delay: int, most: int) -> int:
    """`_claim` on a copy of service j's row, which stays as it is."""
    _copy(busy, own.trial_busy)
    return _claim(
        own.trial_busy, own.trial_gaps, free, own.steps, j, j, delay, most, None, own.no_out
    )


@kernel(_nrt=False, error_model="numpy")
def _offer(busy: Words, gaps: Ints, own: Scratch, j: int, delay: int) -> int:
    """The most uses of service j alone, rounded down to a number ⌈T/e⌉, or 0."""
    _copy(own.steps, own.trial_free)
    alone = _try(busy, own.trial_free, own, j, delay, own.horizon)
    if alone == 0:
        gaps[j] = delay - 1
    return -(-own.horizon // -(-own.horizon // alone)) if alone else 0


@kernel(_nrt=False, forceinline=True, error_model="numpy")
def _phase(phases: Ints, draw: int, i: int, j: int, delays: Ints, horizon: int) -> int:
    """A pair's phase in table number `draw`. If there are no tables, `draw` seeds a phase.

    SplitMix64 gives the pair's place in a stream without the places before it.
    """
    if phases.size:
        return phases[draw, i, j]
    bits = uint64(draw) * uint64(0xD1342543DE82EF95)
    bits += uint64(i * len(delays) + j + 1) * uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> uint64(30))) * uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> uint64(27))) * uint64(0x94D049BB133111EB)
    return int(
        int64((bits ^ (bits >> uint64(31))) >> uint64(11)) * 2.0**-53 * min(delays[j], horizon)
    )


@kernel(_nrt=False, forceinline=True, error_model="numpy")
def credit(tally: Floats, weight: float, rewards: Floats, i: int, j: int, uses: int) -> float:
    """Add agent i's uses of service j to the tally, and return what they earn."""
    tally[i, j] += weight * uses
    return rewards[i, j] * uses if rewards.size else 0.0


@kernel(_nrt=False, forceinline=True, error_model="numpy")
def _turn(
    busy: Words,
    gaps: Ints,
    own: Scratch,
    i: int,
    ranking: Ints,
    delays: Ints,
    cap: int,
    picks: Ints,
    out: Ints | None,
    phases: Ints | None,
    draw: int,
) -> int:
    """Agent i goes down her ranking, up to `cap` uses. Return how many services she takes.

    With `phases` the cap is her quota, and a service whose offer reaches it tops her up instead.
    Each gets a row of `picks`: the service, and her uses. With no `out`, nothing is booked.
    """
    has_offers = cap == BY_OFFERS if phases is None else cap < own.horizon
    total, count = 0, 0
    for rank in range(len(ranking)):
        j = ranking[rank]
        if j < 0 or total == (own.horizon if has_offers else cap):
            break
        delay, offer = delays[j], 0
        if delay > gaps[j]:
            continue
        # An offer matters only if it could add to her uses and reach her quota.
        if has_offers and max(total + 1, cap) <= -(-own.horizon // delay):
            offer = _offer(busy[j], gaps, own, j, delay)
        most = max(offer, cap) - total
        if most < 1:
            continue
        if total == 0:  # not sooner, since in a crowd most agents take nothing
            _copy(own.steps, own.free)
        phase = None if phases is None else _phase(phases, draw, i, j, delays, own.horizon)
        if out is None:
            uses = _try(busy[j], own.free, own, j, delay, most)
        elif phases is not None and offer >= cap:
            uses = _claim(busy[j], gaps, own.free, own.steps, i, j, delay, most, None, out)
        elif phases is not None and delay < 64:  # the same call, compiled apart to be quicker
            uses = _claim(busy[j], gaps, own.free, own.steps, i, j, delay, most, phase, out)
        else:
            uses = _claim(busy[j], gaps, own.free, own.steps, i, j, delay, most, phase, out)
        picks[count, 0], picks[count, 1] = j, uses
        total += uses
        count += uses > 0
    return count


@kernel()
def one_shot(
    rankings: Ints,
    orders: Ints,
    weights: Floats,
    rewards: Floats,
    out: Ints,
    uses: Ints | None = None,
    period: int = UNBOUNDED,
    at_once: int | None = None,
) -> tuple[Floats, Floats]:
    """RSD for a single step, with the same results as `serial`. A ranking may have gaps.

    With `uses`, each agent picks that many services, and her kth pick counts `uses[k]` times.
    It is written at step k, and every `period` steps after. She picks `at_once` in a turn, or all.
    """
    n, s = rankings.shape
    taken_in, quota = np.full(s, -1), 1 if uses is None else len(uses)
    tally, welfare, ranks = np.zeros((n, s)), np.zeros(len(orders)), np.empty(n, np.int64)
    for k in range(len(orders)):
        for first in range(0, 1 if at_once is None else quota, 1 if at_once is None else at_once):
            for position in range(orders.shape[1]):
                i, pick = orders[k, position], first
                for rank in range(0 if at_once is None or first == 0 else ranks[i], s):
                    j = rankings[i, uint64(rank)]  # unsigned, so that it is not tested for a wrap
                    if j >= 0 and taken_in[uint64(j)] != k:
                        times = 1 if uses is None else uses[pick]
                        welfare[k] += credit(tally, weights[k], rewards, i, j, times)
                        if out.size:
                            out[i, pick::period] = j
                        taken_in[j] = k
                        pick += 1
                        if pick == quota or (at_once is not None and pick == first + at_once):
                            break
                ranks[i] = rank
    return tally, welfare


@kernel(_nrt=False, forceinline=True, error_model="numpy")
def _turns(
    busy: Words,
    gaps: Ints,
    own: Scratch,
    order: Ints,
    rankings: Ints,
    delays: Ints,
    caps: Ints,
    first_caps: Ints,
    picks: Ints,
    tally: Floats,
    weight: float,
    rewards: Floats,
    out: Ints,
    phases: Ints | None,
) -> float:
    """A turn for each agent in `order`, and their welfare. With `phases`, it ends in a draw."""
    welfare = 0.0
    for position in range(len(order) - (phases is not None)):
        i = order[position]
        cap = caps[i] if position else first_caps[i]
        count = _turn(
            busy, gaps, own, i, rankings[i], delays[i], cap, picks, out, phases, order[-1]
        )
        for pick in range(count):
            welfare += credit(tally, weight, rewards, i, picks[pick, 0], picks[pick, 1])
    return welfare


@kernel(error_model="numpy")
def serial(
    rankings: Ints,
    delays: Ints,
    horizon: int,
    orders: Ints,
    weights: Floats,
    rewards: Floats,
    out: Ints,
    caps: Ints,
    overrun: bool,
    phases: Ints | None = None,
    first_caps: Ints | None = None,
) -> tuple[Floats, Floats]:
    """One turn each, under each order: the weighted sum of the counts, and each order's welfare.

    With `phases` it is quota RSD, and each order is followed by a draw for `_phase`.
    With `first_caps`, whoever goes first has her cap from there.
    """
    n, s = delays.shape
    own, picks = _scratch(horizon, s), np.empty((s, 2), np.int64)
    busy, gaps = np.empty((s, len(own.free)), np.uint64), np.empty(s, np.int64)
    tally, welfare = np.zeros((n, s)), np.zeros(len(orders))
    for k in range(len(orders)):
        _release_all(busy, gaps, own.steps, overrun)
        welfare[k] = _turns(
            busy, gaps, own, orders[k], rankings, delays, caps,
            caps if first_caps is None else first_caps, picks, tally, weights[k], rewards, out,
            phases,
        )  # fmt: skip
    return tally, welfare


@kernel()
def draft(
    rankings: Ints,
    delays: Ints,
    horizon: int,
    orders: Ints,
    weights: Floats,
    rewards: Floats,
    out: Ints,
) -> tuple[Floats, Floats]:
    """The draft under each order, with the same results as `serial`.

    An agent's first claim fills a service, so at most s agents ever need a row of `free`.
    """
    n, s = delays.shape
    steps = _scratch(horizon, s).steps
    busy, gaps = np.empty((s, len(steps) + 1), np.uint64), np.empty(s, np.int64)
    free = np.empty((min(n, s + 1), len(steps)), np.uint64)
    ranks, rows = np.empty(n, np.int64), np.empty(n, np.int64)
    tally, welfare = np.zeros((n, s)), np.zeros(len(orders))
    for k in range(len(orders)):
        busy[:], gaps[:], ranks[:] = ZERO, UNBOUNDED, 0
        for row in range(len(free)):
            _copy(steps, free[row])
        served, anyone_took = 0, True
        while anyone_took:
            anyone_took = False
            for position in range(orders.shape[1]):
                i, uses = orders[k, position], 0
                is_first_turn = ranks[i] == 0
                if is_first_turn:
                    rows[i] = served
                while uses == 0 and ranks[i] < s and rankings[i, ranks[i]] >= 0:
                    j = rankings[i, ranks[i]]
                    ranks[i] += 1
                    if delays[i, j] <= gaps[j]:
                        uses = _claim(
                            busy[j], gaps, free[rows[i]], steps, i, j, delays[i, j], horizon,
                            None, out,
                        )  # fmt: skip
                        welfare[k] += credit(tally, weights[k], rewards, i, j, uses)
                served += is_first_turn and uses > 0
                anyone_took |= uses > 0
    return tally, welfare


@kernel()
def by_pairs(pairs: Ints, delays: Ints, horizon: int, overrun: bool, out: Ints) -> Ints:
    """The counts when (agent, service) pairs claim in the given order."""
    n, s = delays.shape
    steps = _scratch(horizon, s).steps
    busy, gaps = np.empty((s, len(steps) + 1), np.uint64), np.empty(s, np.int64)
    _release_all(busy, gaps, steps, overrun)
    free, counts = np.empty((n, len(steps)), np.uint64), np.zeros((n, s), np.int64)
    for i in range(n):
        _copy(steps, free[i])
    for k in range(len(pairs)):
        i, j = pairs[k, 0], pairs[k, 1]
        if delays[i, j] <= gaps[j]:
            counts[i, j] = _claim(
                busy[j], gaps, free[i], steps, i, j, delays[i, j], horizon, None, out
            )
    return counts


@kernel(_nrt=False, error_model="numpy")
def _merge(
    state: Words, chance: float, states: Words, chances: Floats, slots: Ints, count: int
) -> int:
    """Add `chance` to the row of `states` equal to `state`, or append one. Return the new count."""
    code = ZERO
    for word in state:
        code = (code ^ word) * uint64(0x9E3779B97F4A7C15)
        code ^= code >> uint64(29)
    slot = np.int64(code % uint64(len(slots)))
    while slots[slot] >= 0:
        for column in range(len(state)):
            if states[slots[slot], column] != state[column]:
                break
        else:
            chances[slots[slot]] += chance
            return count
        slot = (slot + 1) % len(slots)
    slots[slot], chances[count] = count, chance
    _copy(state, states[count])
    return count + 1


@kernel(error_model="numpy")
def serial_mean(
    rankings: Ints, delays: Ints, horizon: int, caps: Ints, sizes: Ints, memory: int, work: int
) -> Floats:
    """`serial`'s mean counts for each kind of agent (all its members together), over all orders.

    A state is the busy sets and the number of each kind still to come. Prefixes that reach the
    same state merge. A kind that can take nothing now never can, so it leaves the draw.
    The result is empty if it would need more than `memory` words or `work` word operations.
    """
    kinds, s = delays.shape
    size = s * (horizon // 64 + 2)
    width = size + kinds
    if kinds * width > memory:
        return np.zeros((0, 0))
    own = _scratch(horizon, s)
    states, chances = np.zeros((1, width), np.uint64), np.ones(1)
    _copy(sizes, states[0, size:])
    child, after = np.empty(width, np.uint64), np.empty((kinds, s, size // s), np.uint64)
    flat_after, gaps = after.reshape(kinds, size), np.empty(s, np.int64)
    picks, picked = np.empty((kinds, s, 2), np.int64), np.zeros(kinds, np.int64)
    waiting = np.zeros(kinds, np.int64)
    # Typed numbers, since numba would compile the helpers again for a literal.
    tally, before, count, zero = np.zeros((kinds, s)), 1, int64(1), int64(0)
    while count:
        most = min(count * kinds, memory // width)
        if before > 1 and count * (count // before) > 2 * most:
            return np.zeros((0, 0))  # even at half the last rate of growth, it would not fit
        next_states, next_chances = np.empty((most, width), np.uint64), np.empty(most)
        slots, next_count = np.full(2 * most + 1, -1), zero
        for row in range(count):
            gaps[:] = UNBOUNDED
            for kind in range(kinds):
                waiting[kind] = states[row, size + kind]
                if waiting[kind] == 0:
                    continue
                work -= width
                _copy(states[row], flat_after[kind])
                picked[kind] = _turn(
                    after[kind], gaps, own, zero, rankings[kind], delays[kind], caps[kind],
                    picks[kind], own.no_out, None, zero,
                )  # fmt: skip
                for pick in range(picked[kind]):
                    gaps[picks[kind, pick, 0]] = UNBOUNDED  # the next kind starts from before these
                if picked[kind] == 0:
                    waiting[kind] = 0
            total = waiting.sum()
            for kind in range(kinds):
                if waiting[kind] == 0:
                    continue
                chance = chances[row] * waiting[kind] / total
                for pick in range(picked[kind]):
                    tally[kind, picks[kind, pick, 0]] += chance * picks[kind, pick, 1]
                if total == 1:
                    continue
                if next_count == most or work < 0:
                    return np.zeros((0, 0))
                _copy(flat_after[kind], child)
                for other in range(kinds):
                    child[size + other] = waiting[other] - (other == kind)
                next_count = _merge(child, chance, next_states, next_chances, slots, next_count)
        states, chances, before, count = next_states, next_chances, count, next_count
    return tally


@kernel()
def shortest_repeat(rows: Ints, start: int, length: int, end: int) -> int:
    """The least p for which `length` columns from `start` recur p later, before `end`; else 0."""
    for period in range(1, end - start - length + 1):
        for i, t in np.ndindex(len(rows), length):
            if rows[i, start + t] != rows[i, start + t + period]:
                break
        else:
            return period
    return 0


@kernel(error_model="numpy")
def blocked_before(
    rankings: Ints, delays: Ints, horizon: int, orders: Ints, agent: int, caps: Ints, overrun: bool
) -> tuple[Words, Ints]:
    """`busy` and `gaps` for each order, as `serial` leaves them when the agent's turn comes."""
    n, s = delays.shape
    own, picks, tally = _scratch(horizon, s), np.empty((s, 2), np.int64), np.zeros((n, s))
    busy = np.empty((len(orders), s, len(own.free)), np.uint64)
    gaps, places = np.empty((len(orders), s), np.int64), np.nonzero(orders == agent)[1]
    for k in range(len(orders)):
        _release_all(busy[k], gaps[k], own.steps, overrun)
        before = orders[k, : places[k]]
        _turns(
            busy[k], gaps[k], own, before, rankings, delays, caps, caps, picks, tally, 0.0,
            tally[:0], own.no_out, None,
        )  # fmt: skip
    return busy, gaps


@kernel()
def reply(
    all_busy: Words,
    all_gaps: Ints,
    report: Ints,
    delays: Ints,
    rewards: Floats,
    horizon: int,
    cap: int,
) -> Floats:
    """One agent's utility from `report`, after each prefix that `blocked_before` gives."""
    own, picks = _scratch(horizon, len(delays)), np.empty((len(report), 2), np.int64)
    utility = np.zeros(len(all_busy))
    for k in range(len(all_busy)):
        count = _turn(all_busy[k], all_gaps[k], own, 0, report, delays, cap, picks, None, None, 0)
        for pick in range(count):
            utility[k] += rewards[picks[pick, 0]] * picks[pick, 1]
    return utility
