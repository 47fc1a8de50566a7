from datetime import date

import pytest

from tutor_scheduler.sheets.finer_steps import hours_gained
from tutor_scheduler.sheets.inputs.setting_parsers import time_step

from ..workbooks import ADA, DEMAND, TUTORS, found_at, offered, read, refusal, rows, tabs

HALF, QUARTER = {"Time step": "30 minutes"}, {"Time step": "15 minutes"}


@pytest.mark.parametrize(
    ("typed", "step"),
    [("30", 30), ("0:15", 15), ("1 hour", 60), ("Hourly", 60), ("half an hour", 30), ("quarter-hour", 15)],
)
def test_the_step_may_be_spelled_in_several_ways(typed, step):
    assert time_step(typed) == step


def test_another_step_is_refused():
    assert refusal(time_step, "20 minutes") == "Type 60 minutes, 30 minutes or 15 minutes."


@pytest.mark.parametrize(
    "layout",
    [
        "Tutor,Monday,Tuesday|Ada,9:30am-11:10am",
        "Tutor,Day,Start,End|Ada,Monday,09:20,11:00",
        "Name,Mon 09:00,Mon 09:30,Mon 10:00,Mon 10:30,Mon 11:00|Ada,no,yes,yes,yes,no",
        "Time,Monday,Tuesday|09:00-09:30,,|09:30-10:00,Ada,|10:00-11:00,Ada,Ben",
    ],
)
def test_availability_keeps_its_half_hours(layout):
    assert offered(read(tabs(HALF, Availability=rows(layout)))) == ["Monday 09:30–11:00"]


@pytest.mark.parametrize(
    ("layout", "place"),
    [
        ("Topic,Days,Hours,Target|Algebra,Monday,09:30-10:30,1", "Demand C2"),
        ("Hour,Algebra,Biology|Monday 09:30,1,0|Monday 10:00,1,0", "Demand A2"),
        ("Algebra,Monday,Tuesday|09:30-10:30,1,0", "Demand A2"),
    ],
)
def test_demand_off_the_hour_needs_the_step_that_its_error_names(layout, place):
    assert "set Time step to 30 minutes" in found_at(read(tabs(Demand=rows(layout))), place).message
    assert read(tabs(HALF, Demand=rows(layout))).week.targets == {("Algebra", 19): 1, ("Algebra", 20): 1}


def test_a_grid_whose_times_are_mostly_hours_apart_says_how_it_was_read():
    grid = rows("Algebra,Monday,Tuesday|09:30,1,0|10:00,1,0|11:00,1,0|12:00,1,0")
    assert "read as 30 minutes" in found_at(read(tabs(HALF, Demand=grid)), "Demand A2").message


def test_demand_follows_the_wall_clock_when_the_clocks_go_back():
    demand = [DEMAND, ["Algebra", "Sunday", "01:30-02:15", 1]]
    week = read(tabs(QUARTER, Demand=demand), date(2027, 11, 1)).week
    starts = [week.calendar.clock_time(slot) for _, slot in week.targets]
    assert starts == ["01:30 EDT", "01:45 EDT", "01:30 EST", "01:45 EST", "02:00"]


def test_pins_staffing_and_time_off_use_the_step():
    others = {
        "Pins": rows("Tutor,Start,End|Ben,2027-01-12 10:15,2027-01-12 13:45"),
        "Staffing": rows("Days,Hours,Max tutors|Friday,12:15-12:30,0"),
        "Time_off": rows("Tutor,From,To|Ada,2027-01-11 14:20,2027-01-11 18:00"),
    }
    reading = read(tabs(QUARTER, **others))
    assert not reading.errors
    assert offered(reading) == ["Monday 09:00–14:15"]
    assert offered(reading, 1, "pinned") == ["Tuesday 10:15–13:45"]
    assert [*map(reading.week.calendar.clock_time, reading.week.max_staff)] == ["12:15"]
    assert "set Time step to 15 minutes" in found_at(read(tabs(HALF, **others)), "Pins B2").message


def test_lengths_use_the_step():
    tutors = [[*TUTORS, "Longest shift"], ["Ada Ash", ADA, 20, "2:10", 7.75, "Algebra", "4:30"]]
    settings = {"Shortest shift": "90 minutes"}
    week = read(tabs(settings | HALF, Tutors=tutors)).week
    [ada] = week.tutors
    assert (ada.min_hours, ada.max_hours, week.rules.shortest, week.rules_for(ada).longest) == (2.5, 7.5, 1.5, 4.5)
    hourly = read(tabs(settings, Tutors=tutors))
    for place in ("Settings B6", "Tutors G2"):
        assert "set Time step to 30 minutes" in found_at(hourly, place).message


def test_a_finer_step_gains_what_is_offered_off_the_hour_but_for_time_off():
    others = {
        "Availability": rows("Tutor,Monday,Tuesday|Ada,15:30-19:30,15:30-19:30|Ben,09:15-13:00,"),
        "Time_off": rows("Tutor,From,To|Ada,2027-01-12,2027-01-12"),
    }
    assert hours_gained(read(tabs(**others))) == {30: 1.5, 15: 1.75}
    assert hours_gained(read(tabs(HALF, **others))) == {15: 0.25}
    assert hours_gained(read(tabs())) == {}
