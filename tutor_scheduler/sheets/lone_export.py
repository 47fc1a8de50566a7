"""Reads a team's own export of availability, with no workbook around it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime

from ..errors import UserError
from ..solver.calendar import STEPS, WEEK
from ..solver.english import listed, long_date
from .cells.findings import Finding, Place, Unread
from .cells.table import top_rows
from .cells.text import folded, quoted, suggestion
from .cells.time_step import step_text
from .finer_steps import loses_little
from .input_tabs import INPUTS
from .inputs.availability.find_tab import AVAILABILITY, linked_tabs
from .inputs.history.columns import HISTORY
from .inputs.settings_tab import SETTINGS
from .read_week import Reading, WeekPick, read_week
from .record.runs import RUNS
from .stores.in_memory import TabsInMemory
from .stores.opener import Opener, google_key
from .stores.workbook import Tab

MOST_RIVALS = 1  # tabs with hours that may be passed over. More are likely to be one for each person, day or week.


@dataclass(frozen=True)
class ExportRequest:
    """Which export to read, and what a person has said about it."""

    source: str
    opener: Opener
    now: datetime
    local_zone: str
    zone: str = ""  # else the spreadsheet's own, or else the local one
    tab: str = ""
    marks_mean: str = ""  # as the setting
    step: int = max(STEPS)  # unless the export has a Settings tab
    pick: WeekPick | None = None  # else next week, or the nearest that the export has dates for


@dataclass(frozen=True)
class Export:
    """An export as understood: the tabs that make a workbook of it, and what they say."""

    book: TabsInMemory
    reading: Reading
    is_for_another_week: bool  # than next week, because of its dates
    source_tab: str = ""  # the tab that was taken for Availability, unless the tabs were read as they are named
    assumptions: Sequence[str] = ()
    left_out: Sequence[Finding] = ()  # about the tabs that were set aside

    @property
    def hours(self) -> float:
        return self.reading.week.hours_offered


def is_workbook(tab_names: Sequence[str]) -> bool:
    """Tells a workbook from an export, which may have one tab with a name of ours, such as Staff."""
    ours = [spec for spec in (*INPUTS, RUNS) if any(map(spec.tab.matches, tab_names))]
    return len(ours) > 1 or SETTINGS in ours or RUNS in ours


def is_input_tab(name: str) -> bool:
    """Says whether a tab is one that people fill in, other than Availability."""
    return any(spec.tab.matches(name) for spec in (*INPUTS, HISTORY) if spec is not AVAILABILITY)


def read_export(request: ExportRequest) -> Export:
    """Finds the availability in a file or spreadsheet, reads it, and says what had to be assumed."""
    snapshot = request.opener.read_whole(request.source)
    filled = [tab for tab in snapshot.tabs.values() if top_rows(tab)]
    if not filled:
        raise UserError(f"{request.source} is empty. Give a file that holds your team's availability.")
    url = request.source if google_key(request.source.strip()) else None
    whole = TabsInMemory(request.source, filled, request.zone or snapshot.zone or request.local_zone, url)
    export = _best_reading(request, whole)
    used = {export.source_tab, *(tab.name for tab in export.book.tabs)}
    unread = [Unread("tab", Place(tab.name), tab.name) for tab in filled if tab.name not in used]
    reading = export.reading
    reading = replace(reading, findings=(*reading.findings, *export.left_out), unread=(*unread, *reading.unread))
    assumptions = []
    if reading.week.calendar.zone.key == whole.zone and not request.zone:
        whose = "the spreadsheet's" if snapshot.zone else "this computer's"
        assumptions.append(f"The times are in {whole.zone}, which is {whose} time zone.")
    if export.hours and reading.settings.ticks_mean_busy is None:
        assumptions.append(
            "The answers are the times when people are free. If they were asked when they are busy, "
            "use --marks-mean unavailable, or the setting Marks mean."
        )
    if export.source_tab and len(filled) > 1:
        assumptions.append(f"Availability is the tab {quoted(export.source_tab)}.")
    if export.is_for_another_week:
        first_day = long_date(reading.week.calendar.first_day)
        assumptions.append(f"The answers have dates, and none is next week, so the week of {first_day} was read.")
    return replace(export, reading=reading, assumptions=assumptions)


def read_export_at_its_step(request: ExportRequest) -> Export:
    """Reads an export at the coarsest Time step that loses little availability, and suits its other tabs."""

    def faults(export: Export) -> int:
        """Counts the errors in tabs such as Demand, and the tabs that were set aside."""
        return sum(is_input_tab(error.place.tab) for error in export.reading.errors) + len(export.left_out)

    *coarser_steps, finest_step = STEPS
    finest = read_export(replace(request, step=finest_step))
    coarser = (read_export(replace(request, step=step)) for step in coarser_steps if loses_little(finest.reading, step))
    return next((export for export in coarser if faults(export) <= faults(finest)), finest)


def _best_reading(request: ExportRequest, whole: TabsInMemory) -> Export:
    """Takes the tab that was named, or else the one that a workbook would use, or else the one with most hours."""
    named = _named_tab(request, whole.tabs)
    if len(whole.tabs) > 1 and not request.tab:
        as_it_stands = _read(request, whole)
        reading, located = as_it_stands.reading, as_it_stands.reading.availability_tab
        if located and located.tab.parts:
            # Each person has a tab, unless that reading fails. A link then points at whichever one was open.
            if not reading.errors or reading.unknown_words or not _any_reads_alone(request, whole):
                return as_it_stands
        elif located and not named:
            return as_it_stands
    if named:
        return _read_tab(request, whole, named)
    exports = [_read_tab(request, whole, tab) for tab in whole.tabs]
    best = max(exports, key=lambda export: (export.hours, len(export.reading.unknown_words)))
    if rivals := [quoted(export.source_tab) for export in exports if export.hours and export is not best]:
        if len(rivals) > MOST_RIVALS:
            raise UserError(
                f"Several tabs of {request.source} have hours: {listed([quoted(best.source_tab), *rivals], 10)}. "
                "Name one with --tab, or put everybody's hours in one tab."
            )
        message = f"Only {quoted(best.source_tab)} was read, though there are also hours in {rivals[0]}."
        finding = _left_out(best.source_tab, f"{message} To read that, name it with --tab.")
        return replace(best, left_out=[*best.left_out, finding])
    return best


def _any_reads_alone(request: ExportRequest, whole: TabsInMemory) -> bool:
    exports = (_read_tab(request, whole, tab) for tab in whole.tabs)
    return any(export.hours and not export.reading.errors for export in exports)


def _named_tab(request: ExportRequest, tabs: Sequence[Tab]) -> Tab | None:
    """Gives the tab that --tab names, or that a link points at."""
    if not request.tab:
        return next((tab for tab in linked_tabs(tabs, request.source) if not is_input_tab(tab.name)), None)
    if named := next((tab for tab in tabs if folded(tab.name) == folded(request.tab)), None):
        return named
    hint = suggestion(request.tab, [tab.name for tab in tabs], 0.6)
    raise UserError(f"{request.source} has no filled tab called {quoted(request.tab)}.{hint}")


def _read_tab(request: ExportRequest, whole: TabsInMemory, tab: Tab) -> Export:
    """Reads one tab as Availability, beside any of ours. One that only shares a name with ours is set aside."""
    availability = replace(tab, name=AVAILABILITY.tab.title)
    others = [other for other in whole.tabs if other is not tab and is_input_tab(other.name)]
    export = _read(request, replace(whole, tabs=[availability, *others]))
    errors = [error for error in export.reading.errors if error.place.tab in {other.name for other in others}]
    if errors and not is_workbook([other.name for other in others]):
        finding = _left_out(errors[0].place.tab, f"This tab was set aside, since it cannot be read. {errors[0]}")
        export = replace(_read(request, replace(whole, tabs=[availability])), left_out=[finding])
    return replace(export, source_tab=tab.name)


def _read(request: ExportRequest, book: TabsInMemory) -> Export:
    with_settings = _with_settings(book, request)
    reading = read_week(with_settings, request.opener, request.pick or _next_week, request.now)
    first_day, weeks = reading.week.calendar.first_day, reading.availability.dated_weeks
    if request.pick or reading.availability.by_person or not weeks:
        return Export(book, reading, is_for_another_week=False)
    nearest = min((week for week in weeks if week > first_day), default=max(weeks))
    reading = read_week(with_settings, request.opener, lambda _: nearest, request.now)
    return Export(book, reading, is_for_another_week=True)


def _with_settings(book: TabsInMemory, request: ExportRequest) -> TabsInMemory:
    """Adds a Settings tab with what the request says, unless the export has its own."""
    if any(SETTINGS.tab.matches(tab.name) for tab in book.tabs):
        if request.marks_mean:
            raise UserError(f"{book.name} has a Settings tab. Set Marks mean there, and leave --marks-mean out.")
        return book
    if not request.marks_mean and request.step == max(STEPS):
        return book
    rows = [["Setting", "Value"], ["Marks mean", request.marks_mean], ["Time step", step_text(request.step)]]
    return replace(book, tabs=[*book.tabs, Tab(SETTINGS.tab.title, rows)])


def _next_week(today: date) -> date:
    return today + WEEK


def _left_out(tab: str, message: str) -> Finding:
    return Finding("warning", Place(tab), message, ignored=True)
