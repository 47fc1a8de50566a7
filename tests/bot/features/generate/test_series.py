import io
import json
import zipfile
from datetime import date

import pytest
from icalendar import Calendar

from tutor_scheduler.bot.workflow import child_process
from tutor_scheduler.bot.workflow.week_names import split_how_many
from tutor_scheduler.sheets.stores.changes import tab_of
from tutor_scheduler.sheets.stores.google import store
from tutor_scheduler.solver.calendar import DAYS

from ....workbooks import ADA, BEN, CAL, DEMAND, MONDAY, SHIFTS, read, save_folder, tabs
from ...command_line import contents, run
from ...service import MIA, InProcess, refused_for_rate
from ...team import UADA, UBEN, fill_in, heard
from ...threads import thread

FAR = ("--week", "2037-01-12")  # the command line goes by the real clock
THREE = ["2027-01-11", "2027-01-18", "2027-01-25"]


def weeks_in(service, state):
    return sorted(row["Week"] for row in service.records("Runs") if row["State"] == state)


def events(service, user):
    [file] = service.files(user).values()
    return Calendar.from_ical(file).walk("VEVENT")


@pytest.mark.parametrize(
    ("text", "understood"),
    [
        ("4 weeks", (4, "")),
        ("the next 13 weeks", (13, "")),
        ("4 weeks from next week", (4, "next week")),
        ("2027-01-11 for 2 weeks", (2, "2027-01-11")),
        ("--week 2027-01-11 --weeks 3", (3, "--week 2027-01-11")),
        ("week of 11 January 2027", (1, "week of 11 January 2027")),
    ],
)
def test_how_many_weeks_is_told_from_which(text, understood):
    assert split_how_many(text) == understood


def test_a_series_has_one_report_one_approval_one_post_and_one_message_for_each_tutor(bot):
    bot.set("Publish", "after approval")
    bot.command("generate 3 weeks")
    report = bot.report()
    assert "Schedule for the 3 weeks from 11 January 2027" in report.shown
    assert "*Cost 780.66* of a budget of 2,961" in report.shown
    assert "18 January 2027: tier 1, coverage 86.7%, cost 260.22" in thread(bot)
    assert len(zipfile.ZipFile(io.BytesIO(bot.files(MIA)["schedules-2027-01-11.zip"])).namelist()) == 6
    assert (weeks_in(bot, "draft"), bot.shifts()) == (THREE, [])

    bot.click(report, "publish")
    bot.deliver()
    bot.deliver()
    bot.clock().tick()
    assert (weeks_in(bot, "published"), len(bot.shifts()), bot.records("Drafts")) == (THREE, 9, [])
    assert [post.text for post in bot.posts()] == ["Schedule for the 3 weeks from 11 January 2027"]
    assert bot.views.titles[:-1:2] == [f"{week} by tutor" for week in reversed(THREE)]
    [message] = bot.posts(UBEN)
    assert "Tue 12 Jan, 10:00–14:00" in message.shown
    assert "*The same* in the 2 weeks from 18 January 2027" in message.shown
    assert len(events(bot, UBEN)) == 3
    bot.command("me", UBEN)
    assert "Tue 19 Jan" in bot.reply(UBEN)
    assert "*The same* in the week of 25 January 2027" in bot.reply(UBEN)


def test_if_a_later_week_no_longer_fits_none_is_published_and_all_are_discarded_together(bot):
    bot.set("Publish", "after approval")
    bot.command("generate 2 weeks")
    report = bot.report()
    bot.book.put("Time off", [["Tutor", "From", "To"], [BEN, "2027-01-19", "2027-01-19"]])
    bot.click(report, "publish")
    assert "In the week of 18 January 2027: This schedule no longer fits" in bot.reply()
    assert (bot.states(), bot.shifts()) == (["draft"] * 2, [])
    bot.command("generate 2027-01-18")
    assert bot.states() == ["discarded", "discarded", "draft"]


def test_the_weekly_run_keeps_two_weeks_published_and_reminds_for_the_one_it_will_make(service):
    service.set("Weeks ahead", "2 weeks")
    clock = service.clock()
    clock.tick()
    assert "generate 2 weeks from 2027-01-04" in service.report().shown
    assert "for the 2 weeks from 11 January 2027" in service.report().shown
    service.pass_time(days=1)
    clock.tick()
    assert weeks_in(service, "published") == THREE[:2]
    service.deliver()
    service.pass_time(days=6)
    service.book.put("Availability", service.book.rows("Availability")[:-1])
    told = heard(service, lambda: None)
    assert "no availability from you for the week of 25 January 2027" in told["UCAL"]
    service.start().command("status")
    assert "for the week of 25 January 2027." in service.reply()
    service.pass_time(days=1)
    clock.tick()
    clock.tick()
    assert (weeks_in(service, "published"), len(service.posts())) == (THREE, 2)


def test_replan_and_time_off_reach_the_later_weeks(bot):
    bot.command("generate 3 weeks from 2027-01-18")
    fill_in(bot, UBEN, "off", First_day="2027-01-26")
    bot.deliver()
    assert "Tue 26 Jan 10:00–14:00" in bot.report().shown
    bot.command("replan")
    assert weeks_in(bot, "draft") == ["2027-01-25"]
    assert any("No repair is needed in the weeks of 18 January 2027 and 1 February" in m.shown for m in bot.posts(MIA))


def test_a_long_term_fits_slack_and_every_shift_can_be_reached(make_service):
    days = [date.fromordinal(MONDAY.toordinal() + n) for n in range(20 * 7)]
    rows = [[ADA, f"{day} {9 + n // 7 % 2}:00", f"{day} 13:00"] for n, day in enumerate(days)]
    bot = make_service(tabs(Shifts=[SHIFTS, *rows])).start()
    bot.book.put("Time off", [["Tutor", "From", "To"], [ADA, "2027-02-01", "2027-05-30"]])
    bot.command("me", UADA)
    later = bot.reply(UADA).partition("`/schedule ")[2].partition("`")[0]
    bot.command(later, UADA)
    assert f"Week of {date.fromisoformat(later[3:]).day} " in bot.slack.ephemerals(UADA)[-1].shown
    assert "There is more" in bot.home(UADA).shown
    bot.command("cover", UADA)
    for _ in range(4):
        bot.click(bot.slack.modal(UADA), "cover", UADA)
    assert "Sun 30 May" in bot.slack.modal(UADA).shown


def test_a_series_too_large_for_one_request_is_refused_after_two_solves(bot, monkeypatch):
    monkeypatch.setattr(store, "MOST_BATCH_BYTES", 20_000)
    solves = []
    bot.solver.meanwhile = lambda: solves.append(bot.now)
    bot.command("generate 13 weeks")
    assert "more than Google takes in one request, so none was published. Generate at most" in bot.reply()
    assert (len(solves), bot.states(), refused_for_rate(bot)) == (2, [], [])


def test_first_versions_that_do_not_fit_beside_the_shifts_follow_in_a_second_write(bot, monkeypatch):
    def only_too_large_with_versions(_, basis, changes):
        return 2 if {"Shifts", "Versions"} <= {*map(tab_of, changes)} else 0.5

    monkeypatch.setattr(store.GoogleSheet, "share_of_limit", only_too_large_with_versions)
    bot.command("generate 2 weeks")
    writes = [str(call.args) for call in bot.google.requests if call.kind == "write"]
    assert ["'title': 'Versions'" in sent for sent in writes if "'title': 'Shifts'" in sent] == [False]
    saved = [(row["Week"], row["What it is"]) for row in bot.records("Versions") if row.get("Checksum")]
    assert saved == [(week, "New schedule, started by Mia Maple") for week in THREE[:2]]


@pytest.fixture
def quick(monkeypatch):
    """Solves in this process."""
    monkeypatch.setattr(child_process, "ChildSolver", InProcess)


def starts(week):
    return sorted((shift["tutor"], shift["start"][11:16]) for shift in week["shifts"])


@pytest.mark.usefixtures("quick")
def test_a_term_repeats_and_bends_only_for_a_holiday_and_time_off(tmp_path):
    offers = [["Tutor", *DAYS], *([who, "09:00-15:00", "09:00-15:00"] for who in (ADA, BEN, CAL))]
    demand = [DEMAND, ["Algebra", "Monday", "09:00-12:00", 1, 1], ["Biology", "Tuesday", "12:00-15:00", 2]]
    content = tabs(
        {"Keep last week": "always"},
        Availability=offers,
        Demand=demand,
        Staffing=[["Days", "Hours", "Max tutors", "Week"], ["Monday", "00:00-24:00", 0, "2037-01-19"]],
        Time_off=[["Tutor", "From", "To"], [CAL, "2037-01-27", "2037-01-27"]],
    )
    content["Tutors"][1][3] = 0  # or else Ada's Min hours would move her shift off the holiday
    folder = save_folder(tmp_path / "team", content)
    before = contents(folder)
    found = json.loads(run("generate", folder, *FAR, "--weeks", 4, "--json", "--out", tmp_path / "out").stdout)
    usual, holiday, away, after = map(starts, found["weeks"])
    assert usual == after == [(ADA, "09:00"), (BEN, "12:00"), (CAL, "12:00")]
    assert (holiday, away) == (usual[1:], usual[:2])
    assert (found["status"], found["published"], contents(folder)) == ("scheduled", False, before)
    assert len(contents(tmp_path / "out")) == 8


@pytest.mark.usefixtures("quick")
def test_each_week_rests_after_the_one_before_and_is_not_held_back_by_those_it_replaces(tmp_path):
    offers = [["Tutor", *DAYS], [ADA, "06:00-09:00", *[""] * 5, "18:00-21:00"]]
    demand = [DEMAND, ["Algebra", "Monday", "06:00-09:00", 1], ["Algebra", "Sunday", "18:00-21:00", 1, 1]]
    old = [SHIFTS, [ADA, "2037-01-19 06:00", "2037-01-19 09:00"]]
    folder = save_folder(tmp_path / "team", tabs(Availability=offers, Demand=demand, Shifts=old))
    refused = run("generate", folder, *FAR, "--weeks", 2, "--publish")
    assert (refused.exit_code, "19 January 2037 is already published" in refused.stderr) == (2, True)
    found = json.loads(run("generate", folder, *FAR, "--weeks", 2, "--publish", "--replace", "--json").stdout)
    assert [*map(starts, found["weeks"])] == [[(ADA, "06:00"), (ADA, "18:00")], [(ADA, "18:00")]]
    record = read(folder).record
    assert [f"{shift.start:%d}" for shift in sorted(record.shifts.all)] == ["12", "18", "25"]
    assert record.published.versions.of_week(date(2037, 1, 19))[0].what == "Edited by hand"
