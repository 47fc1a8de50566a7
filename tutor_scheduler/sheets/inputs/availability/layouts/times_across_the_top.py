"""The layouts with a row for each person, and days or hours across the top."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ....cells.days import EVERY_DAY, days
from ....cells.findings import Cause, place
from ....cells.heading_series import END, HOURS, NO_DAY, START, under_one_day
from ....cells.headings import DATE, DAY_NAMES, SINGLE_TIME, TIME_RANGE, Period
from ....cells.table import Name, Row, Table
from ....cells.text import NO, YES, can_read, folded, quoted
from ....cells.times import joined, plain
from ....cells.unread_cells import IF_A_REMARK, cells_of
from ..bare_hours import clock_speller
from ..column_contents import columns_that_say_when, time_columns
from ..listed_dates import minutes_on_listed_dates
from ..marks import mark
from ..minute_sets import minutes
from ..poll_exports import is_row_of_counts, with_months
from ..qualifiers import asks_busy, column_meanings
from ..responses import PLAIN, WHOLE_DAY, Response
from ..start_lists import start_lists
from ..tab_reader import ParsedTab, TabReader, is_aside, unread_headings
from ..tallies import Line
from ..who_and_when_columns import PERSON, new_response, people_table

BEGINS, ENDS = (
    re.compile(r"\b(?:starts?|from|begins?|earliest|in|von|beginn|début|inicio|desde)\b"),
    re.compile(r"\b(?:ends?|to|until|till|finish|stop|latest|out|bis|ende|fin|hasta)\b"),
)


def days_above_hours(reader: TabReader, header: int) -> ParsedTab | None:
    """Reads a column for each slot, with the header in two rows: each day stands once, above its hours."""
    tab = reader.tab
    if header + 1 == len(tab.rows) or any(map(reader.roster.matching, tab.rows[header + 1])):
        return None
    tops = with_months(tab, header)
    tops += [""] * (len(tab.rows[header + 1]) - len(tops))
    unders = [tab.cell(header + 1, at) for at in range(len(tops))]
    above, below = reader.periods(tops), reader.periods(unders)
    day, headings, named, inherited, dayless = "", [], [], [], []
    for at, (top, under) in enumerate(zip(tops, unders, strict=True)):
        day = top if above[at].days else "" if top else day
        is_time = not below[at].days and (below[at].time or BEGINS.search(folded(under)) or ENDS.search(folded(under)))
        headings.append(f"{day} {under}" if day and is_time else under or top)
        if day and is_time:
            named.append(day)
        elif is_time and below[at].time and not under.isdecimal():
            dayless.append(at)
        inherited.append(bool(day and is_time) and not above[at].days)
    periods = under_one_day(reader.periods(headings), inherited)
    if not named or (len(set(named)) == len(named) and not any(period.week for period in periods if period.time)):
        return None
    for at in dayless:
        periods[at] = replace(periods[at], fault=NO_DAY)
    numbers = [at for at, heading in enumerate(headings) if heading.isdecimal()]  # under no day, they are not hours
    return _time_columns(
        reader, header + 1, headings, [Period() if at in numbers else p for at, p in enumerate(periods)]
    )


def hours_above_days(reader: TabReader, header: int) -> ParsedTab | None:
    """Reads a column for each slot, with the header in two rows: each time stands once, above its days."""
    tab = reader.tab
    if header + 1 == len(tab.rows) or reader.names_anyone(header + 1):
        return None
    unders = tab.rows[header + 1]
    tops = [tab.cell(header, at) for at in range(len(unders))]
    time, headings = "", []
    for top, under, above, below in zip(tops, unders, reader.periods(tops), reader.periods(unders), strict=True):
        if top:
            time = top if above.time and not above.days and not top.isdecimal() else ""
        headings.append(f"{under} {time}" if time and below.days and not below.time else under or top)
    periods = reader.periods(headings)
    if sum(1 for period in periods if period.days and period.time) < 2 or headings == list(unders):
        return None
    return _time_columns(reader, header + 1, headings, periods)


def column_per_time(reader: TabReader, header: int) -> ParsedTab | None:
    """Reads a row for each person, and a column for each slot, each day or each hour."""
    header, headings = reader.with_dates(header)
    return _time_columns(reader, header, headings, reader.periods(headings))


def _time_columns(reader: TabReader, header: int, headings: Sequence[str], read: Sequence[Period]) -> ParsedTab | None:
    tab = reader.tab
    columns = {
        at: period for at, period in enumerate(read) if (period.days or period.time) and not is_aside(headings[at])
    }
    columns = _without_side_question(reader, header, headings, columns)
    columns = _without_questions_about_jobs(reader, header, headings, columns)
    several = len({folded(headings[at]) for at in columns}) > 1
    others = [folded(heading) for at, heading in enumerate(headings) if at not in columns]
    if not columns or not (several or any(map(PERSON.search, others))) or any(map(reader.roster.matching, others)):
        return None
    if (table := people_table(reader, header, columns, headings)) is None:
        return None
    ends = _end_columns(headings, columns)
    usable = reader.usable_columns(header, columns, headings)
    rows, own_hours = _without_counts(reader, list(table), columns), {}
    if not any(period.time for period in columns.values()):
        reader.refuse_second_header(header, columns)
        if _holds_only_ticks(rows, usable) and not (own_hours := time_columns(reader, header)):
            usable = _as_whole_days(reader, table, usable)
    elif undivided := _undivided_days(rows, headings, usable):
        usable |= _as_whole_days(reader, table, undivided)
    named = {at: headings[at] for at in columns}
    meanings, responses = column_meanings(named), [new_response(row) for row in rows]
    answered = {at: period for at, period in usable.items() if at not in ends.values()}
    texts = [{at: _answer(row, at, ends, own_hours) for at in answered} for row in rows]
    typed = {at for at, period in answered.items() if not period.hours and not meanings[at].late}
    on_the_clock = clock_speller(cells[at] for cells in texts for at in typed)
    starts = start_lists(cells[at] for cells in texts for at in typed)
    if starts.doubt:
        reader.findings.warn(place(tab, header, min(typed)), starts.doubt)
    for found, row, cells in zip(responses, rows, texts, strict=True):
        for at, period in answered.items():
            text = starts.ranges.get(cells[at], on_the_clock(cells[at])) if at in typed else cells[at]
            if (on_dates := minutes_on_listed_dates(period, text, reader.first_day)) is not None:
                found.answer(None).add(meanings[at].tick, on_dates)
                found.answer(None).filled += 1
                text = ""
            found.read(period, text, partial(place, tab, row.index, at), reader.demand_hours, meanings[at])
    _limit_to_named_days(responses, usable)
    is_plain = (
        not (ends or own_hours or starts.ranges)
        and len(usable) == len(columns)
        and all(meaning == PLAIN for meaning in meanings.values())
    )
    editable = _day_columns(usable) if is_plain else {}
    others_unread = unread_headings(tab, headings, {*table.columns.values(), *own_hours.values()})
    return ParsedTab(
        _layout_name(columns), header, responses, named, others_unread, editable, table, ends={*ends.values()}
    )


def _without_side_question(
    reader: TabReader, header: int, headings: Sequence[str], columns: dict[int, Period]
) -> dict[int, Period]:
    """Leaves out a lone question about one day, such as lab times, if a form's grid already covers that day."""
    grid = [at for at, period in columns.items() if period.time and not period.days and "[" in headings[at]]
    others = [at for at in columns if at not in grid]
    if len(grid) < 3 or len(others) != 1 or len(headings[at := others[0]].split()) < 6 or asks_busy(headings[at]):
        return columns
    cells = {reader.tab.cell(row, column) for row in range(header + 1, len(reader.tab.rows)) for column in grid}
    covered = {day for cell in cells if can_read(days, cell) for day in days(cell)}
    if not columns[at].days or not columns[at].days <= covered:
        return columns
    message = f"{quoted(headings[at])} is about a day that the grid of hours covers, so only the grid was read."
    reader.findings.skip(place(reader.tab, header, at), message)
    return {column: columns[column] for column in grid}


def _without_questions_about_jobs(
    reader: TabReader, header: int, headings: Sequence[str], columns: dict[int, Period]
) -> dict[int, Period]:
    """Leaves out questions such as `Bar 14:00-23:00`, answered with no day or mark, if others give days and hours."""
    rows = range(header + 1, len(reader.tab.rows))

    def is_about_a_job(at: int) -> bool:
        other_words = SINGLE_TIME.sub("", TIME_RANGE.sub("", plain(headings[at])))
        if "[" in other_words or "availab" in other_words or not re.search(r"[^\W\d]{3}", other_words):
            return False
        cells = {*cells_of(reader.tab, rows, at)}
        return not any(DAY_NAMES.search(folded(cell)) or can_read(days, cell) or can_read(mark, cell) for cell in cells)

    dayless = [at for at, period in columns.items() if not period.days]
    if len(dayless) == len(columns) or not all(map(is_about_a_job, dayless)):
        return columns
    for at in dayless:
        if cells_of(reader.tab, rows, at):
            message = (
                f"{quoted(headings[at])} names hours, but neither it nor its answers name a day, so it was not read."
            )
            fix = "If it asks when people are free, add the day to it."
            cause = Cause("hours with no day", quoted(headings[at]))
            reader.findings.skip(place(reader.tab, header, at), f"{message} {fix}", cause=cause)
    return {at: period for at, period in columns.items() if period.days}


def _without_counts(reader: TabReader, rows: list[Row], columns: dict[int, Period]) -> list[Row]:
    """Leaves out the rows that count the answers, as a poll's last does under a label in any language."""
    tab = reader.tab
    if len(rows) < 2:
        return rows
    last = rows[-1].index
    if not reader.names_anyone(last) and is_row_of_counts(tab, last, range(rows[0].index, last), columns):
        rows = rows[:-1]
    if not any(period.time for period in columns.values()):
        return rows  # under a day, a number may be a time

    def unless_dates(row: Row, column: int) -> str:
        cell = tab.cell(row.index, column)
        return cell if minutes_on_listed_dates(columns[column], cell, reader.first_day) is None else ""

    named = [new_response(row) for row in rows]
    lines = {
        at: Line(" ".join(found.who[-1:]), [unless_dates(rows[at], column) for column in columns])
        for at, found in enumerate(named)
    }
    counts = reader.leave_out_tallies(lines, lambda at: named[at].place)
    return [row for at, row in enumerate(rows) if at not in counts]


def _answer(row: Row, column: int, ends: dict[int, int], own_hours: dict[Name, int]) -> str:
    """Gives a person's answer in a column, completed by the column that ends its range, or by the row's own hours."""
    tab = row.table.tab
    text = tab.cell(row.index, column)
    if column in ends:
        text = joined(text, tab.cell(row.index, ends[column]))
    if own_hours and text:
        return _hours_of_row(row, own_hours) if mark(text).kind not in ("blank", "busy") else "none"
    return text


def _hours_of_row(row: Row, columns: dict[Name, int]) -> str:
    """Gives the one range that a person offers on every day that they tick."""
    cells = {name: row.table.tab.cell(row.index, at) for name, at in columns.items()}
    return (cells[HOURS] if HOURS in cells else joined(cells[START], cells[END])) or "a tick with no hours"


def _layout_name(columns: dict[int, Period]) -> str:
    with_days = [period for period in columns.values() if period.days]
    if not with_days:
        return "a column for each hour, holding days"
    timed = sum(bool(period.time) for period in with_days)
    return "a column for each slot" if 2 * timed >= len(with_days) else "a column for each day"


def _day_columns(columns: dict[int, Period]) -> dict[int, int]:
    """Gives each weekday's column, if every column stands for one day of any week, and no two for the same."""
    by_day = {day: at for at, period in columns.items() for day in period.days}
    simple = all(
        len(period.days) == 1 and not (period.time or period.hours or period.week) for period in columns.values()
    )
    return by_day if simple and len(by_day) == len(columns) else {}


def _holds_only_ticks(rows: Sequence[Row], columns: dict[int, Period]) -> bool:
    """Says whether day columns hold marks and no ranges. A number above 1 may be a count of hours."""
    cells = {folded(row.table.tab.cell(row.index, at)) for row in rows for at in columns} - NO - {""}
    if not all(cell in YES or (can_read(mark, cell) and not cell.isdecimal()) for cell in cells):
        return False
    return any(cell in YES or mark(cell).kind == "free" for cell in cells)


def _undivided_days(rows: Sequence[Row], headings: Sequence[str], columns: dict[int, Period]) -> dict[int, Period]:
    """Finds the columns of marks that are headed by a day alone, where only other days are divided into slots."""
    divided = {(period.week, day) for period in columns.values() if period.time for day in period.days}
    found = {
        at: period
        for at, period in columns.items()
        if not period.time and not any((period.week, day) in divided for day in period.days)
        if not re.search(r"\w", DAY_NAMES.sub("", DATE.sub("", folded(headings[at]))))
    }
    cells = {row.table.tab.cell(row.index, at) for row in rows for at in found} - {""}
    return found if divided and cells and all(can_read(mark, cell) for cell in cells) else {}


def _as_whole_days(reader: TabReader, table: Table, columns: dict[int, Period]) -> dict[int, Period]:
    """Gives day columns all 24 hours, and says so. That is an error if another column says when."""
    for at in columns_that_say_when(reader, table.header):
        reader.refuse(
            place(table.tab, table.header, at),
            f"The column {quoted(table.tab.cell(table.header, at))} seems to give the hours of the ticked days, but "
            f"could not be read. Give everyone a Start and an End, such as 09:00 and 13:00. {IF_A_REMARK}",
        )
    where = place(table.tab, table.header, min(columns))
    table.findings.warn(where, "A mark under a day was read as all 24 hours of it. Type ranges for part of a day.")
    return {at: replace(period, hours=WHOLE_DAY) for at, period in columns.items()}


def _end_columns(headings: Sequence[str], columns: dict[int, Period]) -> dict[int, int]:
    """Pairs each column such as `Monday start` with its `Monday end`."""
    pairs: dict[int, int] = {}
    unpaired: dict[Period, int] = {}
    for at, period in columns.items():
        words = re.sub(r"[_\d]", " ", folded(headings[at]))
        if period in unpaired and ENDS.search(words):
            pairs[unpaired.pop(period)] = at
        elif BEGINS.search(words) and not period.time:
            unpaired[period] = at
    return pairs


def _limit_to_named_days(responses: Sequence[Response], columns: dict[int, Period]) -> None:
    """Takes the days that a form offered to be those that anyone ticked, as a grid of hours does not say."""
    if columns and not any(period.days for period in columns.values()):
        answers = [answer for found in responses for answer in found.answers.values()]
        hours = [period.hours for period in columns.values() if period.hours]
        named = [day for day in EVERY_DAY if any(answer.of_kind("tick") & minutes([day], hours) for answer in answers)]
        for answer in answers:
            answer.asked = minutes(named, hours)
