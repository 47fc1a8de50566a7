"""Reads the description of a hire, and makes a tutor of it. What is not said is taken from the team."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from statistics import median_high
from typing import Any

from ....errors import UserError
from ....sheets.cells import numbers
from ....sheets.cells.days import days
from ....sheets.cells.table import Name, parsed
from ....sheets.cells.text import UnreadableError, folded, quoted, suggestion
from ....sheets.cells.times import DAY, Range, ranges
from ....sheets.inputs.hourly_rows import slots_named
from ....sheets.inputs.topics import Topics, topic_key
from ....sheets.inputs.tutors import weekly_hours
from ....solver.audit import Audit
from ....solver.calendar import DAYS
from ....solver.explain.hire_topics import topics_to_hire_for
from ....solver.explain.suggested_changes import new_tutor
from ....solver.week import ANY_TOPIC, Tutor, Week
from .settings import WHAT_IF

MOST_NEEDED = "any"  # in place of topics
FULL_TIME = 40  # hours


def _times(text: str) -> tuple[Range, ...]:
    if not (found := ranges(text).ranges):
        raise UnreadableError("Type hours such as 16:00-20:00.")
    return found


# By the field of `Hire`.
PARTS: dict[str, tuple[Name, Callable[[str], Any]]] = {
    "topics": (Name("Topics", "topic, teaches"), str),
    "hours": (Name("Hours", "max hours"), weekly_hours),
    "rate": (Name("Rate", "hourly rate, pay"), numbers.cents),
    "days": (Name("Days", "day"), days),
    "times": (Name("Times", "time"), _times),
}


@dataclass(frozen=True)
class Hire:
    topics: str = MOST_NEEDED  # a list, as typed
    hours: float | None = None  # the most in the week
    rate: int | None = None
    days: frozenset[int] = frozenset(range(len(DAYS)))
    times: tuple[Range, ...] = ((0, DAY),)


def hire_parts(typed: str) -> dict[str, str]:
    """Splits `Algebra, Biology; hours=12` by the fields of `Hire`. Whatever has no name is topics."""
    parts: dict[str, str] = {}
    for piece in filter(None, map(str.strip, typed.split(";"))):
        name, _, text = piece.partition("=") if "=" in piece else ("topics", "", piece)
        field = next((field for field, (known, _) in PARTS.items() if known.matches(name)), None)
        if field is None or (field in parts and field != "topics"):
            fault = "is given twice for a hire" if field else "is not known of a hire"
            example = "Algebra, Biology; hours=12; rate=20; days=Mon-Fri; times=16:00-20:00"
            raise UserError(f"{quoted(name)} {fault}. Describe one like this, with any of the parts: {example}")
        parts[field] = f"{parts[field]}, {text}" if field in parts else text.strip()
    return parts


def read_hire(parts: Mapping[str, str]) -> Hire:
    values = {}
    for field, text in parts.items():
        name, parse = PARTS[field]
        try:
            values[field] = parsed(text, parse, name.title)
        except UnreadableError as error:
            raise UserError(f"For the hire, {error}") from None
    return Hire(**values)


def usual_hours(week: Week) -> float:
    """Gives the team's middle Max hours, up to a full-time week."""
    return min(FULL_TIME, median_high([tutor.max_hours for tutor in week.tutors] or [FULL_TIME]))


def topics_of(week: Week) -> list[str]:
    """Lists the topics that are wanted or taught."""
    wanted = {topic for topic, _ in (*week.targets, *week.minimums)}
    return sorted(wanted.union(*(tutor.topics for tutor in week.tutors)) - {ANY_TOPIC}, key=folded)


def named_topics(hire: Hire, week: Week) -> frozenset[str]:
    """Gives the topics that were typed for a hire, as the workbook spells them."""
    if folded(hire.topics) == MOST_NEEDED:
        return frozenset()
    known = topics_of(week)
    topics = Topics({topic_key(topic): topic for topic in known}).listed(hire.topics, WHAT_IF)
    if unknown := next((topic for topic in topics if topic not in known), None):
        hint = suggestion(unknown, known, 0.6) or " Name a topic of the Demand tab."
        raise UserError(f"The hire's topic {quoted(unknown)} is neither wanted nor taught this week.{hint}")
    return frozenset(topics)


def as_tutor(hire: Hire, name: str, week: Week, present: Audit | None) -> Tutor:
    """Makes the tutor. With no topics named, they teach what the present plan lacks most."""
    calendar, usual = week.calendar, new_tutor(week)
    topics = named_topics(hire, week) or (topics_to_hire_for(present) if present else frozenset(topics_of(week)))
    is_shared = any(ANY_TOPIC in tutor.topics for tutor in week.tutors)
    whole_steps = [(start + -start % calendar.step, end) for start, end in hire.times]
    hours = usual_hours(week) if hire.hours is None else hire.hours
    return replace(
        usual,
        name=name,
        rate=usual.rate if hire.rate is None else hire.rate,
        max_hours=calendar.to_hours(calendar.slots_within(hours)),
        topics=topics | {ANY_TOPIC} if is_shared else topics,
        available=frozenset(slots_named(calendar, hire.days, whole_steps, None).slots),
        recent_turns=dict.fromkeys(week.fairness.take_turns_at, 0),
    )
