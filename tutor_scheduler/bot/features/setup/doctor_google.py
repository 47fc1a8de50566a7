"""Tests what only a Google spreadsheet can get wrong: protected tabs, and the requests that publishing sends."""

from collections.abc import Iterable, Iterator

from ....errors import ServiceError
from ....sheets.cells.drawn_tab_signature import is_drawn
from ....sheets.cells.findings import Findings
from ....sheets.inputs.time_off import TIME_OFF
from ....sheets.read_week import Reading
from ....sheets.record.archive import ARCHIVE
from ....sheets.record.buttons import BUTTONS
from ....sheets.record.messages import MESSAGES
from ....sheets.record.record import RECORD_TABS
from ....sheets.record.tabs import record_tab
from ....sheets.record.undelivered import UNDELIVERED
from ....sheets.stores.google.self_check import SelfCheck, run_self_checks, try_drawing, try_writing
from ....sheets.stores.google.store import GoogleSheet
from ....solver.english import listed
from .diagnosis import Diagnosis

RECORD = (*RECORD_TABS, MESSAGES, UNDELIVERED, BUTTONS, ARCHIVE)


def check_planning_sheet(book: GoogleSheet, reading: Reading) -> Iterator[Diagnosis]:
    protected = book.protected_tabs()
    if own := _own_tabs(book, protected):
        yield Diagnosis("FIX", f"PLANNING_SHEET: The bot has to write {_protection(book, own)}")
    if forms := [name for name in protected if _is_filled_from_slack(name, book, reading)]:
        yield Diagnosis("note", f"Tutors may be unable to use Slack to change {_protection(book, forms)}")
    passed = "Google took each kind of request that publishing sends, and refused an out-of-date write."
    yield _trials("PLANNING_SHEET", book, [try_writing, try_drawing], passed)


def check_schedule_sheet(book: GoogleSheet) -> Iterator[Diagnosis]:
    if drawn := _drawn_tabs(book, book.protected_tabs()):
        yield Diagnosis("FIX", f"SCHEDULE_SHEET: The bot has to write {_protection(book, drawn)}")
    yield _trials("SCHEDULE_SHEET", book, [try_drawing], "Google drew a tab, and drew it again.")


def _trials(variable: str, book: GoogleSheet, trials: list[SelfCheck], passed: str) -> Diagnosis:
    try:
        run_self_checks(book, trials)
    except ServiceError as error:
        return Diagnosis("FIX", f"{variable} failed a trial on scratch tabs. {error}")
    return Diagnosis("ok", f"{variable} passed a trial on scratch tabs: {passed}")


def _own_tabs(book: GoogleSheet, names: list[str]) -> list[str]:
    """Gives those of the tabs that the bot keeps or draws. A manager's own tab may have the name of one."""
    layouts = [layout for layout in RECORD if any(map(layout.tab.matches, names))]
    own = set(_drawn_tabs(book, names))
    if layouts:
        snapshot = book.read(lambda name: any(layout.tab.matches(name) for layout in layouts))
        own |= {record_tab(snapshot, layout, Findings()).name for layout in layouts}
    return [name for name in names if name in own]


def _drawn_tabs(book: GoogleSheet, names: list[str]) -> list[str]:
    if not names:
        return []
    return [name for name, tab in book.read(names.__contains__, top=5).tabs.items() if is_drawn(tab)]


def _is_filled_from_slack(name: str, book: GoogleSheet, reading: Reading) -> bool:
    if TIME_OFF.tab.matches(name):
        return True
    kept = reading.availability_tab
    if kept is None or reading.availability.grid is None or reading.settings.availability_form:
        return False
    return (kept.workbook.name, kept.tab.name) == (book.name, name)


def _protection(book: GoogleSheet, names: Iterable[str]) -> str:
    quoted = [f"“{name}”" for name in names]
    return (
        f"{listed(quoted, len(quoted))}, where cells are protected. "
        f"Under Data > Protect sheets and ranges, let {book.client.account} edit them."
    )
