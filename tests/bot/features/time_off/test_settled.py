"""What the managers see once the shifts of a sick tutor are dealt with. Ada has Monday 09:00-13:00."""

from copy import copy

import pytest

from ....workbooks import ADA, BEN, CAL
from ...service import MIA
from ...team import UADA, UBEN, UCAL, fill_in, heard, offer, owners
from ..edit.manager import Manager
from .test_requests import buttons, started
from .test_shifts_in_time_off import on_monday, replanned

MONDAY = "*Mon 11 Jan, 09:00–13:00*"


def sick(make_service, hour=7, minute=0, settings=None):
    service = started(make_service, settings)
    on_monday(service, hour, minute)
    service.command("sick", UADA)
    service.deliver()
    return service, next(post for post in service.posts(MIA) if "is off sick" in post.shown)


def waiting(service):
    return service.home(MIA).shown.partition("\nToday\n")[0]


def news(service):
    service.deliver()
    return [post for post in service.posts(MIA) if "sick leave is" in post.shown]


def taken(service):
    service.click(service.last(UBEN), "take", UBEN)


def edited(service):
    Manager(service).type("edit ada monday to ben").save()


def edited_by_hand(service):
    service.book.edit("Shifts", "A2", BEN)
    service.pass_time(minutes=5)


@pytest.mark.parametrize("settle", [taken, edited, edited_by_hand, replanned])
def test_however_it_is_covered_she_hears_by_whom_and_the_alert_loses_its_button(make_service, settle):
    service, alert = sick(make_service)
    assert "replan" in dict(buttons(alert))
    settle(service)
    [message] = news(service)
    assert f"*Ada Ash's sick leave is covered*\n:white_check_mark: {MONDAY} went to Ben Birch." in message.shown
    assert (f"{MONDAY} went to Ben Birch" in alert.shown, buttons(alert), buttons(message)) == (True, [], [])


def test_a_topic_that_the_taker_does_not_teach_is_named_once_and_stays_on_home(make_service):
    service, _ = sick(make_service)
    on_monday(service, 8)
    assert "Nobody has taken" in heard(service, lambda: None)[MIA]
    warning = service.last(MIA)
    assert waiting(service).count("Ada Ash") == 1
    told = heard(service, lambda: service.click(service.last(UCAL), "take", UCAL))[MIA]
    assert (told.count("Cal Cedar"), "There is nobody on for Biology: Monday 09:00–13:00." in told) == (1, True)
    assert ("is partly covered" in told, f"{MONDAY} went to Cal Cedar" in warning.shown) == (True, True)
    home = service.home(MIA).shown
    assert (f"{MONDAY} · nobody on for Biology" in home, "No gaps" in home) == (True, False)


def test_a_shift_that_is_partly_taken_says_what_is_left(make_service):
    service, alert = sick(make_service, 10, 30, {"Min shift length": 2})
    taken(service)
    [message] = news(service)
    for words in ("partly covered", "11:00–13:00* went to Ben Birch", "taken over Mon 11 Jan, 09:00–11:00 yet"):
        assert words in message.shown
    on_monday(service, 11, 5)
    assert news(service) == [message]
    assert "went to Ben Birch.\nNobody took over Mon 11 Jan, 09:00–11:00." in alert.shown


def test_a_shift_that_is_only_removed_is_not_called_covered(make_service):
    service, _ = sick(make_service)
    Manager(service).type("edit remove ada monday").save()
    [message] = news(service)
    assert f"is not covered*\n:warning: {MONDAY} was taken off the schedule, and nobody took over." in message.shown


def test_withdrawing_it_settles_the_alert(make_service):
    service, alert = sick(make_service)
    service.click(service.slack.ephemerals(UADA)[-1], "withdraw time off", UADA)
    assert (news(service), buttons(alert)) == ([], [])
    assert "They are no longer off then, and keep Mon 11 Jan, 09:00–13:00." in alert.shown
    assert [row["Status"] for row in service.records("Time off")] == ["withdrawn"]


@pytest.mark.parametrize("who", [UADA, MIA])
def test_withdrawing_it_stops_the_search_that_the_bot_began(make_service, who):
    service, _ = sick(make_service)
    question = copy(service.last(UBEN))
    service.command("off cancel ada", who)
    service.click(service.slack.modal(who), "withdraw time off", who)
    assert "I have stopped looking for cover for 1 shift." in service.slack.modal(who).shown
    service.click(question, "take", UBEN)
    service.deliver()
    assert (owners(service), [row["State"] for row in service.records("Requests")]) == ([ADA, BEN], ["withdrawn"])


def test_a_search_that_the_tutor_began_goes_on_and_nobody_hears_that_the_shift_is_kept(make_service):
    service = started(make_service)
    on_monday(service, 7)
    offer(service)
    service.command("sick", UADA)
    service.deliver()
    service.click(service.slack.ephemerals(UADA)[-1], "withdraw time off", UADA)
    service.deliver()
    told = "\n".join(post.shown for post in service.posts(MIA))
    assert ("and keep" in told, "still looking for cover for Mon 11 Jan, 09:00–13:00" in told) == (False, True)
    assert [row["State"] for row in service.records("Requests")] == ["open"]


def test_withdrawing_it_during_the_shift_leaves_the_hours_missed_flagged_for_payroll(make_service):
    service, _ = sick(make_service, settings={"Min shift length": 2})
    on_monday(service, 10, 30)
    service.deliver()
    service.command("off list", UADA)
    told = heard(service, lambda: service.click(service.slack.modal(UADA), "withdraw time off", UADA))
    assert all("stays on record" in text for text in (told[MIA], service.slack.modal(UADA).shown))
    on_monday(service, 14)
    service.deliver()
    assert "Check that someone worked it" not in waiting(service)
    service.command("hours ada this week")
    assert "Includes 1.53 hours in their time off" in service.reply()  # to 10:32, as each step takes a minute


def test_a_shift_that_began_untaken_waits_once_and_still_does_when_it_is_over(make_service):
    service, _ = sick(make_service)
    for hour, words in ((10, "Nobody has taken over"), (14, "Check that someone worked it")):
        on_monday(service, hour)
        service.deliver()
        shown = waiting(service)
        assert (shown.count("Ada Ash"), words in shown) == (1, True)


def test_home_names_a_topic_with_no_minimum_that_time_off_leaves_with_nobody(make_service):
    service, _ = sick(make_service)
    rows = service.book.rows("Shifts")
    service.book.put("Shifts", [*rows, [CAL, *rows[1][1:3]]])
    service.pass_time(minutes=5)
    assert f"{MONDAY} · nobody on for Biology, because of time off" in service.home(MIA).shown


def test_once_it_begins_the_rest_stays_on_offer_and_she_hears_so(make_service):
    service, _ = sick(make_service, 8, 45, {"Min shift length": 2})
    ask = service.last(UBEN)
    on_monday(service, 9)
    told = heard(service, lambda: None)
    assert (UBEN in told, "stay on offer: for now, Mon 11 Jan, 10:00–13:00" in told[MIA]) == (False, True)
    service.command("open")
    assert "nobody has taken over*\n• Mon 11 Jan, 09:00–13:00 · Ada Ash" in service.reply()
    service.command("open", UBEN)
    assert "Can you take Mon 11 Jan, 10:00–13:00?" in service.reply(UBEN)
    on_monday(service, 10, 1)  # and he presses before the bot has looked again
    service.click(ask, "take", UBEN)
    assert "The hours are Mon 11 Jan, 11:00–13:00" in ask.shown
    assert (BEN, "11:00") in [(who, start[11:16]) for who, start, _ in service.shifts()]


def test_keeping_the_shift_offers_to_withdraw_the_sick_day(make_service):
    service, _ = sick(make_service)
    service.click(service.slack.ephemerals(UADA)[-1], "withdraw", UADA)
    offer = next(each for each in service.slack.ephemerals(UADA) if "withdraw your time off" in each.shown)
    service.click(offer, "withdraw time off", UADA)
    assert service.records("Time off")[0]["Status"] == "withdrawn"


def test_a_whole_shift_that_goes_for_one_hour_off_is_reported_whole(make_service):
    service = started(make_service)
    fill_in(service, UADA, "off", First_day="2027-01-11", From="12:00")
    service.deliver()
    service.click(service.last(UADA), "offer", UADA)
    service.deliver()
    assert f"{MONDAY} went to Ben Birch" in heard(service, lambda: taken(service))[MIA]
