"""Recognises a tutor whose email has been changed in Tutors since they were given shifts."""

from datetime import date

from ..cells.text import EMAIL
from ..inputs.tutors import Roster
from .shifts import NAME, Shifts
from .versions import Versions


def changed_emails(shifts: Shifts, versions: Versions, roster: Roster) -> dict[str, str]:
    """Maps each email that is no longer in Tutors to the email of the one tutor with the name that went with it.

    Versions says which name that was. Shifts is believed only for earlier weeks: when a person types an email there,
    and mistypes it, the name beside it is still the last tutor's.
    """
    first_kept = min(versions.rows, default=date.max)
    earlier = [(shift.tutor, row.text(NAME)) for shift, row in shifts.rows if shift.start.date() < first_kept]
    changed = {}
    for old, name in dict.fromkeys([*earlier, *versions.names()]):
        if name and not roster.matching(old) and EMAIL.fullmatch(old):
            person = roster.one(name)
            if person and not _are_two_people(old, person.key, versions):
                changed[old] = person.key
        elif old == name and (person := roster.one(name)) and person.active and person.email:
            changed[old] = person.email  # they had none when they were given shifts
    return changed


def _are_two_people(one: str, other: str, versions: Versions) -> bool:
    """Says whether both emails had shifts at the same time, as those of namesakes do."""
    kept = (version for first_day in versions.rows for version in versions.of_week(first_day))
    return any(one in version.cells and other in version.cells for version in kept)
