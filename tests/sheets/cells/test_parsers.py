from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

import pytest

from tutor_scheduler.sheets.cells import dates, numbers
from tutor_scheduler.sheets.cells.days import days
from tutor_scheduler.sheets.cells.times import ranges, spelled

from ...workbooks import refusal

OFFICE_HOURS = frozenset(range(8, 21))


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("09:00-13:00, 18:00-24:00", "09:00-13:00, 18:00-24:00"),
        ("8AM-9AM", "08:00-09:00"),
        ("3pm- 5pm", "15:00-17:00"),
        ("8am to 9am", "08:00-09:00"),
        ("1:20P-2:30P", "13:20-14:30"),
        ("11:30-1:20pm", "11:30-13:20"),
        ("2:15 – 4:00pm", "14:15-16:00"),
        ("4p.m.-6p.m.", "16:00-18:00"),
        ("915-1415", "09:15-14:15"),
        ("615-1115", "06:15-11:15"),
        ("after 5pm", "17:00-24:00"),
        ("before 11am", "00:00-11:00"),
        ("noon-midnight", "12:00-24:00"),
        ("10-noon", "10:00-12:00"),
        ("9h-17h30", "09:00-17:30"),
        ("9.30-17.00", "09:30-17:00"),
        ("9am-5", "09:00-17:00"),
        ("09:00-5pm", "09:00-17:00"),
        ("10-2am", "22:00-02:00"),
        ("12am-12am", "00:00-24:00"),
        ("22:00-02:00", "22:00-02:00"),
        ("18:00-23:59", "18:00-24:00"),
        ("6pm-11:59pm", "18:00-24:00"),
        ("01:00-04:00", "01:00-04:00"),
        ("9:00:00-11:00:00", "09:00-11:00"),
        ("9am-11am and 1pm-3pm\n5pm-6pm; 8pm-9pm", "09:00-11:00, 13:00-15:00, 17:00-18:00, 20:00-21:00"),
        ("Morning (8am-12pm), Evening (5pm-9pm)", "08:00-12:00, 17:00-21:00"),
        ("All day", "00:00-24:00"),
        ("NA", ""),
        ("None ", ""),
    ],
)
def test_a_clear_range_is_read_with_no_warning(typed, meant):
    found = ranges(typed)
    assert (spelled(found.ranges), found.doubts) == (meant, ())


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("9-5", "09:00-17:00"),
        ("12:30-1:30", "12:30-13:30"),
        ("09:00-5:00", "09:00-17:00"),
        ("1-4", "13:00-16:00"),
        ("after 5", "17:00-24:00"),
        ("09:00-05:00", "09:00-05:00"),
    ],
)
def test_a_likely_range_is_read_with_a_warning(typed, meant):
    found = ranges(typed, OFFICE_HOURS)
    assert spelled(found.ranges) == meant
    assert meant in found.doubts[0]


def test_an_early_range_goes_to_the_night_if_that_is_where_the_demand_is():
    assert spelled(ranges("1-4", frozenset(range(6))).ranges) == "01:00-04:00"


@pytest.mark.parametrize(
    ("typed", "why"),
    [
        ("1-4", "morning or afternoon"),
        ("mornings", "Type ranges"),
        ("9am-5pm except lunch", "Type ranges"),
        ("not 9am-11am", "Type ranges"),
        ("9am", "Type ranges"),
        ("25:00-26:00", "not a time"),
        ("10:00-10:00", "not clear"),
        ("13:00-5:00", "not clear"),
        ("2027-09-05", "into a date"),
        ("5-Sep", "into a date"),
        ("9/5/2027", "into a date"),
    ],
)
def test_an_unclear_range_is_refused_with_what_would_work(typed, why):
    assert why in refusal(ranges, typed, frozenset(range(24)))


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Monday", {0}),
        ("Mon-Fri", {0, 1, 2, 3, 4}),
        ("Sat, Sun", {5, 6}),
        ("Wed;Thu", {2, 3}),
        ("fri to mon", {4, 5, 6, 0}),
        ("Tues. and Thurs.", {1, 3}),
        ("Every day", set(range(7))),
        ("weekends", {5, 6}),
    ],
)
def test_days_are_read_in_any_spelling(typed, meant):
    assert days(typed) == meant


@pytest.mark.parametrize("typed", ["T", "S", "Monday except holidays", "not Friday", "3"])
def test_unclear_days_are_refused(typed):
    assert "Mon-Fri" in refusal(days, typed)


@pytest.mark.parametrize(
    ("typed", "cents"),
    [
        ("$18.50", 1850),
        ("18,50 €", 1850),
        ("27,700", 2770000),
        ("1.234,56", 123456),
        ("27\u202f700", 2770000),
        ("CA$20/hr", 2000),
    ],
)
def test_money_is_read_in_any_spelling(typed, cents):
    assert numbers.cents(typed) == cents


@pytest.mark.parametrize("typed", ["27.700", "-5", "18-20", "1e5", "NaN", "twenty", "1,23,4"])
def test_unclear_money_is_refused(typed):
    assert "Type" in refusal(numbers.cents, typed)


@pytest.mark.parametrize("typed", ["80%", "80 %", "0.8", "0,8", "80"])
def test_a_percentage_may_be_a_share(typed):
    assert numbers.percentage(typed) == 80


@pytest.mark.parametrize(
    "typed", ["2027-01-13", "2027/1/13", "13/01/2027", "1/13/27", "13.01.2027", "Wed, Jan 13, 2027"]
)
def test_a_clear_date_is_read(typed):
    assert dates.day(typed) == date(2027, 1, 13)


def test_a_date_that_could_be_either_way_round_is_settled_only_by_its_neighbours():
    assert "Either number" in refusal(dates.day, "01/02/2027")
    assert dates.day("01/02/2027", dates.date_order(["01/02/2027", "25/02/2027"])) == date(2027, 2, 1)


@pytest.mark.parametrize("typed", ["Jan 13", "14:00", "46400", "soon", "2027-01-13 09:00 EST"])
def test_a_date_with_a_part_missing_or_unclear_is_refused(typed):
    assert "such as" in refusal(dates.day, typed)


def test_a_forms_gmt_offset_keeps_its_sign():
    assert dates.moment("2025/08/23 9:11:47 PM GMT-3", UTC) == datetime(2025, 8, 24, 0, 11, 47, tzinfo=UTC)


def test_a_time_zone_may_be_a_city_but_not_an_abbreviation():
    assert dates.time_zone("new york") == ZoneInfo("America/New_York")
    assert "America/Toronto”" in refusal(dates.time_zone, "America/Torono")
    assert "region and city" in refusal(dates.time_zone, "EST")
