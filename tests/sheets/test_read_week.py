from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tutor_scheduler.errors import UserError
from tutor_scheduler.solver.tiers import Cut, Tier

from ..workbooks import ADA, DEMAND, TUTORS, found_at, read, tabs
from .every_tab import anything, edited, every_tab


def test_every_tab_reaches_the_week():
    reading = read(every_tab())
    week, (ada, ben, _) = reading.week, reading.week.tutors
    assert reading.errors == []
    assert (ada.name, ada.rate, ada.available, ada.preferred) == ("Ada Ash", 2137, set(range(9, 16)), {9, 10, 11})
    assert (ben.pinned, ben.recorded) == ({129, 130, 131}, {-3, -2, -1})
    assert (len(week.targets), len(week.minimums), week.max_staff[167], week.budget) == (15, 7, 3, 98700)
    assert week.ladder == (
        Tier("Strict"),
        Tier("Loose", Cut(50, is_percent=True), scarce_only=True, hours_kept=80, staffing_cut=Cut(1)),
    )
    assert (str(reading.settings.generate_on), reading.settings.publish_up_to) == ("Friday 17:00", 2)


def test_names_may_be_in_any_case_order_or_synonym_under_a_title():
    content = tabs(Tutors=None)
    rows = [[*reversed(row), "ignored"] for row in tabs()["Tutors"][1:]]
    header = ["SUBJECTS", "max_hours", "Minimum Hours", "Pay rate ($)", "E-mail", " Full name ", "Notes"]
    content["tutor list"] = [["Our team"], [], header, [], *rows, ["", ""]]
    assert read(content).week == read(tabs()).week


@pytest.mark.parametrize(
    ("tab", "row", "column", "value", "cell", "says"),
    [
        ("Tutors", 1, 2, "lots", "C2", "Hourly rate is “lots”. Type a number"),
        ("Tutors", 1, 2, "#REF!", "C2", "formula error"),
        ("Tutors", 3, 1, "ADA@example.org", "B4", "also in row 2"),
        ("Tutors", 0, 5, "Topcs", "F1", "Rename “Topcs”"),
        ("Demand", 1, 1, "Someday", "B2", "Mon-Fri"),
        ("Demand", 1, 2, "09:30-11:00", "C2", "set Time step to 30 minutes"),
        ("Demand", 2, 3, "1.5", "D3", "whole number"),
        ("Staffing", 1, 2, 5, "C2", "above Max tutors"),
        ("Settings", 1, 1, "Eastern time", "B2", "region and city"),
        ("Settings", 2, 0, "Weekly bugdet", "A3", "Did you mean “Weekly budget”"),
        ("Settings", 5, 1, 8, "B6", "shortest shift is 8 hours and the longest 6"),
        ("Tiers", 2, 3, "120%", "D3", "0% to 100%"),
        ("Pins", 1, 0, "nobody@example.org", "A2", "not in the Tutors tab"),
        ("Pins", 1, 2, "2027-01-16 11:00", "B2", "less than the shortest shift"),
        ("Pins", 1, 2, "2027-01-16 12:30", "C2", "on the hour"),
    ],
)
def test_a_bad_cell_of_the_managers_is_an_error_at_that_cell(tab, row, column, value, cell, says):
    finding = found_at(read(edited(tab, row, column, value)), f"{tab} {cell}")
    assert finding.level == "error"
    assert says in finding.message


@pytest.mark.parametrize(
    ("tab", "row", "column", "value", "cell", "says"),
    [
        ("Availability", 1, 1, "mornings", "B2", "Ada Ash: The cell is “mornings”"),
        ("Availability", 1, 0, "ada@exampel.org", "A2", "Did you mean “ada@example.org”"),
        ("Time off", 1, 1, "soon", "B2", "Ben Birch's time off was not applied"),
        ("Shifts", 1, 2, "late", "C2", "not counted"),
        ("Demand", 0, 4, "Minimun", "E1", "If it means Minimum"),
    ],
)
def test_what_is_left_out_is_said_first_and_does_not_stop_the_run(tab, row, column, value, cell, says):
    reading = read(edited(tab, row, column, value))
    assert reading.errors == []
    assert str(reading.findings[0].place) == f"{tab} {cell}"
    assert says in reading.findings[0].message


@pytest.mark.parametrize(
    ("tab", "row", "column", "value", "place", "says"),
    [
        ("Tutors", 1, 3, 20, "Tutors D2", "Min hours of 20 is above their Max hours of 12"),
        ("Tutors", 1, 3, 10, "Availability A2", "Ada Ash can work 6 of their 10 minimum hours"),
        ("Tutors", 3, 0, "ada ash", "Tutors A4", "If they are one person"),
        ("Availability", 3, 3, "", "Availability A4", "Cal Cedar offers no whole hour"),
        ("Demand", 3, 0, "Bilogy", "Demand A4", "nobody teaches it. Did you mean “Biology”"),
        ("Demand", 1, 4, 2, "Demand E2", "which may be none, on Monday 09:00–16:00"),
        ("Settings", 2, 1, 100, "Settings B3", "minimum hours alone cost 118.11"),
    ],
)
def test_trouble_is_foreseen_at_the_cell_that_would_mend_it(tab, row, column, value, place, says):
    finding = found_at(read(edited(tab, row, column, value)), place)
    assert finding.level == "warning"
    assert says in finding.message


def test_all_errors_are_reported_at_once():
    content = edited("Tutors", 1, 2, "lots") | {"Demand": [DEMAND, ["Algebra", "?", "?", "?"]]}
    assert {str(error.place) for error in read(content).errors} == {"Tutors C2", "Demand B2", "Demand C2", "Demand D2"}


def test_a_missing_tab_or_time_zone_says_what_to_add():
    reading = read(tabs({"Time zone": None}, Demand=None))
    assert "Topic, Days, Hours and Target" in found_at(reading, "Demand").message
    assert "Add the setting Time zone" in found_at(reading, "Settings").message


def test_topics_match_across_case_spacing_and_unicode_form_and_may_hold_a_comma():
    demand = [DEMAND, ["Français", "Mon", "9am-10am", 1], ["Reading, Writing", "Mon", "9am-10am", 1]]
    week = read(tabs(Demand=demand, Tutors=[TUTORS, ["Ada", ADA, 1, 0, 9, "FRANC\u0327AIS ;reading,writing"]])).week
    assert week.tutors[0].topics == {"Français", "Reading, Writing"}


def test_someone_who_has_left_is_skipped_with_a_warning():
    reading = read(
        tabs(Tutors=[[*TUTORS, "Active"], *tabs()["Tutors"][1:3], ["Cal", "cal@example.org", "", "", "", "", "FALSE"]])
    )
    assert (len(reading.week.tutors), reading.errors) == (2, [])
    assert "not active" in found_at(reading, "Availability A4").message


def test_an_hour_that_comes_twice_has_its_demand_and_availability_both_times():
    content = tabs(
        Availability=[["Tutor", "Sunday"], [ADA, "00:00-03:00"]], Demand=[DEMAND, ["Algebra", "Sun", "1am-2am", 1]]
    )
    week = read(content, date(2027, 11, 1)).week
    assert (week.tutors[0].available, set(week.targets)) == ({144, 145, 146, 147}, {("Algebra", 145), ("Algebra", 146)})


def test_too_many_tutors_or_topics_are_refused():
    crowd = [TUTORS, *([f"T{n}", f"t{n}@example.org", 1, 0, 1, "Algebra"] for n in range(5001))]
    assert "The most is 5,000" in found_at(read(tabs(Tutors=crowd)), "Tutors").message
    with pytest.raises(UserError, match="Demand A502: there are over 500 topics"):
        read(tabs(Demand=[DEMAND, *([f"T{n}", "Mon", "9am-10am", 1] for n in range(501))]))


@settings(max_examples=400)
@given(st.sampled_from(sorted(every_tab())), st.integers(0, 8), st.integers(0, 7), anything)
def test_any_text_in_any_cell_gives_a_value_or_a_located_message(tab, row, column, text):
    content = edited(tab, row % len(every_tab()[tab]), column, text)
    for finding in read(content).findings:
        assert finding.place.tab in content
        assert finding.message.endswith((".", "?"))
