import csv
import json
import shutil
from datetime import date, timedelta
from pathlib import Path

import openpyxl
import pytest
from typer.testing import CliRunner

from tutor_scheduler.bot.cli import app
from tutor_scheduler.bot.workflow.services import utc_now

from ..servers import Refusal
from ..workbooks import ADA, BEN, CAL, PLAN, SHIFTS, TUTORS, read, save_folder, save_xlsx, tabs
from .service import CHANNEL
from .team import MONDAY_SHIFT, TUESDAY_SHIFT, UADA, heard, team

WEEK = ("--week", "2027-01-13")
WITH_MANAGERS = {"MANAGERS_CHANNEL": "CMANAGERS"}
ADMINS_ONLY = {"posting_restricted_to": {"type": ["admin"]}}


def run(*arguments, env=None):
    return CliRunner().invoke(app, [str(argument) for argument in arguments], env=env, catch_exceptions=False)


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


@pytest.fixture
def folder(tmp_path):
    return save_folder(tmp_path / "week", tabs())


@pytest.mark.draws
def test_the_demo_needs_a_tier_and_leaves_the_schedule_and_the_picture():
    result = run("demo")
    assert result.exit_code == 0
    assert "Tier 1:" in result.stdout
    assert "Calculus" in result.stdout.partition("Why this tier")[2]
    assert sorted(path.suffix for path in Path("out").iterdir()) == [".png", ".xlsx"]


def test_generate_prints_json_alone_and_only_reads_the_workbook(folder):
    before = contents(folder)
    result = run("generate", folder, *WEEK, "--json", "--out", "out")
    found = json.loads(result.stdout)
    assert (result.exit_code, contents(folder)) == (0, before)
    assert (found["week"], found["status"], found["tier"]["number"]) == ("2027-01-11", "scheduled", 1)
    assert (found["coverage"], found["cost"]) == ({"met": 13, "total": 15}, 260.22)
    assert [(attempt["tier"], attempt["outcome"]) for attempt in found["attempts"]] == [
        (0, "infeasible"),
        (1, "feasible"),
    ]
    assert [(item["rule"], item["wanted"], item["got"]) for item in found["shortfall"]] == [("topic", 1, 0)]
    assert {"tutor": BEN, "start": "2027-01-12T10:00:00-05:00", "end": "2027-01-12T14:00:00-05:00"} in found["shifts"]
    assert openpyxl.load_workbook("out/schedule-2027-01-11.xlsx").worksheets[0].freeze_panes == "B4"


def test_no_schedule_is_status_1_with_advice_and_publishes_nothing(tmp_path):
    folder = save_folder(tmp_path / "week", tabs({"Weekly budget": 60}))
    result = run("generate", folder, "--json", "--publish")
    found = json.loads(result.stdout)
    assert (result.exit_code, found["status"], found["tier"], found["shifts"]) == (1, "no_schedule", None, [])
    assert [advice for advice in found["advice"] if advice["kind"] == "budget" and advice["amount"] >= 118.11]
    assert "Shifts.csv" not in contents(folder)


@pytest.mark.parametrize("save", [save_folder, save_xlsx])
def test_publishing_asks_for_replace_the_second_time_and_can_be_undone(tmp_path, save):
    workbook = save(tmp_path / ("week.xlsx" if save is save_xlsx else "week"), tabs())
    assert run("generate", workbook, "--publish").exit_code == 0
    again = run("generate", workbook, "--publish")
    assert (again.exit_code, "Add --replace" in again.stderr) == (2, True)
    assert run("generate", workbook, "--publish", "--replace").exit_code == 0
    assert run("restore", workbook, "--replace").exit_code == 0
    assert "No rule is broken" in run("audit", workbook).stdout
    assert [each.state for each in read(workbook).record.runs.all] == ["replaced", "replaced", "published"]


def test_the_bot_posts_a_week_that_was_published_from_the_command_line(service):
    assert run("generate", PLAN, "--publish", env=service.environment() | {"SCHEDULE_SHEET": ""}).exit_code == 0
    assert (len(service.views.titles), service.posts()) == (1, [])
    service.now = utc_now()
    service.clock().tick()
    assert (len(service.views.titles), len(service.posts())) == (3, 1)


def test_publishing_another_workbook_leaves_the_tutors_spreadsheet_alone(service, folder):
    assert run("generate", folder, "--publish", env=service.environment()).exit_code == 0
    assert service.views.titles == ["Sheet1"]


def test_replan_shows_the_differences_and_publishes_only_when_asked(tmp_path):
    off = [["Tutor", "From", "To"], [ADA, "2027-01-11", "2027-01-11"]]
    folder = save_folder(tmp_path / "week", team(Shifts=[SHIFTS, MONDAY_SHIFT, TUESDAY_SHIFT], Time_off=off))
    before = contents(folder)
    assert "Ben Birch" in run("replan", folder, *WEEK).stdout
    assert contents(folder) == before
    found = json.loads(run("replan", folder, *WEEK, "--json", "--publish").stdout)
    assert (found["published"], found["tier"]["number"], found["quieter"]) == (True, 0, None)
    assert found["changes"] == [
        {"tutor": ADA, "removed": [[*MONDAY_SHIFT[1:]]], "added": []},
        {"tutor": BEN, "removed": [], "added": [[*MONDAY_SHIFT[1:]]]},
    ]
    assert "Nothing to repair" in run("replan", folder, *WEEK).stdout


def test_check_says_what_was_understood(folder):
    result = run("check", folder, *WEEK)
    assert result.exit_code == 0
    assert "3 tutors, with 14 hours offered by 3 of them" in result.stdout
    assert "a column for each day" in result.stdout
    [ada, *_] = json.loads(run("check", folder, *WEEK, "--json").stdout)["tutors"]
    assert (ada["email"], ada["available"]) == (ADA, [["2027-01-11T09:00:00-05:00", "2027-01-11T16:00:00-05:00"]])


@pytest.mark.parametrize("command", ["check", "generate", "audit", "budget"])
def test_a_bad_cell_is_status_2_with_its_place_and_no_control_codes(tmp_path, command):
    folder = save_folder(tmp_path / "week", tabs(Tutors=[TUTORS, ["Ada", ADA, "[/red]\x1b[2J", 0, 9, "Algebra"]]))
    result = run(command, folder)
    assert result.exit_code == 2
    assert "Tutors C2: Hourly rate is “[/red][2J”" in result.output
    problem = json.loads(run(command, folder, "--json").stdout)["problems"][0]
    assert (problem["level"], problem["tab"], problem["cell"]) == ("error", "Tutors", "C2")


@pytest.mark.parametrize(
    ("options", "says"),
    [(["--week", "soon"], "not a week"), (["--time-limit", "nan"], "above 0"), (["--replace"], "beside --publish")],
)
def test_a_bad_option_is_status_2(folder, options, says):
    result = run("generate", folder, *options)
    assert (result.exit_code, says in result.stderr) == (2, True)


def test_audit_scores_a_schedule_made_wholly_by_hand(tmp_path):
    days = [date(2027, 1, 11) + timedelta(n) for n in range(6)]
    rows = [["Ada Ash", f"{day} 09:00", f"{day} {11 if day.day == 11 else 12}:00"] for day in days]
    rows += [["zed@example.org", "2027-01-11 09:00", "2027-01-11 12:00"]]
    result = run("audit", save_folder(tmp_path / "week", tabs(Shifts=[SHIFTS, *rows])), *WEEK, "--json")
    found = json.loads(result.stdout)
    assert result.exit_code == 1
    assert {item["rule"] for item in found["broken"]} == {
        "unknown tutor",
        "availability",
        "max hours",
        "max shifts",
        "shortest shift",
    }
    assert (found["shifts_too_short"], found["tutors_with_too_many_shifts"]) == (1, 1)
    assert (found["coverage"]["met"], found["cost"]) == (4, 363.29)


def test_budget_gives_points_and_a_picture(folder):
    found = json.loads(run("budget", folder, *WEEK, "--json", "--out", "out").stdout)
    assert max(point["coverage"]["met"] for point in found["points"]) == 13
    assert Path("out/budget-2027-01-11.png").exists()


def test_a_new_template_generates_as_it_stands():
    assert run("init", "new/start.xlsx").exit_code == 0
    assert json.loads(run("generate", "new/start.xlsx", "--time-limit", 5, "--json").stdout)["tier"]["number"] == 0


def test_a_workbook_stored_in_format_1_opens_whole(tmp_path):
    reading = read(shutil.copytree(Path(__file__).parents[1] / "fixtures/format-1", tmp_path / "stored"))
    record, calendar = reading.record, reading.week.calendar
    assert not [finding for finding in reading.findings if finding.ignored or finding.level == "error"]
    runs = [(str(each.week), each.state, each.tier, each.cost) for each in record.runs.all]
    assert runs[-3:] == [
        ("2027-01-11", "replaced", 1, 26022),
        ("2027-01-11", "published", 1, 20022),
        ("2027-01-18", "draft", 1, 26022),
    ]
    assert len(record.shifts.of_week(calendar)) == 2
    assert [len(version.shifts) for version in record.history(calendar)] == [3, 2]
    assert len(record.drafts.shifts(record.runs.all[-1].id)) == 3


def test_requests_and_messages_stored_in_format_1_are_carried_on_and_nothing_is_sent_again(make_service):
    folder = Path(__file__).parents[1] / "fixtures/format-1-cover"
    service = make_service({path.stem: [*csv.reader(path.read_text().splitlines())] for path in folder.iterdir()})
    service.pass_time(minutes=10)
    covers = [(each.state, each.taker, each.asked) for each in service.context().published_weeks().covers.all]
    assert covers == [("taken", BEN, (BEN, CAL)), ("open", "", (ADA,))]
    assert heard(service, lambda: None) == {}
    service.book.put("Messages", service.book.rows("Messages")[:-1])
    assert list(heard(service, lambda: None)) == [UADA]


def test_a_workbook_from_a_later_version_is_refused(tmp_path):
    folder = shutil.copytree(Path(__file__).parents[1] / "fixtures/format-1", tmp_path / "stored")
    (folder / "Runs.csv").write_text((folder / "Runs.csv").read_text().replace(",1\n", ",99\n"))
    assert "a newer tutor-scheduler wrote this" in run("check", folder).stderr


def test_doctor_passes_a_good_set_up_and_changes_nothing(service):
    channels = {"SCHEDULE_CHANNEL": "#tutors", "MANAGERS_CHANNEL": "https://example.slack.com/archives/CMANAGERS"}
    result = run("doctor", env=service.environment() | channels)
    assert (result.exit_code, "FIX" in result.stdout) == (0, False)
    assert (service.book.titles, service.views.titles) == (list(tabs()), ["Sheet1"])


@pytest.mark.parametrize(
    ("variables", "arrange", "says"),
    [
        ({"SLACK_BOT_TOKEN": "xoxb-wrong"}, None, "Slack refused SLACK_BOT_TOKEN"),
        ({"SLACK_APP_TOKEN": "xapp-wrong"}, None, "Slack refused SLACK_APP_TOKEN"),
        ({"MANAGERS_CHANNEL": CHANNEL}, None, "where they would see costs"),
        ({"MANAGERS_CHANNEL": "#tutors"}, None, "where they would see costs"),
        ({}, lambda s: s.slack.refuse_sockets(), "WebSocket could not be opened"),
        ({}, lambda s: s.slack.revoked.add(s.slack.app_token), "Slack refused SLACK_APP_TOKEN"),
        ({}, lambda s: setattr(s.slack.workspace, "upload_refusal", "storage_limit_reached"), "no room for more files"),
        ({}, lambda s: s.slack.faults.add(Refusal("never_seen"), matching="users.list"), "never_seen"),
        (WITH_MANAGERS, lambda s: s.slack.add_channel("CMANAGERS", "managers"), "#managers is public"),
        ({}, lambda s: s.slack.add_channel(CHANNEL, "tutors", properties=ADMINS_ONLY), "Only some people may post"),
        ({"SCHEDULE_SHEET": PLAN}, None, "where tutors would see pay"),
        ({"GOOGLE_CREDENTIALS": "key.json"}, None, "whole contents"),
        ({}, lambda s: setattr(s.slack, "scopes", set(s.slack.scopes) - {"files:write"}), "lacks files:write"),
        ({}, lambda s: s.slack.add_channel(CHANNEL, "tutors", member=False), "not in #tutors"),
        ({}, lambda s: setattr(s.google, "api_enabled", False), "Enable the Google Sheets API"),
        ({}, lambda s: setattr(s.views, "access", "reader"), "SCHEDULE_SHEET: Could not write"),
        ({}, lambda s: setattr(s.book, "access", "none"), ".iam.gserviceaccount.com as an Editor"),
        ({}, lambda s: s.set("Availability from", "https://docs.google.com/spreadsheets/d/x"), "no such spreadsheet"),
        ({}, lambda s: s.set("Managers", "who@example.org"), "No Slack user has the email who@example.org"),
    ],
)
def test_doctor_gives_the_fix_for_each_failure(service, variables, arrange, says):
    if arrange:
        arrange(service)
    result = run("doctor", env=service.environment() | variables)
    assert result.exit_code == 2
    assert [line for line in result.stdout.splitlines() if line.startswith("[FIX]") and says in line]
    service.slack.refusals.clear()


def test_serve_refuses_missing_settings_in_the_doctors_words():
    fixes = [line.removeprefix("[FIX] ") for line in run("doctor").stdout.splitlines() if line.startswith("[FIX]")]
    result = run("serve")
    assert (result.exit_code, len(fixes)) == (2, 4)
    assert all(fix in result.stderr for fix in fixes)
