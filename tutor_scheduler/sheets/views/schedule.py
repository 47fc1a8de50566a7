"""The two tabs that tutors read. They show no money."""

import unicodedata
from collections import Counter
from collections.abc import Sequence
from typing import TypeVar

from ...solver.calendar import DAY, DAYS, WEEK, Calendar, Span
from ...solver.english import long_date
from ...solver.week import Schedule, Tutor, Week
from ..cells.colours_and_fonts import BAND, HEADER
from ..cells.drawn_tab_signature import heading
from ..cells.text import folded
from ..stores.changes import Cell, Style, StyledTab, Value
from .hour_by_hour import slots_to_show

T = TypeVar("T")


def by_tutor_view(week: Week, schedule: Schedule) -> StyledTab:
    """Gives a tab with a row for each tutor, in alphabetical order, and a column for each day."""
    calendar, centred = week.calendar, HEADER._replace(centred=True)
    rows = _heading(calendar)
    rows.append(
        [Cell("Tutor", HEADER), *(Cell(_day(calendar, day), centred) for day in range(7)), Cell("Hours", centred)]
    )
    people = list(zip(week.tutors, schedule, strict=True))
    for number, (name, (tutor, shifts)) in enumerate(by_name(week, people)):
        style = Style(fill=BAND if number % 2 else None, centred=True, wrap=True)
        days = [
            [_times(week, tutor, shift) for shift in shifts if calendar.day_of(shift.start) == day] for day in range(7)
        ]
        hours = calendar.to_hours(len(week.inside(shifts)))
        cells: list[Value] = [*("\n".join(times) for times in days), hours]
        rows.append([Cell(name, style._replace(bold=True, centred=False)), *(Cell(cell, style) for cell in cells)])
    return StyledTab(
        f"{calendar.first_day} by tutor", rows, [20, *[13] * 7, 7], frozen_rows=3, frozen_columns=1, position=0
    )


def by_hour_view(week: Week, schedule: Schedule) -> StyledTab:
    """Gives a tab of who is on in each hour and at each change within one, leaving out the closed hours."""
    calendar = week.calendar
    on: list[list[str]] = [[] for _ in range(week.size)]
    for name, shifts in by_name(week, schedule):
        for slot in week.inside(shifts):
            on[slot].append(name)
    rows = _heading(calendar)
    rows.append(
        [Cell(title, HEADER) for title in ("Hour" if calendar.per_hour == 1 else "From", "Tutors", "Who is on")]
    )
    is_open = [bool(names) or week.max_staff.get(slot) != 0 for slot, names in enumerate(on)]
    for slot in slots_to_show(calendar, list(zip(on, is_open, strict=True))):
        day = calendar.day_of(slot)
        # Rows that differ in length need one to end them.
        closes = calendar.per_hour > 1 and slot > 0 and is_open[slot - 1] and not is_open[slot]
        if is_open[slot] or closes:
            style = Style(fill=BAND if day % 2 else None, wrap=True)
            hour = Cell(f"{_day(calendar, day)} {calendar.clock_time(slot)}", style._replace(bold=True))
            rows.append([hour, Cell(len(on[slot]), style), Cell("Closed" if closes else ", ".join(on[slot]), style)])
    # As narrow as a phone, unless the busiest hour would then be taller than a screen.
    width = min(250, max(40, max(len(", ".join(names)) for names in on) // 20))
    return StyledTab(f"{calendar.first_day} by hour", rows, [18, 8, width], frozen_rows=3, frozen_columns=1, position=1)


def _heading(calendar: Calendar) -> list[Sequence[Cell]]:
    remark = f"Times are in {calendar.zone.key}."
    if calendar.end - calendar.start != WEEK:
        remark += " The clocks change this week."
    return heading(f"Week of {long_date(calendar.first_day)}", remark)


def _names(week: Week) -> list[str]:
    """Gives the tutors' names, with the email for those who share a name."""
    uses = Counter(folded(tutor.name) for tutor in week.tutors)
    return [tutor.name if uses[folded(tutor.name)] == 1 else f"{tutor.name} ({tutor.email})" for tutor in week.tutors]


def by_name(week: Week, each: Sequence[T]) -> list[tuple[str, T]]:
    """Pairs what each tutor has with their name, in alphabetical order."""
    named = zip(_names(week), each, strict=True)
    return sorted(named, key=lambda entry: unicodedata.normalize("NFKD", folded(entry[0])))


def _day(calendar: Calendar, days_in: int) -> str:
    day = calendar.first_day + days_in * DAY
    return f"{DAYS[day.weekday()][:3]} {day.day} {day:%b}"


def _times(week: Week, tutor: Tutor, shift: Span) -> str:
    calendar = week.calendar
    first, last = calendar.time(shift.start).weekday(), calendar.time(shift.end - 1).weekday()
    hours = calendar.hours(shift)
    if shift.start == 0 and -1 in tutor.recorded:  # it runs on from last week
        return f"{hours}\n(began {DAYS[first - 1][:3]})"
    return hours if first == last else f"{hours}\n(ends {DAYS[last][:3]})"
