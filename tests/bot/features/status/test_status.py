from tutor_scheduler.sheets.record.runs import Run

from ....workbooks import MONDAY, NOW
from ...service import TUTOR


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
