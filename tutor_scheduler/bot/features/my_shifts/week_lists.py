"""Lists a tutor's shifts over many weeks, briefly enough for one message."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

from ....sheets.record.shifts import Shift
from ....solver.calendar import WEEK
from ....solver.english import long_date
from ...slack.tutor_text import total_hours
from ...workflow.week_names import name_weeks

MOST_CHARACTERS = 5000  # which leaves room for the rest of a message


class WeekList(NamedTuple):
    first_day: date
    shifts: Sequence[Shift]
    lines: Sequence[str]
    has_remarks: bool = False  # the lines say more than when the shifts are


def list_weeks(weeks: Sequence[WeekList], zone: ZoneInfo, command: str, whose: str = "") -> list[str]:
    """Gives the weeks' lines. Weeks that repeat the one before share a line, and those that do not fit are named."""
    lines: list[str] = []
    for first, *repeats in _with_repeats(weeks, zone):
        hours = f" · {total_hours(first.shifts)}" if first.shifts else ""
        added = [f"*Week of {long_date(first.first_day)}*{hours}", *first.lines]
        if repeats:
            added.append(f"*The same* in the {name_weeks([week.first_day for week in repeats])}.")
        if lines and sum(map(len, [*lines, *added])) > MOST_CHARACTERS:
            again = " ".join(filter(None, [command, "me", whose.strip("`"), str(first.first_day)]))
            return [*lines, f"*There is more.* Type `{again}` for the later weeks."]
        lines += added
    return lines


def _with_repeats(weeks: Sequence[WeekList], zone: ZoneInfo) -> list[list[WeekList]]:
    """Groups each week with those right after it that have the same times on the tutor's clock."""

    def clock_times(week: WeekList) -> list[datetime]:
        return [
            edge.astimezone(zone).replace(tzinfo=None) for shift in week.shifts for edge in (shift.start, shift.end)
        ]

    def repeats(before: WeekList, week: WeekList) -> bool:
        is_comparable = week.first_day == before.first_day + WEEK and not (before.has_remarks or week.has_remarks)
        return is_comparable and clock_times(week) == [time + WEEK for time in clock_times(before)]

    groups: list[list[WeekList]] = []
    for week in weeks:
        if groups and repeats(groups[-1][-1], week):
            groups[-1].append(week)
        else:
            groups.append([week])
    return groups
