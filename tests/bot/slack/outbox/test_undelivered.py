"""Every message arrives once, or the managers hear of it once."""

import math

import pytest

from tutor_scheduler.bot.features.my_shifts import notifications
from tutor_scheduler.bot.slack.alarm import Alarm
from tutor_scheduler.errors import UserError
from tutor_scheduler.sheets.stores.workbook import ConflictError

from ....servers import Refusal
from ....workbooks import CAL, MANAGER
from ...service import ADMIN, MIA
from ...team import UADA, UBEN, UCAL, UDEE, heard, offer, published, team

TUTORS = (UADA, UBEN, UCAL, UDEE)


@pytest.fixture
def untold(make_service):
    return published(make_service, told=False)


def refuse(service, method="chat.postMessage", to=None, name="never_seen_before"):
    def matching(call):
        return call.method == method and (to is None or call.args.get("channel") in to)

    return service.slack.faults.add(Refusal(name), matching=matching, times=math.inf)


def run_for(service, minutes, sender=None):
    """Delivers once a minute. Without a `sender`, the process is restarted each time."""
    for _ in range(minutes):
        (sender or service.sender()).deliver()
        service.pass_time(minutes=1)


def counts(service):
    return [len(service.posts(user)) for user in TUTORS]


@pytest.mark.parametrize("method", ["chat.postMessage", "users.list"])
@pytest.mark.parametrize("name", ["message_limit_exceeded", "never_seen_before"])
def test_what_slack_refuses_arrives_once_in_the_minute_after_it_recovers(untold, method, name):
    sender = untold.sender()
    refuse(untold, method, name=name)
    run_for(untold, 2, sender)
    assert counts(untold) == [0] * 4
    untold.slack.faults.clear()
    run_for(untold, 1, sender)
    assert counts(untold) == [1] * 4
    run_for(untold, 3)
    assert (counts(untold), untold.posts(MIA), untold.records("Undelivered")) == ([1] * 4, [], [])


def test_managers_hear_once_of_what_stays_undelivered_and_it_still_arrives_later(untold):
    refuse(untold, to=[UADA, UCAL])
    run_for(untold, 6)
    [report] = untold.posts(MIA)
    assert "I am still trying" in report.shown
    assert "Cal Cedar: Your shifts for the week of 11 January 2027 (Slack: never_seen_before)" in report.shown
    assert counts(untold) == [0, 1, 0, 1]
    untold.slack.faults.clear()
    assert set(heard(untold, lambda: None)) == {UADA, UCAL}


def test_only_an_error_about_the_reader_is_never_tried_again_and_managers_hear_at_once(untold):
    fault = refuse(untold, to=[UCAL], name="user_disabled")
    assert "I have stopped trying*\n• Cal Cedar" in heard(untold, lambda: None)[MIA]
    run_for(untold, 4)
    assert (fault.fired, len(untold.posts(MIA))) == (1, 1)


@pytest.mark.parametrize("name", ["never_seen_before", "internal_error"])
def test_a_whole_batch_that_always_fails_does_not_hold_up_the_rest(untold, monkeypatch, name):
    monkeypatch.setattr("tutor_scheduler.bot.slack.outbox.sender.BATCH", 2)
    refuse(untold, to=[UADA, UCAL], name=name)
    untold.deliver()
    assert counts(untold) == [0, 1, 0, 1]


def test_a_message_that_cannot_be_written_does_not_hold_up_the_rest(untold, monkeypatch):
    def calendar_file(shifts, *_):
        return {"ada@example.org": b"a calendar"}[shifts[0].tutor]

    monkeypatch.setattr(notifications, "calendar_file", calendar_file)
    run_for(untold, 4)
    assert counts(untold) == [1, 0, 1, 1]
    assert "Ben Birch: A message about shifts 2027-01-11 (Something unexpected" in untold.last(MIA).shown


def test_a_refused_file_is_tried_again_without_its_message(untold):
    sender = untold.sender()
    refuse(untold, "files.completeUploadExternal", name="storage_limit_reached")
    run_for(untold, 6, sender)
    [report] = untold.posts(MIA)
    assert "Ada Ash: Only the file shifts-2027-01-11.ics" in report.shown
    untold.slack.faults.clear()
    run_for(untold, 2, sender)
    [message, file] = untold.slack.messages(UADA)
    assert (file.thread_ts, len(file.files), untold.records("Undelivered")) == (message.ts, 1, [])


def test_managers_hear_of_a_refused_file_that_a_restart_loses(untold):
    refuse(untold, "files.getUploadURLExternal", name="file_uploads_disabled")
    run_for(untold, 3)
    [report] = untold.posts(MIA)
    assert ("file_uploads_disabled" in report.shown, counts(untold)) == (True, [1] * 4)


@pytest.mark.parametrize("method", ["chat.postMessage", "users.list"])
def test_a_reminder_that_expires_while_slack_is_down_is_reported_afterwards(make_service, method):
    service = published(make_service, team({"Availability reminder": "off"}))
    service.now = service.now.replace(day=11, hour=13, minute=58)
    refuse(service, method)
    refuse(service)
    run_for(service, 4)
    service.slack.faults.clear()
    news = heard(service, lambda: None)
    assert list(news) == [MIA]
    assert "I have stopped trying*\n• Ada Ash: Your next shift is Mon 11 Jan, 09:00–13:00" in news[MIA]
    assert not heard(service, lambda: None)


def test_a_request_for_cover_that_expires_undelivered_is_reported(make_service):
    service = published(make_service, team({"Availability reminder": "off", "Shift reminder": "off"})).start()
    service.now = service.now.replace(day=11, hour=13, minute=56)
    offer(service)
    refuse(service, to=[UBEN])
    run_for(service, 3)
    assert "I have stopped trying*\n• Ben Birch: Can you take Mon 11 Jan" in service.last(MIA).shown


def test_a_notification_to_the_managers_waits_until_there_is_one(make_service):
    service = published(make_service)
    service.slack.add_user(MIA, MANAGER, deleted=True)
    service.slack.add_user(ADMIN, "root@example.org")
    service.book.edit("Shifts", "A2", CAL)
    sender = service.sender()
    run_for(service, 5, sender)
    assert sender.alarm.failures
    service.slack.add_user(MIA, MANAGER)
    run_for(service, 2)
    [notification] = service.posts(MIA)
    assert "differs from what tutors were told" in notification.shown


def test_a_tutor_is_not_told_that_the_managers_know_until_they_do(make_service):
    service = published(make_service).start()
    refuse(service, to=[MIA, ADMIN])
    service.command("availability", UADA)
    service.submit(UADA, Monday="10-4")
    shown = service.last(UADA).shown
    assert ("Your availability is saved" in shown, "I could not reach the managers" in shown) == (True, True)
    run_for(service, 2)
    service.slack.faults.clear()
    run_for(service, 2)
    [notice] = service.posts(MIA)
    assert "Ada Ash can no longer work 1 published shift: Mon 11 Jan 09:00–13:00" in notice.shown


def test_a_shift_is_kept_though_the_managers_cannot_be_told_yet(make_service):
    service = published(make_service).start()
    offer(service)
    service.book.put("Time off", [["Tutor", "From", "To"], ["ada@example.org", "2027-01-11"]])
    service.command("cover", UADA)
    refuse(service, to=[MIA, ADMIN])
    service.click(service.slack.modal(UADA), "withdraw", UADA)
    assert "I could not reach the managers" in service.slack.modal(UADA).shown
    assert "Ada Ash will work Mon 11 Jan" in heard(service, service.slack.faults.clear)[MIA]


def test_managers_hear_when_the_outbox_stops_for_want_of_a_tutors_tab(untold):
    untold.book.put("Tutors", [["something else"]])
    run_for(untold, 5, untold.sender())
    [alarm] = untold.posts(MIA)
    assert "I cannot tell who works when" in alarm.shown


def test_a_workbook_that_is_still_being_set_up_raises_no_alarm(make_service):
    service = make_service(team(Tutors=[["something else"]]))
    run_for(service, 4, service.sender())
    assert not service.posts(MIA)


def fail_thrice(alarm, context, error):
    context.settings_and_runs()
    for _ in range(3):
        with alarm.watching(context):
            raise error


def test_losing_to_other_writes_again_and_again_raises_the_alarm(service):
    fail_thrice(Alarm("Held up"), service.context(), ConflictError())
    assert "kept changing" in service.last(MIA).shown


def test_an_alarm_that_reached_nobody_is_told_once_even_if_the_trouble_has_passed(service):
    alarm, context = Alarm("Held up"), service.context()
    refuse(service)
    fail_thrice(alarm, context, UserError("Google was down."))
    service.slack.faults.clear()
    for _ in range(2):
        with alarm.watching(context):
            pass
    [told] = service.posts(MIA)
    assert "Google was down. That has passed" in told.shown
