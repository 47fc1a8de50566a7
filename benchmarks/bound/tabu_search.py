"""Finds a good crew for an hour quickly, to steer the prices. Nothing here counts towards a bound."""

from typing import NamedTuple

import numpy as np
from numba import njit

from .hours import Buyer
from .tutors import IMPOSSIBLE, Integers

REMEMBERED = 100
STEPS, TENURE, SHAKEN = 50, 5, 6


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
def remember(known: Crews, crew: Integers, worth: int) -> None:
    place = known.unused_for.argmax()
    known.members[place], known.worth[place], known.unused_for[place] = crew, worth, 0


@njit(cache=True)
def good_crew(hour: Buyer, prices: Integers, known: Crews) -> tuple[int, Integers]:
    """Gives the best of the known crews, or a better one that is found near it or at random, after its profit."""
    profits = known.worth.copy()
    for place, members in enumerate(known.members):
        for n, price in enumerate(prices):
            profits[place] -= members[n] * price
    known.unused_for[:] += 1
    known.unused_for[profits.argmax()] = 0
    most, best = profits.max(), known.members[profits.argmax()].copy()
    for start in (best.copy(), best.copy(), known.members[np.random.randint(REMEMBERED)].copy()):
        for _ in range(np.random.randint(SHAKEN)):
            start[np.random.randint(len(start))] ^= 1
        profit, crew = _walk(hour, prices, start)
        if profit > most:
            most, best = profit, crew
            remember(known, crew, profit + (prices * crew).sum())
    return most, best


@njit(cache=True)
def _walk(hour: Buyer, prices: Integers, crew: Integers) -> tuple[int, Integers]:
    """Adds or drops the best tutor who has not just been moved, again and again. Gives the best crew on the way."""
    size, needs = hour.counts_for.shape
    counts = (hour.counts_for * crew.reshape(size, 1)).sum(axis=0)
    now = sum([hour.worth[need, counts[need]] for need in range(needs)]) - (prices * crew).sum()
    most, best = now, crew.copy()
    banned_until, change = np.zeros(size, np.int64), np.zeros((2, needs), np.int64)
    for step in range(STEPS):
        for need, count in enumerate(counts):
            change[0, need] = hour.worth[need, min(count + 1, size)] - hour.worth[need, count]
            change[1, need] = hour.worth[need, max(count - 1, 0)] - hour.worth[need, count]
        chosen, chosen_gain = -1, IMPOSSIBLE
        for n in range(size):
            gain = prices[n] if crew[n] else -prices[n]
            for need in range(needs):
                gain += hour.counts_for[n, need] * change[crew[n], need]
            if gain > chosen_gain and (banned_until[n] <= step or now + gain > most):
                chosen, chosen_gain = n, gain
        if chosen < 0:
            break
        for need in range(needs):
            counts[need] += hour.counts_for[chosen, need] * (1 - 2 * crew[chosen])
        crew[chosen], now = 1 - crew[chosen], now + chosen_gain
        banned_until[chosen] = step + 2 + np.random.randint(TENURE)
        if now > most:
            most, best = now, crew.copy()
    return most, best
