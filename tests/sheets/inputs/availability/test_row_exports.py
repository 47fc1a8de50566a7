"""Tables as databases and scripts export them. In each tab, `|` ends a row."""

import pytest

from ....workbooks import offered
from .test_own_exports import alone, said

BOTH = ["Monday 09:00–12:00", "Tuesday 13:00–17:00"]
SHIFTS = "AM,09:00-12:00|PM,13:00-17:00"
NUMBERED_DAYS = "0,Sunday|1,Monday|2,Tuesday"
NUMBERED = "id,version,startTime,endTime,dayOfWeek,Employee_id|1,0,09:00:00,12:00:00,1,2|2,0,13:00:00,17:00:00,2,2|3,0,09:00:00,10:00:00,0,1"  # noqa: E501


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("staff_name,day_of_week,start_avail_time,end_avail_time|Ada,Monday,9,12|Ada,Tuesday,13,17", ""),
        ("user_id,dayName,startMinute,endMinute|0,MON,540,720|0,TUE,780,1020|1,MON,540,600", ""),
        ("availability_id,tutor_id,day,from,to|8,T1,Mon,9.0,12.0|9,T1,Tue,13.0,17.0|10,T1,Wed,NULL,NULL", ""),
        ("name,avail_date,start,end|Ada,2027-01-11,09:00,12:00|Ada,2027-01-12,13:00,17:00", ""),
        ("name,starts_at,ends_at|Ada,2027-01-11 09:00,2027-01-11 12:00|Ada,2027-01-12 13:00,2027-01-12 17:00", ""),
        ("name,day,start,end|Ada,Mon,2000-01-01 09:00,2000-01-01 12:00|Ada,Tue,2000-01-01 13:00,2000-01-01 17:00", ""),
        ("name,day,start,duration|Ada,Mon,09:00,180|Ada,Tue,13:00,240", ""),
        ("name,day,start1,end1,start2,end2|Ada,Mon,09:00,10:00,10:00,12:00|Ada,Tue,13:00,17:00,,", ""),
        ("nombre,dia,hora_inicio,hora_fin|Ada,lunes,9,12|Ada,martes,13,17", ""),
        ("nurse_id,shift_id,available|N1,Mon_AM,1|N1,Mon_PM,0|N1,Tue_AM,0|N1,Tue_PM,1", SHIFTS),
        ("name,slot,can_work|Ada,AM-Mon,TRUE|Ada,PM-Mon,FALSE|Ada,PM-Tue,TRUE", SHIFTS),
        ("name,slot|Ada,2027-01-11_AM|Ada,2027-01-12_PM", SHIFTS),
        ("name,day,shift,available|Ada,Mon,AM,1|Ada,Mon,Long,0|Ada,Tue,PM,1", f"{SHIFTS}|Long,09:00-17:00"),
        ("name,day,shift,answer|Ada,Mon,AM,available|Ada,Mon,PM,busy|Ada,Tue,PM,available", SHIFTS),
        ("name,day,shift,available,preference|Ada,Mon,AM,1,0|Ada,Tue,PM,1,3", SHIFTS),
        (NUMBERED, NUMBERED_DAYS),
        (
            "emp_id,day,shift,available|1,1,1,1|1,1,2,0|1,2,2,1|2,1,1,1",
            "1,Monday|2,Tuesday|Shift 1,09:00-12:00|Shift 2,13:00-17:00",
        ),
    ],
)
def test_an_export_is_read_whatever_its_columns_are_called(table, words):
    reading = alone(table, words)
    assert not [finding for finding in reading.findings if finding.ignored or finding.level == "error"]
    assert offered(reading) == BOTH


@pytest.mark.parametrize(
    ("table", "unknown"),
    [
        (NUMBERED, {"0", "1", "2"}),
        ("name,shift_id,available|Ada,Mon_AM,1|Ada,Mon_PM,0|Ben,Mon_AM,0|Ben,Mon_PM,1", {"AM", "PM"}),
        ("name,day,shift,available|Ada,Mon,0,1|Ada,Mon,1,0|Ben,Mon,0,0|Ben,Mon,1,1", {"Shift 0", "Shift 1"}),
        ("name,date,shift_type|Ada,2027-01-11,Early|Ada,2027-01-12,Late|Ben,2027-01-11,Late", {"Early", "Late"}),
    ],
)
def test_numbered_days_and_named_shifts_are_asked_for_and_never_guessed(table, unknown):
    reading = alone(table)
    assert reading.errors
    assert {each.word for each in reading.unknown_words} == unknown


def test_a_flag_marks_a_slot_as_preferred():
    reading = alone("tutor,session,available,preferred|Ada,Mon_AM,1,0|Ada,Tue_PM,1,1|Ada,Wed_AM,0,0", SHIFTS)
    assert (offered(reading), offered(reading, kind="preferred")) == (BOTH, BOTH[1:])


def test_a_row_for_each_hour_lasts_until_the_next():
    reading = alone("name,day,hour,available|Ada,Mon,12,1|Ada,Mon,13,1|Ada,Mon,14,0")
    assert offered(reading) == ["Monday 12:00–14:00"]


def test_a_day_that_is_marked_no_is_not_offered():
    reading = alone("name,day,available|Ada,Mon,yes|Ada,Tue,no")
    assert offered(reading) == ["Monday 00:00–24:00"]
    assert "all 24 hours" in said(reading)


def test_two_marks_for_one_day_are_not_for_all_of_it():
    assert alone("name,day,part,available|Ada,Mon,a,yes|Ada,Mon,b,no|Ben,Mon,a,no|Ben,Mon,b,yes").errors


def test_a_shift_may_last_24_hours():
    reading = alone("name,date,AM,H24|Ada,2027-01-11,0,1|Ada,2027-01-12,0,0", "AM,07:00-19:00|H24,07:00-07:00")
    assert sorted(reading.week.tutors[0].available) == list(range(7, 31))


@pytest.mark.parametrize(
    ("table", "warning"),
    [
        ("name,day,start,end,flag|Ada,Mon,09:00,12:00,1|Ada,Tue,09:00,12:00,0", "“flag” holds yes and no"),
        ("name,day,start,end,pause|Ada,Mon,09:00,12:00,10:00", "“pause” holds times"),
        ("name,day,start,end,end_date|Ada,Mon,09:00,12:00,2026-01-01", "“end_date” was ignored"),
        ("name,day,start,end|Ada,Mon,00:00:00,00:00:00", "was read as all day"),
        ("name,day,start,end,available|Ada,Mon,09:00,12:00,1|Ada,Tue,,,1", "gives no hours"),
        ("name,day,busyStart,busyEnd|Ada,Mon,09:00,12:00", "when people are busy"),
    ],
)
def test_what_may_change_a_rows_hours_is_reported(table, warning):
    assert warning in said(alone(table))


def test_the_times_at_which_a_survey_was_open_are_not_hours():
    reading = alone("Started at,Ended at,Name,When?|2027-01-11 08:13:27,2027-01-11 10:15:02,Ada,Monday 9am-12pm")
    assert offered(reading) == BOTH[:1]
