"""Which reading of a tab wins, and what is said when none fits. In each made-up sheet, `|` ends a row."""

import pytest

from ....workbooks import found_at, offered, read, rows, tabs

MORNING = ["Monday 09:00–12:00"]
TWO_GRIDS = "Ada,Mon,Tue,,Ben,Mon,Tue|9am-12pm,0,x,,9am-12pm,x,0|1pm-2pm,x,x,,1pm-2pm,x,x"


def availability(sheet):
    return read(tabs(Availability=rows(sheet)))


@pytest.mark.parametrize(
    "sheet",
    [
        ",2,3,4,5,6,7|Tutor,Mon,Tue,Wed,Thu,Fri,Sat|Ada,9am-12pm,-,-,-,-,-|Ben,-,1pm-4pm,-,-,-,-",
        "Who,Which,Opens,Closes|Ada,Monday,09:00,12:00",
        "Name,Monday,Tuesday,DayStart,DayFinish|Ada,TRUE,FALSE,9:00,12:00",
        "Name,Times|Ada,M 9a-11a,M:11:00am-12:00pm",
        "Name,Slot|Ada,Mon 9am-10am|Ada,Mon 10am-12pm",
        "Time,Monday,Tuesday|9am-12pm,Ada: 2,Ada (no)",
        "Name,Day,Time,tz|Ada,Mon,6am-9am,PT",
        "Name,Monday,Time zone|Ada,14:00-17:00,UTC+0",
        "Time,Ada|1799676000,1|1799679600,1|1799683200,1|1799686800,0",
        "Name,Mon 9am-11am,Mon lunch 11am-12pm|Ada,x,x",
        "Name,Mon 9am-12pm,Tue 9am-12pm,Car?,CS 102|Ada,x,,no,x",
        f"{TWO_GRIDS}||0,possible|x,cannot",
        f'{TWO_GRIDS}||"Key: 0 = possible, x = busy"',
    ],
)
def test_the_reading_that_explains_the_cells_is_chosen(sheet):
    reading = availability(sheet)
    assert (offered(reading), reading.errors) == (MORNING, [])


@pytest.mark.parametrize(
    ("sheet", "says"),
    [
        ("Name,9am-10am,10am-11am|Ada,1,0|Ben,1,1", "The headings give hours (B1 is “9am-10am”)"),
        ("Time,Ada,Ben|9am-10am,1,|10am-11am,,1", "but there is no day"),
        ("Time,Monday,Tuesday|9am-10am,x,|10am-11am,,x", "no tutor's name or email"),
        ("Name,A1,A2|Ada,TRUE,FALSE|Ben,TRUE,TRUE", "“A1” and “A2” hold marks"),
        ("Your name:,Ada|Time,Monday,Tuesday|9am-10am,x,|10am-11am,,x", "one person's grid"),
        ("Name,Monday,|,9:30-10:20,1:30-2:20|Ada,1,1|Ben,0,1", "No slot that anyone offers holds a whole hour"),
        (",Monday,,Blursday|,9am-10am,10am-11am,9am-10am|Ada,OK,OK,OK", "not clear which day"),
        ("Name,Days,Part|Ada,Monday,Morning|Ben,Tuesday,Evening", "could not be read"),
    ],
)
def test_a_tab_that_cannot_be_read_gets_one_error_with_its_cause(sheet, says):
    [error] = availability(sheet).errors
    assert says in error.message


@pytest.mark.parametrize(
    ("sheet", "says"),
    [
        ("Tutor,Monday in odd weeks,Monday in even weeks|Ada,9am-10am,10am-12pm", "for the same time"),
        ("Name,Week A [9am-12pm],Week B [9am-12pm]|Ada,Monday,", "for the same time"),
        ("Day,Ada|Monday (odd),9am-10am|Monday (even),10am-12pm", "for the same time"),
        ("Name,Day,9am-10am,10am-12pm|Ada,Mon,x,|Ada,Mon,,x", "for the same time"),
        ("Name,Day,Time,Rota|Ada,Mon,9am-10am,odd|Ada,Mon,10am-12pm,even", "alternate weeks"),
    ],
)
def test_two_answers_for_one_day_are_not_merged_in_silence(sheet, says):
    reading = availability(sheet)
    assert offered(reading) == MORNING
    assert any(says in found.message for found in reading.findings)


@pytest.mark.parametrize(
    "sheet",
    [
        "Day,Start,End,Tutor|Mon,9am,12pm,Ada|Mon,early,late,Ben|Tue,early,late,Cal",
        "Tutor,Day,Arrive,Leave|Ada,Mon,9am,12pm|Ben,Mon,early,late|Cal,Tue,early,late",
        "Tutor,Day,Start|Ada,Mon,9am|Ben,Tue,10am",
        "Tutor,Day,Time|Ada,Mon,early|Ben,Tue,late",
        "Tutor,Day,Period|Ada,Mon,1|Ben,Tue,2",
        "Tutor,Mon,Tue,Start,End|Ada,x,x,9am,12pm|Ben,x,,early,late",
        "Tutor,Mon,Tue,From|Ada,x,x,9am|Ben,x,,1pm",
    ],
)
def test_days_beside_times_that_cannot_be_read_are_not_taken_for_whole_days(sheet):
    assert {error.place.tab for error in availability(sheet).errors} == {"Availability"}


@pytest.mark.parametrize("days", ["Days|Mon", "Mon,Tue|x,"])
@pytest.mark.parametrize("other", ["Hours|10", "Start time|1/4/27 10:00:00", "Notes|9am"])
def test_a_column_that_does_not_say_when_leaves_the_days_whole(days, other):
    (heading, cell), (day_headings, day_cells) = other.split("|"), days.split("|")
    reading = availability(f"Tutor,{day_headings},{heading}|Ada,{day_cells},{cell}")
    assert (offered(reading), reading.errors) == (["Monday 00:00–24:00"], [])


@pytest.mark.parametrize("headings", ["Best times [9am-12pm],Okay times [9am-12pm]", "[9am-12pm],If needed [9am-12pm]"])
def test_the_better_of_two_grids_gives_preferences(headings):
    reading = availability(f"Name,{headings}|Ada,Monday,Tuesday")
    assert (offered(reading), offered(reading, kind="preferred")) == ([*MORNING, "Tuesday 09:00–12:00"], MORNING)


def test_a_row_whose_zone_is_not_clear_counts_as_unavailable():
    reading = availability("Name,Monday,Time zone|Ada,9am-12pm,IST|Ben,9am-12pm,Eastern")
    assert (offered(reading), offered(reading, 1)) == ([], MORNING)
    assert "“IST” is not clear" in found_at(reading, "Availability C2").message


def test_a_fault_in_a_persons_own_tab_is_reported_there():
    grid = "Time,Mon,Tue|9am-12pm,x,{}"
    reading = read(tabs(Availability=None, Ada_Ash=rows(grid.format("")), Ben_Birch=rows(grid.format("hmm"))))
    assert "“hmm”" in found_at(reading, "Ben Birch C2").message
