"""Sheets whose headings, titles or extra columns change what the hours mean. In each, `|` ends a row."""

import pytest

from ....workbooks import ADA, DEMAND, TUTORS, offered, read, rows, tabs

MORNING = ["Monday 09:00–12:00"]


def said(reading):
    return " ".join(str(finding) for finding in reading.findings)


def with_tab(name, text):
    return read(tabs(Demand=[DEMAND, ["Algebra", "Every day", "08:00-22:00", 1]]) | {name: rows(text)})


@pytest.mark.parametrize(
    ("sheet", "hours"),
    [
        ("Tutor,Monday|Ada,after 9am and before noon", MORNING),
        ("Tutor,Monday|Ada,before 1am or after 11pm", ["Monday 00:00–01:00", "Monday 23:00–24:00"]),
        ("Tutor,Monday|Ada,between 9am and 12pm", MORNING),
        ("Tutor,Monday|Ada,de 9h à 12h", MORNING),
        ("Tutor,Monday|Ada,09:00 a 12:00", MORNING),
        ('Tutor,Monday|Ada,"yes, 9am-12pm"', MORNING),
        ("Tutor,Date,Day,Start,End|Ada,2027-01-19,Tue,09:00,12:00|Ada,1/11/2027,Mon,09:00,12:00", MORNING),
        ("Tutor,Day,Start,End,is_available|Ada,Tue,09:00,12:00,0|Ada,Mon,09:00,12:00,1", MORNING),
        ("Tutor,Day,Start,End,Can work?|Ada,Tue,09:00,12:00,|Ada,Mon,09:00,12:00,x", MORNING),
        ("Tutor,Day,Start,End,Unavailable|Ada,Tue,09:00,12:00,TRUE|Ada,Mon,09:00,12:00,FALSE", MORNING),
        ("Tutor,Day,Start,End,Available,Preference|Ada,Tue,09:00,12:00,no,3|Ada,Mon,09:00,12:00,yes,", MORNING),
        ("Tutor,Monday,Monday classes|Ada,09:00-13:00,12:00-17:00", MORNING),
        ("Tutor,Mon start,Mon end,Mon break start,Mon break end|Ada,09:00,13:00,12:00,13:00", MORNING),
        ("Tutor,Mon 11th,Tue 12th,Mon 18th,Tue 19th|Ada,9am-12pm,,,9am-12pm", MORNING),
        ("Tutor,Mon 11,Tue 12,Mon 18|Ada,9am-12pm,,1pm-5pm", MORNING),
        ("Tutor,Monday,Monday|,2027-01-11,2027-01-18|Ada,9am-12pm,1pm-5pm", MORNING),
        (",January 2027|,Mon 4,Mon 11|,1:00 PM - 2:00 PM,9:00 AM - 12:00 PM|Ada,OK,OK", MORNING),
        ("Week,Time,Monday,Tuesday|2027-01-18,1pm-4pm,Ada,|2027-01-11,9am-12pm,Ada,", MORNING),
        ("Tutor,Monday evening,Tuesday morning|Ada,7-9,", ["Monday 19:00–21:00"]),
        ('Name,When can you work?|Ada,"Monday 9am-12pm, Sat-Sun: none"', MORNING),
        ("Tutor,Monday|Ada,9am-12pm|Total,3", MORNING),
    ],
)
def test_what_is_clear_is_followed(sheet, hours):
    reading = with_tab("Availability", sheet)
    assert offered(reading) == hours
    assert not [finding for finding in reading.findings if finding.place.tab == "Availability" and finding.ignored]


@pytest.mark.parametrize(
    ("sheet", "hours", "says"),
    [
        ("Tutor,Mon 9am-12pm,Mon 12pm-1pm|Ada,✓,X", MORNING, "an x could mean yes or no"),
        ("Availability for week of 4 January 2027|Tutor,Monday|Ada,9am-12pm", MORNING, "Bring it up to date"),
        ("Tutor,Monday,Valid until|Ada,9am-12pm,2026-12-15", MORNING, "“Valid until” was ignored"),
        ("Tutor,Monday,Time zone|Ada,9am-12pm,ask me", MORNING, "“Time zone” was ignored"),
        ("Tutor,Monday (PST)|Ada,9am-12pm", MORNING, "were read in America/Toronto"),
        ("Tutor,Week A Monday,Week B Monday|Ada,9am-10am,10am-12pm", MORNING, "Both count as available"),
        ("Tutor,Day,Time|Ada,Mon,9am-10am|,Mon,10am-12pm", MORNING, "the person's above"),
        (
            "Timestamp,Tutor,Day,Time|2026-09-01,Ada,Mon,9am-10am|2026-12-01,Ada,Mon,10am-12pm",
            MORNING,
            "different days",
        ),
        ("Name,Availability|Ada,any day but Monday|Ben Birch,Monday 9am-10am", [], "Type it like Monday"),
        ("Tutor,Monday,Tuesday|Ada,1,0", ["Monday 00:00–24:00"], "all 24 hours"),
        ('Tutor,Monday|Ada,"2-4pm, 7-9"', ["Monday 14:00–16:00", "Monday 19:00–21:00"], "read as 19:00-21:00"),
        ('Tutor,Monday|Ada,"09:00-12:00, 01:00-05:00"', ["Monday 01:00–05:00", *MORNING], "read as 01:00-05:00"),
        ("Time,Monday,Tuesday|23:00,Ada,|00:00,Ada,", ["Monday 23:00 to Tuesday 01:00"], "the night after"),
    ],
)
def test_what_is_not_clear_is_reported(sheet, hours, says):
    reading = with_tab("Availability", sheet)
    assert (offered(reading), reading.errors) == (hours, [])
    assert says in said(reading)


@pytest.mark.parametrize(
    ("tab", "sheet", "says"),
    [
        ("Availability", "Name,Which times do NOT work for you? [9am-10am]|Ada,Monday", "set Marks mean"),
        ("Availability", "Name,When do you have class? [Monday]|Ada,9am-10am", "set Marks mean"),
        ("Availability", "Key: X = busy|Name,Mon 9am-10am|Ada,x", "set Marks mean"),
        ("Availability", "Tutor,Day,Busy from,Busy until|Ada,Mon,9am,10am", "set Marks mean"),
        ("Availability", "Time,Monday,Tuesday|9am-12pm,Ada,||Time,Saturday,Sunday|1pm-4pm,Ada,", "second header"),
        ("Tutors", f"Name,Email,Rate,Min hours,Max hours (per day),Topics|Ada,{ADA},20,0,6,Algebra", "for one week"),
    ],
)
def test_what_would_turn_the_week_upside_down_is_an_error(tab, sheet, says):
    assert says in with_tab(tab, sheet).errors[0].message


@pytest.mark.parametrize(
    ("tab", "sheet", "says"),
    [
        ("Tutors", f"Name,Email,Rate,Pay rate,Min,Max,Topics|Ada,{ADA},45,20,0,6,Algebra", "“Pay rate” was ignored"),
        ("Tutors", f"{','.join(TUTORS)},Still active?|Ada,{ADA},20,0,6,Algebra,no", "If it means Active"),
        ("Tutors", f"{','.join(TUTORS)},Active|Ada,{ADA},20,0,6,A,x|B,b@example.org,20,0,6,A,", "B has no tick"),
        (
            "Tutors",
            f'{",".join(TUTORS)}|Ada,{ADA},"18,500",0,6,A|B,b@x.org,20,0,6,A|C,c@x.org,20,0,6,A',
            "18,500 an hour",
        ),
        ("Demand", "Topic,Days,Hours,Target,Date|Algebra,Mon,9am-10am,1,2027-02-01", "If it means Week"),
        ("Demand", "Hour,Algebra|08:00,1|10:00,2", "read as one hour"),
        ("Time off 2027", "Tutor,From,To", "If it is the Time off tab"),
        ("Pins", "Tutor,Start,End|Ada,2027-01-12 1:00,2027-01-12 5:00", "read as night"),
    ],
)
def test_a_managers_figure_that_may_be_misread_is_reported(tab, sheet, says):
    assert says in said(with_tab(tab, sheet))


@pytest.mark.parametrize(
    ("sheet", "hours"),
    [
        ("Tutor,From,To|Ada,11 Jan,", []),
        ("Tutor,From,To|Ada,2027-01-10 00:00:00,2027-01-11 00:00:00", []),
        ("Tutor,From,To|Ada,2027-01-10 14:00,2027-01-11 00:00", ["Monday 09:00–16:00"]),
        ("Tutor,From,To|Ada,2027-01-11 12:00,16:00", MORNING),
        ("Tutor,Date,From,To|Ada,2027-01-11,12pm,5pm", MORNING),
        ("Tutor,Date,From,To|Ada,2027-01-11,,", []),
    ],
)
def test_time_off_may_be_written_in_several_ways(sheet, hours):
    assert offered(with_tab("Time off", sheet)) == hours


def test_a_column_of_preferred_hours_beside_the_plain_one_gives_preferences():
    reading = with_tab("Availability", "Tutor,Monday,Monday preferred,Remarks|Ada,9am-5pm,9am-12pm,hello")
    assert (offered(reading, kind="preferred"), [each.text for each in reading.unread]) == (MORNING, ["Remarks"])
