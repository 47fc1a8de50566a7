"""Measures a schedule from each tutor's side. Like the audit, it recounts from the shifts alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import pstdev
from typing import NamedTuple

from .audit import Audit
from .shift_choices import choices


@dataclass(frozen=True)
class TutorWeek:
    """One tutor's week in figures. All are hours."""

    hours: float
    least: float  # their Min hours, or `most` if that is less
    most: float  # that they could legally work
    nights: float
    weekends: float
    preferred: float  # worked
    preferred_offered: float
    added: float | None  # against last week, by the clock; None if last week was not published
    dropped: float | None

    @property
    def place(self) -> float | None:
        """Gives where they stand from their least hours (0) to their most (1), or None if those are the same.

        It is below 0 if their Min hours were cut.
        """
        return (self.hours - self.least) / (self.most - self.least) if self.most > self.least else None

    @property
    def same_as_last_week(self) -> bool:
        """Says whether they have last week's shifts exactly, which is also so if they have none in either."""
        return self.added == self.dropped == 0


def tutor_weeks(found: Audit) -> tuple[TutorWeek, ...]:
    """Measures each tutor's week, in the order of `Week.tutors`."""
    week, measured = found.week.judged_whole(), []  # so that a range does not shrink as the week passes
    nights, weekends = (frozenset().union(*week.calendar.turns(kind)) for kind in ("nights", "weekends"))
    to_hours = week.calendar.to_hours
    for tutor, worked in zip(week.tutors, found.worked, strict=True):
        most, last_week = to_hours(choices(week, tutor).most_hours), tutor.last_week
        measured.append(
            TutorWeek(
                hours=to_hours(len(worked)),
                least=min(tutor.min_hours, most),
                most=most,
                nights=to_hours(len(worked & nights)),
                weekends=to_hours(len(worked & weekends)),
                preferred=to_hours(len(worked & tutor.preferred)),
                preferred_offered=to_hours(len(tutor.preferred & (tutor.available | worked))),
                added=None if last_week is None else to_hours(len(worked - last_week)),
                dropped=None if last_week is None else to_hours(len(last_week - worked)),
            )
        )
    return tuple(measured)


class WeeksKept(NamedTuple):
    same: int  # tutors who have exactly last week's shifts
    total: int  # tutors who worked last week


def weeks_kept(found: Audit) -> WeeksKept | None:
    """Counts the tutors who keep their week. Gives None if none of them worked last week."""
    pairs = zip(found.week.tutors, found.worked, strict=True)
    same = [worked == tutor.last_week for tutor, worked in pairs if tutor.last_week]
    return WeeksKept(sum(same), len(same)) if same else None


def spread(weeks: Sequence[TutorWeek]) -> float:
    """Gives the standard deviation of the tutors' places: 0 if all stand alike, and 0.5 if half are at each end."""
    places = [week.place for week in weeks if week.place is not None]
    return pstdev(places) if places else 0.0
