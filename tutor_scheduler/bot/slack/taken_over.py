"""Says what became of hours that a tutor could not work. It reads the shifts, so any way of changing them counts."""

from collections.abc import Iterable, Iterator, Sequence
from zoneinfo import ZoneInfo

from ...sheets.record.proposed_change import outside, same_tutor, without
from ...sheets.record.shifts import Shift, within
from ...solver.english import count, listed
from ..workflow.published_weeks import PublishedWeeks
from .escaping import escaped
from .tutor_text import shift_times

MOST_LINES = 8


def gone(weeks: PublishedWeeks, hours: Iterable[Shift]) -> list[Shift]:
    """Gives the parts of some hours that are no longer their tutor's."""

    def own(shift: Shift) -> Sequence[Shift]:
        return weeks.by_person.get(person, ()) if (person := weeks.roster.one(shift.tutor)) else ()

    return [part for shift in hours for part in without(shift, own(shift), weeks.roster)]


def _last_held(weeks: PublishedWeeks, lost: Shift) -> Iterator[tuple[Shift, Sequence[Shift]]]:
    """Yields each week's part of some hours, with the shifts of the last version in which their tutor had it all."""
    for first_day in sorted({weeks.first_day(lost.start), weeks.first_day(lost.end)}):
        for part in within([lost], weeks.calendar(first_day)):
            versions = map(weeks.published.shifts_of, reversed(weeks.published.versions.of_week(first_day)))
            if before := next((shifts for shifts in versions if not without(part, shifts, weeks.roster)), None):
                yield part, before


def in_full(weeks: PublishedWeeks, lost: Shift) -> Shift:
    """Widens lost hours to all that went with them, as when a whole shift is handed over for one hour off."""
    held = [each for _, before in _last_held(weeks, lost) for each in before if same_tutor(each, lost, weeks.roster)]
    parts = [lost, *(part for part in gone(weeks, held) if part.overlaps(lost))]
    return lost._replace(start=min(part.start for part in parts), end=max(part.end for part in parts))


def successors(weeks: PublishedWeeks, lost: Shift) -> list[Shift]:
    """Gives what others have gained of some hours, since the last version in which their tutor had them all."""
    found = []
    for part, before in _last_held(weeks, lost):
        on_then = [each for each in weeks.shifts.all if each.overlaps(part)]
        clipped = (Shift(each.tutor, max(each.start, part.start), min(each.end, part.end)) for each in on_then)
        found += [gained for each in clipped for gained in without(each, before, weeks.roster)]
    return sorted(found, key=lambda shift: shift.start)


def not_replaced(weeks: PublishedWeeks, lost: Shift) -> list[Shift]:
    """Gives the parts of some lost hours that nobody took over."""
    parts = [lost]
    for taken in successors(weeks, lost):
        parts = [part for whole in parts for part in outside(whole, taken.start, taken.end)]
    return parts


def fate_lines(weeks: PublishedWeeks, lost: Sequence[Shift], zone: ZoneInfo) -> list[str]:
    """Gives a line for each stretch that was lost, which says who has it now."""
    lines = []
    for shift in dict.fromkeys(in_full(weeks, each) for each in lost[:MOST_LINES]):
        names = [*dict.fromkeys(weeks.name(each.tutor) for each in successors(weeks, shift))]
        times, takers = f"*{shift_times(shift, zone)}*", escaped(listed(names, 3), 200)
        if not names:
            lines.append(f":warning: {times} was taken off the schedule, and nobody took over.")
        elif rest := [shift_times(part, zone) for part in not_replaced(weeks, shift)]:
            lines.append(f":warning: {times} went in part to {takers}. Nobody took over {listed(rest, 2)}.")
        else:
            lines.append(f":white_check_mark: {times} went to {takers}.")
    if later := lost[MOST_LINES:]:
        lines.append(f"They are also out of {count(len(later), 'later shift')}.")
    return lines
