import pytest
from icalendar import Calendar

from ....workbooks import ADA, BEN, CAL, SHIFTS
from ...service import MIA
from ...team import DEE, MONDAY_SHIFT, UADA, UBEN, UCAL, UDEE, heard, published, put_out, team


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
    assert "I cannot send them their shifts for the week of 11 January 2027" in report.shown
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
