"""Time off is not blamed on a tutor's availability."""

import pytest

from ..workbooks import ADA, TUTORS, read, tabs


def warnings(offer, *away):
    reading = read(
        tabs(
            Tutors=[TUTORS, ["Ada Ash", ADA, 20, 3, 12, "Algebra"]],
            Availability=[["Tutor", "Monday"], [ADA, offer]],
            **{"Time off": [["Tutor", "From", "To"], [ADA, *away]]},
        )
    )
    return [f"{each.place.tab}: {each.message}" for each in reading.findings if "offer" in each.message]


@pytest.mark.parametrize(("start", "hours"), [("2027-01-11 08:00", 4), ("2027-01-11 11:00", 2)])
def test_hours_lost_to_time_off_are_put_down_to_that(start, hours):
    assert warnings("09:00-13:00", start, "2027-01-11 18:00") == [
        f"Time off: Ada Ash can work 0 of their 3 minimum hours: time off takes {hours} hours of what they offer."
    ]


def test_a_tutor_who_is_away_all_week_need_offer_nothing():
    assert warnings("", "2027-01-11", "2027-01-17") == []
    assert "offers no whole hour" in warnings("", "2027-01-11", "2027-01-12")[0]
