"""Pins with Repeat until."""

from datetime import date

import pytest

from tutor_scheduler.solver.calendar import WEEK

from ..solver.both_engines import hours
from ..workbooks import MONDAY, found_at, offered, read, rows, tabs

SATURDAY = "2027-01-16 09:00,2027-01-16 12:00"
NEXT = MONDAY + WEEK


def reading(times, until="2027-12-31", monday=NEXT, settings=None, **others):
    return read(tabs(settings, Pins=rows(f"Tutor,Start,End,Repeat until|Ben,{times},{until}"), **others), monday)


def pinned(found):
    assert found.errors == []
    return offered(found, 1, "pinned")


@pytest.mark.parametrize(("until", "weeks"), [("", [0]), ("2027-01-29", [0, 1]), ("2027-01-30", [0, 1, 2])])
def test_it_comes_back_from_its_start_up_to_and_on_its_last_date(until, weeks):
    assert [n for n in range(-1, 5) if pinned(reading(SATURDAY, until, MONDAY + n * WEEK))] == weeks


@pytest.mark.parametrize("monday", [date(2027, 3, 8), date(2027, 7, 5), date(2027, 11, 1)])
def test_it_keeps_its_time_on_the_clock_when_the_clocks_change(monday):
    assert pinned(reading("2027-01-17 09:00,2027-01-17 12:00", monday=monday)) == ["Sunday 09:00–12:00"]


@pytest.mark.parametrize(
    ("others", "why"),
    [
        ({"Time_off": rows("Tutor,From,To|Ben,2027-01-23 11:00,2027-01-23 15:00")}, "they have time off"),
        ({"Staffing": rows("Days,Hours,Min tutors,Max tutors,Week|Sat,all day,,0,2027-01-23")}, "Max tutors is 0"),
    ],
)
def test_it_gives_way_for_one_week_and_says_so(others, why):
    before, during, after = (reading(SATURDAY, monday=MONDAY + n * WEEK, **others) for n in range(3))

    assert [pinned(each) for each in (before, during, after)] == [
        ["Saturday 09:00–12:00"],
        [],
        ["Saturday 09:00–12:00"],
    ]
    assert f"not pinned to Saturday 09:00–12:00 this week: {why}" in found_at(during, "Pins B2").message
    assert not before.week.tutors[1].pinned_nearby


def test_a_pin_that_does_not_repeat_still_overrides_time_off():
    assert pinned(reading(SATURDAY, "", MONDAY, Time_off=rows("Tutor,From,To|Ben,2027-01-16,"))) != []


@pytest.mark.parametrize(("until", "says"), [("2027-01-15", "before Start"), ("June", "Type a date")])
def test_a_bad_date_is_an_error_at_its_cell(until, says):
    [error] = reading(SATURDAY, until).errors
    assert (str(error.place), says in error.message) == ("Pins D2", True)


def test_the_week_before_leaves_room_for_it():
    sunday_evening = {
        "Availability": rows("Tutor,Sunday|Ben,18:00-22:00"),
        "Demand": rows("Topic,Days,Hours,Target|Algebra,Sunday,18:00-22:00,1"),
    }
    once, weekly = (
        reading("2027-01-11 09:00,2027-01-11 12:00", until, MONDAY, **sunday_evening) for until in ("", "2027-06-01")
    )
    assert [len(hours(each.week, "ilp")[1]) for each in (once, weekly)] == [7, 3]


def test_one_across_sunday_midnight_runs_on_only_from_a_published_sunday():
    night, sunday = "2027-01-17 20:00,2027-01-18 02:00", rows("Tutor,Start,End|Ben,2027-01-17 20:00,2027-01-18 00:00")

    assert pinned(reading(night, Shifts=sunday)) == ["Monday 00:00–02:00", "Sunday 20:00–24:00"]
    assert pinned(reading(night)) == ["Sunday 20:00–24:00"]
