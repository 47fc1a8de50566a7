"""Finds the wanted hours in which nobody works, or nobody who teaches a topic, whether or not it has a Minimum."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from ...sheets.inputs.time_off import Absence, hours_off
from ...sheets.read_week import Reading
from ...sheets.record.shifts import as_schedule
from ...solver.audit import Audit, audit
from ...solver.calendar import Calendar, Span, slots_of, spans
from ...solver.english import listed
from ...solver.week import TopicHour, Tutor
from .published_weeks import PublishedWeeks

MOST_TOPICS = 3


class Stretch(NamedTuple):
    """Hours that lack a tutor of some topics. With no topics, nobody is on at all."""

    span: Span
    topics: list[str]

    def sentence(self, calendar: Calendar, verb: str) -> str:
        return f"There {verb} nobody on{f' for {self.names}' if self.topics else ''}: {calendar.when(self.span)}."

    @property
    def names(self) -> str:
        return listed(self.topics, MOST_TOPICS)


def as_published(reading: Reading, weeks: PublishedWeeks) -> Audit:
    """Audits the shifts as they are now against a reading that may be some minutes old, which costs no read."""
    calendar = reading.week.calendar
    return audit(reading.week, as_schedule(weeks.shifts.of_week(calendar), calendar, reading.roster)[0], reading.limits)


def as_worked(scheduled: Audit, weeks: PublishedWeeks) -> Audit:
    """Audits the same shifts without the hours that their tutors have taken off."""
    calendar = scheduled.week.calendar

    def without_time_off(tutor: Tutor, own: tuple[Span, ...]) -> tuple[Span, ...]:
        away = weeks.away.during(weeks.roster.one(tutor.key), calendar.start, calendar.end)
        off = hours_off([Absence(each.start, each.end) for each in away], calendar)
        return spans(slots_of(own) - off) if off & slots_of(own) else own

    worked = tuple(map(without_time_off, scheduled.week.tutors, scheduled.schedule))
    return scheduled if worked == scheduled.schedule else audit(scheduled.week, worked, scheduled.limits)


def untaught(found: Audit) -> set[TopicHour]:
    """Gives the topic-hours with demand in which some tutors are on, but none who teaches the topic."""
    wanted = (*found.week.targets, *found.week.minimums)
    return {(topic, slot) for topic, slot in wanted if found.staff[slot] and not found.cover[topic, slot]}


def as_stretches(topic_hours: Iterable[TopicHour]) -> list[Stretch]:
    """Joins topic-hours into stretches, the soonest first. Topics that lack the same hours share one."""
    slots: dict[str, list[int]] = {}
    for topic, slot in sorted(topic_hours):
        slots.setdefault(topic, []).append(slot)
    topics: dict[Span, list[str]] = {}
    for topic, own in slots.items():
        for span in spans(own):
            topics.setdefault(span, []).append(topic)
    return sorted(Stretch(*each) for each in topics.items())


def nobody_on(found: Audit, slots: Collection[int], topics: Collection[str]) -> list[Stretch]:
    """Looks at some slots, and lists first those with nobody on, and then those with nobody for some of the topics."""
    empty = [Stretch(span, []) for span in spans(slot for slot in found.unstaffed if slot in slots)]
    return empty + as_stretches((topic, slot) for topic, slot in untaught(found) if topic in topics and slot in slots)
