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

    hours: int
    least: int  # their Min hours, or `most` if that is less
    most: int  # that they could legally work
    nights: int
    weekends: int
    preferred: int  # worked
    preferred_offered: int
    added: int | None  # against last week, by the clock; None if last week was not published
    dropped: int | None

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
    for tutor, worked in zip(week.tutors, found.worked, strict=True):
        most, last_week = choices(week, tutor).most_hours, tutor.last_week
        measured.append(
            TutorWeek(
                hours=len(worked),
                least=min(tutor.min_hours, most),
                most=most,
                nights=len(worked & nights),
                weekends=len(worked & weekends),
                preferred=len(worked & tutor.preferred),
                preferred_offered=len(tutor.preferred & (tutor.available | worked)),
                added=None if last_week is None else len(worked - last_week),
                dropped=None if last_week is None else len(last_week - worked),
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
