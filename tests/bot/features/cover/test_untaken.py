import pytest

from ...service import MIA
from ...team import UBEN, UCAL, heard, offered, team

QUIET = {"Availability reminder": "off", "Shift reminder": "off"}


@pytest.mark.parametrize("is_closed", [True, False], ids=["closed by the bot", "while the bot was down"])
def test_a_request_that_nobody_took_stays_on_home_until_a_manager_has_seen_it(make_service, is_closed):
    service = offered(make_service, team(QUIET))
    ask = service.last(UBEN)
    service.pass_time(days=7)
    if is_closed:
        service.deliver()
        assert "no longer on offer" in ask.shown
    home = service.home(MIA)
    assert "Ada Ash asked for cover, and nobody took it" in home.shown
    service.home(UCAL).edit(home.body)
    service.click(service.slack.home(UCAL), "cover_seen", UCAL)
    assert "nobody took it" in service.home(MIA).shown

    service.click(service.home(MIA), "cover_seen")
    service.deliver()
    assert "nobody took it" not in service.home(MIA).shown
    assert service.records("Requests")[0]["Note"] == "Nobody took it. Seen by Mia Maple."


def test_managers_who_had_no_warning_are_told_when_it_begins(make_service):
    service = offered(make_service, team(QUIET))
    service.now = service.now.replace(day=11, hour=14, minute=1)
    assert "has begun with no cover" in heard(service, lambda: None)[MIA]
    service.click(service.home(MIA), "cover_seen")
    service.deliver()
    assert "A manager has seen this" in service.last(MIA).shown


def test_a_shift_that_a_manager_moved_is_not_untaken(make_service):
    service = offered(make_service, team(QUIET))
    service.book.edit("Shifts", "A2", "cal@example.org")
    service.pass_time(days=5)
    service.deliver()
    assert "nobody took it" not in service.home(MIA).shown
