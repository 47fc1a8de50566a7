"""The benchmark's upper bound, against trying everything."""

from fractions import Fraction

from hypothesis import assume, given

from benchmarks.bound.prices import upper_bound
from tutor_scheduler.solver.week import Rules

from .solver import brute_force
from .solver.weeks import RATE, examples, need, small_weeks, tutor, week


@examples(60)
@given(small_weeks())
def test_no_schedule_scores_more_than_the_bound(week):
    assume(best := brute_force.best(week))
    tier, score = best

    assert upper_bound(week, tier, steps=200, exact_passes=1) >= score


def test_the_prices_bring_the_bound_down_to_what_the_rules_and_the_budget_allow():
    hours = range(8, 16)
    ada = tutor("Ada", hours, max_hours=3, preferred=[8, 9])
    ben = tutor("Ben", hours, topics=["Algebra", "Biology"], max_hours=3)
    targets = need(hours) | need(hours, topic="Biology")
    tight = week(ada, ben, targets=targets, budget=5 * RATE, rules=Rules(shortest=1))

    assert brute_force.best(tight) == (0, Fraction("8.2"))  # when every price is 0, the bound is all 16 Targets
    assert upper_bound(tight, 0, steps=400, exact_passes=2) == Fraction("8.2")
