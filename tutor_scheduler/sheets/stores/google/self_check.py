"""Doctor's check of the store's requests on a real spreadsheet, in scratch tabs that other processes do not see."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from ....errors import ServiceError
from ..changes import Cell, EditRows, SetCells, Style, StyledTab
from ..workbook import ConflictError, Snapshot
from .batch_update import delete_tab
from .outline import SCRATCH_PREFIX
from .store import GoogleSheet

ROWS, VIEW = f"{SCRATCH_PREFIX}rows", f"{SCRATCH_PREFIX}view"
HEADER = Style(bold=True, fill="DDDDDD", centred=True, wrap=True)
# Google would make a formula, a date and a number of these, if they were not stored as text.
TEXTS = ["=1+1", "9-5", "007"]

SelfCheck = Callable[[GoogleSheet], None]


def run_self_checks(spreadsheet: GoogleSheet, checks: Sequence[SelfCheck]) -> None:
    """Runs the checks, and removes the scratch tabs. Raises ServiceError at the first surprise from Google."""
    scratch = replace(spreadsheet, lock_name=f"{SCRATCH_PREFIX}lock")
    _remove_scratch_tabs(spreadsheet)  # an earlier check may have been killed
    failures = []
    try:
        for check in checks:
            check(scratch)
    except ServiceError as error:
        failures.append(str(error))
    except ConflictError:
        failures.append(f"Something else changed the scratch tabs of {spreadsheet.url}. Run one doctor at a time.")
    finally:
        try:
            _remove_scratch_tabs(spreadsheet)
        except ServiceError as error:
            failures.append(f"{error} Delete any tabs whose names start with “{SCRATCH_PREFIX.strip()}”.")
    if failures:
        raise ServiceError(" ".join(failures))


def try_writing(scratch: GoogleSheet) -> None:
    """Adds a tab, edits it as publishing does, and sends a write that is out of date."""
    cells = [[Cell("Trial", HEADER, note="Safe to delete")], [Cell("old")], [Cell("kept")]]
    sheet = StyledTab(ROWS, cells, widths=[12], text_columns=[0], drop_downs={(None, 0): ["old", "kept"]})
    scratch.write(_read(scratch), [sheet])
    basis = _read(scratch)
    scratch.write(basis, [SetCells(ROWS, 2, {1: 1.5}, new_column=True), EditRows(ROWS, delete=[1], append=[TEXTS])])
    with suppress(ConflictError):
        scratch.write(basis, [EditRows(ROWS, append=[["stale"]])])
        raise ServiceError(
            f"Google accepted an out-of-date write to {scratch.url}, so two writers could undo each other's changes. "
            "Run only one copy of the bot, and publish nothing from the command line while it runs."
        )
    _expect(scratch, ROWS, [["Trial"], ["kept", "1.5"], TEXTS])


def try_drawing(scratch: GoogleSheet) -> None:
    """Draws a tab, and draws a smaller one over it."""
    scratch.draw([StyledTab(VIEW, [[Cell("old")] * 4] * 4, widths=[9] * 4)])
    cells = [[Cell("Trial", HEADER, note="Safe to delete")], [Cell(text) for text in TEXTS]]
    scratch.draw([StyledTab(VIEW, cells, widths=[9, 12, 12], frozen_columns=1)])
    _expect(scratch, VIEW, [["Trial"], TEXTS])


def _read(scratch: GoogleSheet) -> Snapshot:
    return scratch.read(ROWS.__eq__)


def _expect(scratch: GoogleSheet, name: str, rows: list[list[str]]) -> None:
    tab = scratch.read(name.__eq__).tabs.get(name)
    found = [list(row) for row in tab.rows] if tab else []
    if found != rows:
        raise ServiceError(
            f"A scratch tab of {scratch.url} should hold {rows}, and holds {found}. Switch off any script or add-on "
            "that edits the spreadsheet, and try again. If it still differs, do not publish to this spreadsheet."
        )


def _remove_scratch_tabs(spreadsheet: GoogleSheet) -> None:
    client = spreadsheet.client

    def attempt() -> None:
        sheets = client.fetch_sheet_metadata(spreadsheet.key, {"fields": "sheets(properties(sheetId,title))"})["sheets"]
        tabs = [sheet["properties"] for sheet in sheets]
        if requests := [delete_tab(tab.get("sheetId", 0)) for tab in tabs if tab["title"].startswith(SCRATCH_PREFIX)]:
            with client.turn_to_write(spreadsheet.key):
                client.batch_update(spreadsheet.key, {"requests": requests})

    with client.explaining_errors(spreadsheet.url, "remove the scratch tabs from"):
        client.retrying()(attempt)
