"""Looks for the prices that give the lowest bound, by smoothed subgradient steps."""

from fractions import Fraction
from math import gcd, lcm, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tutor_scheduler.solver.problem import Problem
from tutor_scheduler.solver.week import Week

from .hours import best_crew, buyer
from .tabu_search import good_crew, no_crews, remember, seed
from .tutors import Integers, best_week, seller

Floats = NDArray[np.float64]

STEPS, EXACT_PASSES = 3000, 4
FINENESS = 100_000  # prices are rounded to this part of a point, so that every sum is of whole numbers
NEW_SHARE = 0.1  # of the direction, that each step's subgradient has
# The most points by which a step moves the price of a tutor-hour. The first strides are long because, where money is
# short, the budget's price has far to go and can only creep there together with all the others.
FIRST_STRIDE, LAST_STRIDE = 1.0, 0.002
SWING_SHARE = 0.01  # of the budget's usual swing, that each step has
AVERAGED = 0.025  # the share of the steps that the running mean of the prices looks back over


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
        usable = sorted({slot for own in problem.choices for slot in own.usable})  # the rest score nothing
        self.buyers = {slot: buyer(problem, floors, slot, self.per_point) for slot in usable}
        self.crews = {slot: no_crews(hour) for slot, hour in self.buyers.items()}
        self.most_pay, self.rates = week.most_pay, np.array([tutor.rate for tutor in week.tutors], dtype=np.int64)
        self.mean_rate = max(1.0, self.rates.mean())
        preferred = [[slot in tutor.preferred for slot in range(week.size)] for tutor in week.tutors]
        self.bonus = np.array(preferred, dtype=np.int64) * int(week.preference_weight * self.per_point)

    def trade(self, prices: Floats, budget_price: float, *, exactly: bool) -> Trade:
        """Lets everyone sell and buy. Any prices will do, but the budget's must not be negative."""
        whole = np.rint(prices * self.per_point).astype(np.int64)
        per_pay = Fraction(0 if self.most_pay is None else budget_price * self.per_point / self.mean_rate)
        # Rounding each charge down can only raise the bound.
        charges = np.array([int(per_pay * rate) for rate in self.rates.tolist()], dtype=np.int64)
        earnings, sold = whole + self.bonus, np.zeros_like(whole)
        total = per_pay * (self.most_pay or 0) + sum(map(best_week, self.sellers, earnings, sold))
        profit = pay = 0
        for slot, hour in self.buyers.items():
            asked = whole[hour.tutors, slot] + charges[hour.tutors]
            made, crew = best_crew(hour, asked) if exactly else good_crew(hour, asked, self.crews[slot])
            if exactly:
                remember(self.crews[slot], crew, asked, made)
            sold[hour.tutors, slot] -= crew
            profit, pay = profit + made, pay + self.rates[hour.tutors] @ crew
        unspent = 0 if self.most_pay is None else (self.most_pay - pay) / self.mean_rate
        return Trade((total + profit) / self.per_point, sold, unspent)


def score_unit(problem: Problem, tier: int) -> Fraction:
    """Gives the points of which every score in the tier is a whole multiple."""
    week, weights = problem.week, [Fraction(1)]
    if problem.floors(tier) != problem.wanted:  # or else the tier allows no shortfall
        weights.append(week.shortfall_weight)
    if any(tutor.preferred for tutor in week.tutors):
        weights.append(week.preference_weight)
    denominator = lcm(*(weight.denominator for weight in weights))
    return Fraction(gcd(*(int(weight * denominator) for weight in weights)), denominator)


def lowest_total(market: Market, steps: int, exact_passes: int) -> Fraction:
    """Gives the lowest total of an exact pass. The last is at the mean of the latest prices, which zigzag."""
    seed(0)
    prices = mean_prices = np.zeros(market.bonus.shape)
    budget_price = mean_budget_price = direction = budget_direction = squared_swing = 0.0
    # Exact passes wait for the second half: the crews that they would find at early prices are of no use later.
    exact_steps, totals = {steps - steps * n // (2 * exact_passes) for n in range(1, exact_passes)}, []
    for step, stride in enumerate(np.geomspace(FIRST_STRIDE, LAST_STRIDE, steps), 1):
        trade = market.trade(prices, budget_price, exactly=step in exact_steps)
        if step in exact_steps:
            totals.append(trade.total)
        share = max(NEW_SHARE, 1 / step)
        direction += share * (trade.unsold - direction)
        budget_direction += share * (trade.unspent - budget_direction)
        # A tutor-hour is out by one at most, but the budget by any amount, so that is measured in its usual swings.
        squared_swing += max(SWING_SHARE, 1 / step) * (trade.unspent**2 - squared_swing)
        prices = prices - stride * direction
        budget_price = max(0.0, budget_price - stride * budget_direction / sqrt(squared_swing + 1))
        weight = 1 / max(1.0, AVERAGED * steps)
        mean_prices = (1 - weight) * mean_prices + weight * prices
        mean_budget_price = (1 - weight) * mean_budget_price + weight * budget_price
    return min([*totals, market.trade(mean_prices, mean_budget_price, exactly=True).total])


def upper_bound(week: Week, tier: int, steps: int = STEPS, exact_passes: int = EXACT_PASSES) -> Fraction:
    """Gives a score that no schedule within the tier's floors can pass."""
    problem = Problem(week)
    total, unit = lowest_total(Market(problem, tier), steps, exact_passes), score_unit(problem, tier)
    return total // unit * unit / week.calendar.per_hour
