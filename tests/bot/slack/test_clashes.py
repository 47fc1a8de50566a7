import pytest

from ...workbooks import ADA, BEN
from ..service import MIA
from ..team import UADA, fill_in


@pytest.mark.parametrize(
    ("command", "typed"), [("off", {"First_day": "2027-01-11"}), ("availability", {"Monday": "10-4"})]
)
def test_a_change_that_clashes_with_a_shift_leaves_it_and_leads_to_cover_or_a_repair(week, command, typed):
    fill_in(week, UADA, command, **typed)
    assert "This hit 1 published shift" in week.last(UADA).shown
    confirmation = week.last(UADA)
    week.deliver()
    assert "Ada Ash can no longer work 1 published shift" in week.last(MIA).shown
    assert [shift[0] for shift in week.shifts()] == [ADA, BEN]
    week.click(confirmation, "offer", UADA)
    assert "I am asking 2 tutors" in week.reply(UADA)
    week.click(week.last(MIA), "replan")
    assert "Repair of the week of 11 January 2027" in week.report().shown
