"""Forms and sign-up sheets for named or overlapping shifts. In each tab, `|` ends a row."""

import pytest

from ....workbooks import offered
from .test_own_exports import alone, said


def names(reading):
    return [tutor.name for tutor in reading.week.tutors]


@pytest.mark.parametrize(
    "heading",
    [
        "Monday shifts.10:00 AM - 01:00 PM",
        "Monday:10am-1pm",
        "Monday10:00-13:00",
        "Monday 10am ~ 1pm",
        "Monday 10am through 1pm",
        "Monday 10h à 13h",
    ],
)
def test_both_ends_of_a_range_in_a_heading_are_read(heading):
    assert offered(alone(f"Name,{heading},Tuesday 9am-10am|Ada,x,")) == ["Monday 10:00–13:00"]


def test_one_end_of_a_range_never_passes_for_a_start_in_silence():
    assert "joined to other text" in str(alone("Name,Mon room.b.2.10am-1pm,Tue 9am-10am|Ada,x,x").errors[0])
    assert "names several times" in said(alone("Name,Mon 10:00 / 13:00,Tue 9am-10am|Ada,x,x"))


def test_a_no_to_one_shift_leaves_a_yes_to_another_that_overlaps_it():
    reading = alone("Name,Mon 10am-12pm,Mon 11am-1pm,Mon class 10am-11am?|Ada,Available,Cannot work,|Ben,ok,busy,busy")
    assert offered(reading) == ["Monday 10:00–12:00"]
    assert offered(reading, 1) == ["Monday 11:00–12:00"]
    assert "Some shifts overlap" in said(reading)


def test_offered_hours_that_a_busy_time_takes_away_are_counted():
    reading = alone("Name,Mon 9am-5pm,Mon 12pm-2pm|Ada,Available,Cannot work")
    assert offered(reading) == ["Monday 09:00–12:00", "Monday 14:00–17:00"]
    assert "count as unavailable: 2 hours" in said(reading)
    assert "count as unavailable: 7 hours" in said(alone("Name,Mon,Tue|Ada,19:00-07:00,Not available"))
    assert "take away 1 hour" in alone("Name,Mon,Mon classes|Ada,9am-5pm,1pm-2pm").availability.marks


def test_a_shift_from_midnight_belongs_to_the_night_of_the_one_that_it_overlaps():
    assert offered(alone("Name,Mon 11pm-2am,Mon 12am-2am|Ada,,x")) == ["Tuesday 00:00–02:00"]


def test_dates_under_a_weekdays_shift_count_in_their_own_week():
    reading = alone('Name,Tue,Sat 0700-1900,Sun 1900-0700|Ada,9am-1pm,"1/9, 1/16",1/17|Ben,,1/23,1/10|Cy,9am-1pm,1/15,')
    assert offered(reading) == ["Tuesday 09:00–13:00", "Saturday 07:00–19:00", "Sunday 19:00–24:00"]
    assert offered(reading, 1) == ["Monday 00:00–07:00"]
    assert "The mark is “1/15”" in said(reading)


def test_initials_that_spell_a_word_are_a_person():
    assert names(alone("Name,Mon,Tue|AB,9am-1pm,|TO,9am-1pm,|CD,,9am-1pm")) == ["AB", "TO", "CD"]


@pytest.mark.parametrize("name", ["Cy :)", "Cy [new]", "Cy?"])
def test_whoever_answered_a_poll_is_among_the_people(name):
    assert names(alone(f",Mon 9am-1pm,Tue 9am-1pm|Dee,OK,|Eve,,OK|{name},OK,OK|Count,2,2")) == ["Dee", "Eve", name]


@pytest.mark.parametrize("table", ['Name,Mon,Tue|Ada,"9am-10am, n/a",n/a', 'Name,9am-10am,10am-11am|Ada,"Mon, None",'])
def test_none_ticked_beside_real_choices_keeps_them(table):
    reading = alone(table)
    assert offered(reading) == ["Monday 09:00–10:00"]
    assert "stands beside other choices" in said(reading)


@pytest.mark.parametrize("cell", ["Chemistry (1300-1500)", "not PM (1300-1900)", '"9am-1pm, not available"'])
def test_hours_that_may_be_busy_are_not_taken_for_a_shift(cell):
    assert offered(alone(f"Name,Mon,Tue|Ada,{cell},9am-1pm")) == ["Tuesday 09:00–13:00"]


def test_starts_may_be_joined_to_their_days_and_come_in_any_order():
    reading = alone('Name,Slots|Ada,"Tue-9,Wed-9,Tue-10,Wed-10,Tue-11,Wed-14"')
    assert offered(reading) == ["Tuesday 09:00–12:00", "Wednesday 09:00–11:00", "Wednesday 14:00–15:00"]


def test_a_question_about_a_job_is_reported_and_stops_nothing():
    reading = alone("Name,Saturday,Bar 14h-23h|Ada,14h-16h,Washing up|Ben,15h-18h,Serving")
    assert not reading.errors
    assert offered(reading) == ["Saturday 14:00–16:00"]
    assert "“Bar 14h-23h” names hours, but neither" in said(reading)


@pytest.mark.parametrize(("words", "is_zone"), [("bar et caisse", False), ("c'est calme", False), ("ET", True)])
def test_an_everyday_word_is_not_a_time_zone(words, is_zone):
    assert ("names a time zone" in said(alone(f"Name,Mon 14h-16h {words},Tue 14h-16h|Ada,x,x"))) == is_zone


def test_a_timetable_may_list_names_in_a_script_with_no_capitals():
    reading = alone('Time,Mon,Tue|09:00,"민수, 서연",서연|10:00,민수,')
    assert names(reading) == ["민수", "서연"]
    assert offered(reading) == ["Monday 09:00–11:00"]


def test_a_sign_up_sheet_needs_no_list_of_people():
    reading = alone(",Mon,Tue|9am-10am,Ada Ash*,Ben Birch|,Cy,Ada Ash|10am-11am,Ben Birch,|,Ada Ash *,")
    assert names(reading) == ["Ada Ash", "Ben Birch", "Cy"]
    assert offered(reading) == ["Monday 09:00–11:00", "Tuesday 09:00–10:00"]
    assert "A star after a name was not followed" in said(reading)


def test_a_question_about_hours_may_be_in_the_upper_row_of_a_header():
    reading = alone("Name,Montag,,Maximale Anzahl Stunden|,10:00-12:00,12:00-14:00,|Ada,x,x,3")
    assert reading.roster.people[0].max_hours == 3


def test_a_pair_of_names_in_a_timetable_is_two_people():
    reading = alone('Time,Mon,Tue|09:00,"Ana, Dee",Ana & Eli|10:00,Dee / Eli,Eli and Fay')
    assert sorted(names(reading)) == ["Ana", "Dee", "Eli", "Fay"]
    assert offered(reading, names(reading).index("Eli")) == ["Monday 10:00–11:00", "Tuesday 09:00–11:00"]


def test_the_heading_of_a_key_is_nobody():
    reading = alone("Name,Mon,Tue|Ana,E,L|Dee,L,E|Key:|E = 3:30pm-5pm|L = 5pm-8pm")
    assert "This key was followed" in said(reading)
    assert "Key:" not in said(reading)


@pytest.mark.parametrize(("topic", "is_reported"), [("Algebra and Physics", True), ("Health and Safety", False)])
def test_a_topic_that_may_be_two_is_reported(topic, is_reported):
    reading = alone(f"Name,Which subjects can you teach?,Mon|Ana,Physics,9am-1pm|Dee,{topic},9am-1pm")
    assert ("was read as one topic" in said(reading)) == is_reported


@pytest.mark.parametrize(("cell", "is_reported"), [("all day", True), ("9am-5pm", False)])
def test_with_no_demand_an_aim_at_night_is_pointed_out(cell, is_reported):
    messages = " ".join(finding.message for finding in alone(f"Name,Mon,Tue|Ana,{cell},").findings)
    assert ("includes 8 hours between 22:00 and 06:00" in messages) == is_reported
