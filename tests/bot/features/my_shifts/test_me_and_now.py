import threading

import pytest

from ...service import ADMIN, MIA, refused_for_rate
from ...team import MONDAY_SHIFT, UADA, crowd, published, put_out, team


def test_me_and_the_home_show_this_week_and_next(week):
    week.now = week.now.replace(day=11, hour=15)
    week.command("me", UADA)
    for shown in (week.reply(UADA), week.home(UADA).shown):
        assert "*This week*, from 11 January 2027 · 4 hours\n• Mon 11 Jan, 09:00–13:00 · *on now*" in shown
        assert "*Next week*, from 18 January 2027\nNot published yet." in shown
        assert "Tue 12" not in shown
        assert "coverage" not in shown
    week.click(week.slack.home(UADA), "off", UADA)
    assert "First day" in week.slack.modal(UADA).shown


def test_me_works_while_other_tabs_have_errors_and_never_shows_them(week):
    week.book.edit("Demand", "D2", "many")
    week.book.edit("Tutors", "C3", "secret pay")
    week.command("me", UADA)
    assert "Mon 11 Jan" in week.reply(UADA)
    week.book.access = "none"
    assert "cannot be used just now" in week.home(UADA).shown


def test_the_home_shows_managers_the_runs_and_strangers_how_to_be_found(week):
    shown = week.home(MIA).shown
    assert "The week of 11 January 2027: published, tier 0, coverage 100%" in shown
    assert "Thursday 2027-01-07 09:00 EST" in shown
    assert "Waiting for you" not in shown
    assert f"put {ADMIN} under Slack ID" in week.home(ADMIN).shown


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("now", "*On now* · 1 tutor\n• Until 13:00: Ada Ash\n*Next*\n• From Tue 12 Jan, 10:00: Ben Birch"),
        ("now BIO", "*On now for Biology* · 1 tutor"),
        ("now chemistry", "*On now for Chemistry*\nNobody.\n*Next*\nNo later shift"),
        ("now algibra", "Did you mean “Algebra”?"),
    ],
)
def test_now_shows_who_is_on_and_who_is_next(week, text, says):
    week.book.edit("Tutors", "F5", "Chemistry")
    week.now = week.now.replace(day=11, hour=15)
    week.command(text, ADMIN)
    assert says in week.reply(ADMIN)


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


def answer(service, text, user):
    service.command(text, user)
    return service.slack.ephemerals(user)[-1]


def test_anyone_can_ask_who_is_on_for_a_day_some_hours_a_topic_or_a_tutor(week):
    week.now = week.now.replace(day=11, hour=15)
    for text, says in {
        "today": "*Mon 11 Jan 2027* · 1 tutor\n• 09:00–13:00: Ada Ash",
        "who is on tomorrow?": "*Tue 12 Jan 2027* · 1 tutor\n• 10:00–14:00: Ben Birch",
        "now tuesday 3-5pm": "15:00–17:00* · Nobody is on.",
        "who is on for biology tomorrow": "*Who is on for Biology*",
        "is Ben working today": "*Who is on for Ben Birch*\n*Mon 11 Jan 2027* · Nobody is on.",
        "now 20 jan": "This day is not published.",
        "now 3/4": "could be 3 Apr or 4 Mar",
    }.items():
        assert says in answer(week, text, UADA).shown


def test_only_a_manager_sees_a_named_tutors_weeks(week):
    for name in ("ada", "Ada Ash", "@ada", "ada@example.org", "as next week", "ada's shifts"):
        message = answer(week, f"me {name}", MIA)
        assert "*Ada Ash's shifts*" in message.shown
        assert "Mon 11 Jan, 09:00–13:00" in message.shown
        assert "actions" not in [block["type"] for block in message.blocks]
    assert "*Ada Ash's shifts*" in week.write(f"me <@{UADA}>", MIA, is_markup=True).shown
    assert "Did you mean Ada Ash?" in answer(week, "me adda", MIA).shown
    assert "me NAME" in answer(week, "me", MIA).shown
    assert "Only managers may see" in answer(week, "me ben", UADA).shown
    assert "Mon 11 Jan" in answer(week, "me ada", UADA).shown
    assert "Mon 11 Jan" not in answer(week, "me ada", ADMIN).shown


def test_the_command_under_everyones_shifts_is_shown_as_code(make_service):
    service = published(make_service, told=False).start()
    service.command("me")
    assert "type `/schedule me NAME`." in service.reply()


def test_a_manager_who_asks_for_a_week_that_is_not_published_is_told_the_next_step(make_service):
    service = make_service(team({"Publish": "after approval"})).start()
    service.command("me next week")
    assert "for the week of 11 January 2027. `/schedule generate 2027-01-11` makes" in service.reply()
    service.command("generate 2027-01-11")
    service.command("me next week")
    assert "A draft is waiting: `/schedule edit` lists its shifts" in service.reply()
    for text in ("show me Ada's shifts next week", "me ada", "who is on next tuesday"):
        assert "A draft is waiting for the week of 11 January 2027: `/schedule edit`" in service.write(text).shown
    assert "draft" not in service.write("me ada 18 jan").shown + service.write("who is on next tuesday", UADA).shown
