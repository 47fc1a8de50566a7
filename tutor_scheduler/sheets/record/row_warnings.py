"""Warns of what a person has typed in Shifts that does not do what they may think."""

from collections import Counter
from collections.abc import Sequence

from ...solver.calendar import DAY, Calendar
from ...solver.english import listed
from ..cells.findings import Findings, Place
from ..cells.status_column import StatusColumn
from ..cells.table import Row
from ..cells.text import quoted, suggestion
from ..cells.time_step import STEP_NAMES, step_text
from ..inputs.tutor_period_rows import START
from ..inputs.tutors import TUTOR, Roster
from .shifts import NAME, Shift, Shifts

MOST_NAMED = 4


def warn_of_rows(
    shifts: Shifts, calendar: Calendar, roster: Roster, last_given: Sequence[Shift] | None, findings: Findings
) -> None:
    """Checks the week's rows. `last_given` is the week's last version, if it has one."""
    if not (roster.people and shifts.tab.table):
        return
    statuses = StatusColumn(shifts.tab.table)
    _warn_of_strangers(shifts, calendar, roster, findings)
    for shift, row in shifts.rows:
        if _is_a_year_out(shift, calendar):
            message = f"This shift is in {shift.start.astimezone(calendar.zone).year}, so it is not part of this week."
            findings.skip(row.place(START), f"{message} Is the year mistyped?")
        owner = roster.one(shift.tutor)
        if not (owner and owner.active and shift.within(calendar)):
            continue
        if (span := shift.span(calendar)).length * calendar.slot_length != shift.end - shift.start:
            off = f"This shift is off the {STEP_NAMES[calendar.step]}. It counts as {calendar.when(span)}"
            findings.warn(row.place(START), f"{off}, as Time step is {step_text(calendar.step)}.")
        if statuses.is_withheld(row):
            findings.skip(
                row.place(TUTOR), "This row's status was ignored, and the shift stands. Delete the row to cancel it."
            )
        _warn_of_name(shift, row, roster, last_given, findings)


def warn_of_edits(
    shifts: Shifts, calendar: Calendar, roster: Roster, last_given: Sequence[Shift], findings: Findings
) -> None:
    """Names the shifts that were added or removed by hand, of which tutors have not been told."""

    def described(week: Sequence[Shift]) -> list[str]:
        named = ((roster.one(shift.tutor), shift) for shift in sorted(week, key=lambda shift: shift.start))
        return [f"{who.name if who else shift.tutor} on {calendar.when(shift.span(calendar))}" for who, shift in named]

    before, now = described(last_given), described(shifts.of_week(calendar))
    differences = {"Gone": _less(before, now), "New": _less(now, before)}
    if sentences := [f"{word}: {listed(found, MOST_NAMED)}." for word, found in differences.items() if found]:
        advice = "Audit the week and redraw its views to tell them, or restore it."
        message = f"This week differs from what tutors were given. {' '.join(sentences)} {advice}"
        findings.warn(Place(shifts.tab.name), message)


def _is_a_year_out(shift: Shift, calendar: Calendar) -> bool:
    """Says whether a shift has the day and month of one of the week's days, in another year."""
    day = shift.start.astimezone(calendar.zone).date()
    if abs(day - calendar.first_day) < 300 * DAY:
        return False
    return any((day.month, day.day) == (own.month, own.day) for own in (calendar.first_day + n * DAY for n in range(7)))


def _less(these: Sequence[str], those: Sequence[str]) -> list[str]:
    return list((Counter(these) - Counter(those)).elements())


def _warn_of_strangers(shifts: Shifts, calendar: Calendar, roster: Roster, findings: Findings) -> None:
    """Looks at the day before the week too, since its shifts bear on the rest before the first day's."""
    strangers: dict[str, Row] = {}
    for shift, row in shifts.rows:
        span, person = shift.span(calendar), roster.one(shift.tutor)
        if not (person and person.active) and span.end > -24 * calendar.per_hour and span.start < calendar.size:
            strangers.setdefault(shift.tutor, row)
    known = [text for person in roster.active for text in (person.name, person.email)]
    for number, (who, row) in enumerate(strangers.items()):
        hint = suggestion(who, known, 0.85) if number < MOST_NAMED and not roster.matching(who) else ""
        message = f"{quoted(who)} is not one active tutor, so their shifts here do not count.{hint}"
        findings.warn(row.place(TUTOR), message if who else "This shift has no tutor, so it does not count.")


def _warn_of_name(
    shift: Shift, row: Row, roster: Roster, last_given: Sequence[Shift] | None, findings: Findings
) -> None:
    """Reports a name that was typed beside a shift in the belief that it hands the shift over."""
    named, owner = roster.matching(row.text(NAME)), roster.one(shift.tutor)
    if not named or owner is None or owner in named:
        return
    message = (
        f"This says {named[0].name}, but the shift is {owner.name}'s. "
        f"To hand it over, change the Tutor cell, {row.place(TUTOR).cell}."
    )
    if last_given is None:
        findings.warn(row.place(NAME), message)
    elif any(given.overlaps(shift) and roster.one(given.tutor) is owner for given in last_given):
        findings.skip(row.place(NAME), message)
    # Otherwise the Tutor cell was changed, which is the way to do it.
