import json
from datetime import date, timedelta

import pytest

from tutor_scheduler.bot.features.audit.actions import adopt_edits
from tutor_scheduler.bot.workflow.audit_shifts import review_record
from tutor_scheduler.bot.workflow.week_names import fixed_week
from tutor_scheduler.errors import UserError

from ....workbooks import CAL, MONDAY, SHIFTS, save_folder, tabs
from ...command_line import WEEK, run
from ...expected import BY_TUTOR
from ...service import MIA
from ...team import published, team


def test_audit_lists_a_hand_edits_breaches_and_offers_to_redraw(bot):
    bot.command("generate")
    bot.book.edit("Shifts", "C3", "2027-01-12 12:00")
    bot.command("audit")
    assert "Ben Birch works Tuesday 10:00–12:00, less than the shortest shift" in bot.reply()
    assert "Shifts too short: 1" in bot.reply()
    bot.click(bot.slack.ephemerals(MIA)[-1], "redraw")
    assert bot.views.rows(BY_TUTOR)[4][2] == "10:00–12:00"
    assert "Updated schedule" in bot.posts()[-1].shown
    assert "by hand" in bot.posts()[-1].shown
    bot.command("generate")
    assert "edits made to it by hand would be undone" in bot.report().shown


def test_redrawing_with_no_edit_does_not_alarm_the_channel(bot):
    bot.command("generate")
    bot.views.remove(BY_TUTOR)
    bot.command("audit")
    bot.click(bot.slack.ephemerals(MIA)[-1], "redraw")
    assert (BY_TUTOR in bot.views.titles, len(bot.posts())) == (True, 1)


def test_redrawing_never_accepts_a_breach_that_the_audit_did_not_show(bot):
    bot.command("generate")
    bot.command("audit")
    bot.book.edit("Shifts", "A3", CAL)
    bot.click(bot.slack.ephemerals(MIA)[-1], "redraw")
    assert "changed since that audit" in bot.reply()
    assert len(bot.posts()) == 1


def test_a_hand_over_typed_in_the_name_column_is_pointed_out(bot):
    bot.command("generate")
    bot.book.edit("Shifts", "D3", "Cal Cedar")
    bot.command("audit")
    assert (
        "This says Cal Cedar, but the shift is Ben Birch's. To hand it over, change the Tutor cell, A3." in bot.reply()
    )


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


@pytest.mark.parametrize("alarm_first", [False, True])
def test_a_withdrawn_week_leaves_the_tutors_views_and_managers_hear_of_it_once(bot, alarm_first):
    bot.command("generate")
    bot.deliver()
    bot.book.delete_rows("Shifts", 1, 3)
    if alarm_first:
        bot.views.remove("Sheet1")  # so that the week's views are all that the spreadsheet has
        bot.deliver()
    bot.book.edit("Runs", "C2", "discarded")
    before = len(bot.posts(MIA))
    bot.deliver()
    bot.deliver()
    assert [post.shown for post in bot.posts(MIA)[before:]] == [
        "The week of 11 January 2027 is withdrawn, and its tutors are being told."
    ]
    assert bot.views.titles == ["Sheet1"]


def test_a_week_is_not_redrawn_while_an_inactive_tutor_has_shifts_ahead(make_service):
    content = team()
    content["Tutors"][0][-1] = "Active"
    service = published(make_service, content).start()
    service.book.edit("Tutors", "H2", "no")
    service.command("audit")
    answer = service.slack.ephemerals(MIA)[-1]
    assert "no longer active has shifts ahead: Ada Ash. Replan the week" in answer.shown
    assert "actions" not in [block["type"] for block in answer.blocks]

    services = service.context().services
    token = review_record(services.read_valid(fixed_week(MONDAY))).token
    with pytest.raises(UserError, match="Replan the week"):
        adopt_edits(services, MONDAY, token, "Mia")
