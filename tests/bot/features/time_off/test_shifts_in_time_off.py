"""Published shifts that their tutor has taken off: until someone takes over, and once the time off is withdrawn."""

from copy import copy

from ....workbooks import ADA, BEN
from ...service import MIA
from ...team import UADA, UBEN, UDEE, fill_in, heard, owners
from .test_requests import ask, buttons, started

REMINDING = {"Shift reminder": "1 hour"}


def on_monday(service, hour, minute=0):
    service.now = service.now.replace(day=11, hour=hour + 5, minute=minute)


def replanned(service):
    service.click(service.last(MIA), "replan")
    service.click(service.report(), "replace")
    service.deliver()


def withdraws(service, confirmation):
    service.click(confirmation, "withdraw time off", UADA)
    service.deliver()
    return service.last(MIA)


def test_a_sick_tutor_is_not_reminded_or_shown_as_on_and_home_waits_until_it_is_mended(make_service):
    service = started(make_service, REMINDING)
    on_monday(service, 8, 10)
    service.command("sick", UADA)
    assert UADA not in heard(service, lambda: None)
    on_monday(service, 8, 50)
    assert UADA not in heard(service, lambda: None)

    on_monday(service, 9, 30)
    service.command("now", UDEE)
    assert ("Nobody." in service.reply(UDEE), "Ada" in service.reply(UDEE)) == (True, False)
    service.command("today")
    assert "nobody has taken over:* Ada Ash (Mon 11 Jan, 09:00–13:00)" in service.reply()
    assert "09:00–13:00 · off sick" in service.home(UADA).shown
    home = service.home(MIA)
    waiting, _, today = home.shown.partition("\nToday\n")
    assert "is off sick · Mon 11 Jan 2027\nNobody has taken over *Mon 11 Jan, 09:00–13:00*" in waiting
    assert ("0 on now" in today, "Ada Ash · :warning: *off*" in today, "No gaps" in today) == (True, True, False)
    assert "edit shift" in dict(buttons(home))
    service.click(home, "replan")
    assert "Repair of the week" in service.report().shown


def test_whoever_reports_it_cover_is_sought_even_for_the_rest_of_a_shift_that_has_begun(make_service):
    service = started(make_service, {"Min shift length": 2})
    on_monday(service, 10, 30)
    assert UBEN in heard(service, lambda: service.command("sick ada"))
    service.click(service.last(UBEN), "take", UBEN)
    service.deliver()
    assert [(who, start[11:16]) for who, start, _ in service.shifts()][:2] == [(ADA, "09:00"), (BEN, "11:00")]
    assert any("Ben Birch has taken it" in message.shown for message in service.posts(UADA))


def test_part_of_a_day_off_leaves_the_rest_of_the_shift_and_the_reminder_says_so(make_service):
    service = started(make_service, REMINDING)
    fill_in(service, UADA, "off", First_day="2027-01-11", From="11:00")
    on_monday(service, 8, 30)
    assert "09:00–13:00 is partly in your time off" in heard(service, lambda: None)[UADA]
    service.command("today", UDEE)
    assert "09:00–11:00: Ada Ash" in service.reply(UDEE)


def test_after_a_repair_old_buttons_go_and_withdrawing_offers_the_week_as_it_was(make_service):
    service = started(make_service)
    ask(service)
    confirmation = service.last(UADA)
    as_sent = copy(confirmation)
    replanned(service)
    assert "offer" not in dict(buttons(confirmation))
    assert "This shift on Mon 11 Jan has since been changed or taken away." in confirmation.shown
    service.click(as_sent, "offer", UADA)
    assert "has gone to someone else. You have none ahead." in service.reply(UADA)

    news = withdraws(service, confirmation)
    assert "Mon 11 Jan, 09:00–13:00 · went to Ben Birch" in news.shown
    service.click(news, "restore version")
    service.click(service.report(), "replace")
    service.deliver()
    assert (owners(service), "restore version" in dict(buttons(news))) == ([ADA, BEN], False)


def test_a_version_that_would_now_break_a_rule_is_not_offered_but_edit_is(make_service):
    service = started(make_service)
    ask(service)
    confirmation = service.last(UADA)
    replanned(service)
    service.book.edit("Tutors", "E2", 2)  # her Max hours
    service.pass_time(minutes=5)
    assert [action for action, _ in buttons(withdraws(service, confirmation))] == ["edit shift"]
