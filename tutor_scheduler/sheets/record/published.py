"""What tutors have been given: the Shifts tab, checked against Runs and Versions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from ...solver.calendar import Calendar
from ..cells.findings import Finding, Findings, Place
from ..cells.text import quoted
from ..inputs.tutors import TUTOR, Roster
from ..stores.workbook import Snapshot
from .changed_emails import changed_emails
from .changeover import Changeover
from .lost_weeks import LostWeek, lost_weeks
from .row_warnings import warn_of_edits, warn_of_rows
from .runs import Runs
from .shifts import SHIFTS, Shift, Shifts, as_schedule, checksum, read_shifts, with_emails, within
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
    changeover: Changeover | None

    def includes(self, calendar: Calendar) -> bool:
        """Says whether the week is published: by the bot, whatever became of its rows, or by typing them."""
        if self.changeover and self.is_bridging(calendar):  # its first days have shifts already
            open_slots = range(self.changeover.first_open_slot(calendar), calendar.size)
            return any(calendar.slot(shift.start) in open_slots for shift in self.shifts.all)
        return self.shifts.has_week(calendar) or calendar.first_day in self.lost or self._is_published_empty(calendar)

    def is_bridging(self, calendar: Calendar) -> bool:
        """Says whether this is the week whose publication will complete a change of Week starts on."""
        return self.changeover is not None and self.changeover.is_bridging(calendar)

    def is_edited(self, calendar: Calendar) -> bool:
        """Says whether the week's shifts differ from what tutors were last told."""
        if (run := self.runs.published(calendar.first_day)) is None:
            return True
        now = self.shifts.checksum(replace(calendar, step=run.step), self.roster)
        if run.checksum != now and self.new_emails and (kept := self.versions.of_week(calendar.first_day)):
            return checksum(within(self.shifts_of(kept[-1]), calendar)) != now
        return run.checksum != now or (calendar.step < run.step and self._differs_from_last_version(calendar))

    def _differs_from_last_version(self, calendar: Calendar) -> bool:
        """Finds an edit that is too fine for the checksum, which was taken under a coarser Time step."""
        if not (kept := self.versions.of_week(calendar.first_day)):
            return False
        given, _ = as_schedule(within(self.shifts_of(kept[-1]), calendar), calendar, self.roster)
        return given != self.shifts.schedule(calendar, self.roster)[0]

    def is_withdrawn(self, calendar: Calendar) -> bool:
        """Says whether a manager has taken back a week that was published, by deleting its rows and its state."""
        return calendar.first_day in self.versions.rows and not self.includes(calendar)

    def shifts_of(self, version: Version) -> list[Shift]:
        """Gives a version's shifts under the emails that tutors have now."""
        return with_emails(version.shifts, self.new_emails)

    def check(self, calendar: Calendar, findings: Findings) -> None:
        """Reports what is wrong with the record, as it bears on one week."""
        # A new Shifts tab beside one that was renamed would make that harder to put right.
        stops_this_week = calendar.first_day in self.lost or not self.shifts.tab.exists
        for week in self.lost.values():
            findings.found.append(week.finding if stops_this_week else replace(week.finding, level="warning"))
        kept = self.versions.of_week(calendar.first_day)
        last_given = within(self.shifts_of(kept[-1]), calendar) if kept else None
        warn_of_rows(self.shifts, calendar, self.roster, last_given, findings)
        if last_given is not None and self.includes(calendar) and self.is_edited(calendar):
            warn_of_edits(self.shifts, calendar, self.roster, last_given, findings)
        if kept and self.shifts.has_week(calendar) and not self.runs.published(calendar.first_day):
            message = "Runs no longer says that this week is published, but its shifts are still here, and count."
            findings.warn(
                Place(self.shifts.tab.name), f"{message} Delete them, or audit the week and redraw its views."
            )

    def is_mended_by_publishing(self, finding: Finding, calendar: Calendar) -> bool:
        """Says whether a finding is that the week is lost or edited, which a new version of it puts right."""
        lost = self.lost.get(calendar.first_day)
        return (lost is not None and finding == lost.finding) or finding.place == Place(self.shifts.tab.name)

    def _is_published_empty(self, calendar: Calendar) -> bool:
        """Says whether the week was published with no shift of its own: with none, or with only last week's tails."""
        run = self.runs.published(calendar.first_day)
        return run is not None and (run.is_empty or bool(self.shifts.rows_of_week(calendar)))


def read_published(
    snapshot: Snapshot, runs: Runs, roster: Roster, today: date, changeover: Changeover | None, findings: Findings
) -> PublishedShifts:
    """Reads Shifts and Versions. The last version of a lost week stands in for its rows."""
    shifts, versions = read_shifts(snapshot, runs.zone, findings), read_versions(snapshot, runs.zone, findings)
    lost = {week.first_day: week for week in lost_weeks(snapshot, shifts, runs, versions, roster, today)}
    new_emails = changed_emails(shifts, versions, roster)
    _report_changed_emails(shifts, new_emails, findings)
    stand_ins: dict[Calendar, Sequence[Shift]] = {
        Calendar(first_day, runs.zone): with_emails(week.last_version.shifts, new_emails)
        for first_day, week in lost.items()
        if week.last_version
    }
    shifts = replace(shifts.with_emails(new_emails), stand_ins=stand_ins)
    return PublishedShifts(shifts, runs, versions, roster, new_emails, lost, changeover)


def _report_changed_emails(shifts: Shifts, new_emails: Mapping[str, str], findings: Findings) -> None:
    first_rows = {shift.tutor: row for shift, row in reversed(shifts.rows) if shift.tutor in new_emails}
    for old, row in first_rows.items():
        if "@" not in old:  # a name, which is still in Tutors
            continue
        message = (
            f"{quoted(old)} is no longer in Tutors. Its shifts count for {new_emails[old]}, who has the same name."
        )
        findings.warn(row.place(TUTOR), message)
