import pytest

from ....workbooks import ADA, CAL
from ...team import UADA, UCAL, UDEE, fill_in, understood


def test_time_off_adds_one_row_that_the_planner_reads(week):
    for _ in range(2):
        assert not fill_in(week, UDEE, "off", First_day="2027-01-13", Last_day="2027-01-14")
    fill_in(week, UCAL, "off", First_day="2027-01-11", From="11:30")
    assert week.book.rows("Time off")[1:] == [
        ["dee@example.org", "2027-01-13", "2027-01-14", "booked", None, "2027-01-06 12:02 by the tutor"],
        [CAL, "2027-01-11 11:30", "2027-01-12 00:00", "booked", None, "2027-01-06 12:06 by the tutor"],
    ]
    assert (understood(week, 1), understood(week, 3)) == (["Monday 09:00–11:00"], [])
    assert "Wed 13 Jan 2027 to Thu 14 Jan 2027" in week.last(UDEE).shown


def test_time_off_is_typed_on_the_clock_that_shifts_are_shown_on_and_availability_says_that_it_is_not(week):
    week.slack.add_user(UADA, ADA, "Ada Ash", tz="America/Vancouver")
    week.pass_time(minutes=11)
    week.command("off 11 Jan 2027", UADA)
    assert week.slack.modal(UADA).blocks[0]["element"]["initial_date"] == "2027-01-11"
    week.submit(UADA, First_day="2027-01-11", From="06:00", Until="07:00")
    assert week.book.rows("Time off")[1][:3] == [ADA, "2027-01-11 09:00", "2027-01-11 10:00"]
    assert "Mon 11 Jan, 06:00–10:00" in week.last(UADA).shown
    week.command("availability", UADA)
    assert "09:00 for you is 12:00 there" in week.slack.modal(UADA).shown


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"First_day": "2027-01-12", "Last_day": "2027-01-11"}, "Last day"),
        ({"First_day": "2027-01-12", "From": "14:00", "Until": "09:00"}, "Until"),
        ({"First_day": "2026-01-12"}, "First day"),
        ({"First_day": "2027-01-12", "Last_day": "2029-01-12"}, "Last day"),
    ],
)
def test_a_mistake_in_time_off_is_shown_beside_its_field(bot, typed, field):
    assert list(fill_in(bot, UADA, "off", **typed)) == [field]
    assert "Time off" not in bot.book.titles
