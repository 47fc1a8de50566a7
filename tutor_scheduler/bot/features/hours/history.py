"""Every shift on record, from Shifts and Archive together, each with the tutor whom it counts for."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from ....sheets.cells.table import Row
from ....sheets.cells.text import EMAIL
from ....sheets.inputs.time_off import read_time_off_rows
from ....sheets.inputs.tutors import Person, person_key
from ....sheets.record.archive import ARCHIVE, read_archive
from ....sheets.record.shifts import NAME, Shift, Shifts
from ....solver.calendar import DAY
from ...workflow.published_weeks import PublishedWeeks, is_published_weeks_tab, read_published_weeks
from ...workflow.services import Services, SheetError
from ...workflow.time_away import TimeAway
from .rates import Rates, read_rates

LONGEST_SHIFT = 3 * DAY  # that a row can hold
# A row of Tutors, or else the email or name of someone who has none.
Payee = Person | str


class Recorded(NamedTuple):
    shift: Shift
    row: Row | None  # None if a lost week's last version stands in for it


@dataclass(frozen=True)
class ShiftHistory:
    weeks: PublishedWeeks
    archive: Shifts
    rates: Rates

    @cached_property
    def all(self) -> list[Recorded]:
        """Every shift, in time order. One that is in both tabs is here twice."""
        counted, rows = self.weeks.shifts.all, self.weeks.shifts.rows
        is_counted, has_row = set(counted), {shift for shift, _ in rows}
        found = [Recorded(*each) for each in self.archive.rows]
        found += [Recorded(shift, row) for shift, row in rows if shift in is_counted]
        found += [Recorded(shift, None) for shift in counted if shift not in has_row]
        return sorted(found, key=lambda each: each.shift.start)

    @cached_property
    def away(self) -> TimeAway:
        """All time off, even that of a tutor who has left and is yet to be paid."""
        weeks = self.weeks
        rows = read_time_off_rows(weeks.snapshot, weeks.roster, weeks.zone, weeks.today, with_inactive=True)
        return TimeAway(rows.values())

    def near(self, start: datetime, end: datetime) -> list[Recorded]:
        """Gives the shifts that start between two times, and those before them that could run on into them."""
        edges = (start - LONGEST_SHIFT, end)
        first, last = (bisect_left(self.all, edge, key=lambda each: each.shift.start) for edge in edges)
        return self.all[first:last]

    def payee(self, who: str) -> Payee:
        """Gives whom a Tutor cell stands for."""
        return self.weeks.roster.one(who) or self.former_emails.get(person_key(who)) or person_key(who)

    @cached_property
    def former_emails(self) -> Mapping[str, Person]:
        """Maps each email that is no longer in Tutors to the one tutor who has the name that went with it."""
        roster = self.weeks.roster
        found = {person_key(old): roster.one(new) for old, new in self.weeks.published.new_emails.items()}
        for old, name in dict.fromkeys((shift.tutor, row.text(NAME)) for shift, row in self.archive.rows):
            person = roster.one(name) if EMAIL.fullmatch(old) and not roster.matching(old) else None
            if person and not self._worked_side_by_side(old, person):
                found.setdefault(person_key(old), person)
        return {old: person for old, person in found.items() if person}

    def _worked_side_by_side(self, email: str, person: Person) -> bool:
        """Says whether an email went on after a tutor's own had begun, as a namesake's does and a former one cannot."""
        former, present = (self._by_cell.get(person_key(who), []) for who in (email, person.key))
        return bool(present) and former[-1].start > present[0].start

    @cached_property
    def _by_cell(self) -> Mapping[str, Sequence[Shift]]:
        found: dict[str, list[Shift]] = {}
        for shift, _ in self.all:
            found.setdefault(person_key(shift.tutor), []).append(shift)
        return found

    @property
    def tabs(self) -> tuple[Shifts, Shifts]:
        return self.archive, self.weeks.shifts


def read_history(services: Services) -> ShiftHistory:
    """Reads both tabs at once, so that no shift is missed on its way from one to the other."""
    snapshot = services.workbook.read(lambda name: is_published_weeks_tab(name) or ARCHIVE.tab.matches(name))
    weeks = read_published_weeks(snapshot, services.now(), lambda: services.read(lambda today: today).roster)
    if weeks.settings.zone is None:  # it decides when each day begins
        raise SheetError(weeks.findings)
    archive = read_archive(snapshot, weeks.zone)
    if faults := [tab.fault for tab in (weeks.shifts.tab, archive.tab) if tab.fault]:
        raise SheetError(faults)
    return ShiftHistory(weeks, archive, read_rates(snapshot))
