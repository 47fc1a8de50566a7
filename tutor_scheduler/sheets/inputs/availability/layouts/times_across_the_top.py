"""The layouts with a row for each person, and days or hours across the top."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ....cells.days import EVERY_DAY
from ....cells.findings import place
from ....cells.heading_series import under_one_day
from ....cells.headings import Heading
from ....cells.table import Table
from ....cells.text import NO, YES, folded
from ....cells.times import joined
from ..minute_sets import minutes
from ..qualifiers import column_meanings
from ..responses import PLAIN, WHOLE_DAY, Response
from ..tab import PERSON, AvailabilityTab, ParsedTab, is_aside, response, unread

BEGINS, ENDS = (
    re.compile(r"\b(?:start|from|begin|earliest|in)\b"),
    re.compile(r"\b(?:end|to|until|finish|latest|out)\b"),
)


def days_above_hours(source: AvailabilityTab, header: int) -> ParsedTab | None:
    """A column for each slot, with the header in two rows: each day stands once, above its hours."""
    tab = source.tab
    if header + 1 == len(tab.rows) or any(map(source.roster.matching, tab.rows[header + 1])):
        return None
    columns = range(max(len(tab.rows[header]), len(tab.rows[header + 1])))
    above, below = (source.slots([tab.cell(row, at) for at in columns]) for row in (header, header + 1))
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
        named += [day] * bool(in_day)
        inherited.append(bool(in_day) and not above[at].days)
    if len(set(named)) == len(named) and not any(slot.week for slot in source.slots(headings) if slot.time):
        return None
    return _time_columns(source, header + 1, headings, under_one_day(source.slots(headings), inherited))


def column_per_time(source: AvailabilityTab, header: int) -> ParsedTab | None:
    """A row for each person, and a column for each slot, each day or each hour."""
    header, headings = source.with_dates(header)
    return _time_columns(source, header, headings, source.slots(headings))


def _time_columns(
    source: AvailabilityTab, header: int, headings: Sequence[str], read: Sequence[Heading]
) -> ParsedTab | None:
    tab = source.tab
    columns = {at: slot for at, slot in enumerate(read) if (slot.days or slot.time) and not is_aside(headings[at])}
    several = len({folded(headings[at]) for at in columns}) > 1
    others = [folded(heading) for at, heading in enumerate(headings) if at not in columns]
    if not columns or not (several or any(map(PERSON.search, others))) or any(map(source.roster.matching, others)):
        return None
    if (table := source.people_table(header, columns, headings)) is None:
        return None
    ends = _end_columns(headings, columns)
    usable = source.usable_columns(header, columns, headings)
    if not any(slot.time for slot in columns.values()):
        source.refuse_second_header(header, columns)
        usable = _as_whole_days(table, usable)
    named = {at: headings[at] for at in columns}
    meanings, responses = column_meanings(named), [response(row) for row in table]
    for found, row in zip(responses, table, strict=True):
        for at, slot in usable.items():
            if at not in ends.values():
                text = tab.cell(row.index, at)
                text = joined(text, tab.cell(row.index, ends[at])) if at in ends else text
                found.read(slot, text, partial(place, tab, row.index, at), source.demand_hours, meanings[at])
    _limit_to_named_days(responses, usable)
    both, by_day = (sum(bool(slot.days) and bool(slot.time) == timed for slot in columns.values()) for timed in (1, 0))
    kind = "slot" if both >= max(by_day, 1) else "day" if by_day else "hour, holding days"
    plain = not ends and len(usable) == len(columns) and all(meaning == PLAIN for meaning in meanings.values())
    days = _day_columns(usable) if plain else {}
    return ParsedTab(
        f"a column for each {kind}",
        header,
        responses,
        named,
        unread(tab, headings, table.columns.values()),
        days,
        table,
    )


def _day_columns(columns: dict[int, Heading]) -> dict[int, int]:
    """By weekday, if every column stands for one day of any week, and no two for the same."""
    days = {day: at for at, slot in columns.items() for day in slot.days}
    simple = all(len(slot.days) == 1 and not (slot.time or slot.hours or slot.week) for slot in columns.values())
    return days if simple and len(days) == len(columns) else {}


def _as_whole_days(table: Table, columns: dict[int, Heading]) -> dict[int, Heading]:
    """Day columns that hold nothing but ticks."""
    cells = {folded(table.tab.cell(row.index, at)) for row in table for at in columns} - NO - {""}
    if not cells or not cells <= YES | {"available"}:
        return columns
    where = place(table.tab, table.header, min(columns))
    table.findings.warn(where, "A mark under a day was read as all 24 hours of it. Type ranges for part of a day.")
    return {at: replace(slot, hours=WHOLE_DAY) for at, slot in columns.items()}


def _end_columns(headings: Sequence[str], columns: dict[int, Heading]) -> dict[int, int]:
    """Pairs such as `Monday start` and `Monday end`."""
    return {
        at: at + 1
        for at, slot in columns.items()
        if slot == columns.get(at + 1) and not slot.time
        if BEGINS.search(folded(headings[at]).replace("_", " "))
        and ENDS.search(folded(headings[at + 1]).replace("_", " "))
    }


def _limit_to_named_days(responses: Sequence[Response], columns: dict[int, Heading]) -> None:
    """A grid of hours does not say which days the form offered, so they are taken to be those that anyone ticked."""
    if columns and not any(slot.days for slot in columns.values()):
        answers = [answer for found in responses for answer in found.answers.values()]
        hours = [slot.hours for slot in columns.values() if slot.hours]
        named = [day for day in EVERY_DAY if any(answer.of_kind("tick") & minutes([day], hours) for answer in answers)]
        for answer in answers:
            answer.asked = minutes(named, hours)
