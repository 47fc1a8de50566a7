"""The benchmark's upper bound, against trying everything."""

from fractions import Fraction

import pytest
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


@pytest.mark.parametrize("steps", range(4))
def test_fewer_steps_than_exact_passes_still_give_a_bound(steps):
    hours = range(8, 12)
    short_of_hours = week(tutor("Ada", hours, max_hours=3), targets=need(hours))

    assert 3 <= upper_bound(short_of_hours, 0, steps) <= 4


MORNING = range(8, 12)
HALF = Fraction(1, 2)
# Ada's pin fills the hour, and is preferred.
PINNED = week(tutor("Ada", MORNING, pinned=MORNING, preferred=[9]), targets=need(MORNING), max_staff={9: 1})
# Ada may go on from last week, and still has her one shift to start.
RUNS_ON = week(
    tutor("Ada", [0, 1, 30, 31, 32], recorded=[-3, -2, -1]), targets=need([0, 1, 30, 31, 32]), rules=Rules(max_shifts=1)
)
# Ada can meet only one of the two Minimums.
CUT = week(tutor("Ada", MORNING, max_hours=3), targets=need(MORNING), minimums=need([8, 11]), shortfall_weight=HALF)


@pytest.mark.parametrize(("small", "tier", "score"), [(PINNED, 0, "4.1"), (RUNS_ON, 0, "5"), (CUT, 1, "2.5")])
def test_the_bound_is_the_best_score_with_a_pin_a_run_on_or_shortfall(small, tier, score):
    assert brute_force.best(small) == (tier, Fraction(score))
    assert upper_bound(small, tier, steps=200, exact_passes=1) == Fraction(score)
