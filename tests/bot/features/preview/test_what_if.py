"""What-ifs in Slack, by command and by form."""

import json
from dataclasses import replace

import pytest

from tutor_scheduler.bot.features.preview.sentences import answers_from
from tutor_scheduler.bot.features.preview.what_if_form import what_if_form
from tutor_scheduler.bot.workflow.what_if.typed import TypedChanges, asks_for_changes, split_command
from tutor_scheduler.errors import UserError

from ....servers.slack.block_kit import check_view
from ....workbooks import BEN, CAL, read, tabs
from ...service import MIA, TUTOR
from ...team import MONDAY_SHIFT, published


def writes(service):
    return [call for call in service.google.requests if call.kind == "write"]


def fields(view):
    return {block["element"]["action_id"]: block["element"] for block in view["blocks"] if block["type"] == "input"}


def pick(service, name, *values):
    options = [{"value": value} for value in values]
    service.slack.modal(MIA).picked[name] = {name: {"type": "multi_static_select", "selected_options": options}}


@pytest.mark.parametrize(
    ("text", "week"),
    [
        ('--set "weekly budget=30,000" --set "rest=11"', ""),
        ("next week —set “weekly budget=30,000” —set ‘rest=11’", "next week"),
        ("--set weekly budget=30,000 --set rest=11 --week 2027-01-11", "2027-01-11"),
        ('--set="weekly budget=30,000" "rest=11" 4 jan', "4 jan"),
        ('this week set weekly budget="30,000" set rest=11', "this week"),
        ("weekly budget=30,000 –set rest=11", ""),
    ],
)
def test_settings_are_found_however_slack_or_a_phone_has_spelt_the_command(text, week):
    assert asks_for_changes(text)
    assert split_command(text) == (week, TypedChanges(["weekly budget=30,000", "rest=11"], [], []))


def test_a_name_keeps_its_apostrophe_a_week_is_no_change_and_an_unknown_option_is_refused():
    typed = TypedChanges([], ["jo o'neil"], ["algebra; days=mon -fri"])
    assert split_command("--without ‘Jo O’Neil’ --hire “Algebra; days=Mon -Fri”") == ("", typed)
    assert not any(map(asks_for_changes, ["--week=2027-01-11", "--weeks=4", "next week"]))
    with pytest.raises(UserError, match="no option “--publish”"):
        split_command("--set budget=5 --publish")


def test_generate_with_a_setting_only_previews_and_the_next_run_does_not_inherit_it(bot):
    bot.command("generate —set “Longest shift=7”")
    assert "only a preview" in bot.reply()
    for said in ("Longest shift: 6 → 7", "86.7% → 93.3%", "solved without the changes", "Nothing was written"):
        assert said in bot.report().shown
    assert sorted(bot.files(MIA)) == ["what-if-2027-01-11.png", "what-if-2027-01-11.xlsx"]
    assert (writes(bot), bot.posts(), bot.posts(TUTOR)) == ([], [], [])

    bot.click(bot.report(), "what_if")
    assert fields(bot.slack.modal(MIA).body)["Longest shift"]["initial_value"] == "7"
    bot.command("generate")
    assert [(run["Tier"], run["Coverage"]) for run in bot.records("Runs")] == [(1, "86.7%")]


def test_the_form_of_a_draft_has_the_present_values_shows_mistakes_and_compares_with_the_draft(make_service):
    bot = make_service(tabs({"Publish": "after approval"})).start()
    bot.command("generate")
    written = writes(bot)
    bot.click(bot.report(), "what_if")
    boxes = fields(bot.slack.modal(MIA).body)
    assert [boxes[name]["initial_value"] for name in ("Weekly budget", "Shortest shift")] == ["987", "3"]

    found = bot.submit(MIA, Weekly_budget="lots", Shortest_shift="9", Other_settings="Engin=ilp", Days="someday")
    assert found.keys() == {"Weekly budget", "Shortest shift", "Other settings", "Days"}
    assert "Did you mean “Engine”?" in found["Other settings"]
    assert "box of its own" in bot.submit(MIA, Other_settings="budget = 5")["Other settings"]

    pick(bot, "Leave out", BEN, CAL)
    pick(bot, "Topics", "Biology")
    assert not bot.submit(MIA, Weekly_budget="", Days="Wed", Times="6-10pm")
    shown = bot.report().shown
    assert "Weekly budget: 987 → no limit" in shown
    assert "Without Ben Birch and Cal Cedar (now 7 hours)" in shown
    assert "New hire for Biology at 20 an hour, free Wednesday 18:00–22:00: gets 4 of up to 12 hours" in shown
    assert "Coverage falls by 20 points." in shown
    assert "“Now” is the waiting draft." in shown
    assert "Shortest shift" not in shown
    assert writes(bot) == written

    bot.click(bot.report(), "what_if")
    assert [each["value"] for each in fields(bot.slack.modal(MIA).body)["Leave out"]["initial_options"]] == [BEN, CAL]


def test_a_published_week_is_the_present_plan_only_if_a_new_solve_would_do_no_better(week, make_service):
    week.command("preview --without dee")
    assert "“Now” is the published week." in week.report().shown
    assert "Then replan the week" in week.report().shown

    stale = published(make_service, shifts=[MONDAY_SHIFT], told=False).start()
    stale.command("preview --without dee")
    assert "Coverage is the same." in stale.report().shown
    assert "The published week, with coverage 66.7%, would not be a fair comparison" in stale.report().shown


def test_a_value_that_says_no_is_not_taken_for_a_refusal_and_no_command_is_cut_short(bot):
    bot.command("preview --set Weekly budget = no limit")
    assert "Weekly budget: 987 → no limit" in bot.report().shown
    bot.command(f"preview{' --without ada' * 40} --set budget=5")
    assert "too long for a command" in bot.reply()


def test_changes_that_leave_no_schedule_come_with_the_reason(bot):
    bot.solver.explain = True
    bot.command("preview --set Weekly budget=60")
    assert "With these changes, no tier works." in bot.report().shown
    assert "which cost 118.11. The Weekly budget is 60." in bot.report().shown.partition("Worth knowing")[2]


def test_an_untouched_form_solves_nothing_and_tutors_get_no_what_if(bot):
    bot.command("preview")
    report, bot.solver.meanwhile = bot.report(), pytest.fail
    bot.click(report, "what_if")
    assert "Shortest shift, in hours" in str(bot.slack.modal(MIA).body)
    assert "as it already is" in bot.submit(MIA)["Weekly budget"]
    sent = len(bot.slack.messages(MIA))
    bot.submit(MIA, Weekly_budget="987.00")
    assert ["as it already is" in each.shown for each in bot.slack.messages(MIA)[sent:]] == [True]

    bot.command("preview --set budget=5000", TUTOR)
    assert "managers" in bot.reply(TUTOR)
    bot.click(report, "what_if", TUTOR)
    assert "managers" in bot.slack.modal(TUTOR).shown
    assert not fields(bot.slack.modal(TUTOR).body)


def test_a_managers_question_leads_to_the_form_and_a_tutors_does_not(bot):
    offer = bot.write("what if we remove Ben?")
    bot.click(offer, "ask:what-if")
    assert [each["value"] for each in fields(bot.slack.modal(MIA).body)["Leave out"]["initial_options"]] == [BEN]

    assert "ask:what-if" not in str(bot.write("what if Ben leaves?", TUTOR).blocks)
    bot.command("what if", TUTOR)
    assert "managers" in bot.slack.modal(TUTOR).shown
    assert not fields(bot.slack.modal(TUTOR).body)


def test_the_form_is_filled_with_what_a_sentence_plainly_says(folder):
    reading = read(folder)
    for sentence, answers in {
        "the budget was $2,000, and the longest shift 4?": {"Weekly budget": "$2,000", "Longest shift": "4"},
        "the budget went up to 2000.": {"Weekly budget": "2000"},
        "preview without Ben Birch and Cal": {"Leave out": f"{BEN}\n{CAL}"},
        "would hiring another algebra tutor help": {"Topics": "Algebra"},
        "we hire someone": {"Topics": "any"},
        "the budget was 1,500 more": {},
        "the budget went up 500": {},
        "the budget was 30k": {},
        "Ben worked more": {},
    }.items():
        assert answers_from(sentence, reading) == answers, sentence


@pytest.mark.parametrize(("size", "control"), [(1000, "multi_static_select"), (5000, "plain_text_input")])
def test_the_form_is_within_slacks_limits_for_a_large_team(folder, size, control):
    reading = read(folder)
    team = [
        replace(reading.week.tutors[0], name=f"Tutor Number {n}", email=f"tutor{n}@example.org") for n in range(size)
    ]
    view = check_view(what_if_form(replace(reading, week=replace(reading.week, tutors=team)), {}), "modal")
    assert len(json.dumps(view)) < 250_000
    assert fields(view)["Leave out"]["type"] == control
