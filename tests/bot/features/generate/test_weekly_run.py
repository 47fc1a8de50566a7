import sys
from datetime import UTC, date, datetime, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

import pytest

from tutor_scheduler.bot.workflow.child_process import StoppedError
from tutor_scheduler.bot.workflow.due_weeks import last_due, next_due
from tutor_scheduler.errors import UserError
from tutor_scheduler.solver.calendar import DAYS

from ....workbooks import ADA, BEN, CAL, DEMAND, read, tabs
from ...expected import BEN_AND_CAL
from ...service import ADMIN, CHANNEL, MIA

TORONTO = ZoneInfo("America/Toronto")


@pytest.fixture
def due(service):
    """A bot that has run before, at 09:00 on Thursday."""
    service.clock().tick()
    service.pass_time(hours=21)
    return service


def tick_for(service, hours, every=10):
    clock = service.clock()
    for _ in range(hours * 60 // every):
        clock.tick()
        service.pass_time(minutes=every)


def told(service, words):
    return sum(words in message.shown for message in service.posts(MIA))


def test_the_clock_publishes_next_week_at_the_set_time_and_only_once(service):
    clock = service.clock()
    clock.tick()
    service.pass_time(hours=20, minutes=59)
    clock.tick()
    assert not service.posts()
    service.pass_time(minutes=1)
    clock.tick()
    assert service.shifts()[1:] == BEN_AND_CAL
    tick_for(service, 2)
    assert ["Tier 1 was needed" in post.shown for post in service.posts()] == [True]
    assert told(service, "Cost 260.22") == 1


def test_on_its_very_first_start_it_asks_instead_of_catching_up(service):
    service.pass_time(days=2)
    tick_for(service, 1)
    assert told(service, "/schedule generate 2027-01-11") == 1
    assert not service.shifts()


def test_a_bot_that_was_down_catches_up_on_what_is_left_of_the_week(due):
    due.pass_time(days=4, hours=12)  # Monday evening
    due.clock().tick()
    assert due.shifts() == BEN_AND_CAL


def test_never_turns_the_clock_off(due):
    due.set("Generate on", "never")
    tick_for(due, 1)
    assert not due.shifts()


def test_a_week_that_a_manager_has_published_is_left_alone(service):
    service.clock().tick()
    service.start().command("generate")
    service.pass_time(days=1)
    tick_for(service, 1)
    assert (len(service.posts()), service.states()) == (1, ["skipped", "published", "skipped"])


def test_a_second_process_leaves_a_run_to_the_one_that_claimed_it(due):
    due.solver.meanwhile = due.clock().tick
    due.clock().tick()
    assert (len(due.posts()), due.states()) == (1, ["skipped", "published"])


@pytest.mark.parametrize("write", [1, 2])
def test_two_processes_that_race_to_a_write_publish_once(due, write):
    def rival():
        due.pass_time(minutes=30 * (write - 1))  # by the second write, the first process looks dead
        due.clock().tick()

    due.google.faults.add(rival, matching="batchUpdate", nth=write)
    due.clock().tick()
    assert (len(due.shifts()), len(due.posts()), due.states().count("published")) == (3, 1, 1)


def test_a_failing_week_is_reported_once_and_retried_ever_more_slowly_until_it_is_mended(due):
    due.book.edit("Tutors", "C2", "lots")
    tick_for(due, 6)
    starts = [datetime.fromisoformat(run["Started"]) for run in due.records("Runs")[1:]]
    assert [(b - a).seconds // 60 for a, b in pairwise(starts)] == [10, 20, 40, 80, 160]
    assert told(due, "Hourly rate is “lots”") == 1
    due.book.edit("Tutors", "C2", 20)
    tick_for(due, 5, every=60)
    assert len(due.posts()) == 1


def test_a_killed_solver_is_reported(due):
    def killed():
        raise UserError("The solver was killed.")

    due.solver.meanwhile = killed
    tick_for(due, 1)
    assert told(due, "The solver was killed") == 1


def test_a_run_cut_short_by_a_restart_is_taken_up_at_once_and_bothers_nobody(due):
    def stopped():
        raise StoppedError("The bot is restarting.")

    due.solver.meanwhile = stopped
    due.clock().tick()
    due.solver.meanwhile = lambda: None
    due.clock().tick()
    assert (len(due.posts()), told(due, "restarting")) == (1, 0)


def test_a_process_that_keeps_dying_in_the_run_is_reported_once(due):
    due.solver.meanwhile = sys.exit
    for _ in range(4):
        with pytest.raises(SystemExit):
            due.clock().tick()
        due.pass_time(hours=2)
    assert (told(due, "killed during the run"), due.states()[1:]) == (1, ["failed", "failed", "failed", "running"])


def test_a_sheet_that_cannot_be_read_is_reported_once_to_the_admins(due):
    due.book.access = "none"
    tick_for(due, 2)
    [alarm] = due.posts(ADMIN)
    assert due.google.key["client_email"] in alarm.shown


def test_a_post_that_slack_refuses_is_reported_once_and_made_when_the_bot_is_invited(due):
    due.slack.add_channel(CHANNEL, "tutors", member=False)
    tick_for(due, 1)
    assert (told(due, "/invite"), len(due.shifts())) == (1, 3)
    due.slack.add_channel(CHANNEL, "tutors")
    tick_for(due, 1)
    assert len(due.posts()) == 1
    assert not due.records("Runs")[-1]["Note"]


def test_managers_are_reminded_once_of_a_draft_on_the_last_working_morning_before_its_week(due):
    due.set("Publish", "after approval")
    tick_for(due, 24, every=180)  # through the night, until Friday 09:00
    assert not told(due, "Reminder")
    tick_for(due, 12, every=60)
    assert told(due, "Reminder") == 1
    due.start().click(due.report(), "publish")
    assert len(due.posts()) == 1


@pytest.mark.parametrize(("at", "sunday"), [("02:30", date(2027, 3, 14)), ("01:30", date(2027, 11, 7))])
def test_a_set_time_that_the_clocks_skip_or_repeat_comes_once(at, sunday):
    settings = read(tabs({"Generate on": f"Sunday {at}"})).settings
    start = datetime(sunday.year, sunday.month, sunday.day, tzinfo=UTC)
    moments = [start + timedelta(minutes=15 * n) for n in range(96)]
    weeks = [last_due(settings, moment).week for moment in moments]
    assert [after for before, after in pairwise(weeks) if before != after] == [sunday + timedelta(1)]
    assert all(next_due(settings, moment).at.astimezone(UTC) > moment for moment in moments)


def run_a_year(service, restarts_on):
    """Runs the weekly run for 52 weeks with a second process, and restarts the bot on some of the days between."""
    service.clock().tick()
    for day in range(52 * 7):
        service.pass_time(days=1)
        if day % 7:  # nothing is due
            if day % 7 in restarts_on:
                service.clock().tick()
            continue
        first, second = service.clock(), service.clock()
        if day % 2:  # in alternate weeks the second process gets in between the first one's read and its claim
            service.google.faults.add(second.tick, matching="batchUpdate")
        first.tick()
        service.google.faults.clear()
        second.tick()


def tempted_to_skip_rest(first, last, settings=None):
    """The evening of a week's last day and the morning of its first are wanted. Ada or Ben would take both."""
    hours = {first: "06:00-09:00", last: "18:00-21:00"}
    offers = [["Tutor", *DAYS], *([who, *(hours.get(day, "") for day in DAYS)] for who in (ADA, BEN))]
    demand = [DEMAND, ["Algebra", first, hours[first], 2], ["Algebra", last, hours[last], 1, 1]]
    # With Cal's Wednesday, a week that loses a morning shift to the rest rule is not far worse than the last.
    offers.append([CAL, "", "", "09:00-15:00"])
    demand.append(["Biology", "Wednesday", "09:00-15:00", 1])
    return tabs(settings, Availability=offers, Demand=demand)


def shifts_ever(service, who):
    rows = [row for row in service.records("Archive") + service.records("Shifts") if row["Tutor"] == who]
    return sorted([datetime.fromisoformat(row[edge]).astimezone(TORONTO) for edge in ("Start", "End")] for row in rows)


def check_rest(service, last_day, weeks):
    starts = [[start.astimezone(UTC) for start, _ in shifts_ever(service, who)] for who in (ADA, BEN)]
    assert sum(DAYS[start.astimezone(TORONTO).weekday()] == last_day for own in starts for start in own) >= weeks
    assert min(b - a for own in starts for a, b in pairwise(own)) >= timedelta(hours=20)


def test_a_year_with_daily_restarts_and_a_second_process_publishes_each_week_once(make_service):
    service = make_service(tempted_to_skip_rest("Monday", "Sunday"))
    run_a_year(service, restarts_on=range(1, 7))

    mondays = [date(2027, 1, 11) + timedelta(weeks=n) for n in range(52)]
    assert [run["Week"] for run in service.records("Runs")[1:]] == [monday.isoformat() for monday in mondays]
    assert service.states()[1:] == ["published"] * 52
    assert len({post.text for post in service.posts()}) == len(service.posts()) == 52
    check_rest(service, "Sunday", 52)
    assert len(service.records("Shifts")) <= 3 * 4
    assert service.views.titles[:-1:2] == [f"{monday} by tutor" for monday in mondays[:-5:-1]]


def test_a_year_from_sundays_with_crossing_shifts_and_two_weeks_ahead_publishes_each_week_once(make_service):
    settings = {"Week starts on": "Sunday", "Shifts cross weeks": "yes", "Weeks ahead": 2, "Share hours evenly": "no"}
    content = tempted_to_skip_rest("Sunday", "Saturday", settings)
    content["Availability"][-1] += ["", "", "22:00-03:00"]  # Cal's Saturday night, in which the clocks change twice
    content["Demand"] += [["Biology", "Saturday", "22:00-24:00", 1], ["Biology", "Sunday", "00:00-03:00", 1]]
    service = make_service(content)
    run_a_year(service, restarts_on=[3])  # as each week begins

    sundays = [date(2027, 1, 10) + timedelta(weeks=n) for n in range(53)]
    runs = sorted((run["Week"], run["State"]) for run in service.records("Runs")[1:])
    assert runs == [(sunday.isoformat(), "published") for sunday in sundays]
    assert len({post.text for post in service.posts()}) == len(service.posts()) == 52  # the first is for two weeks
    check_rest(service, "Saturday", 53)
    nights = [(start.date(), f"{start:%H}-{end:%a %H}") for start, end in shifts_ever(service, CAL) if start.hour > 20]
    assert nights[:52] == [(sunday - timedelta(days=1), "22-Sun 03") for sunday in sundays[1:]]
    assert len(service.records("Shifts")) <= 5 * 5
    assert service.views.titles[:-1:2] == [f"{sunday} by tutor" for sunday in sundays[:-5:-1]]
