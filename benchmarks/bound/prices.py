"""Looks for the prices that give the lowest bound, by smoothed subgradient steps."""

from fractions import Fraction
from math import lcm
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tutor_scheduler.solver.problem import Problem
from tutor_scheduler.solver.week import Week

from .hours import best_crew, buyer
from .tabu_search import good_crew, no_crews, remember, seed
from .tutors import Integers, best_week, seller

Floats = NDArray[np.float64]

STEPS, EXACT_PASSES = 2000, 4
FINENESS = 100_000  # prices are rounded to this part of a point, so that every sum is of whole numbers
NEW_SHARE = 0.1  # of the direction, that each step's subgradient has
FIRST_STRIDE, LAST_STRIDE = 0.1, 0.006


class Trade(NamedTuple):
    """What comes of some prices."""

    total: Fraction  # in points. It is a bound only if every hour was solved exactly.
    unsold: Integers  # by tutor and slot: sold less bought
    unspent: float  # of the budget, in slots at the mean rate


class Market:
    """The sellers and buyers of one tier, and the crews that each hour has found good."""

    def __init__(self, problem: Problem, tier: int) -> None:
        week, floors = problem.week, problem.floors(tier)
        self.per_point = FINENESS * lcm(week.shortfall_weight.denominator, week.preference_weight.denominator)
        self.sellers = [seller(problem, floors, n, self.per_point) for n in range(len(week.tutors))]
        every_hour = {slot: buyer(problem, floors, slot, self.per_point) for slot in range(week.size)}
        self.buyers = {slot: hour for slot, hour in every_hour.items() if len(hour.tutors)}  # the rest score nothing
        self.crews = {slot: no_crews(hour) for slot, hour in self.buyers.items()}
        self.most_pay, self.rates = week.most_pay, np.array([tutor.rate for tutor in week.tutors], dtype=np.int64)
        self.mean_rate = max(1.0, self.rates.mean())
        preferred = [[slot in tutor.preferred for slot in range(week.size)] for tutor in week.tutors]
        self.bonus = np.array(preferred, dtype=np.int64) * int(week.preference_weight * self.per_point)

    def trade(self, prices: Floats, budget_price: float, *, exactly: bool) -> Trade:
        whole = np.rint(prices * self.per_point).astype(np.int64)
        per_pay = Fraction(0 if self.most_pay is None else budget_price * self.per_point / self.mean_rate)
        # Rounding each charge down can only raise the bound.
        charges = np.array([int(per_pay * rate) for rate in self.rates.tolist()], dtype=np.int64)
        earnings, sold = whole + self.bonus, np.zeros_like(whole)
        total = per_pay * (self.most_pay or 0) + sum(map(best_week, self.sellers, earnings, sold))
        pay = 0
        for slot, hour in self.buyers.items():
            asked = whole[hour.tutors, slot] + charges[hour.tutors]
            made, crew = best_crew(hour, asked) if exactly else good_crew(hour, asked, self.crews[slot])
            if exactly:
                remember(self.crews[slot], crew, made + asked @ crew)
            sold[hour.tutors, slot] -= crew
            total, pay = total + made, pay + self.rates[hour.tutors] @ crew
        unspent = 0 if self.most_pay is None else (self.most_pay - pay) / self.mean_rate
        return Trade(total / self.per_point, sold, unspent)


def upper_bound(week: Week, tier: int, aim: Fraction, steps: int = STEPS, exact_passes: int = EXACT_PASSES) -> Fraction:
    """Gives a score that no schedule in the tier can pass. `aim`, a known score, only sizes the steps."""
    seed(0)
    market, known = Market(Problem(week), tier), float(aim * week.calendar.per_hour)
    budget_price = 0.0
    prices, direction, budget_direction = np.zeros((len(week.tutors), week.size)), 0.0, 0.0
    bounds = []
    for step, stride in enumerate(np.geomspace(FIRST_STRIDE, LAST_STRIDE, steps), 1):
        is_exact = (steps - step) % (steps // exact_passes) == 0
        trade = market.trade(prices, budget_price, exactly=is_exact)
        if is_exact:
            bounds.append(trade.total)
        share = max(NEW_SHARE, 1 / step)
        direction += share * (trade.unsold - direction)
        budget_direction += share * (trade.unspent - budget_direction)
        length = np.square(direction).sum() + budget_direction**2
        size = stride * max(0.0, float(trade.total) - known) / max(length, 1.0)
        prices = prices - size * direction
        budget_price = max(0.0, budget_price - size * budget_direction)
    return min(bounds) / week.calendar.per_hour
