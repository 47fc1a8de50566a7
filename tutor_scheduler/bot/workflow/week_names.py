"""Works out which week a person means."""

import re
from datetime import date

from ...errors import UserError
from ...sheets.cells import dates
from ...sheets.cells.text import UnreadableError, folded, quoted
from ...sheets.read_week import WeekPick
from ...solver.calendar import WEEK

RELATIVE = {"last": -1, "this": 0, "next": 1}


def pick_week(text: str) -> WeekPick:
    """Understands `this week`, `next week`, `last week`, or any date in the week."""
    words = re.sub(r"^(?:-+week[ =]|(?:for )?(?:the )?week of |for )| week$", "", folded(text).strip("“”\"'`*_ "))
    if (step := RELATIVE.get(words or "next")) is not None:
        return lambda today: today + step * WEEK
    try:
        return fixed_week(dates.day(words))
    except UnreadableError:
        raise UserError(
            f"{quoted(text)} is not a week. Say this week, next week, or a date such as 2027-01-11."
        ) from None


def fixed_week(day: date) -> WeekPick:
    return lambda _: day
