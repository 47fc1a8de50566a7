"""The answer to `help`."""

from collections.abc import Sequence

from .blocks import Block, Message, context, sections
from .feature import Command

WHAT_I_DO = "I make the tutors' weekly schedule."
DATES = "A day or a week can be `friday`, `4 Jan`, `next week` or `2027-01-11`."


def help_message(slash: str, commands: Sequence[Command]) -> Message:
    """Lists the commands that someone may use. They have headings only if some are for managers."""

    def line(name: str, arguments: str, about: str) -> str:
        usage = f"{slash} {name} {arguments}".strip()
        return f"`{usage}`  {about}"

    for_tutors = [line(each.name, each.arguments, each.about) for each in commands if not each.for_managers]
    for_managers = [line(each.name, each.arguments, each.about) for each in commands if each.for_managers]
    if for_managers:
        for_managers += [line(each.name, *each.for_managers_too) for each in commands if each.for_managers_too]
    lists = [["*For everyone*", *for_tutors], ["*For managers*", *for_managers]] if for_managers else [for_tutors]
    blocks = [block for lines in ([WHAT_I_DO], *lists) for block in sections(lines)]
    footer = [context(f"Your own words will often do. {DATES}"), *last_resorts(slash, commands)]
    return Message(f"How to use {slash}", [*blocks, *footer])


def last_resorts(slash: str, commands: Sequence[Command]) -> list[Block]:
    """Says where else to look, for someone who may use these commands and has not found what they want."""
    return [context(each.last_resort.format(command=slash)) for each in commands if each.last_resort]
