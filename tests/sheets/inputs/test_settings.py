from datetime import date, timedelta
from fractions import Fraction

import pytest

from tutor_scheduler.solver.week import Rules

from ...workbooks import MANAGER, found_at, read, tabs


@pytest.mark.parametrize(
    ("typed", "bad"),
    [
        (f"{MANAGER}, Bob", "Bob"),
        (f"bob@exampleorg; {MANAGER}", "bob@exampleorg"),
        (f"{MANAGER} and Bob Brown", "Bob Brown"),
        (f"{MANAGER}\nbob@example.orgcy@example.org", "bob@example.orgcy@example.org"),
        (f"Mia <{MANAGER}>, Bob <bob.example.org>", "Bob bob.example.org"),
    ],
)
def test_a_bad_entry_in_managers_is_named_and_the_good_ones_still_manage(typed, bad):
    reading = read(tabs({"Managers": typed}))
    assert (reading.settings.managers, reading.errors) == ((MANAGER,), [])
    assert f"“{bad}” is not an email" in found_at(reading, "Settings B4").message


def test_managers_may_be_pasted_from_a_mail_program():
    reading = read(tabs({"Managers": "Mia Moss <Mia@Example.org>; mailto:bob@example.org and cy@example.org."}))
    assert reading.settings.managers == (MANAGER, "bob@example.org", "cy@example.org")
    assert reading.findings == read(tabs()).findings


def test_managers_with_no_good_entry_is_an_error():
    assert found_at(read(tabs({"Managers": "Mia, bob@exampleorg"})), "Settings B4").level == "error"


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
