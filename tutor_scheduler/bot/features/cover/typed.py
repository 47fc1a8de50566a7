"""Reads the days and the colleague that a tutor names in asking for cover."""

import re
from collections.abc import Sequence
from zoneinfo import ZoneInfo

from ....errors import UserError
from ....sheets.cells.days import NAMES
from ....sheets.inputs.tutors import Person
from ....sheets.record.shifts import Shift
from ...slack.asking_tutor import AskingTutor
from ...slack.interaction import Interaction
from ...slack.wording import other_words
from ...workflow.typed_days import WEEKDAY
from ...workflow.typed_names import tutors_called

_MINE = ("shift", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
# With `can't do` among them, the longer phrase wins, and `I can't do my friday` is not taken for a refusal.
_TAKING = ("take", "takes", "taking", "take over", "do", "doing", "work", "working", "can't do", "can't work")
TAKING_MINE = (  # phrases for a colleague who would work the asker's shift
    *(f"{verb} my {what}" for verb in _TAKING for what in _MINE),
    *(f"{verb} {whom}" for verb in ("covering", "covers") for whom in ("my", "me", "for me")),
    *(f"{verb} in for me" for verb in ("fill", "filling", "stand", "standing")),
)


def named_days_first(interaction: Interaction, shifts: Sequence[Shift], zone: ZoneInfo) -> list[Shift]:
    """Lists shifts from the day that is named. If they have none on the coming Wednesday, a later one is meant."""
    try:
        period, _ = interaction.typed_period(zone)
    except UserError:  # the whole list is a good answer to any words
        period = None
    if start := period.first if period else interaction.first_day_if_named:
        shifts = [shift for shift in shifts if shift.end.astimezone(zone).date() >= start] or shifts
    weekdays = {NAMES[word[:3]] for word in re.findall(rf"\b{WEEKDAY}", interaction.text.lower())}
    days = {shift: shift.start.astimezone(zone).date() for shift in shifts}
    named = [shift for shift in shifts if period and period.first <= days[shift] <= period.last]
    named = named or [shift for shift in shifts if days[shift].weekday() in weekdays]
    return [*named, *(shift for shift in shifts if shift not in named)]


def tutors_named(text: str, asker: AskingTutor) -> list[Person]:
    """Lists the other tutors whom a sentence could mean."""
    roster = asker.weeks.roster
    words = [word for word in other_words(text.lower()) if tutors_called(word, roster)]
    found = tutors_called(" ".join(words), roster) or [each for word in words for each in tutors_called(word, roster)]
    return [person for person in dict.fromkeys(found) if person.key != asker.person.key]
