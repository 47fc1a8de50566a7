"""Tells the managers when hours that a tutor has taken off leave their shifts, and who has them now."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from zoneinfo import ZoneInfo

from ....errors import UserError
from ....sheets.inputs.time_off import TimeOff
from ....sheets.record.shifts import Shift, as_cell, from_cell
from ....solver.calendar import slots_of
from ....solver.english import listed
from ...slack.asking_tutor import AskingTutor
from ...slack.blocks import Message, context, sections
from ...slack.clashes import Clash
from ...slack.escaping import escaped
from ...slack.outbox.notification import Facts, Notification
from ...slack.taken_over import fate_lines, gone, in_full, not_replaced
from ...slack.tutor_text import shift_times
from ...workflow.nobody_on import as_published, as_worked, nobody_on
from .messages import name_of
from .requests import ending_after, shifts_hit

NONE_LEFT = "none"
MOST_WEEKS, MOST_GAPS = 2, 4  # in which gaps are looked for, and that are named


def watched(facts: Facts, off: TimeOff) -> list[Notification]:
    """Gives the row that goes along with news of some time off, and keeps the hours that it hits."""
    is_watched = off.entered and off.state.is_in_force and shifts_hit(facts.weeks, off, facts.now)
    return [_notification(facts, off, [])] if is_watched else []


def news(facts: Facts) -> Iterator[Notification]:
    for off in ending_after(facts.weeks, facts.now):
        told = []
        with suppress(ValueError):  # none is left, or the row of Messages was edited by hand
            told = from_cell(off.person.key, facts.said(_about(off), None))
        if off.state.is_in_force and (lost := [each for each in gone(facts.weeks, told) if facts.now < each.end]):
            yield _notification(facts, off, lost)


def _about(off: TimeOff) -> str:
    return f"hours in time off {off.id}"


def _notification(facts: Facts, off: TimeOff, lost: Sequence[Shift]) -> Notification:
    hit = shifts_hit(facts.weeks, off, facts.now)
    left = [shift._replace(start=max(shift.start, off.start), end=min(shift.end, off.end)) for shift in hit]
    says = as_cell(left, facts.weeks.zone) or NONE_LEFT
    return Notification(_about(off), None, says, off.end, partial(_message, facts, off, lost, left))


def _message(facts: Facts, off: TimeOff, lost: Sequence[Shift], left: Sequence[Shift], zone: ZoneInfo) -> Message:
    weeks = facts.weeks
    uncovered = [part for shift in lost for part in not_replaced(weeks, shift)]
    gaps = _gap_lines(facts, off, [in_full(weeks, shift) for shift in lost])
    state = "not covered" if uncovered == lost else "partly covered" if uncovered or left or gaps else "covered"
    title = f"{name_of(off)}'s {'sick leave' if off.is_sick else 'time off'} is {state}"
    lines = [f"*{title}*", *fate_lines(weeks, lost, zone), *gaps]
    if left:
        lines.append(f":warning: Nobody has taken over {listed([shift_times(each, zone) for each in left], 4)} yet.")
    offers = Clash(AskingTutor(off.person, weeks, zone), left, facts.features, facts.now).offers
    buttons = [block for offer in offers for block in offer.to_managers]
    return Message(title, [*sections(lines), *buttons, context(f"Times are in {zone.key}.")])


def _gap_lines(facts: Facts, off: TimeOff, lost: Sequence[Shift]) -> list[str]:
    """Says where those hours now have nobody on, as when whoever took over does not teach all the same topics."""
    sentences = []
    for first_day in sorted({facts.weeks.first_day(shift.start) for shift in lost})[:MOST_WEEKS]:
        reading = None
        with suppress(UserError):  # the news itself must still go out
            reading = facts.reading(first_day)
        if reading is None or reading.errors:
            return [":warning: I cannot check the workbook just now for topics that are left with nobody."]
        calendar = reading.week.calendar
        worked = as_worked(as_published(reading, facts.weeks), facts.weeks)
        topics = {topic for tutor in reading.week.tutors if tutor.key == off.person.key for topic in tutor.topics}
        found = nobody_on(worked, slots_of(shift.span(calendar) for shift in lost), topics)
        sentences += [stretch.sentence(calendar, "is") for stretch in found]
    more = [f"And {len(sentences) - MOST_GAPS} more like these."] if sentences[MOST_GAPS:] else []
    return [*(f":warning: {escaped(sentence, 240)}" for sentence in sentences[:MOST_GAPS]), *more]
