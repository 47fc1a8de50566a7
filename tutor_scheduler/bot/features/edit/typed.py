"""Fills in what it can from words such as `ada friday to ben`, `move ada friday to monday` or `add ben 2-5pm`."""

import re
from dataclasses import replace
from datetime import UTC, date
from typing import NamedTuple

from ....errors import UserError
from ....sheets.cells.text import folded
from ....sheets.inputs.tutors import Person, Roster
from ....sheets.record.shifts import Shift
from ....solver.calendar import first_day_of
from ...slack import wording
from ...workflow.typed_dates import Period, read_period
from ...workflow.typed_days import WEEKDAY, find_mentions
from ...workflow.typed_names import one_tutor_called, tutors_called
from .editable import Editable, moved
from .state import Edit, Listing

CORRECTING_THE_PAST = "To correct who worked, change or delete the row in the Shifts tab, or in Archive if it is older."
ADDING, REMOVING, SWAPPING = {"add", "put", "new", "extra"}, {"remove", "delete", "cancel"}, {"swap", "trade", "switch"}
CHANGING = {"give", "move", "change", "assign", "reassign", "replace", "cover", "shorten", "lengthen", "extend"}
MOVING = {"move", "reschedule", "push", "change", "switch", "swap"}
VERBS = {"add", "put", *REMOVING, *SWAPPING, *CHANGING, *MOVING}
DRAFT = "draft"
FILLER = {*ADDING, *VERBS, DRAFT, "a", "an", "the", "for", "on", "of", "in", "to", "from", "with", "please", "edit"}
FILLER |= {"start", "starts", "starting", "instead", "back", "forward", "over", "day"}
ENDING_AT = r"\b(?:finish|end)(?:e?s|ing)? at\b"


class DayOverError(UserError):
    """Raised for a day whose shifts can only be corrected in the workbook."""


class Sentence(NamedTuple):
    period: Period | None  # when the shift is
    destination: Period | None  # and where it goes, if a second day is named
    words: list[str]


def read_sentence(text: str, today: date, first_weekday: int) -> Sentence:
    """Reads the days and the other words. `friday to monday` is a stretch of days, unless something is moved."""
    text = re.sub(ENDING_AT, "until", wording.respelled(folded(text)))
    days = find_mentions(text)
    between = re.compile(r"\b(?:to|with|for)\b")
    link = between.search(text, days[0].words.end(), days[1].words.start()) if len(days) == 2 else None
    if not (link and (MOVING | SWAPPING).intersection(text.split())):
        period, rest = read_period(text, today, first_weekday)
        return Sentence(period, None, rest.split())
    period, before = read_period(text[: link.start()], today, first_weekday)
    if period and re.fullmatch(WEEKDAY, days[1].words[0]):  # it stays in its week, unless that day is over
        today = max(today, first_day_of(period.first, first_weekday))
    destination, after = read_period(text[link.end() :], today, first_weekday)
    return Sentence(period, destination, f"{before} {after}".split())


def is_a_swap(sentence: Sentence, tutors: list[Person]) -> bool:
    """Says whether two shifts are to change hands. `switch Ada's Friday to Monday` only moves one."""
    return bool(SWAPPING.intersection(sentence.words)) and not (sentence.destination and len(tutors) == 1)


def tutors_in(words: list[str], roster: Roster) -> list[Person]:
    """Finds the tutor who is named, and then any other who is to have the shift. Raises if a name fits nobody."""
    said = re.sub(rf"\b(?:{wording.PAST})(?: (?:up|in|it|late|early))*\b", "", " ".join(words))
    telling = [word for word in said.split() if word not in FILLER]
    if not (names := [word for word in telling if not wording.FILLER.fullmatch(word) or tutors_called(word, roster)]):
        return []
    if not tutors_called(" ".join(names), roster):
        for cut in range(1, len(names)):
            halves = [" ".join(half) for half in (names[:cut], names[cut:])]
            if all(tutors_called(half, roster) for half in halves):
                halves.sort(key=lambda half: not half.endswith("'s"))  # the owner is first in `give Ada Ben's shift`
                return [one_tutor_called(half, roster) for half in halves]
    return [one_tutor_called(" ".join(names), roster)]


def meant(editable: Editable, sentence: Sentence, tutors: list[Person]) -> Edit | Listing:
    """Gives the edit of the one shift that is meant, or else the list of those that could be."""
    period, destination, words = sentence
    tutor, draft = next(iter(tutors), None), editable.current.draft
    listing = Listing(draft, period.first if period else None, tutor.key if tutor else "")
    if is_a_swap(sentence, tutors):  # one edit would be only half of it
        return replace(listing, tutor="") if len(tutors) > 1 else listing
    shifts = [shift for shift in editable.shifts if listing.tutor in ("", shift.tutor)]
    if period:
        day_start, day_end = Period(period.first, period.last).edges(editable.zone)
        start, end = period.edges(editable.zone)
        that_day = [shift for shift in shifts if day_start <= shift.start < day_end]
        overlapping = [shift for shift in shifts if shift.overlaps(Shift("", start, end))]
        both = [shift for shift in that_day if shift in overlapping]
        shifts = both or (that_day if tutor else []) or overlapping
    is_one_day = period is not None and (period.first == period.last or period.start is not None)
    is_new = ADDING.intersection(words) or (tutor and is_one_day and not shifts)
    if editable.days and is_new and not (destination or REMOVING.intersection(words)):
        day = period.first if period else editable.days[0]
        return _with_hours(editable, editable.addition(_open_day(editable, day), tutor), period)
    if len(shifts) != 1 or not (tutor or period):
        if period and not shifts:
            _open_day(editable, period.last)
        return listing
    edit = editable.edit_of(shifts[0])
    if REMOVING.intersection(words) and edit.old:
        return replace(edit, new=None)
    if destination and edit.new:
        start = editable.same_time_on(_open_day(editable, destination.first), edit.new.start)
        edit = _with_hours(editable, replace(edit, new=moved(edit.new, start)), destination)
    if len(tutors) > 1 and edit.new:
        return replace(edit, new=edit.new._replace(tutor=tutors[1].key))
    return _with_hours(editable, edit, period) if tutor and not destination else edit


def _open_day(editable: Editable, day: date) -> date:
    if day not in editable.days:
        name = f"{day:%A} {day.day} {day:%B}"
        if day < editable.day_of(editable.first_open):
            raise DayOverError(f"{name} is over, so it cannot be edited here. {CORRECTING_THE_PAST}")
        raise UserError(f"{name} is in no published week or draft, so it cannot be edited.")
    return day


def _with_hours(editable: Editable, edit: Edit, period: Period | None) -> Edit:
    """Gives the new shift the hours that were typed. A start alone moves it, and an end alone shortens it."""
    if not (period and edit.new and (period.start or period.end)):
        return edit
    start, end = (edge.astimezone(UTC) for edge in period.edges(editable.zone))
    new = moved(edit.new, start) if period.start else edit.new
    new = new._replace(start=max(new.start, editable.first_open), end=end if period.end else new.end)
    return replace(edit, new=new) if new.start < new.end else edit
