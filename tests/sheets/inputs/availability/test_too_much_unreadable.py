"""One tutor's typo only warns, but a tab that was not understood stops the run. In each sheet, `|` ends a row."""

import pytest

from ....workbooks import BEN, found_at, offered, read, rows, tabs

GOOD = "9am-12pm"
MORNING = ["Monday 09:00–12:00"]


def availability(sheet):
    return read(tabs(Availability=rows(sheet)))


def errors(reading):
    return " ".join(map(str, reading.errors))


def with_typos(*typos):
    """Each of three tutors fills in five cells, of which so many cannot be read."""
    by_tutor = zip(("Ada", "Ben", "Cal"), typos, strict=True)
    people = [",".join([who, *["soon"] * bad, *[GOOD] * (5 - bad)]) for who, bad in by_tutor]
    return "|".join(["Tutor,Mon,Tue,Wed,Thu,Fri", *people])


@pytest.mark.parametrize("typos", [(1, 0, 0), (5, 0, 0), (1, 1, 1), (2, 1, 0)])
def test_one_tutors_typos_or_a_fifth_of_the_cells_only_warn(typos):
    reading = availability(with_typos(*typos))
    assert (reading.errors, sum(len(found.each) for found in reading.findings if found.ignored)) == ([], sum(typos))


def test_many_cells_with_one_fault_give_one_message_that_still_knows_whose_each_is():
    sheet = with_typos(5, 4, 0).replace("soon", "9am-")
    [warning] = [found for found in availability(sheet).findings if found.ignored]
    assert "The same goes for 8 more: C2 (Ada Ash: “9am-”), D2" in warning.message
    assert [found.place.cell for found in warning.each if found.tutor == BEN] == ["B3", "C3", "D3", "E3"]


def test_many_strangers_give_one_message():
    sheet = "|".join([with_typos(0, 0, 0), *(f"Guest {number},{GOOD}" for number in range(40))])
    [warning] = [found for found in availability(sheet).findings if found.ignored]
    assert "39 more: A6 (“Guest 1”)" in warning.message


@pytest.mark.parametrize("typos", [(2, 1, 1), (3, 1, 0), (5, 5, 5)])
def test_more_than_a_fifth_of_the_cells_from_several_people_is_an_error(typos):
    assert f"{sum(typos)} of 15 filled cells" in errors(availability(with_typos(*typos)))


@pytest.mark.parametrize(
    ("sheet", "says"),
    [
        ("Tutor,Monday,Tuesday|Ada,soon,later", "No availability could be read"),
        ("Tutor,Mon,Tue,Wed,Thu,Fri,Sat|Ada,soon,-,-,-,-,-|Ben,-,later,-,-,-,-", "No availability could be read"),
        (f"Tutor,Monday,Tuesday|Ada,{GOOD}|B. B.,{GOOD}|C. C.,{GOOD}", "2 of 3 filled cells"),
        (f"Tutor,Monday,Week|Ada,{GOOD},|Ben,{GOOD},next|Cal,{GOOD},next", "2 of 3 filled cells"),
        ("Tutor,Day,Start,End|Ada,Mon,9am,12pm|Ben,Mon,early,late|Cal,Tue,early,late", "2 of 3 filled cells"),
        ("Day,Time,Ada,Ben|Mon,9am-10am,x,soon|Mon,10am-11am,later,x", "2 of 4 filled cells"),
        ("Tutor,Mon 9am-10am,Mon 10am-11am|Ada,✓,x|Ben,x,✓", "2 of 4 filled cells"),
    ],
)
def test_answers_that_are_lost_in_any_way_count_as_unreadable(sheet, says):
    assert says in errors(availability(sheet))


@pytest.mark.parametrize(
    ("sheet", "cell"),
    [
        (f"Tutor,Monday,Tusday|Ada,{GOOD},{GOOD}", "C1"),
        (f"Tutor,Monday,Second day,Wednesday|Ada,{GOOD},{GOOD},", "C1"),
        (f"Tutor,Monday,,Wednesday|Ada,{GOOD},{GOOD},", "C1"),
        ("Tutor,Free? [9am-12pm],Free? [Lunch]|Ada,Monday,Monday", "C1"),
        ("Name,Monday,,,|,9am-12pm,12pm-1pm,9am-12pm,12pm-1pm|Ada,x,,,x", "E2"),
        ("Day,Time,Ada|Mon,9am-12pm,x|Tusday,1pm-2pm,x|,2pm-3pm,x", "A3"),
        ("Day,Time,Ada|Mon,9am-12pm,x|,12pm-1pm,|,9am-12pm,|,12pm-1pm,x", "A5"),
    ],
)
def test_answers_under_a_heading_that_cannot_be_read_are_an_error(sheet, cell):
    reading = availability(sheet)
    assert (offered(reading), found_at(reading, f"Availability {cell}").level) == (MORNING, "error")


@pytest.mark.parametrize(
    "sheet",
    [
        f"Tutor,Monday,Tusday|Ada,{GOOD},",
        f"Tutor,Monday,Notes|Ada,{GOOD},1pm-2pm is lunch",
        f"Tutor,Monday,Do you have a car?|Ada,{GOOD},yes",
        f"Tutor,Monday,Tuesday|Ada,{GOOD}|Ben,{GOOD}|Cal,{GOOD}|Dee Left,{GOOD}|Eve Left,{GOOD}",
        f"Tutor,Monday,Week|Ada,{GOOD},|Ben,soon,2026-11-02|Cal,soon,2026-11-02",
    ],
)
def test_what_takes_nothing_from_this_week_is_no_error(sheet):
    reading = availability(sheet)
    assert (offered(reading), reading.errors) == (MORNING, [])


def test_a_tab_that_tutors_have_yet_to_fill_in_is_no_error():
    assert availability("Tutor,Monday,Tuesday").errors == []


def test_unreadable_preferences_are_left_out_but_do_not_stop_the_run():
    reading = read(tabs(Preferences=rows(with_typos(5, 5, 5))))
    assert (reading.errors, found_at(reading, "Preferences").ignored) == ([], True)
