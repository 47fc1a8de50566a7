"""Slots count real hours, whatever the clocks do."""

from datetime import date, datetime
from zoneinfo import ZoneInfo

import pytest

from tutor_scheduler.solver.calendar import Calendar, Span, monday_of, spans

from .weeks import FALL_BACK, SPRING_FORWARD, TORONTO, WINTER

SUNDAY = 6


def test_a_week_has_168_hours_unless_the_clocks_change():
    assert (WINTER.size, SPRING_FORWARD.size, FALL_BACK.size) == (168, 167, 169)


def test_a_week_is_named_by_its_monday():
    assert {monday_of(date(2027, 1, day)) for day in range(11, 18)} == {date(2027, 1, 11)}


def test_the_hour_that_the_clocks_skip_has_no_slot():
    assert (SUNDAY, 2) not in SPRING_FORWARD.clock
    assert len(SPRING_FORWARD.day_slots(SUNDAY)) == 23


def test_the_hour_that_comes_twice_has_two_slots_with_names_of_their_own():
    twice = [slot for slot, clock in enumerate(FALL_BACK.clock) if clock == (SUNDAY, 1)]
    assert [FALL_BACK.clock_time(slot) for slot in twice] == ["01:00 EDT", "01:00 EST"]


def test_three_real_hours_across_a_change_are_two_or_four_on_the_clock():
    assert SPRING_FORWARD.when(Span(144, 147)) == "Sunday 00:00–04:00"
    assert FALL_BACK.when(Span(144, 147)) == "Sunday 00:00–02:00"


@pytest.mark.parametrize("zone", ["America/Toronto", "America/Santiago", "Asia/Kolkata", "Europe/London"])
def test_each_week_ends_where_the_next_begins(zone):
    mondays = [date.fromisocalendar(2027, number, 1) for number in range(1, 53)]
    calendars = [Calendar(monday, ZoneInfo(zone)) for monday in mondays]
    assert [one.time(one.size) for one in calendars[:-1]] == [one.time(0) for one in calendars[1:]]


@pytest.mark.parametrize("calendar", [WINTER, SPRING_FORWARD, FALL_BACK])
def test_a_slot_is_found_again_from_its_time(calendar):
    slots = range(-24, calendar.size + 24)
    assert [calendar.slot(calendar.time(slot)) for slot in slots] == list(slots)


def test_an_hour_that_has_begun_is_not_the_next_slot():
    on_the_hour, just_after = (datetime(2027, 1, 11, 9, minute, tzinfo=TORONTO) for minute in (0, 1))
    assert (WINTER.next_slot(on_the_hour), WINTER.next_slot(just_after), WINTER.slot(just_after)) == (9, 10, 9)


def test_a_span_names_its_second_day_only_if_it_passes_midnight():
    assert WINTER.when(Span(21, 24)) == "Monday 21:00–24:00"
    assert WINTER.when(Span(22, 25)) == "Monday 22:00 to Tuesday 01:00"


def test_touching_slots_join_into_one_span():
    assert spans([5, -1, 0, 4, 4]) == (Span(-1, 1), Span(4, 6))
