"""The layouts with a row for each person, and days or hours across the top."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ....cells.days import EVERY_DAY
from ....cells.findings import place
from ....cells.heading_series import under_one_day
from ....cells.headings import Period
from ....cells.table import Table
from ....cells.text import NO, YES, folded
from ....cells.times import joined
from ..minute_sets import minutes
from ..person_columns import PERSON, new_response, people_table
from ..qualifiers import column_meanings
from ..responses import PLAIN, WHOLE_DAY, Response
from ..tab_reader import ParsedTab, TabReader, is_aside, unread_headings

BEGINS, ENDS = (
    re.compile(r"\b(?:start|from|begin|earliest|in)\b"),
    re.compile(r"\b(?:end|to|until|finish|latest|out)\b"),
)


def days_above_hours(reader: TabReader, header: int) -> ParsedTab | None:
    """Reads a column for each slot, with the header in two rows: each day stands once, above its hours."""
    tab = reader.tab
    if header + 1 == len(tab.rows) or any(map(reader.roster.matching, tab.rows[header + 1])):
        return None
    columns = range(max(len(tab.rows[header]), len(tab.rows[header + 1])))
    above, below = (reader.periods([tab.cell(row, at) for at in columns]) for row in (header, header + 1))
    day, headings, named, inherited = "", [], [], []
    for at in columns:
        day = tab.cell(header, at) if above[at].days else "" if tab.cell(header, at) else day
        under = tab.cell(header + 1, at)
        in_day = (
            day
            and not below[at].days
            and (below[at].time or BEGINS.search(folded(under)) or ENDS.search(folded(under)))
        )
        headings.append(f"{day} {under}" if in_day else under or tab.cell(header, at))
        if in_day:
            named.append(day)
        inherited.append(bool(in_day) and not above[at].days)
    if len(set(named)) == len(named) and not any(period.week for period in reader.periods(headings) if period.time):
        return None
    return _time_columns(reader, header + 1, headings, under_one_day(reader.periods(headings), inherited))


def column_per_time(reader: TabReader, header: int) -> ParsedTab | None:
    """Reads a row for each person, and a column for each slot, each day or each hour."""
    header, headings = reader.with_dates(header)
    return _time_columns(reader, header, headings, reader.periods(headings))


def _time_columns(reader: TabReader, header: int, headings: Sequence[str], read: Sequence[Period]) -> ParsedTab | None:
    tab = reader.tab
    columns = {
        at: period for at, period in enumerate(read) if (period.days or period.time) and not is_aside(headings[at])
    }
    several = len({folded(headings[at]) for at in columns}) > 1
    others = [folded(heading) for at, heading in enumerate(headings) if at not in columns]
    if not columns or not (several or any(map(PERSON.search, others))) or any(map(reader.roster.matching, others)):
        return None
    if (table := people_table(reader, header, columns, headings)) is None:
        return None
    ends = _end_columns(headings, columns)
    usable = reader.usable_columns(header, columns, headings)
    if not any(period.time for period in columns.values()):
        reader.refuse_second_header(header, columns)
        usable = _as_whole_days(table, usable)
    named = {at: headings[at] for at in columns}
    meanings, responses = column_meanings(named), [new_response(row) for row in table]
    for found, row in zip(responses, table, strict=True):
        for at, period in usable.items():
            if at not in ends.values():
                text = tab.cell(row.index, at)
                text = joined(text, tab.cell(row.index, ends[at])) if at in ends else text
                found.read(period, text, partial(place, tab, row.index, at), reader.demand_hours, meanings[at])
    _limit_to_named_days(responses, usable)
    plain = not ends and len(usable) == len(columns) and all(meaning == PLAIN for meaning in meanings.values())
    days = _day_columns(usable) if plain else {}
    others_unread = unread_headings(tab, headings, table.columns.values())
    return ParsedTab(_layout_name(columns), header, responses, named, others_unread, days, table)


def _layout_name(columns: dict[int, Period]) -> str:
    with_days = [period for period in columns.values() if period.days]
    if not with_days:
        return "a column for each hour, holding days"
    timed = sum(bool(period.time) for period in with_days)
    return "a column for each slot" if 2 * timed >= len(with_days) else "a column for each day"


def _day_columns(columns: dict[int, Period]) -> dict[int, int]:
    """Gives each weekday's column, if every column stands for one day of any week, and no two for the same."""
    days = {day: at for at, period in columns.items() for day in period.days}
    simple = all(
        len(period.days) == 1 and not (period.time or period.hours or period.week) for period in columns.values()
    )
    return days if simple and len(days) == len(columns) else {}


def _as_whole_days(table: Table, columns: dict[int, Period]) -> dict[int, Period]:
    """Gives day columns all 24 hours, if they hold nothing but ticks."""
    cells = {folded(table.tab.cell(row.index, at)) for row in table for at in columns} - NO - {""}
    if not cells or not cells <= YES | {"available"}:
        return columns
    where = place(table.tab, table.header, min(columns))
    table.findings.warn(where, "A mark under a day was read as all 24 hours of it. Type ranges for part of a day.")
    return {at: replace(period, hours=WHOLE_DAY) for at, period in columns.items()}


def _end_columns(headings: Sequence[str], columns: dict[int, Period]) -> dict[int, int]:
    """Pairs each column such as `Monday start` with its `Monday end`."""
    return {
        at: at + 1
        for at, period in columns.items()
        if period == columns.get(at + 1) and not period.time
        if BEGINS.search(folded(headings[at]).replace("_", " "))
        and ENDS.search(folded(headings[at + 1]).replace("_", " "))
    }


def _limit_to_named_days(responses: Sequence[Response], columns: dict[int, Period]) -> None:
    """Takes the days that a form offered to be those that anyone ticked, as a grid of hours does not say."""
    if columns and not any(period.days for period in columns.values()):
        answers = [answer for found in responses for answer in found.answers.values()]
        hours = [period.hours for period in columns.values() if period.hours]
        named = [day for day in EVERY_DAY if any(answer.of_kind("tick") & minutes([day], hours) for answer in answers)]
        for answer in answers:
            answer.asked = minutes(named, hours)
