"""The Versions tab: every version of each week that is not over, so that any of them can be restored.

A version is a heading row, and a row for each tutor whose shifts differ from the version before. So a hand-over adds
three rows, however large the team. Every row names its week and version, so the tab may be sorted.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from hashlib import sha256
from zoneinfo import ZoneInfo

from ...solver.calendar import WEEK as ONE_WEEK
from ..cells import dates
from ..cells.findings import Findings
from ..cells.table import Name, Row, TabSpec
from ..inputs.tutors import Roster
from ..stores.changes import Change
from ..stores.workbook import Snapshot
from .drafts import SHIFTS, TUTOR
from .runs import CHECKSUM, WEEK
from .shifts import NAME, Shift, as_cells, from_cell
from .tabs import RecordTab, Values, record_tab, stamp, stamped

VERSION, WHAT, SAVED = Name("Version"), Name("What it is"), Name("Saved")
VERSIONS = TabSpec(Name("Versions"), (WEEK, VERSION, WHAT, SAVED, TUTOR, NAME, SHIFTS, CHECKSUM))
EDITED_BY = "Edited by"  # opens the name of a version that a manager made, and the same note on a draft


@dataclass(frozen=True)
class Version:
    number: int
    what: str
    saved: datetime | None  # None if it is not in the tab
    cells: Mapping[str, str]  # each tutor's shifts, by the email that they then had

    @cached_property
    def shifts(self) -> list[Shift]:
        found = (shift for tutor, cell in self.cells.items() for shift in from_cell(tutor, cell))
        return sorted(found, key=lambda shift: shift.start)


@dataclass(frozen=True)
class Versions:
    tab: RecordTab
    zone: ZoneInfo
    rows: Mapping[date, Mapping[int, Sequence[Row]]]  # by week and version

    def of_week(self, first_day: date) -> list[Version]:
        """Gives the versions that are as the bot wrote them, oldest first."""
        return [version for version, is_whole in self._rebuilt(first_day) if is_whole]

    def names(self) -> Iterator[tuple[str, str]]:
        """Gives each email that was given shifts, with the name that went with it."""
        return ((row.text(TUTOR), row.text(NAME)) for row in self.tab if row.text(TUTOR))

    def next_number(self, first_day: date) -> int:
        return max(self.rows.get(first_day, ()), default=0) + 1

    def add(
        self, new: Mapping[date, Sequence[tuple[str, Sequence[Shift]]]], roster: Roster, now: datetime
    ) -> list[Change]:
        """Adds versions by week, each as what it is and its shifts.

        Those of weeks that are over are dropped, and so are those from before a change of Week starts on.
        """
        added = [
            values for first_day, versions in new.items() for values in self._values(first_day, versions, roster, now)
        ]
        today = now.astimezone(self.zone).date()
        weekdays = {first_day.weekday() for first_day in new}
        over = [
            versions
            for first_day, versions in self.rows.items()
            if first_day + ONE_WEEK <= today or first_day.weekday() not in weekdays
        ]
        dropped = [row for versions in over for rows in versions.values() for row in rows]
        return self.tab.edit(added, dropped) if added else []

    def _values(
        self, first_day: date, versions: Sequence[tuple[str, Sequence[Shift]]], roster: Roster, now: datetime
    ) -> Iterator[Values]:
        before: Mapping[str, str] = {}
        for version, _ in self._rebuilt(first_day):
            before = version.cells
        for number, (what, shifts) in enumerate(versions, self.next_number(first_day)):
            cells = as_cells(shifts, self.zone)
            which: Values = {WEEK: first_day.isoformat(), VERSION: number}
            yield {**which, WHAT: what, SAVED: stamp(now, self.zone), CHECKSUM: _checksum(cells)}
            for tutor in {**before, **cells}:
                if cells.get(tutor) != before.get(tutor):
                    name = person.name if (person := roster.one(tutor)) else ""
                    yield {**which, TUTOR: tutor, NAME: name, SHIFTS: cells.get(tutor, "")}
            before = cells

    def _rebuilt(self, first_day: date) -> Iterator[tuple[Version, bool]]:
        """Lays each version's rows over the one before, and says whether the result is what was saved."""
        cells: dict[str, str] = {}
        for number, rows in sorted(self.rows.get(first_day, {}).items()):
            heading = next((row for row in rows if row.text(CHECKSUM)), rows[0])
            cells = cells | {row.text(TUTOR): row.text(SHIFTS) for row in rows if not row.text(CHECKSUM)}
            cells = {tutor: cell for tutor, cell in cells.items() if cell}
            saved = None
            with suppress(ValueError):
                saved = stamped(heading, SAVED, self.zone)
            yield Version(number, heading.text(WHAT), saved, cells), heading.text(CHECKSUM) == _checksum(cells)


def _checksum(cells: Mapping[str, str]) -> str:
    """Sums up a version. The letter keeps a spreadsheet from reading it as a number."""
    return "v" + sha256(repr(sorted(cells.items())).encode()).hexdigest()[:10]


def read_versions(snapshot: Snapshot, zone: ZoneInfo, findings: Findings) -> Versions:
    tab = record_tab(snapshot, VERSIONS, findings)
    rows: dict[date, dict[int, list[Row]]] = {}
    for row in tab:
        with suppress(ValueError):  # its version then fails its checksum
            first_day, number = dates.day(row.text(WEEK), row.table.date_order), int(row.text(VERSION))
            rows.setdefault(first_day, {}).setdefault(number, []).append(row)
    return Versions(tab, zone, rows)
