"""Finds a good crew for an hour quickly, to steer the prices. Nothing here counts towards a bound."""

from typing import NamedTuple

import numpy as np
from numba import njit

from .hours import Buyer
from .tutors import IMPOSSIBLE, Integers

REMEMBERED = 100
STEPS, TENURE, SHAKEN = 50, 5, 6

inner = njit(no_cpython_wrapper=True, no_cfunc_wrapper=True)  # for what only compiled code calls


class Crews(NamedTuple):
    """The crews that were once an hour's best. A new one replaces the one that has been of no use for longest."""

    members: Integers  # by crew and tutor: 1 or 0
    worth: Integers
    unused_for: Integers  # steps


def no_crews(hour: Buyer) -> Crews:
    members = np.zeros((REMEMBERED, len(hour.tutors)), np.int64)
    return Crews(members, np.full(REMEMBERED, IMPOSSIBLE), np.zeros(REMEMBERED, np.int64))


@njit(cache=True)
def seed(number: int) -> None:
    np.random.seed(number)


@njit(cache=True)
def remember(known: Crews, crew: Integers, prices: Integers, profit: int) -> None:
    place = 0
    for other in range(REMEMBERED):
        if known.unused_for[other] > known.unused_for[place]:
            place = other
    _copy(crew, known.members[place])
    known.worth[place], known.unused_for[place] = profit + _cost(crew, prices), 0


def good_crew(hour: Buyer, prices: Integers, known: Crews) -> tuple[int, Integers]:
    """Gives the best of the known crews, or a better one that is found near it or at random, after its profit."""
    best = np.zeros(len(prices), np.int64)
    return _search(hour.counts_for, hour.worth, prices, known, best), best


@njit(cache=True)
def _search(counts_for: Integers, worth: Integers, prices: Integers, known: Crews, best: Integers) -> int:
    """Does the work of `good_crew`, and leaves the crew in `best`."""
    most, chosen = IMPOSSIBLE, 0
    for place in range(REMEMBERED):
        known.unused_for[place] += 1
        profit = known.worth[place] - _cost(known.members[place], prices)
        if profit > most:
            most, chosen = profit, place
    known.unused_for[chosen] = 0
    _copy(known.members[chosen], best)
    crew = np.empty(len(prices), np.int64)
    for start in (chosen, chosen, _below(REMEMBERED)):
        _copy(known.members[start], crew)
        for _ in range(_below(SHAKEN)):
            crew[_below(len(crew))] ^= 1
        profit = _walk(counts_for, worth, prices, crew)
        if profit > most:
            most = profit
            _copy(crew, best)
            remember(known, crew, prices, profit)
    return most


@inner
def _walk(counts_for: Integers, worth: Integers, prices: Integers, best: Integers) -> int:
    """Adds or drops the best tutor who has not just been moved, again and again, and gives the highest profit.

    It starts from the crew in `best`, and leaves there the best one on the way.
    """
    size, needs = counts_for.shape
    crew, banned_until = np.empty(size, np.int64), np.empty(size, np.int64)
    counts, if_added, if_dropped = np.empty(needs, np.int64), np.empty(needs, np.int64), np.empty(needs, np.int64)
    for n in range(size):
        crew[n], banned_until[n] = best[n], 0
    now = -_cost(crew, prices)
    for need in range(needs):
        counts[need] = 0
        for n in range(size):
            counts[need] += counts_for[n, need] * crew[n]
        now += worth[need, counts[need]]
    most = now
    for step in range(STEPS):
        for need in range(needs):
            count = counts[need]
            if_added[need] = worth[need, min(count + 1, size)] - worth[need, count]
            if_dropped[need] = worth[need, max(count - 1, 0)] - worth[need, count]
        chosen, chosen_gain = -1, IMPOSSIBLE
        for n in range(size):
            gain = prices[n] if crew[n] else -prices[n]
            for need in range(needs):
                gain += counts_for[n, need] * (if_dropped[need] if crew[n] else if_added[need])
            if gain > chosen_gain and (banned_until[n] <= step or now + gain > most):
                chosen, chosen_gain = n, gain
        if chosen < 0:
            break
        for need in range(needs):
            counts[need] += counts_for[chosen, need] * (1 - 2 * crew[chosen])
        crew[chosen], now = 1 - crew[chosen], now + chosen_gain
        banned_until[chosen] = step + 2 + _below(TENURE)
        if now > most:
            most = now
            _copy(crew, best)
    return most


@inner
def _cost(crew: Integers, prices: Integers) -> int:
    cost = 0
    for n in range(len(crew)):
        cost += crew[n] * prices[n]
    return cost


@inner
def _copy(crew: Integers, to: Integers) -> None:
    for n in range(len(crew)):
        to[n] = crew[n]


@njit("int64(int64)", cache=True)
def _below(limit: int) -> int:
    """Draws a whole number from 0 up to, but not, the limit."""
    return int(np.random.random() * limit)
