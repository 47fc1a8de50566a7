"""The `demo` and `generate` commands in a terminal."""

import json
from pathlib import Path

import openpyxl
import pytest

from tutor_scheduler.bot.workflow.services import utc_now

from ....workbooks import BEN, PLAN, read, save_folder, save_xlsx, tabs
from ...command_line import WEEK, contents, run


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


def test_publishing_another_workbook_leaves_the_tutors_spreadsheet_alone(service, folder):
    assert run("generate", folder, "--publish", env=service.environment()).exit_code == 0
    assert service.views.titles == ["Sheet1"]


def test_the_bot_posts_a_week_that_was_published_from_the_command_line(service):
    assert run("generate", PLAN, "--publish", env=service.environment() | {"SCHEDULE_SHEET": ""}).exit_code == 0
    assert (len(service.views.titles), service.posts()) == (1, [])
    service.now = utc_now()
    service.clock().tick()
    assert (len(service.views.titles), len(service.posts())) == (3, 1)
