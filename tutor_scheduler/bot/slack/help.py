"""The answer to `help`, and to any word that is not a command."""

from collections.abc import Mapping

from ...sheets.cells.text import nearest, quoted
from .blocks import Message, context, section
from .escaping import escaped
from .feature import Command


def help_message(slash: str, commands: Mapping[str, Command], typed: str) -> Message:
    def line(command: Command) -> str:
        usage = f"{slash} {command.name} {command.arguments}".strip()
        return f"`{usage}`  {command.about}"

    hint = ""
    if typed not in ("", "help"):
        hint = f"I do not know {escaped(quoted(typed))}. "
        if meant := nearest(typed, commands, 0.6):
            hint += f"Did you mean `{meant}`? "
    blocks = [
        section(f"{hint}I make the tutors' weekly schedule."),
        section("\n".join(["*For tutors*", *(line(each) for each in commands.values() if not each.for_managers)])),
        section("\n".join(["*For managers*", *(line(each) for each in commands.values() if each.for_managers)])),
        context("A week is `this week`, `next week` or any date in it, such as `2027-01-11`."),
    ]
    return Message(f"How to use {slash}", blocks)
