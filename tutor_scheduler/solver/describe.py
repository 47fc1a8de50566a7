"""An audited schedule in a manager's words."""

from collections.abc import Iterable

from .audit import Audit, Shortfall
from .calendar import spans
from .words import count, listed


def tier_line(audit: Audit) -> str:
    if audit.tier is None:
        return "No tier: some minimums are missed by more than any tier allows."
    return f"Tier {audit.tier}: {audit.week.ladder[audit.tier].meaning}"


def shortfall_lines(audit: Audit, items: Iterable[Shortfall] | None = None) -> list[str]:
    """Exactly what was relaxed, or else just these items. Hours with the same figures share a line."""
    hours: dict[tuple[str, int, int], list[int]] = {}
    people = []
    for floor, wanted, got in audit.shortfall if items is None else items:
        if floor.rule == "hours":
            people.append((got - wanted, audit.week.tutors[floor.tutor].name, got, wanted))
        else:
            hours.setdefault((floor.topic, wanted, got), []).append(floor.slot)
    lines = []
    for (topic, wanted, got), slots in hours.items():
        when = listed([audit.week.calendar.when(span) for span in spans(slots)], len(slots))
        lines.append(f"{topic or 'The service'} has {got} of its minimum {count(wanted, 'tutor')} on {when}.")
    if len(people) <= 4:
        return lines + [f"{name} has {got} of {count(wanted, 'minimum hour')}." for _, name, got, wanted in people]
    each = listed([f"{name} ({got} of {wanted})" for _, name, got, wanted in sorted(people)], len(people))
    return [f"{len(people):,} tutors are under their minimum hours: {each}.", *lines]


def important_topics(audit: Audit) -> list[str]:
    """With their coverage, in alphabetical order."""
    topics = sorted({topic for topic, _ in audit.week.minimums} & audit.by_topic.keys())
    return [f"{topic} {audit.by_topic[topic]}" for topic in topics]


def weakest_topics(audit: Audit) -> list[str]:
    weakest = sorted(audit.by_topic.items(), key=lambda entry: (entry[1].share, entry[0]))[:3]
    return [f"{topic} {coverage}" for topic, coverage in weakest if coverage.share < 1]
