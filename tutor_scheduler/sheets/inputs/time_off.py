"""The Time off tab."""

import re
from datetime import UTC, date, datetime, time, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

from ...solver.calendar import DAY, Calendar
from ..cells import dates, headings
from ..cells.findings import Findings
from ..cells.headings import nearest_date
from ..cells.status_column import StatusColumn
from ..cells.table import Name, Row, TabSpec, match_header
from ..cells.text import EMAIL, UnreadableError, folded, label
from ..cells.times import plain, time_of_day
from ..stores.workbook import Snapshot, Tab
from .tutor_period_rows import MINUTE, read_dated_rows, warn_of_small_hours
from .tutors import TUTOR, Person, Roster

FROM = Name("From", "start, start date, first day, from date, begin")
DATE = Name("Date")
TO = Name("To", "end, end date, last day, to date, until, through")


def _is_about_tutors(tab: Tab) -> bool:
    """Tells time off from a tab called Holidays that lists the days when the service is closed."""
    if label(tab.name) not in ("holidays", "daysoff", "vacation", "vacations"):
        return True
    table = match_header(tab, TIME_OFF, Findings())
    if any(EMAIL.search(cell) for row in tab.rows for cell in row):
        return True
    if TUTOR not in table.columns:
        return False
    return label(tab.cell(table.header, table.columns[TUTOR])) != "name" or bool({FROM, TO} & table.columns.keys())


TIME_OFF = TabSpec(
    Name(
        "Time off",
        "leave, absences, vacation, vacations, holidays, days off, pto, time off requests",
        "time.?off|leave|absen|vacation",
        _is_about_tutors,
    ),
    (TUTOR, FROM, TO),
    (DATE,),
)

MIDNIGHT = re.compile(r"[ T]0?0:00(?::00)?$")


class Absence(NamedTuple):
    start: datetime
    end: datetime


def read_time_off(
    snapshot: Snapshot, calendar: Calendar, roster: Roster, findings: Findings
) -> dict[Person, list[Absence]]:
    """Gives the absences that touch the week.

    Times are on the tutor's own clock. A row that cannot be read is skipped, as tutors fill these in.
    """
    found: dict[Person, list[Absence]] = {}
    if (table := read_dated_rows(snapshot, TIME_OFF, roster, findings)) is None:
        return found
    statuses = StatusColumn(table)
    for row in table:
        people, column = roster.matching(row.text(TUTOR)), FROM
        zone = (people[0].zone if people else None) or calendar.zone
        whose = f"{people[0].name}'s" if people else "This"
        tutor = people[0].key if len(people) == 1 else ""
        try:
            start = _read_moment(row, FROM, zone, calendar.first_day, is_end=False)
            column = TO
            is_one_whole_day = not row.text(TO) and not dates.has_time(row.text(FROM))
            end = _read_moment(row, FROM if is_one_whole_day else TO, zone, calendar.first_day, is_end=True)
            if end <= start:
                raise UnreadableError("To is not after From. Correct one of them.")
            column = TUTOR
            touches_week = calendar.slot(start) < calendar.size and calendar.next_slot(end) > 0
            if touches_week and statuses.applies(row, f"{whose} time off", tutor):
                warn_of_small_hours(row, FROM, TO)
                found.setdefault(roster.active_person(row.text(TUTOR)), []).append(Absence(start, end))
        except UnreadableError as error:
            findings.skip(row.place(column), f"{error} {whose} time off was not applied.", tutor)
    return found


def _read_moment(row: Row, column: Name, zone: ZoneInfo, near: date, *, is_end: bool) -> datetime:
    """Reads From or To.

    A time with no date takes it from the Date column or from From. A date with no year is the nearest one.
    """
    order = row.table.date_order

    def day_of(text: str) -> date:
        named = headings.DATE.search(folded(text))
        yearless = named and not re.search(r"\d{4}|/\d+/", named[0]) and nearest_date(named[0], near, order)
        return yearless or dates.day(text, order)

    def moment(text: str) -> datetime:
        if headings.SINGLE_TIME.fullmatch(plain(text)):
            midnight = datetime.combine(day_of(row.text(DATE) or row.text(FROM)), time(), zone)
            return (midnight + timedelta(minutes=time_of_day(text))).astimezone(UTC)
        return dates.moment(text, zone, order)

    if not dates.has_time(row.text(column)):
        whole = column if row.text(column) or not row.text(DATE) else DATE
        day = row.parse(whole, day_of)
        return datetime.combine(day + DAY if is_end else day, time(), zone).astimezone(UTC)
    found = row.parse(column, moment)
    if is_end and all(MIDNIGHT.search(row.text(each)) for each in (FROM, TO)):
        # Dates are often saved with a time of 00:00, and cutting a day off someone's leave is the worse mistake.
        row.table.findings.warn(row.place(TO), "This was read as a date, so the whole of that day is off too.")
        return (found.astimezone(zone) + DAY).astimezone(UTC)
    return found


def hours_off(absences: list[Absence], calendar: Calendar) -> set[int]:
    """Gives every slot that an absence touches."""
    edges = [(max(0, calendar.slot(start)), min(calendar.size, calendar.next_slot(end))) for start, end in absences]
    return {slot for start, end in edges for slot in range(start, end)}


def whole_days_off(absences: list[Absence], calendar: Calendar, zone: ZoneInfo) -> int:
    """Counts the days of the week that are wholly off, on the tutor's own clock."""

    def is_off(day: int) -> bool:
        reached, end = (datetime.combine(calendar.first_day + n * DAY, time(), zone) for n in (day, day + 1))
        for absence in sorted(absences):
            reached = max(reached, absence.end) if absence.start <= reached else reached
        return reached + MINUTE >= end  # 23:59 means midnight

    return sum(map(is_off, range(7)))
