import pytest

from ....workbooks import ADA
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


@pytest.mark.parametrize("is_off", [False, True])
def test_the_warning_has_buttons_and_offers_a_replan_only_if_that_would_move_the_shift(make_service, is_off):
    service = offered(make_service, team(QUIET))
    if is_off:
        service.book.put("Time off", [["Tutor", "From", "To"], [ADA, "2027-01-11", "2027-01-11"]])
    service.now = service.now.replace(day=10, hour=15)
    service.deliver()
    warning = next(post for post in service.posts(MIA) if "Nobody has taken" in post.shown)
    buttons = {each["text"]["text"]: each["action_id"] for each in warning.blocks[-1]["elements"]}
    assert list(buttons) == ["Open it to everyone", "Edit", *(["Replan the week of 11 January 2027"] if is_off else [])]
    assert ("they are off then" in warning.shown, "type" in warning.shown) == (is_off, False)
    service.click(warning, buttons["Edit"])
    assert "Mon 11 Jan, 09:00–13:00" in service.slack.modal(MIA).shown


def test_whoever_takes_a_shift_is_never_told_that_it_has_gone(make_service):
    service = offered(make_service, team(QUIET))
    bens, cals = service.last(UBEN), service.last(UCAL)
    service.click(bens, "take", UBEN)
    service.deliver()  # as a new process, which does not know that he was answered
    assert "This is settled: Ben Birch has taken it" in cals.shown
    assert ("gone" in bens.shown, "Ben Birch" in bens.shown) == (False, False)
