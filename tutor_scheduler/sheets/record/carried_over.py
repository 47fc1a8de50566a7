"""The Carried over tab: what later weeks need to know of a week, beside its rows in Shifts.

A row says how a tutor's week differs from their usual one, and how many turns they had before it. A week with no
rows, such as one that was typed or is in format 1, is everyone's usual week.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from zoneinfo import ZoneInfo

from ...solver.calendar import HOUR, STEPS, Calendar, TurnKind, slots_of, spans
from ..cells import dates
from ..cells.findings import Findings
from ..cells.table import Name, Row, TabSpec
from ..inputs.tutors import TUTOR, Person, Roster
from ..stores.changes import Change
from ..stores.workbook import Snapshot
from .runs import WEEK
from .shifts import Shift, as_cell, from_cell
from .tabs import NOT_AS_WRITTEN, RecordTab, Values, record_tab

MISSED, EXTRA = Name("Usual but not given"), Name("Given this week only")
TURNS: Mapping[TurnKind, Name] = {"nights": Name("Recent night minutes"), "weekends": Name("Recent weekend minutes")}
CARRIED_OVER = TabSpec(Name("Carried over"), (WEEK, TUTOR, MISSED, EXTRA), tuple(TURNS.values()))
MINUTES = HOUR // timedelta(minutes=1)  # turns are stored as whole numbers, which every locale reads alike
FINEST = min(STEPS)


@dataclass(frozen=True)
class Carried:
    """One tutor's row, in the slots of its week."""

    missed: frozenset[int] = frozenset()
    extra: frozenset[int] = frozenset()
    turns: Mapping[TurnKind, float] = field(default_factory=dict)  # `Tutor.recent_turns`, as it was for that week


@dataclass(frozen=True)
class CarriedOver:
    tab: RecordTab
    rows: Mapping[date, list[Row]]
    by_week: Mapping[date, Mapping[Person, Carried]]  # in the finest steps, since the Time step may have changed

    def of_week(self, calendar: Calendar) -> dict[Person, Carried]:
        """Gives a week's rows in the slots of its calendar."""

        def touched(finest: frozenset[int]) -> frozenset[int]:
            return frozenset(slot * FINEST // calendar.step for slot in finest)

        rows = self.by_week.get(calendar.first_day, {}).items()
        return {person: replace(own, missed=touched(own.missed), extra=touched(own.extra)) for person, own in rows}

    def save(self, calendar: Calendar, carried: Mapping[Person, Carried], keep_from: date) -> list[Change]:
        """Replaces a week's rows, and drops those of the weeks before `keep_from`."""
        added = [_values(calendar, person, own) for person, own in carried.items() if own != Carried()]
        old = [
            row for week, rows in self.rows.items() if week == calendar.first_day or week < keep_from for row in rows
        ]
        return self.tab.edit(added, old) if added or old else []


def _values(calendar: Calendar, person: Person, carried: Carried) -> Values:
    def cell(slots: frozenset[int]) -> str:
        return as_cell((Shift("", *map(calendar.time, span)) for span in spans(slots)), calendar.zone)

    return {
        WEEK: calendar.first_day.isoformat(),
        TUTOR: person.email or person.name,
        MISSED: cell(carried.missed),
        EXTRA: cell(carried.extra),
        **{TURNS[kind]: round(hours * MINUTES) for kind, hours in carried.turns.items()},
    }


def read_carried_over(
    snapshot: Snapshot, zone: ZoneInfo, roster: Roster, new_emails: Mapping[str, str], findings: Findings
) -> CarriedOver:
    tab = record_tab(snapshot, CARRIED_OVER, findings)
    rows: dict[date, list[Row]] = {}
    by_week: dict[date, dict[Person, Carried]] = {}
    for row in tab:
        try:
            week = dates.day(row.text(WEEK), row.table.date_order)
            rows.setdefault(week, []).append(row)
            if person := roster.one(new_emails.get(row.text(TUTOR), row.text(TUTOR))):
                by_week.setdefault(week, {})[person] = _carried(row, Calendar(week, zone, FINEST))
        except (ValueError, OverflowError):
            findings.skip(row.place(WEEK), NOT_AS_WRITTEN)
    return CarriedOver(tab, rows, by_week)


def _carried(row: Row, calendar: Calendar) -> Carried:
    def slots(column: Name) -> frozenset[int]:
        parts = (shift.within(calendar) for shift in from_cell("", row.text(column)))
        return frozenset(slots_of(part.span(calendar) for part in parts if part))

    turns = {kind: int(row.text(column)) / MINUTES for kind, column in TURNS.items() if row.text(column)}
    return Carried(slots(MISSED), slots(EXTRA), turns)
