"""The Coverage tab: topics by hours, coloured by cover against target, what was relaxed, and each tutor's hours."""

from collections import Counter
from collections.abc import Iterator

from ...solver.audit import Audit
from ...solver.audit_text import closed_lines, gap_lines, tier_line, unstaffed_lines, unstaffed_summary
from ...solver.calendar import DAYS, Calendar
from ...solver.english import long_date
from ...solver.week import NO_LIMIT
from ..cells.colours_and_fonts import CLOSE, CLOSED, FAR, HEADER, LEGEND, MET, NOT_WANTED, UNDER_MINIMUM, UNSTAFFED
from ..cells.drawn_tab_signature import heading
from ..stores.changes import Cell, Style, StyledTab
from .hour_by_hour import slots_to_show

BOLD = Style(bold=True)


def colours_by_topic(audit: Audit) -> dict[str, list[str]]:
    """Gives each hour's colour by topic: first the topics that have a minimum, then the most wanted."""
    week = audit.week
    important, unstaffed = {topic for topic, _ in week.minimums}, set(audit.unstaffed)
    wanted = Counter(dict.fromkeys(important, 0))
    for (topic, _), target in week.targets.items():
        wanted[topic] += target

    def colour(topic: str, slot: int) -> str:
        cover = audit.cover[topic, slot]
        target, minimum = week.targets.get((topic, slot), 0), week.minimums.get((topic, slot), 0)
        if slot in unstaffed and (target or minimum):
            return UNSTAFFED
        if slot in audit.closed and cover < target:
            return CLOSED
        if cover < minimum and slot not in audit.closed:
            return UNDER_MINIMUM
        if not target:
            return NOT_WANTED
        if cover >= target:
            return MET
        return CLOSE if 2 * cover >= target else FAR

    topics = sorted(wanted, key=lambda topic: (topic not in important, -wanted[topic], topic))
    return {topic: [colour(topic, slot) for slot in range(week.size)] for topic in topics}


def coverage_view(audit: Audit) -> StyledTab:
    week = audit.week
    title = f"Coverage for the week of {long_date(week.calendar.first_day)}: {audit.coverage}"
    if audit.unstaffed:
        title += f". {unstaffed_summary(audit)}"
    hint = "Each cell is tutors on shift / target. Below the grid: the colours, what was relaxed, and hours."
    if week.calendar.per_hour > 1:
        hint = f"A column lasts until the next. {hint}"
    grid = _grid(audit)
    rows = [*heading(title, hint), *grid]
    for section in _sections_below_grid(audit):
        rows += [[], *section]
    width = max(
        [5 if week.calendar.per_hour == 1 else 6, *(len(str(cell.value)) for row in rows[3:] for cell in row[2:])]
    )
    return StyledTab("Coverage", rows, [26, 8, *[width] * (len(grid[0]) - 2)], frozen_rows=3, frozen_columns=1)


def _grid(audit: Audit) -> list[list[Cell]]:
    """Gives the header and the rows below it, with a column for each hour and for each change within one."""
    calendar, rows = audit.week.calendar, [*_topic_rows(audit), _tutors_on_shift(audit)]
    columns = list(zip(*(row[2:] for row in rows), strict=True))
    shown = slots_to_show(calendar, columns)
    header = [Cell("Topic", HEADER), Cell("Met", HEADER), *(_time_heading(calendar, slot) for slot in shown)]
    return [header, *([*row[:2], *(row[2 + slot] for slot in shown)] for row in rows)]


def _time_heading(calendar: Calendar, slot: int) -> Cell:
    moment = calendar.time(slot)
    time = f"{moment:%H}" if calendar.per_hour == 1 else f"{moment:%H:%M}"
    return Cell(f"{DAYS[moment.weekday()][:3]}\n{time}", HEADER._replace(centred=True, size=8))


def _topic_rows(audit: Audit) -> Iterator[list[Cell]]:
    week = audit.week
    for topic, fills in colours_by_topic(audit).items():
        cells = [
            Cell("")
            if fill == NOT_WANTED
            else Cell(f"{audit.cover[topic, slot]}/{week.targets.get((topic, slot), 0)}", _swatch(fill))
            for slot, fill in enumerate(fills)
        ]
        yield [Cell(topic, BOLD), Cell(str(audit.by_topic.get(topic, ""))), *cells]


def _sections_below_grid(audit: Audit) -> Iterator[list[list[Cell]]]:
    yield [[Cell(meaning, _swatch(fill))] for fill, meaning in LEGEND.items()]
    if remarks := [*unstaffed_lines(audit, most=audit.week.size), *closed_lines(audit)]:
        yield [[Cell(line)] for line in remarks]
    days = [[Cell(DAYS[day]), Cell(str(coverage))] for day, coverage in audit.by_day.items()]
    yield [[Cell("Coverage by day", BOLD)], *days]
    yield [[Cell("What was relaxed", BOLD)], [Cell(tier_line(audit))], *([Cell(line)] for line in gap_lines(audit))]
    yield [*_hours(audit)]


def _tutors_on_shift(audit: Audit) -> list[Cell]:
    """Gives the grid's last row: how many are on shift in each hour, whatever they teach."""
    unstaffed = set(audit.unstaffed)
    counts = [
        Cell(audit.staff[slot], _swatch(UNSTAFFED if slot in unstaffed else NOT_WANTED))
        for slot in range(audit.week.size)
    ]
    return [Cell("Tutors on shift", BOLD), Cell(""), *counts]


def _hours(audit: Audit) -> Iterator[list[Cell]]:
    """Yields each tutor's hours against their minimum and maximum."""
    yield [Cell(title, HEADER) for title in ("Tutor", "Hours", "Min", "Max")]
    for tutor, slots in zip(audit.week.tutors, audit.worked, strict=True):
        hours = audit.week.calendar.to_hours(len(slots))
        got = Cell(hours, Style(fill=FAR) if hours < tutor.min_hours else None)
        yield [
            Cell(tutor.name),
            got,
            Cell(tutor.min_hours),
            Cell("" if tutor.max_hours == NO_LIMIT else tutor.max_hours),
        ]


def _swatch(fill: str) -> Style:
    return Style(size=8, fill=fill, centred=True, colour="FFFFFF" if fill in (UNDER_MINIMUM, UNSTAFFED) else "000000")
