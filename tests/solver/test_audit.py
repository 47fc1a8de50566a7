"""The audit's figures, and its verdict on any hours at all. `test_rules` shows it each rule by name."""

from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from tutor_scheduler.solver.audit import Coverage, Shortfall, audit
from tutor_scheduler.solver.calendar import Span
from tutor_scheduler.solver.floors import Floor

from . import brute_force
from .weeks import examples, need, schedule, small_weeks, tutor, week

TWO_DAYS = week(
    tutor("Ada", range(48), topics=["Algebra", "Biology"], rate=2000, preferred=[9, 20]),
    tutor("Ben", range(48), rate=1550, min_hours=4),
    targets=need([9, 10, 33], 2) | need([9, 12], topic="Biology"),
    minimums=need([33]),
)
AUDIT = audit(TWO_DAYS, schedule([9, 10, 11], [10, 11, 12]))


def test_a_tutor_on_shift_covers_every_topic_that_they_teach():
    assert AUDIT.by_topic == {"Algebra": Coverage(1, 3), "Biology": Coverage(1, 2)}


def test_coverage_is_the_share_of_targets_reached():
    assert AUDIT.coverage == Coverage(2, 5)
    assert AUDIT.by_day == {0: Coverage(2, 4), 1: Coverage(0, 1)}


def test_filled_hours_give_credit_for_coming_close():
    assert AUDIT.filled == Coverage(4, 8)


def test_a_week_without_targets_is_fully_covered():
    assert audit(week(), ()).coverage.share == 1


def test_cost_is_each_tutors_hours_at_their_rate():
    assert AUDIT.cost == 3 * 2000 + 3 * 1550


def test_shortfall_is_counted_from_the_unrelaxed_floors():
    assert AUDIT.shortfall == [Shortfall(Floor("topic", "Algebra", 33), 1, 0), Shortfall(Floor("hours", tutor=1), 4, 3)]


def test_the_score_is_targets_less_shortfall_plus_preferences():
    assert AUDIT.score == 2 - 5 * 2 + Fraction(1, 10)


def test_a_breach_names_the_tutor_and_the_hours():
    [breach] = audit(TWO_DAYS, schedule([], [33, 34])).breaches
    assert (breach.tutor, breach.span) == (1, Span(33, 35))
    assert breach.message == "Ben works Tuesday 09:00–11:00, less than the shortest shift of 3 hours."


def test_two_shifts_at_once_are_a_breach():
    [breach] = audit(TWO_DAYS, ((Span(9, 12), Span(11, 14)), ())).breaches
    assert (breach.rule, breach.span) == ("overlap", Span(11, 12))


def with_tails(week, *plan):
    """The schedule of some hours, in which a last shift has the tail that would make it long enough."""
    return schedule(*(hours | brute_force.tail(week, one, hours) for one, hours in zip(week.tutors, plan, strict=True)))


@examples(100)
@given(small_weeks(), st.randoms(use_true_random=False))
def test_every_schedule_one_hour_from_a_legal_one_is_judged_as_brute_force_judges_it(week, random):
    options, tier_and_score = brute_force.judge(week)
    plan = [random.choice(own) for own in options]
    found = audit(week, with_tails(week, *plan))
    assert (found.tier, found.score) == tier_and_score(plan)

    for index, hours in enumerate(plan):
        for hour in [*range(8), *range(week.size - 8, week.size)]:
            corrupted = [*plan[:index], hours ^ {hour}, *plan[index + 1 :]]
            passes = not audit(week, with_tails(week, *corrupted), found.limits).breaches
            assert passes == brute_force.is_legal(week, corrupted), corrupted


@examples(60)
@given(small_weeks(most_tutors=1))
def test_any_set_of_hours_is_judged_as_brute_force_judges_it(week):
    [ada], known = week.tutors, audit(week, ((),)).limits
    slots = sorted(slot for slot in ada.available | ada.pinned | ada.recorded if 0 <= slot < week.size)
    for hours in brute_force.subsets(slots):
        passes = not audit(week, with_tails(week, hours), known).breaches
        assert passes == brute_force.is_legal(week, [hours]), hours
