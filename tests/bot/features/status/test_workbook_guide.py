"""What a manager can only do in the workbook. The sentences are made up."""

import pytest

from tutor_scheduler.bot.app import load_features
from tutor_scheduler.bot.slack.matching import understand

from ...team import UADA

COMMANDS = [command for feature in load_features() for command in feature.commands]


@pytest.mark.parametrize(
    "text",
    [
        *("Ben has left the team", "Ben left", "we hired Kim", "How do I add a new tutor?", "where is the spreadsheet"),
        *("Change the budget to 2000", "the budget is now 2000", "Ada now teaches physics", "make Kim a manager"),
        *("update the opening hours", "we close at 8 now", "increase algebra demand", "set longest shift to 5"),
    ],
)
def test_a_wish_that_is_met_in_the_workbook_leads_there(text):
    found = understand(text, COMMANDS, by_slash=False)
    assert (found.guesses[0].command.name, found.is_clear) == ("workbook", True)


@pytest.mark.parametrize(
    "text",
    [
        *("what if Ben quits", "what if we raise the budget", "would it be better if we hired someone", "budget"),
        *("Ben left early on monday", "how much budget is left", "add a tutor on monday", "errors in the workbook"),
        *('preview --set "Weekly budget=3000"', "who can teach algebra", "add up pay for last month"),
    ],
)
def test_other_wishes_in_like_words_do_not(text):
    assert "workbook" not in [guess.command.name for guess in understand(text, COMMANDS, by_slash=False).guesses]


def test_only_a_manager_is_led_to_the_workbook(week):
    link = week.context().services.workbook.url
    for text in ("Ben quit", "change Ben's rate to 25", "remove Ben from the team"):
        week.click(week.write(text), "ask:workbook")
        assert ("set Active to no" in week.reply(), link in week.reply()) == (True, True)
    for text in ("wibble", "Ben wibbles", "help"):
        assert "`/schedule workbook`" in str(week.write(text).blocks[-1])
    for text in ("wibble", "help", "Ben quit"):
        assert "workbook" not in str(week.write(text, UADA).blocks)
    week.command("workbook", UADA)
    assert ("Only managers" in week.reply(UADA), link in week.reply(UADA)) == (True, False)
    assert "ask:generate" in str(week.write("hello").blocks)  # the pointer takes no button's place
