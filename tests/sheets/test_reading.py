from datetime import date, timedelta
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tutor_scheduler.errors import UserError
from tutor_scheduler.solver.calendar import DAYS
from tutor_scheduler.solver.tiers import Cut, Tier
from tutor_scheduler.solver.week import Rules

from ..workbooks import ADA, BEN, DEMAND, SHIFTS, TUTORS, found_at, offered, read, tabs

TIERS = ["Name", "Topic cut", "Scarce hours only", "Min hours kept", "Staffing cut"]
STAFFING = ["Days", "Hours", "Min tutors", "Max tutors"]
TIME_OFF = ["Tutor", "From", "To"]


def every_tab():
    return tabs(
        {"Shortest shift": 3, "Publish": "up to tier 2", "Generate on": "Friday 5pm", "Time limit": "10 seconds"},
        Staffing=[STAFFING, ["Every day", "all day", 0, 3]],
        Tiers=[TIERS, ["Strict", 0, "no", "100%", 0], ["Loose", "50%", "yes", "80%", 1]],
        Time_off=[TIME_OFF, [BEN, "2027-01-15", "2027-01-15"]],
        Pins=[SHIFTS, [BEN, "2027-01-16 09:00", "2027-01-16 12:00"]],
        Shifts=[SHIFTS, [BEN, "2027-01-10 21:00", "2027-01-11 00:00"]],
        Preferences=[["Tutor", *DAYS], [ADA, "09:00-12:00"]],
    )


def edited(tab, row, column, value):
    content = every_tab()
    content[tab] = [list(cells) for cells in content[tab]]
    content[tab][row] += [""] * (column + 1 - len(content[tab][row]))
    content[tab][row][column] = value
    return content


def test_every_tab_reaches_the_week():
    reading = read(every_tab())
    week, (ada, ben, _) = reading.week, reading.week.tutors
    assert reading.errors == []
    assert (ada.name, ada.rate, ada.available, ada.preferred) == ("Ada Ash", 2137, set(range(9, 16)), {9, 10, 11})
    assert (ben.pinned, ben.recorded) == ({129, 130, 131}, {-3, -2, -1})
    assert (len(week.targets), len(week.minimums), week.max_staff[167], week.budget) == (15, 7, 3, 98700)
    assert week.ladder == (Tier("Strict"), Tier("Loose", Cut(50, True), True, 80, Cut(1)))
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
        ("Tutors", 2, 4, "", "E3", "Max hours is empty"),
        ("Tutors", 3, 1, "ADA@example.org", "B4", "also in row 2"),
        ("Tutors", 0, 2, "Hourly rat", "C1", "Rename “Hourly rat”"),
        ("Demand", 1, 1, "Someday", "B2", "Mon-Fri"),
        ("Demand", 1, 2, "09:30-11:00", "C2", "whole hours"),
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


@pytest.mark.parametrize("order", [1, -1])
def test_demand_for_the_week_beats_narrow_demand_which_beats_wide_demand(order):
    rows = [
        ["Algebra", "Every day", "all day", 1, 1],
        ["algebra ", "Monday", "09:00-12:00", 3, ""],
        ["Algebra", "Monday", "11:00-20:00", 5, "", "2027-01-13"],
        ["Algebra", "Monday", "all day", 9, "", "2027-01-18"],
    ]
    week = read(tabs(Demand=[[*DEMAND, "Week"], *rows[::order]])).week
    [topic] = {topic for topic, _ in week.targets}
    assert [week.targets[topic, slot] for slot in (8, 9, 11, 20)] == [1, 3, 5, 1]
    assert week.minimums[topic, 9] == 1


def test_on_a_tie_the_later_row_wins_with_a_warning():
    reading = read(tabs(Demand=[DEMAND, ["Algebra", "Mon", "9am-11am", 1], ["Algebra", "Mon", "10am-12pm", 2]]))
    assert reading.week.targets["Algebra", 10] == 2
    assert "Row 2 gives 1" in found_at(reading, "Demand D3").message


def test_sunday_nights_demand_runs_into_monday():
    week = read(tabs(Demand=[DEMAND, ["Algebra", "Sunday", "23:00-01:00", 1]])).week
    assert {slot for _, slot in week.targets} == {0, 167}


def test_demand_may_be_a_grid():
    grid = [["Autumn"], ["Day", "Hour", "Algebra", "Biology"], ["Monday", "9:00", 2, ""], ["", "10:00", 3, 1]]
    assert read(tabs(Demand=grid)).week.targets == {("Algebra", 9): 2, ("Algebra", 10): 3, ("Biology", 10): 1}


def test_topics_match_across_case_spacing_and_unicode_form_and_may_hold_a_comma():
    demand = [DEMAND, ["Français", "Mon", "9am-10am", 1], ["Reading, Writing", "Mon", "9am-10am", 1]]
    week = read(tabs(Demand=demand, Tutors=[TUTORS, ["Ada", ADA, 1, 0, 9, "FRANC\u0327AIS ;reading,writing"]])).week
    assert week.tutors[0].topics == {"Français", "Reading, Writing"}


@pytest.mark.parametrize(
    ("typed", "minutes"),
    [("30 min", 30), ("1.5 hours before", 90), ("2d", 2880), ("on", 60), ("Off", None), (False, None)],
)
def test_a_reminder_is_a_length_of_time_or_off(typed, minutes):
    assert read(tabs({"Shift reminder": typed})).settings.shift_reminder == (minutes and timedelta(minutes=minutes))


@pytest.mark.parametrize(
    ("name", "typed", "says"),
    [
        ("Shift reminder", "30", "such as 1 hour"),
        ("Availability reminder", "7 days", "5 minutes to 6 days"),
        ("Availability link", "the form", "whole link"),
    ],
)
def test_a_setting_that_cannot_be_read_says_what_would_work(name, typed, says):
    assert says in found_at(read(tabs({name: typed})), "Settings B6").message


def test_a_setting_for_the_week_beats_the_standing_one():
    rows = [
        ["Setting", "Value", "Week"],
        ["Time zone", "UTC"],
        ["Longest shift", 4, "2027-01-12"],
        ["Longest shift", 8],
    ]
    rows += [["Shortfall weight", "2,5"]]
    assert read(tabs(Settings=rows)).week.rules == Rules(longest=4)
    assert read(tabs(Settings=rows), date(2027, 1, 18)).week.rules == Rules(longest=8)
    assert read(tabs(Settings=rows)).week.shortfall_weight == Fraction(5, 2)


def test_time_off_takes_every_hour_it_touches_and_whole_days_take_a_seventh_of_the_minimum():
    content = edited("Tutors", 1, 3, 14)
    content["Time off"] = [
        TIME_OFF,
        ["Ada Ash", "2027-01-11 12:30", "2027-01-11 13:10"],
        [ADA, "2027-01-16", "2027-01-20"],
    ]
    reading = read(content)
    assert offered(reading) == ["Monday 09:00–12:00", "Monday 14:00–16:00"]
    assert reading.week.tutors[0].min_hours == 10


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


FRAGMENTS = [
    "9",
    "17",
    "0",
    "24",
    "-",
    ":",
    ":00",
    "/",
    ".",
    ",",
    " ",
    "am",
    "pm",
    "Mon",
    "2027",
    "-01-11",
    "%",
    "@",
    "[",
    "²",
    "Jan",
]
anything = st.text(max_size=12) | st.lists(st.sampled_from(FRAGMENTS), max_size=7).map("".join)


@settings(max_examples=400)
@given(st.sampled_from(sorted(every_tab())), st.integers(0, 8), st.integers(0, 7), anything)
def test_any_text_in_any_cell_gives_a_value_or_a_located_message(tab, row, column, text):
    content = edited(tab, row % len(every_tab()[tab]), column, text)
    for finding in read(content).findings:
        assert finding.place.tab in content
        assert finding.message.endswith((".", "?"))
