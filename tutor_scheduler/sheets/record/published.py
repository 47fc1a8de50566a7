"""What tutors have been given: the Shifts tab, checked against Runs and Versions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from ...solver.calendar import Calendar
from ..cells.findings import Findings
from ..cells.text import quoted
from ..inputs.tutors import TUTOR, Roster
from ..stores.workbook import Snapshot
from .changed_emails import changed_emails
from .lost_weeks import LostWeek, lost_weeks
from .runs import Runs
from .shifts import NAME, SHIFTS, Shift, Shifts, checksum, read_shifts, with_emails
from .versions import VERSIONS, Version, Versions, read_versions

PUBLISHED_TABS = (SHIFTS, VERSIONS)


@dataclass(frozen=True)
class PublishedShifts:
    shifts: Shifts
    runs: Runs
    versions: Versions
    roster: Roster
    new_emails: Mapping[str, str]  # by the old
    lost: Mapping[date, LostWeek]

    def includes(self, calendar: Calendar) -> bool:
        """Says whether the week is published: by the bot, whatever became of its rows, or by typing them."""
        return self.shifts.has_week(calendar) or calendar.monday in self.lost or self._is_published_empty(calendar)

    def is_edited(self, calendar: Calendar) -> bool:
        """Says whether the week's shifts differ from what tutors were last told."""
        run, now = self.runs.published(calendar.monday), self.shifts.checksum(calendar, self.roster)
        if run and run.checksum != now and self.new_emails and (kept := self.versions.of_week(calendar.monday)):
            return checksum(self.shifts_of(kept[-1])) != now
        return run is None or run.checksum != now

    def is_withdrawn(self, calendar: Calendar) -> bool:
        """Says whether a manager has taken back a week that was published, by deleting its rows and its state."""
        return calendar.monday in self.versions.rows and not self.includes(calendar)

    def shifts_of(self, version: Version) -> list[Shift]:
        """Gives a version's shifts under the emails that tutors have now."""
        return with_emails(version.shifts, self.new_emails)

    def check(self, calendar: Calendar, findings: Findings) -> None:
        """Reports what is wrong with the record, as it bears on one week."""
        # A new Shifts tab beside one that was renamed would make that harder to put right.
        stops_this_week = calendar.monday in self.lost or not self.shifts.tab.exists
        for week in self.lost.values():
            findings.found.append(week.finding if stops_this_week else replace(week.finding, level="warning"))
        self.shifts.check_rows(calendar, self.roster, findings)
        self._check_names(calendar, findings)

    def _check_names(self, calendar: Calendar, findings: Findings) -> None:
        """Reports a name typed beside a shift in the belief that it hands the shift over."""
        kept = None
        for shift, row in self.shifts.rows:
            named, owner = self.roster.matching(row.text(NAME)), self.roster.one(shift.tutor)
            if not (named and owner and owner not in named and shift.within(calendar)):
                continue
            kept = kept or self.versions.of_week(calendar.monday)
            message = (
                f"This says {named[0].name}, but the shift is {owner.name}'s. "
                f"To hand it over, change the Tutor cell, {row.place(TUTOR).cell}."
            )
            if not kept:
                findings.warn(row.place(NAME), message)
            elif any(given.tutor == owner.email and given.overlaps(shift) for given in self.shifts_of(kept[-1])):
                findings.skip(row.place(NAME), message)
            # Otherwise the Tutor cell was changed, which is the way to do it.

    def _is_published_empty(self, calendar: Calendar) -> bool:
        run = self.runs.published(calendar.monday)
        return run is not None and run.is_empty


def read_published(
    snapshot: Snapshot, runs: Runs, roster: Roster, this_week: date, findings: Findings
) -> PublishedShifts:
    """Reads Shifts and Versions. The last version of a lost week stands in for its rows."""
    shifts, versions = read_shifts(snapshot, runs.zone, findings), read_versions(snapshot, runs.zone, findings)
    lost = {week.monday: week for week in lost_weeks(snapshot, shifts, runs, versions, roster, this_week)}
    new_emails = changed_emails(shifts, versions, roster)
    _report_changed_emails(shifts, new_emails, findings)
    stand_ins: dict[Calendar, Sequence[Shift]] = {
        Calendar(monday, runs.zone): with_emails(week.last_version.shifts, new_emails)
        for monday, week in lost.items()
        if week.last_version
    }
    shifts = replace(shifts.with_emails(new_emails), stand_ins=stand_ins)
    return PublishedShifts(shifts, runs, versions, roster, new_emails, lost)


def _report_changed_emails(shifts: Shifts, new_emails: Mapping[str, str], findings: Findings) -> None:
    first_rows = {shift.tutor: row for shift, row in reversed(shifts.rows) if shift.tutor in new_emails}
    for old, row in first_rows.items():
        message = (
            f"{quoted(old)} is no longer in Tutors. Its shifts count for {new_emails[old]}, who has the same name."
        )
        findings.warn(row.place(TUTOR), message)
