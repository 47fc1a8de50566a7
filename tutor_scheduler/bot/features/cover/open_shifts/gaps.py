"""Counts what a week lacks, and sets that against the shifts that are already open."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .....sheets.record.cover_requests import CoverRequest, CoverState
from .....solver.audit import Audit
from .....solver.calendar import Calendar, Span, spans
from .....solver.week import TopicHour

ANYONE = ""  # in the place of a topic, for hours that are under Min tutors or have nobody on


class Gap(NamedTuple):
    """A stretch that lacks one tutor of a topic."""

    topic: str
    span: Span


def gap_of(cover: CoverRequest, calendar: Calendar) -> Gap:
    return Gap(cover.needed_for, cover.shift.span(calendar))


def lacking(audit: Audit) -> Counter[TopicHour]:
    """Counts the tutors who are missing from each minimum. An hour with demand and nobody on lacks at least one."""
    lack = Counter({(ANYONE, slot): 1 for slot in audit.unstaffed})
    for floor, wanted, got in audit.gaps:
        if floor.rule != "hours" and floor.slot not in audit.closed:
            lack[floor.topic, floor.slot] = wanted - got
    return lack


def is_needed(audit: Audit, cover: CoverRequest) -> bool:
    return not no_longer_needed(audit, [cover])


def no_longer_needed(audit: Audit, covers: Iterable[CoverRequest]) -> list[CoverRequest]:
    """Finds the open shifts that would fill nothing. Of two for the same gap, one that was accepted is kept."""
    lack, found = lacking(audit), []
    for cover in sorted(covers, key=lambda cover: cover.state != CoverState.ACCEPTED):
        topic, span = gap_of(cover, audit.week.calendar)
        if all(lack[topic, slot] <= 0 for slot in span.slots):
            found.append(cover)
        lack.subtract((topic, slot) for slot in span.slots)
    return found


def left_to_open(lack: Counter[TopicHour], topic: str, opened: Sequence[Gap]) -> Counter[int]:
    """Counts by slot the tutors of a topic whom no open shift seeks. One who is sought for any topic is a tutor too."""
    left = Counter({slot: missing for (each, slot), missing in lack.items() if each == topic})
    left -= Counter(slot for gap in opened if gap.topic == topic for slot in gap.span.slots)
    if topic == ANYONE:
        sought: Counter[int] = Counter()
        for other in {gap.topic for gap in opened} - {ANYONE}:  # one tutor may teach them all
            sought |= Counter(slot for gap in opened if gap.topic == other for slot in gap.span.slots)
        left -= sought
    return left


def as_gaps(topic: str, slots: Iterable[int]) -> list[Gap]:
    return [Gap(topic, span) for span in spans(slots)]
