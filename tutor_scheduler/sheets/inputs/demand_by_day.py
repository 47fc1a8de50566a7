"""A Demand tab drawn as a timetable: hours by days, for one topic or with a block for each."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...solver.calendar import Calendar
from ...solver.week import ANY_TOPIC, TopicHour
from ..cells.findings import Findings, Place, Unread, place
from ..cells.heading_series import read_periods, read_row_periods
from ..cells.headings import Period
from ..cells.table import TOTALS, Name, Row, Table, filled_rows
from ..cells.text import can_read, folded, label, quoted, tidy
from ..cells.time_step import is_on_step
from ..cells.times import NOTHING
from ..cells.unread_cells import cells_of, is_remark
from ..stores.workbook import Tab
from .demand_grid import SIDE_COLUMNS, TOPIC
from .hourly_rows import HourlyFigure, off_step_fault, slots_named, tutor_count
from .topics import Topics

CORNER = re.compile(r"(?:(?:hours?|times?|days?|slots?)\W*)+")


class Timetable(NamedTuple):
    targets: list[HourlyFigure[TopicHour]]
    titles: Sequence[str]  # the texts above a lone block, of which one may name its topic


@dataclass
class Block:
    """One grid of hours by days."""

    header: int
    rows: range
    side: list[int]  # the columns that say what each row is for
    columns: dict[int, Period] = field(default_factory=dict)
    is_beside_its_side: bool = True


def read_timetable(tab: Tab, calendar: Calendar, topics: Topics, findings: Findings) -> Timetable | None:
    """Gives the Targets of a timetable, or None if the tab is not one."""
    headers = {row: columns for row in filled_rows(tab) if (columns := _period_columns(tab.rows[row], calendar))}
    if not headers:
        return None
    blocks = []
    for (header, columns), end in zip(headers.items(), [*list(headers)[1:], len(tab.rows)], strict=True):
        blocks += _blocks_under(tab, header, range(header + 1, end), columns, findings)
    _report_rows_above(tab, min(headers), calendar, findings)
    targets = []
    given_by: dict[tuple[TopicHour, bool], Block] = {}
    for block in blocks:
        titles = _titles(tab, block)
        topic = topics.named(*titles[0]) if titles and len(blocks) > 1 else ANY_TOPIC
        for figure in _targets(tab, block, topic, calendar, topics, findings):
            targets.append(figure)
            if any(given_by.setdefault((key, figure.when.dated), block) is not block for key in figure.keys):
                message = (
                    "This block gives the same hours as another. Put each block's topic above it or in its corner."
                )
                findings.error(place(tab, block.header, min(block.columns)), message)
    return Timetable(targets, [text for text, _ in _titles(tab, blocks[0])] if len(blocks) == 1 else [])


def _period_columns(cells: Sequence[str], calendar: Calendar) -> dict[int, Period]:
    """Gives the columns of a header that are days, or else hours. Any other row has none."""
    filled = [at for at, cell in enumerate(cells) if cell.strip()]
    if len(filled) > 2 and all(can_read(tutor_count, cells[at]) for at in filled[2:]):
        return {}
    periods = dict(enumerate(read_periods(cells, calendar.first_day, frozenset())))
    days = {at: period for at, period in periods.items() if period.days and not period.time}
    hours = {at: each for at, each in periods.items() if each.time and not each.days and not cells[at].isdecimal()}
    found = days if len(days) >= len(hours) else hours
    if not found or 0 in found or (days and hours and min(days | hours) not in found):
        return {}
    # One day among other headings is a topic, such as SAT.
    others = [cells[at] for at in filled if at not in found]
    is_lone_day = bool(days) and len(others) == 1 and _is_side_heading(others[0]) and not cells[min(days)].isupper()
    return found if len(found) > 1 or is_lone_day else {}


def _is_side_heading(heading: str) -> bool:
    return any(name.matches(heading) for name in (*SIDE_COLUMNS, TOPIC)) or bool(CORNER.fullmatch(folded(heading)))


def _blocks_under(tab: Tab, header: int, rows: range, periods: Mapping[int, Period], findings: Findings) -> list[Block]:
    """Splits what is under a header into blocks. A new one starts at new labels, or where a heading comes again."""
    blocks: list[Block] = []
    labels: list[int] = []
    for at in range(max(len(tab.rows[row]) for row in (header, *rows))):
        heading, cells = tidy(tab.cell(header, at)), cells_of(tab, rows, at)
        if at in periods:
            if labels or not blocks:
                blocks.append(Block(header, rows, labels))
            elif periods[at] in blocks[-1].columns.values():
                blocks.append(Block(header, rows, blocks[-1].side, is_beside_its_side=False))
            blocks[-1].columns[at], labels = periods[at], []
        elif not cells:
            continue
        elif at < max(periods) and (_is_side_heading(heading) or not (blocks or labels) or not _are_counts(cells)):
            labels.append(at)
        elif _are_counts(cells) and label(heading) not in TOTALS and not is_remark(heading):
            message = "This column holds Targets, but its heading is no day or hour. Correct it, or call it Notes."
            findings.error(place(tab, header, at), message)
        else:
            findings.unread.append(Unread("column", place(tab, header, at), heading))
    return blocks


def _are_counts(cells: Sequence[str]) -> bool:
    return 2 * sum(can_read(tutor_count, cell) for cell in cells) > len(cells)


def _titles(tab: Tab, block: Block) -> list[tuple[str, Place]]:
    """Gives the texts that may name a block's topic, nearest first: its corner, and the rows just above it."""
    side = block.side if block.is_beside_its_side else []
    corners = [(block.header, at) for at in side if not _is_side_heading(tab.cell(block.header, at))]
    above = []
    for row in reversed(range(max(0, block.header - 3), block.header)):
        if any(can_read(tutor_count, tab.cell(row, at)) for at in block.columns):
            break
        above += [(row, at) for at in (*side, *block.columns)]
    return [(tidy(tab.cell(*cell)), place(tab, *cell)) for cell in (*corners, *above) if tidy(tab.cell(*cell))]


def _targets(
    tab: Tab, block: Block, topic: str, calendar: Calendar, topics: Topics, findings: Findings
) -> Iterator[HourlyFigure[TopicHour]]:
    topic_column = next((at for at in block.side if TOPIC.matches(tab.cell(block.header, at))), None)
    side = [at for at in block.side if at != topic_column]
    side_tab = Tab(tab.name, [[tab.cell(row, at) for at in side] for row in range(block.rows.stop)])
    periods = read_row_periods(side_tab, block.header, len(side), calendar.first_day, frozenset())
    names = {
        at: Name(f"The Target in {place(tab, block.header, at).cell.rstrip('0123456789')}") for at in block.columns
    }
    table = Table(tab, block.header, {name: at for at, name in names.items()}, findings)
    for row in (Row(table, index) for index in block.rows):
        if topic_column is not None and (named := tidy(tab.cell(row.index, topic_column))):
            topic = topics.named(named, place(tab, row.index, topic_column))
        is_total = any(label(tab.cell(row.index, at)) in TOTALS for at in block.side)
        is_title = row.index not in periods and not any(can_read(tutor_count, text) for text in row.texts)
        if is_total or is_title:
            if is_title and row.index < max(periods, default=0) and any(side_tab.rows[row.index]):
                message = "This row is no day or hour. If it starts another topic, repeat the header under it."
                findings.error(place(tab, row.index, side[0]), message)
            continue
        for at, top in block.columns.items():
            if NOTHING.fullmatch(folded(row.text(names[at]))) and row.text(names[at]) != "0":
                continue
            own = periods.get(row.index, Period())
            day, hour = (top, own) if top.days else (own, top)
            where = place(tab, row.index, side[0] if side else 0) if top.days else place(tab, block.header, at)
            if day.fault or not day.days or hour.days:
                where = place(tab, block.header, at) if top.days else place(tab, row.index, 0)
                findings.error(where, "It is not clear which day this is. Type it like Monday or 2027-01-11.")
            elif hour.hours is None or not is_on_step(hour.hours, calendar.step):
                findings.error(where, f"This {off_step_fault(hour.hours, calendar, '09:00-10:00')}")
            elif (value := row.get(names[at], tutor_count)) is not None:
                if hour.doubt:
                    findings.warn(where, hour.doubt)
                when = slots_named(calendar, day.days, [hour.hours], day.week)
                yield HourlyFigure([(topic, slot) for slot in when.slots], value, when, row, names[at])


def _report_rows_above(tab: Tab, header: int, calendar: Calendar, findings: Findings) -> None:
    """Notes the titles above the first header. A row of Targets there is an error, as its topic is not known."""
    for row in filled_rows(tab):
        if row >= header:
            return
        first, *rest = [tidy(cell) for cell in tab.rows[row] if cell.strip()]
        [period] = read_periods([first], calendar.first_day, frozenset())
        if (period.days or period.time) and not first.isdecimal() and rest and _are_counts(rest):
            findings.error(place(tab, row, 0), f"{quoted(first)} has Targets, but is above the header. Move it below.")
        else:
            findings.unread.append(Unread("row", place(tab, row, 0), ", ".join(dict.fromkeys([first, *rest]))))
