"""Counts what a tutor's time off leaves uncovered in a week. Nothing is solved, so it is quick."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime

from ....sheets.inputs.time_off import Absence, TimeOff, hours_off
from ....sheets.read_week import Reading
from ....solver.calendar import slots_of, spans
from ....solver.english import listed
from ....solver.week import ANY_TOPIC, Tutor, Week

MOST_TIMES, MOST_TOPICS, MOST_LINES_OF_A_KIND = 4, 5, 2


def impact_lines(reading: Reading, off: TimeOff, now: datetime) -> list[str]:
    """Says what the week lacks in the hours that the tutor would have worked, or else could have.

    A published week is judged by who else is on shift, and any other by who else is free.
    """
    week, calendar = reading.week, reading.week.calendar
    person = reading.roster.one(off.person.key)
    if reading.errors or person is None or not person.active:
        return ["I cannot count what it would leave uncovered, because the workbook has errors."]
    index = reading.roster.active.index(person)
    tutor = week.tutors[index]
    away = hours_off([Absence(max(off.start, now), off.end)], calendar) if now < off.end else set()
    away = {slot for slot in away if week.max_staff.get(slot) != 0}
    lines = []
    if is_published := reading.record.is_published(calendar):
        shifts = zip(week.tutors, reading.recorded_schedule, strict=True)
        hours = [frozenset(slots_of(own)) - each.time_off for each, own in shifts]
        lost = away.intersection(slots_of(reading.recorded_schedule[index]))
    else:
        hours = [each.available | each.pinned for each in week.tutors]
        offered = reading.availability.by_person.get(person)
        lost = away.intersection(offered.available if offered else ()) - tutor.pinned
    if pinned := away & tutor.pinned:
        lines.append(f"They are pinned to {_when(week, pinned)}, and a pin overrides time off.")
    if not lost:
        return lines or ["They offer no hours then, as availability stands."]
    others = [(each, own & lost) for n, (each, own) in enumerate(zip(week.tutors, hours, strict=True)) if n != index]
    gaps = _gap_lines(week, tutor, lost, others, "on shift" if is_published else "free")
    if is_published:
        return [*lines, *(gaps or ["The others on shift still meet the demand for their topics."])]
    return [*lines, *(gaps or [f"Enough others are free in the {calendar.duration(len(lost))} that they offer then."])]


def _gap_lines(
    week: Week, tutor: Tutor, lost: set[int], others: Sequence[tuple[Tutor, frozenset[int]]], present: str
) -> list[str]:
    """Lists the gaps, the gravest first. Each hour of a topic is in one line at most."""
    staff = Counter(slot for _, hours in others for slot in hours)
    cover = Counter((topic, slot) for other, hours in others for topic in other.topics & tutor.topics for slot in hours)
    wanted = {slot for _, slot in (*week.targets, *week.minimums)} | {s for s, least in week.min_staff.items() if least}
    empty = {slot for slot in lost & wanted if not staff[slot]}
    few = {slot for slot in lost - empty if staff[slot] < week.min_staff.get(slot, 0)}
    nobody: dict[str, list[int]] = {}
    under_minimum: dict[str, list[int]] = {}
    under_target: dict[str, list[int]] = {}
    for topic in sorted(tutor.topics):
        for slot in sorted(lost - empty):
            left, minimum = cover[topic, slot], week.minimums.get((topic, slot), 0)
            if left < max(minimum, week.targets.get((topic, slot), 0)):
                kind = nobody if not left else under_minimum if left < minimum else under_target
                kind.setdefault(topic, []).append(slot)

    lines = []
    if empty:
        lines.append(f"Nobody else is {present} for {_hours(week, empty)}.")
    lines += _topic_lines(week, nobody, f"Nobody {present} teaches {{topics}} for {{hours}}.")
    lines += _topic_lines(week, under_minimum, f"Too few are {present} for the Minimum of {{topics}} in {{hours}}.")
    if few:
        lines.append(f"Too few are {present} for Min tutors in {_hours(week, few)}.")
    return lines + _topic_lines(week, under_target, f"Too few are {present} for the Target of {{topics}} in {{hours}}.")


def _topic_lines(week: Week, gaps: Mapping[str, Sequence[int]], sentence: str) -> list[str]:
    """Gives one line to topics with the same hours. If that makes too many, the smaller gaps share the last."""
    alike: dict[frozenset[int], list[str]] = {}
    for topic, slots in sorted(gaps.items(), key=lambda gap: -len(gap[1])):
        alike.setdefault(frozenset(slots), []).append("any topic" if topic == ANY_TOPIC else topic)
    groups = list(alike.items())
    rest = groups[MOST_LINES_OF_A_KIND - 1 :] if len(groups) > MOST_LINES_OF_A_KIND else []
    lines = [
        sentence.format(topics=listed(topics, MOST_TOPICS), hours=_hours(week, slots))
        for slots, topics in groups[: len(groups) - len(rest)]
    ]
    if rest:
        names = listed([topic for _, topics in rest for topic in topics], MOST_TOPICS)
        hours = _hours(week, {slot for slots, _ in rest for slot in slots})
        lines.append(sentence.format(topics=names, hours=f"some of {hours}"))
    return lines


def _hours(week: Week, slots: frozenset[int] | set[int]) -> str:
    return f"{week.calendar.duration(len(slots))}: {_when(week, slots)}"


def _when(week: Week, slots: Iterable[int]) -> str:
    return listed([week.calendar.when(span) for span in spans(slots)], MOST_TIMES)
