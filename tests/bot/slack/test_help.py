import json
import re

import pytest

from ..service import TUTOR


@pytest.mark.parametrize(("text", "says"), [("", "I make"), ("help", "I make"), ("genrate", "Did you mean `generate`")])
def test_help_answers_anything_that_is_not_a_command(bot, text, says):
    shown = json.dumps(bot.slack.command(TUTOR, text, name="/rota").payload)
    assert says in shown
    assert "/rota generate" in shown


def test_help_lists_each_command_with_its_arguments_for_those_who_may_use_it(bot):
    _, tutors, managers, _ = bot.slack.command(TUTOR, "help").payload["blocks"]
    assert re.findall(r"`/schedule (\w+)", tutors["text"]["text"]) == [
        "me",
        "now",
        "availability",
        "off",
        "sick",
        "cover",
        "status",
    ]
    assert "`/schedule budget [week]`  See coverage against budget\n" in managers["text"]["text"]
