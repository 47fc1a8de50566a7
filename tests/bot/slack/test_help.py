import re

from ..service import MIA, TUTOR


def listed(bot, user, text="help"):
    bot.command(text, user)
    return re.findall(r"`/schedule ([\w-]+)", bot.slack.ephemerals(user)[-1].shown)


def test_help_lists_each_command_with_its_arguments_for_those_who_may_use_it(bot):
    commands = [command for feature in bot.features for command in feature.commands]
    for text in ("", "help", "Help please", "what can you do?"):
        assert listed(bot, TUTOR, text) == [command.name for command in commands if not command.for_managers]
    assert {"me", "now", "availability", "off", "cover", "status"} <= set(listed(bot, TUTOR))
    assert set(listed(bot, MIA)) == {command.name for command in commands}
    assert "`/schedule me NAME`" in bot.reply()
    assert "`/schedule budget [week]`  See coverage against budget\n" in bot.reply()


def test_help_is_given_while_the_workbook_cannot_be_read(bot):
    listed(bot, MIA)
    bot.book.access = "none"
    assert "generate" in listed(bot, MIA)
    assert "me" in listed(bot, TUTOR)
    assert "generate" not in listed(bot, TUTOR)


def test_help_uses_the_name_that_the_command_was_typed_by(bot):
    bot.command("help", name="/rota")
    assert "/rota generate" in bot.reply()
