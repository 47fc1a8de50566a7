"""A schedule from each tutor's side."""

from dataclasses import replace

from tutor_scheduler.solver.audit import audit
from tutor_scheduler.solver.calendar import Calendar
from tutor_scheduler.solver.tutor_measures import TutorWeek, spread, tutor_weeks

from .weeks import FALL_BACK, SPRING_FORWARD, WINTER, schedule, tutor, week


def test_a_week_is_measured_against_the_range_the_clock_and_last_week():
    friday_night = range(117, 123)  # 21:00 to 03:00
    ada = tutor("Ada", [*range(9, 15), *friday_night], min_hours=3, preferred=range(9, 12))
    ben = tutor("Ben", range(9, 12), min_hours=5)
    whole = week(replace(ada, last_week=frozenset(range(115, 119))), replace(ben, last_week=frozenset(range(9, 12))))

    first, second = tutor_weeks(audit(whole, schedule([9, 10, 11, *friday_night], range(9, 12))))

    assert first == TutorWeek(9, 3, 12, nights=5, weekends=3, preferred=3, preferred_offered=3, added=7, dropped=2)
    assert (first.place, first.same_as_last_week) == (2 / 3, False)
    assert (second.place, second.same_as_last_week) == (None, True)


def test_with_no_earlier_week_nobody_has_the_same_and_the_spread_is_between_places():
    weeks = tutor_weeks(audit(week(tutor("Ada", range(3)), tutor("Ben", range(3))), schedule(range(3), [])))
    assert [own.same_as_last_week for own in weeks] == [False, False]
    assert spread(weeks) == 0.5


def test_a_shift_keeps_its_times_on_the_clock_when_the_clocks_change():
    sunday_to_six = frozenset(range(144, 150))
    for calendar, length in ((SPRING_FORWARD, 5), (FALL_BACK, 7), (WINTER, 6)):
        moved = calendar.same_times(calendar.previous, sunday_to_six)
        assert moved == set(range(144, 144 + length))
        assert Calendar.same_times(calendar.previous, calendar, moved) == sunday_to_six
