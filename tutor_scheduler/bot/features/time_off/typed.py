"""Reads what follows `off` or `sick`: the dates, a tutor's name if a manager typed it, and a reason."""

import re
from typing import NamedTuple

from ....sheets.cells.text import folded, quoted, suggestion
from ....sheets.inputs.tutors import Person, Roster
from ....solver.english import listed
from ...slack.asking_tutor import AskingTutor
from ...slack.interaction import Interaction
from ...workflow.published_weeks import PublishedWeeks
from ...workflow.typed_dates import Period
from .messages import NEW

LINKING_WORDS = re.compile(r"^(?:(?:for|because|of|due to|with|is|on)\b ?)+")


class Asked(NamedTuple):
    period: Period | None
    person: Person | None  # None unless a manager named someone
    reason: str
    doubt: str = ""  # why it is not clear who is meant, if it is not


def read_asked(interaction: Interaction, weeks: PublishedWeeks, tutor: AskingTutor | None) -> Asked:
    """Raises if the dates cannot be read."""
    if interaction.text == NEW:
        return Asked(None, None, "")
    person = weeks.roster.one(interaction.text) if interaction.by_manager else None
    if person and person.active and folded(interaction.text) in (folded(person.email), folded(person.name)):
        return Asked(None, person, "")  # first, since a name such as April Ash would pass for a date
    period, rest = interaction.typed_period(tutor.zone if tutor else weeks.zone)
    rest = LINKING_WORDS.sub("", rest)
    people, reason = _leading_name(rest, weeks.roster)
    if not interaction.by_manager:
        if people and not reason and (tutor is None or tutor.person not in people):
            return Asked(period, None, "", "Only a manager can enter time off for someone else.")
        return Asked(period, None, "" if people and not reason else rest)
    if len(people) > 1:
        choice = listed([person.name for person in people]).replace(" and ", " or ")
        return Asked(period, None, reason, f"That could be {choice}.")
    if rest and not people:  # taking it for a reason would give the time off to a manager who also tutors
        names = [person.name for person in weeks.roster.active]
        return Asked(period, None, "", f"No active tutor is called {quoted(rest)}.{suggestion(rest, names, 0.6)}")
    return Asked(period, people[0] if people else None, LINKING_WORDS.sub("", reason))


def _leading_name(text: str, roster: Roster) -> tuple[list[Person], str]:
    """Finds the active tutors whom the most of the first words name, and gives the words after those."""
    words = [word.strip(",:").removesuffix("'s") for word in text.split()]
    parts = {person: {folded(person.email), *folded(person.name).replace(",", " ").split()} for person in roster.active}
    for length in range(len(words), 0, -1):
        if people := [person for person, own in parts.items() if own.issuperset(words[:length])]:
            whole = [person for person in people if folded(person.name).split() == words[:length]]
            return whole or people, " ".join(text.split()[length:])
    return [], text
