"""Answers in other spellings, and readings that must not pass in silence. In each tab, `|` ends a row."""

import pytest

from ....workbooks import offered
from .test_own_exports import alone, said


@pytest.mark.parametrize(
    "table",
    [
        "Name,MonStart,MonEnd,TueStart,TueEnd,WedStart,WedEnd|Ada,9,12,13,15,-1,-1",
        'Name,Mon,Tue,Wed|Ada,"[9, 10, 11]","[13, 14]",[]',
        'Name,Mon,Tue|Ada,"9:00, 10:00, 11:00","1:00, 2:00"',
        'Name,When|Ada,"Mon 9am, Mon 10am, Mon 11am, Tue 1pm, Tue 2pm"',
        "Name,When|Ada,Mon (9am-12pm); Tue - 1pm-3pm",
        "Name,First choice,Second choice|Ada,Mon 9am-12pm,Tue 1pm-3pm",
        "Name,Available,Unavailable|Ada,Mon 9am-1pm; Tue 1pm-3pm,Mon 12pm-1pm",
        "Name,Mon 9am-12pm,Tue 1pm-3pm,Wed 1pm-3pm|Ada,I can make it,I am available,I cannot make it",
        "name,day,start,end|Ada,Mon,8.5,12|Ada,Tue,13,15.25",
        "name,day,start,end|Ada,Mon,0.375,0.5|Ada,Tue,0.541666667,0.625",
        "id,day,start,end|1,Mon,09:00,12:00|1,Tue,13:00,15:00|2,Mon,10:00,12:00",
        "Name,Mon,Tue|Ada,9am-12pm,1pm-3pm|Ada,9am-12pm,1pm-3pm",
    ],
)
def test_the_same_hours_are_read_in_any_spelling(table):
    reading = alone(table)
    assert not [finding for finding in reading.findings if finding.ignored or finding.level == "error"]
    assert offered(reading) == ["Monday 09:00–12:00", "Tuesday 13:00–15:00"]


@pytest.mark.parametrize("cells", ['"9am, 5pm","10am, 4pm"', '"1, 2, 3","2, 3, 4"', "9am,10am"])
def test_lists_that_may_not_be_the_starts_of_slots_are_not_guessed(cells):
    assert alone(f"Name,Mon,Tue|Ada,{cells}|Ben,{cells}").errors


def test_numbered_jobs_beside_plain_days_are_not_answers():
    assert not alone("Name,Mon,Tue,Server 1,Server 2|Ada,1,0,1,0|Ben,1,1,0,1").errors


@pytest.mark.parametrize(
    ("table", "warning"),
    [
        ("Name,Mon 9am-12pm,Tue 1pm-3pm|Ada,Yes (remote),Yes", "“remote” (B2)"),
        ("Name,Fri,Sat 9am-1pm,Sat 1pm-5pm|Ada,1,0,1", "all 24 hours"),
        ("Name,Mon 1:00,Mon 2:00,Mon 3:00|Ada,x,x,", "between 01:00 and 06:00"),
        ("Name,Rank [Mon 9am-10am],Rank [Mon 10am-11am]|Ada,1,2", "Higher numbers were read as better"),
        ("Name,When,Your lab|Ada,Mon 9am-12pm,Tue 1pm-3pm", "“Your lab” holds days and hours"),
        ("Name,Free,Busy|Ada,Mon 9am-1pm,Mon 9am-10am at times", "“Busy” holds days and hours"),
        ("name,day,start,end,reason|Ada,Mon,09:00,12:00,dentist", "a list of absences"),
    ],
)
def test_a_doubtful_reading_is_reported(table, warning):
    assert warning in said(alone(table))


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("Name,Mon 9am,Mon 10am|Ada,busy,|Ben,,class", "set Marks mean to unavailable"),
        ("Name,Day off|Ada,Monday|Ben,Friday", "when people are busy"),
        ("Ada,Mon 9am-12pm|Ben,Mon 10am-12pm", "has no header"),
        ("7,Mon,09:00,12:00|8,Tue,10:00,12:00", "such as Name, Day, Start, End"),
        ("0,1,1|1,1,0|1,0,0", "holds only numbers"),
        ("Name,1,2,3|Ada,1,0,1|Ben,0,1,1", "no hours and no day"),
        ("Name,When|Ada,Weekends|Ben,Evenings|Cal,Mornings", "“Weekends”, with no hours"),
        ("Slot,Ada,Ben|Mon_AM,1,0|Mon_PM,0,1", "“AM” and “PM”, but give no hours"),
        ("Name,Mon Apr 24 9am-1pm,Tue Apr 25 9am-1pm|Ada,x,x", "from another year"),
    ],
)
def test_a_refusal_gives_its_true_cause(table, cause):
    assert cause in alone(table).errors[0].message
