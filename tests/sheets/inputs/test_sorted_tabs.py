"""A sort that takes the header along puts rows of data above it. They are read or refused, and never lost."""

import pytest

from tutor_scheduler.sheets.inputs.history.expected_demand import ForecastWanted

from ...workbooks import ADA, BEN, CAL, SHIFTS, TUTORS, found_at, read, rows, tabs

READ_ANYWHERE = tabs(
    Staffing=rows("Days,Hours,Min tutors,Max tutors|Monday,09:00-12:00,1,2|Tuesday,all day,0,1"),
    Time_off=rows("Tutor,From,To|Ben,2027-01-12,|Cal,2027-01-13,2027-01-13"),
    Pins=[SHIFTS, [BEN, "2027-01-16 09:00", "2027-01-16 12:00"], [CAL, "2027-01-15 09:00", "2027-01-15 12:00"]],
)


def with_header_at(position, content):
    header, *data = content
    return [*data[:position], header, *data[position:]]


@pytest.mark.parametrize("tab", ["Tutors", "Demand", "Settings", "Staffing", "Time off", "Pins"])
def test_rows_above_a_header_are_read_with_a_warning(tab):
    usual = read(READ_ANYWHERE)
    for position in range(1, len(READ_ANYWHERE[tab])):
        reading = read(READ_ANYWHERE | {tab: with_header_at(position, READ_ANYWHERE[tab])})
        assert (reading.week, reading.settings, reading.errors) == (usual.week, usual.settings, [])
        assert "above it" in found_at(reading, f"{tab} A{position + 1}").message


def test_a_header_is_found_below_many_rows():
    many = [[f"Tutor {number}", f"t{number}@example.org", 20, 0, 9, "Algebra"] for number in range(50)]
    assert len(read(tabs(Tutors=[*many, *tabs()["Tutors"]])).week.tutors) == 53


def test_history_above_its_header_counts():
    visits = [[f"2026-12-{day:02} {hour}:10", "Algebra"] for day in range(1, 29) for hour in (10, 14)]
    history = [["Start", "Topic"], *visits]
    usual, sorted_in = (
        read(tabs(History=with_header_at(at, history)), students=ForecastWanted.IF_ANY) for at in (0, 40)
    )
    assert sorted_in.expected_demand.forecast.total == usual.expected_demand.forecast.total > 0


@pytest.mark.parametrize(
    ("tab", "sheet"),
    [
        ("Availability", "Tutor,Monday,Tuesday|Ada,9am-12pm,|Ben,,1pm-4pm|Cal,9am-1pm,2pm-5pm"),
        ("Availability", "Tutor,Mon 9am-10am,Mon 10am-11am|Ada,x,|Ben,,x|Cal,3,4"),
        ("Availability", "Email,Free [9am-10am],Free [10am-11am]|Ada,Mon,Tue|Ben,,Wed|Cal,Mon,"),
        ("Availability", "Tutor,Day,Start,End|Ada,Mon,9am,12pm|Ben,Tue,1pm,4pm|Cal,Wed,1pm,4pm"),
        ("Availability", "Day,Time,Ada,Ben|Mon,9am-10am,x,|Tue,9am-10am,x,x|Wed,9am-10am,,x"),
        ("Availability", "Time,Monday,Tuesday|09:00,Ada,Ben|10:00,Ada,|11:00,,Cal"),
        ("Availability", "Tutor,When can you work?|Ada,Monday 9am-12pm|Ben,Tue 1pm-4pm|Cal,Wed 1pm-4pm"),
        ("Demand", "Day,Hour,Algebra,Biology|Monday,09:00,1,0|Monday,10:00,1,1|Tuesday,09:00,2,1"),
        ("Tiers", "Name,Topic cut,Scarce hours only,Min hours kept,Staffing cut|A,0,no,100%,0|B,1,no,80%,1"),
    ],
)
def test_rows_above_a_header_are_an_error_where_their_order_may_matter(tab, sheet):
    assert read(tabs() | {tab: rows(sheet)}).errors == []
    for position in range(1, len(rows(sheet))):
        reading = read(tabs() | {tab: with_header_at(position, rows(sheet))})
        assert {error.place.tab for error in reading.errors} == {tab}, position


def test_preferences_above_their_header_do_not_stop_the_run():
    reading = read(tabs(Preferences=rows("Ada,9am-12pm,|Tutor,Monday,Tuesday|Ben,,10am-12pm")))
    assert (reading.errors, found_at(reading, "Preferences A1").ignored) == ([], True)


def test_titles_are_listed_as_unread_and_raise_no_warning():
    content = tabs()
    content["Tutors"] = [["Our team"], ["Updated", "2027-01-04"], [], *content["Tutors"]]
    content["Availability"] = [["Questions to", ADA], *content["Availability"]]
    reading = read(content)
    assert (reading.week, reading.findings) == (read(tabs()).week, read(tabs()).findings)
    assert [each.text for each in reading.unread] == ["Our team", "Updated, 2027-01-04", f"Questions to, {ADA}"]


def test_a_half_filled_row_among_sorted_ones_is_reported():
    ada, *others = tabs()["Tutors"][1:]
    reading = read(tabs(Tutors=[ada, ["Dee Dale", "dee@example.org"], TUTORS, *others]))
    assert "above the header" in found_at(reading, "Tutors A2").message
