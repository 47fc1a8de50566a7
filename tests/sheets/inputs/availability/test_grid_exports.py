"""Grids and forms as polls and people make them. In each tab, `|` ends a row."""

from datetime import date

import pytest

from ....workbooks import offered, read, rows
from .test_own_exports import alone, said

BOTH = ["Ada Ash", "Ben Birch"]


def names(reading):
    return [tutor.name for tutor in reading.week.tutors]


@pytest.mark.parametrize(
    "table",
    [
        "Time,Can Make It,Score,Ada,Ben|Mon 9am,2,7,yes,yes|Mon 10am,1,3,yes,no",
        "Time,Ada,Ben,Zahl|Mon 9am,1,1,2|Mon 10am,1,0,1",
        "Name,Mon 9am,Mon 10am|Staff needed,2,3|Ada,x,x|Ben,x,",
    ],
)
def test_a_line_of_counts_is_not_a_person(table):
    reading = alone(table)
    assert (names(reading), offered(reading), reading.errors) == (BOTH, ["Monday 09:00–11:00"], [])


def test_counts_under_a_label_that_may_be_a_name_are_left_out_aloud():
    assert "“Zahl” holds numbers" in said(alone("Time,Ada,Ben,Zahl|Mon 9am,1,1,2|Mon 10am,1,0,1"))


def test_people_may_go_by_one_letter():
    assert names(alone("Time,A,B,C,D,F|Mon 9am,x,x,x,x,x|Mon 10am,x,,x,,")) == [*"ABCDF"]


def test_slots_that_are_headed_by_their_starts_last_until_the_next():
    reading = alone("Name,Mon 10:00,Mon 12:00,Mon 14:00|Ada,x,x,")
    assert offered(reading) == ["Monday 10:00–14:00"]
    assert "2 hours apart" in said(reading)


def test_starts_that_are_unevenly_spaced_are_read_with_a_warning():
    assert "read as one hour" in said(alone("Name,Tue 11:00,Tue 13:00,Tue 15:00,Wed 08:00,Wed 09:00|Ada,x,x,,,x"))


def test_bare_hours_follow_a_tab_that_is_on_the_24_hour_clock():
    assert offered(alone("Name,Mon,Tue,Wed|Ada,5-11,5-14,13-22"))[0] == "Monday 05:00–11:00"


def test_the_newest_answer_counts_whatever_the_timestamp_is_called():
    reading = alone("Aeg,Name,Mon|2027-01-05 10:00:07,Ada,9am-1pm|2027-01-04 10:00:09,Ada,2pm-4pm")
    assert offered(reading) == ["Monday 09:00–13:00"]


RUN_OF_DAYS = "When,Score,Ada,Ben|" + "|".join(f"4/{day}/28 {h}:00,9,yes,no" for day in (3, 4, 5) for h in (14, 15))


def test_a_run_of_dates_shows_which_number_is_the_day():
    assert offered(read({"Availability": rows(RUN_OF_DAYS)}, date(2028, 4, 3)))[1] == "Tuesday 14:00–16:00"


def test_the_people_are_found_though_they_answered_only_for_another_week():
    reading = alone(RUN_OF_DAYS.replace("no", "yes"))
    assert (names(reading), reading.availability.dated_weeks) == (BOTH, {date(2028, 4, 3)})


def test_instructions_that_ask_for_a_name_do_not_head_the_names():
    title = "Please give your full name below and then answer yes or no for each of the slots"
    assert names(alone(f",{title}|Name,Mon 9am,Mon 10am|Ada,x,x|Ben,x,")) == BOTH
