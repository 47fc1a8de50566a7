import pytest

from tutor_scheduler.bot.app import load_features
from tutor_scheduler.bot.slack.matching import understand
from tutor_scheduler.sheets.record.runs import Run

from ....workbooks import MONDAY, NOW
from ...service import MIA, TUTOR
from ...team import team
from ..edit.manager import Manager, labels


def test_status_shows_anyone_the_last_run_and_the_next_without_money(bot):
    bot.command("generate")
    bot.command("status", TUTOR)
    assert "The week of 11 January 2027: published, tier 1, coverage 86.7%" in bot.reply(TUTOR)
    assert "Thursday 2027-01-07 09:00 EST>, for the week of 11 January 2027" in bot.reply(TUTOR)
    assert "260" not in bot.reply(TUTOR)


def test_a_crowd_asking_for_status_shares_one_read_yet_sees_the_bots_own_change_at_once(service):
    context = service.context()
    assert context.published_weeks() is context.published_weeks()
    context.services.save_run(Run(MONDAY, NOW, "someone"))
    assert len(context.published_weeks().runs.all) == 1


def test_status_gives_a_manager_the_waiting_draft_to_publish_and_a_tutor_no_button(make_service):
    service = make_service(team({"Publish": "after approval"})).start()
    service.command("generate")
    service.command("publish the draft", TUTOR)
    assert "waiting for approval" in service.reply(TUTOR)
    assert not labels(service.slack.ephemerals(TUTOR)[-1])
    service.command("show me the draft")
    Manager(service).press("Publish", service.slack.ephemerals(MIA)[-1])
    assert service.states() == ["published"]
    service.command("did the schedule go out")
    assert "No draft is waiting" in service.reply()


@pytest.mark.parametrize(
    "text", ["publish", "approve the schedule", "send it out", "where is the draft?", "is next week out yet?", "draft"]
)
def test_words_about_a_draft_or_its_going_out_ask_for_the_status(text):
    found = understand(text, [each for feature in load_features() for each in feature.commands], by_slash=False)
    assert (found.guesses[0].command.name, found.is_clear) == ("status", True)
