"""Works out which week a person means."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date

from ...errors import UserError
from ...sheets.cells import dates
from ...sheets.cells.text import UnreadableError, folded, quoted
from ...sheets.inputs.settings import MOST_WEEKS
from ...sheets.read_week import WeekPick
from ...solver.calendar import DAY, WEEK
from ...solver.english import listed, long_date
from .typed_dates import names_a_day, read_period

HOW_MANY = re.compile(
    r"(?:^| )(?:-+weeks[ =](\d{1,9})|(?:for )?(?:the )?(?:next )?(\d{1,9}) weeks?)(?: from| starting)?(?= |$)"
)
RELATIVE = {"last": -1, "this": 0, "next": 1, "week after next": 2, "the week after next": 2}


def pick_week(text: str, first_weekday: int = 0) -> WeekPick:
    """Understands `this week`, `next week`, `last week`, or any day in the week: `2027-01-11`, `4 Jan`, `friday`."""
    words = re.sub(
        r"^(?:-+week[ =]|(?:for )?(?:the )?week of |for )| week(?:'?s)?(?: schedule)?$",
        "",
        folded(text).strip("“”\"'`*_ "),
    )
    if (step := RELATIVE.get(words or "next")) is not None:
        return lambda today: today + step * WEEK
    with suppress(UnreadableError):
        return fixed_week(dates.day(words))
    refusal = f"{quoted(text)} is not a week. Say this week, next week, or a date such as 2027-01-11."
    if not names_a_day(words):
        raise UserError(refusal)

    def pick(today: date) -> date:
        try:
            period, rest = read_period(words, today, first_weekday)
        except UserError as error:
            raise UserError(f"{quoted(text)} is not a week. {error}") from None
        if rest or period is None or period.last - period.first > DAY:
            raise UserError(refusal)
        return period.first

    return pick


def fixed_week(day: date) -> WeekPick:
    return lambda _: day


def split_how_many(text: str) -> tuple[int, str]:
    """Splits text such as `4 weeks from 2027-01-11` into how many weeks it asks for, and the name of the first."""
    words = folded(text).strip("“”\"'`*_ ")
    if (found := HOW_MANY.search(words)) is None:
        return 1, text
    return int(found[1] or found[2]), words.replace(found[0], "", 1).strip(" ,")


def weeks_from(first_day: date, how_many: int) -> list[date]:
    """Gives the first days of some weeks in a row."""
    if not 1 <= how_many <= MOST_WEEKS:
        raise UserError(f"From 1 to {MOST_WEEKS} weeks can be planned at once, and not {how_many:,}.")
    return [first_day + n * WEEK for n in range(how_many)]


def name_weeks(first_days: Sequence[date]) -> str:
    """Names weeks after `the`: `week of 11 January 2027`, `4 weeks from 11 January 2027`, or else each of them."""
    first, *others = first_days
    if not others:
        return f"week of {long_date(first)}"
    if others[-1] == first + len(others) * WEEK:
        return f"{len(first_days)} weeks from {long_date(first)}"
    return f"weeks of {listed([*map(long_date, first_days)])}"
