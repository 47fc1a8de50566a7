"""Adds up a pay period."""

from collections.abc import Sequence
from datetime import datetime

from ....sheets.cells.findings import Cause, Findings, Place
from ....sheets.cells.text import UnreadableError, folded, quoted
from ....sheets.inputs.tutor_columns import RATE
from ....sheets.inputs.tutors import TUTOR, Person
from ....sheets.record.shifts import NAME, Shift
from ....solver.english import count, listed
from .doubts import check_rows, check_weeks, unpublished_days
from .history import Payee, Recorded, ShiftHistory
from .rates import rate_of
from .timesheet import PayPeriod, Timesheet, TutorHours, hours_of


def add_up(history: ShiftHistory, period: PayPeriod, now: datetime) -> Timesheet:
    """Gives the hours and pay of every active tutor, and of anyone else who has shifts in the period."""
    findings = Findings(list(history.rates.warnings))
    roster = history.weeks.roster
    by_payee: dict[Payee, list[Recorded]] = {person: [] for person in roster.active if roster.one(person.key) is person}
    for each in history.near(period.start, period.end):
        if period.part_of(each.shift):
            by_payee.setdefault(history.payee(each.shift.tutor), []).append(each)
    tutors = []
    for payee, recorded in by_payee.items():
        shifts = each_hour_once(recorded, period, findings)
        if isinstance(payee, Person):
            tutors.append(_tutor(payee, shifts, recorded, history, findings))
        else:
            tutors.append(_stranger(shifts, recorded, history, findings))
    check_rows(history, period, findings)
    check_weeks(history, period, findings)
    tutors.sort(key=lambda tutor: (folded(tutor.name), tutor.key))
    unpublished = unpublished_days(history, period)
    return Timesheet(period, tutors, history.rates.is_paid, unpublished, findings.worst_first(), now)


def each_hour_once(recorded: Sequence[Recorded], period: PayPeriod, findings: Findings) -> list[Shift]:
    """Cuts one tutor's shifts to the period, and joins those that touch or overlap."""
    joined: list[Shift] = []
    for shift, row in recorded:
        part = period.part_of(shift) or shift
        if joined and part.start < joined[-1].end and row:
            message = f"This repeats or overlaps another shift of {quoted(shift.tutor)}. Those hours count once."
            findings.warn(row.place(TUTOR), message, cause=Cause("overlap"))
        if joined and part.start <= joined[-1].end:
            joined[-1] = joined[-1]._replace(end=max(joined[-1].end, part.end))
        else:
            joined.append(part)
    return joined


def _tutor(
    person: Person, shifts: Sequence[Shift], recorded: Sequence[Recorded], history: ShiftHistory, findings: Findings
) -> TutorHours:
    notes = [] if person.active else ["No longer active"]
    rows = [row for _, row in reversed(recorded) if row and not history.weeks.roster.matching(row.text(TUTOR))]
    for former, row in {row.text(TUTOR): row for row in rows}.items():
        notes.append(f"Includes shifts of {former}")
        message = f"{quoted(former)} is no longer in Tutors. Its hours count for {person.key}, who has the same name."
        findings.warn(row.place(TUTOR), message, cause=Cause("changed email", former))
    rate = None
    try:
        rate = rate_of(person)
    except UnreadableError as error:
        if history.rates.is_paid and shifts:
            notes.append("No rate, so pay is not worked out")
            message = f"{person.name}'s pay is not worked out, for want of an Hourly rate. {error}"
            findings.skip(person.row.place(RATE), message, cause=Cause("no rate", person.name))
    if missed := [part for shift in shifts for part in history.away.missed(person, shift)]:
        notes.append(_time_off_note(person, missed, history))
    return TutorHours(person.key, person.name, person, shifts, rate, notes, missed)


def _time_off_note(person: Person, missed: Sequence[Shift], history: ShiftHistory) -> str:
    def named(part: Shift) -> str:
        start = part.start.astimezone(history.weeks.zone)
        sick = ", sick" if history.away.is_sick(person, part) else ""
        return f"{start:%a} {start.day} {start:%b} ({count(float(hours_of([part])), 'hour')}{sick})"

    return f"Includes {count(float(hours_of(missed)), 'hour')} in their time off: {listed([*map(named, missed)], 10)}"


def _stranger(
    shifts: Sequence[Shift], recorded: Sequence[Recorded], history: ShiftHistory, findings: Findings
) -> TutorHours:
    """Lists the hours of someone who is not one row of Tutors, and so has no rate."""
    (who, _, _), row = recorded[0]
    place, roster = row.place(TUTOR) if row else Place(history.weeks.shifts.tab.name), history.weeks.roster
    if not who:
        note, message = "No tutor is named", "This shift has no tutor. Type their email, or delete the row."
    elif roster.matching(who):
        note = "In Tutors more than once"
        message = f"{quoted(who)} is in Tutors more than once. Remove a row there, or type the right email here."
    else:
        note = "Not in Tutors"
        message = f"{quoted(who)} is not in Tutors. Correct it, or give them a row there, with Active set to no."
    if history.rates.is_paid:
        note, message = f"{note}, so pay is not worked out", f"{message} Until then, their pay is not worked out."
    report = findings.skip if history.rates.is_paid or not who else findings.warn
    report(place, message, cause=Cause("not in Tutors", who))
    name = row.text(NAME) if row and not roster.matching(row.text(NAME)) else ""
    return TutorHours(who, name or who or "Nobody", None, shifts, None, [note])
