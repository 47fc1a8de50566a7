import math
import threading

import pytest
from icalendar import Calendar

from tutor_scheduler.bot.slack.outbox import sender
from tutor_scheduler.solver.calendar import DAYS

from ..workbooks import ADA, BEN, CAL, SHIFTS, TUTORS, tabs
from .service import MIA
from .team import DEE, MONDAY_SHIFT, TUESDAY_SHIFT, UADA, UBEN, UCAL, UDEE, heard, published, put_out, team


def events(service, user):
    return Calendar.from_ical(service.files(user)["shifts-2027-01-11.ics"]).walk("VEVENT")


def test_generating_sends_each_tutor_one_message_in_their_own_zone_with_a_calendar_file(service):
    service.slack.add_user(UBEN, BEN, "Ben Birch", tz="Asia/Kolkata")
    service.start().command("generate")
    assert service.dispatcher.bot.wake_sender.is_set()
    service.deliver()
    service.deliver()
    assert [len(service.posts(user)) for user in (UADA, UBEN, UCAL)] == [1, 1, 1]
    assert "Tue 12 Jan, 20:30–00:30 (ends Wed)" in service.last(UBEN).shown
    assert "Asia/Kolkata" in service.last(UBEN).shown
    assert "Wed 13 Jan, 18:00–21:00" in service.last(UCAL).shown
    [event] = events(service, UBEN)
    assert [event[edge].dt.isoformat() for edge in ("dtstart", "dtend")] == [
        *("2027-01-12T15:00:00+00:00", "2027-01-12T19:00:00+00:00")
    ]


def test_after_a_change_only_those_affected_hear_and_the_calendar_event_keeps_its_id(make_service):
    service = published(make_service)
    assert "You have no shifts" in service.last(UDEE).shown
    [old], [bens] = events(service, UADA), events(service, UBEN)
    longer = (ADA, MONDAY_SHIFT[1], "2027-01-11T15:00:00-05:00")
    wednesday = (DEE, "2027-01-13T18:00:00-05:00", "2027-01-13T21:00:00-05:00")
    news = heard(service, lambda: put_out(service, longer, wednesday))

    assert set(news) == {UADA, UBEN, UDEE}
    assert "*Changed:* ~Mon 11 Jan, 09:00–13:00~ is now *Mon 11 Jan, 09:00–15:00*" in news[UADA]
    assert "*Removed:* ~Tue 12 Jan, 10:00–14:00~" in news[UBEN]
    assert "*Added: Wed 13 Jan, 18:00–21:00*" in news[UDEE]
    [new], [cancelled] = events(service, UADA), events(service, UBEN)
    assert (new["uid"], new["dtend"].dt.hour) == (old["uid"], 20)
    assert new["sequence"] > old["sequence"]
    assert (cancelled["uid"], cancelled["status"]) == (bens["uid"], "CANCELLED")
    assert bens["uid"] != old["uid"]


def test_edits_by_hand_reach_tutors_only_when_a_manager_redraws(make_service):
    service = published(make_service).start()
    news = heard(service, lambda: service.book.edit("Shifts", "A2", CAL))
    assert list(news) == [MIA]
    assert "/schedule audit 2027-01-11" in news[MIA]
    service.command("audit")
    news = heard(service, lambda: service.click(service.slack.ephemerals(MIA)[-1], "redraw"))
    assert set(news) == {UADA, UCAL}


def test_a_slack_id_comes_before_the_email_and_the_zone_in_the_sheet_before_slacks(make_service):
    service = make_service(team())
    service.slack.add_user("U0OTHER1", "private@example.org", "Ada Ash")
    service.book.edit("Tutors", "G2", "Europe/Paris")
    service.book.edit("Tutors", "H2", "<@U0OTHER1>")
    service.book.edit("Availability", "B2", "15:00-19:00")
    put_out(service, MONDAY_SHIFT)
    service.deliver()
    assert "Mon 11 Jan, 15:00–19:00" in service.last("U0OTHER1").shown
    assert not service.posts(UADA)
    service.start().command("me", UADA)
    assert "cannot find you" in service.reply(UADA)


def test_managers_hear_once_who_is_not_in_slack_and_the_message_follows_when_that_is_mended(make_service):
    service = make_service(team())
    put_out(service, MONDAY_SHIFT)
    service.deliver()
    service.deliver()
    [report] = service.posts(MIA)
    assert "Tutors B5>: Nobody in Slack has Dee Dogwood's email" in report.shown
    service.start().command("check")
    assert "Dee Dogwood's email" in service.reply()
    assert list(heard(service, lambda: service.slack.add_user(UDEE, DEE.upper()))) == [UDEE]


def test_a_tutor_is_told_which_of_their_cells_could_not_be_read_and_nobody_elses(make_service):
    content = team(Time_off=[["Tutor", "From", "To"], [CAL, "whenever"]])
    content["Availability"][3].append("after lunch <!channel>")
    service = published(make_service, content)
    told = service.last(UCAL).shown
    assert "Availability C4: The cell is “after lunch &lt;!channel&gt;”" in told
    assert "Time off B2" in told
    assert "docs.google.com" not in told
    assert "could not read" not in service.last(UADA).shown


def test_those_with_no_availability_are_reminded_once_four_days_before_the_run(make_service):
    content = team(Time_off=[["Tutor", "From", "To"], [DEE, "2027-01-18", "2027-01-24"]])
    content["Availability"] = [["Tutor", *DAYS, "Week"], [ADA, "soonish"], [BEN, *[""] * 7, "2027-01-18"]]
    service = make_service(content)
    service.slack.add_user(UDEE, DEE)
    assert not heard(service, lambda: service.pass_time(days=3, hours=20, minutes=58))  # Sunday 08:58
    news = heard(service, lambda: service.pass_time(minutes=2))
    assert set(news) == {UADA, UCAL}
    assert "no availability from you for the week of 18 January 2027" in news[UCAL]
    assert "Thu 14 Jan at 09:00" in news[UCAL]
    assert "Availability B2" in news[UADA]
    assert not heard(service, lambda: service.pass_time(days=1))
    service.start().click(service.last(UCAL), "availability", UCAL)
    assert "When can you work?" in service.slack.modal(UCAL).shown


@pytest.mark.parametrize(("setting", "minutes"), [(None, 60), ("15 minutes", 15)])
def test_a_shift_has_one_reminder_shortly_before_it(make_service, setting, minutes):
    service = published(make_service, team({"Shift reminder": setting}))
    service.now = service.now.replace(day=11, hour=14, minute=0, second=0)
    assert not heard(service, lambda: service.pass_time(minutes=-minutes - 1))
    news = heard(service, lambda: None)
    assert list(news) == [UADA]
    assert "Your next shift is Mon 11 Jan, 09:00–13:00" in news[UADA]
    assert not heard(service, lambda: None)


def test_each_reminder_can_be_turned_off(make_service):
    content = team({"Shift reminder": "off", "Availability reminder": False})
    del content["Availability"][3:]
    service = published(make_service, content)
    service.now = service.now.replace(day=11, hour=13, minute=30)
    assert not heard(service, lambda: None)
    assert set(heard(service, lambda: service.set("Availability reminder", "on"))) == {UCAL, UDEE}


def test_a_shifts_tab_that_was_never_published_sends_nothing(make_service):
    service = make_service(team(Shifts=[SHIFTS, list(MONDAY_SHIFT)]))
    service.now = service.now.replace(day=11, hour=13, minute=30)
    assert not heard(service, lambda: None)


def test_old_rows_leave_the_messages_tab(make_service):
    service = published(make_service)
    service.pass_time(days=12)
    put_out(service, tuple(text.replace("01-12", "01-19") for text in TUESDAY_SHIFT))
    service.deliver()
    assert {row["About"] for row in service.records("Messages")} == {"shifts 2027-01-18"}


def crowd(make_service, size):
    emails = [f"t{n}@example.org" for n in range(size)]
    tutors = [TUTORS, *([f"T{n}", email, 0, 0, 9, "Algebra"] for n, email in enumerate(emails))]
    offers = [["Tutor", *DAYS], *([email, "09:00-13:00"] for email in emails)]
    service = make_service(tabs(Tutors=tutors, Availability=offers))
    users = [service.slack.add_user(f"U{n}T", email) for n, email in enumerate(emails)]
    put_out(service, *((email, *MONDAY_SHIFT[1:]) for email in emails))
    return service, users


def refused_for_rate(service):
    return [call for server in (service.slack, service.google) for call in server.requests if call.status == 429]


def test_a_large_team_is_told_within_the_rates_and_a_restart_repeats_and_loses_nothing(make_service):
    service, users = crowd(make_service, 130)
    first = service.sender()
    wait = first.pause
    first.pause = lambda seconds: wait(seconds) or bool(service.posts(users[44]))  # a SIGTERM in the second batch
    first.deliver()
    assert sum(len(service.posts(user)) for user in users) == 45
    service.deliver()
    assert {(len(service.posts(user)), len(service.files(user))) for user in users} == {(1, 1)}
    assert not refused_for_rate(service)


def test_a_crash_repeats_at_most_one_batch_and_a_second_process_none(make_service, monkeypatch):
    monkeypatch.setattr(sender, "BATCH", 4)
    service, users = crowd(make_service, 10)

    def die():
        for server in (service.google, service.slack):
            server.faults.add("drop_before", times=math.inf)

    service.slack.faults.add(die, matching="chat.postMessage", nth=6)
    service.sender().deliver()
    for server in (service.google, service.slack):
        server.faults.clear()
    service.deliver()  # the dead process's claim still stands
    assert [len(service.posts(user)) for user in users] == [1] * 6 + [0] * 2 + [1] * 2
    service.pass_time(minutes=10)
    service.deliver()
    assert [len(service.posts(user)) for user in users] == [1] * 4 + [2] * 2 + [1] * 4


def test_a_command_is_answered_while_slack_holds_up_the_mail(make_service):
    service = published(make_service, told=False).start()
    held = service.slack.faults.add("hold_after", matching="chat.postMessage")
    sending = threading.Thread(target=service.sender(service.dispatcher.bot).deliver)
    sending.start()
    service.slack.wait_for(lambda: held.fired)
    service.command("me", UBEN)
    assert "Tue 12 Jan" in service.reply(UBEN)
    assert not service.posts(UBEN)
    service.slack.faults.release()
    sending.join()
    assert service.posts(UBEN)


def test_one_person_whom_slack_refuses_holds_up_nobody_and_is_named_to_the_managers(make_service):
    service = published(make_service, told=False)
    service.slack.workspace.channels["DCAL"] = {"id": "DCAL", "is_im": True, "is_archived": True}
    news = heard(service, lambda: None)
    assert set(news) == {UADA, UBEN, UDEE}
    news = heard(service, lambda: service.pass_time(minutes=2))
    assert list(news) == [MIA]
    assert "Cal Cedar: Your shifts for the week of 11 January 2027 (Slack: is_archived)" in news[MIA]


def test_mail_that_cannot_be_noted_is_not_sent_and_the_managers_hear_why(make_service):
    service = published(make_service, told=False)
    service.book.access = "reader"
    sender = service.sender()
    for _ in range(5):
        sender.deliver()
    assert not service.posts(UADA)
    [alarm] = service.posts(MIA)
    assert "Messages to tutors are held up" in alarm.shown


def test_a_hundred_tutors_asking_in_a_minute_stay_within_the_quota_and_see_the_bots_change_at_once(make_service):
    service, users = crowd(make_service, 100)
    service.start().google.requests.clear()
    for user in users:
        service.dispatcher.waiting.append(done := threading.Event())
        service.slack.command(user, "me")
        assert done.wait(60)
        service.pass_time(seconds=0.55)
    assert all("Mon 11 Jan, 09:00–13:00" in service.reply(user) for user in users)
    assert len(service.google.requests) <= 15
    assert not refused_for_rate(service)

    context = service.dispatcher.bot
    service.context = lambda: context
    before = service.now
    put_out(service, ("t1@example.org", *MONDAY_SHIFT[1:]))
    service.now = before
    service.command("me", users[0])
    assert "You have no shifts" in service.slack.ephemerals(users[0])[-1].shown
