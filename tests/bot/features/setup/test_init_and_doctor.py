import json

import pytest

from ....servers import Refusal
from ....workbooks import PLAN, tabs
from ...command_line import run
from ...service import CHANNEL

WITH_MANAGERS = {"MANAGERS_CHANNEL": "CMANAGERS"}
ADMINS_ONLY = {"posting_restricted_to": {"type": ["admin"]}}


def test_a_new_template_generates_as_it_stands():
    assert run("init", "new/start.xlsx").exit_code == 0
    assert json.loads(run("generate", "new/start.xlsx", "--time-limit", 5, "--json").stdout)["tier"]["number"] == 0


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


def test_an_app_from_the_old_manifest_works_and_doctor_says_what_the_new_one_adds(service):
    service.slack.scopes.remove("im:history")
    result = run("doctor", env=service.environment())
    assert result.exit_code == 0
    assert "adds the scope im:history and the event message.im" in " ".join(result.output.split())
    service.start().command("status")
    assert "Next run" in service.reply()
