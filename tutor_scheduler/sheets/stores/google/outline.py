"""A Google spreadsheet's tabs without their cells, and which of them are the store's own."""

import re
import secrets
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ..cell_text import Area

LOCK = "tutor-scheduler lock"
SCRATCH_PREFIX = "tutor-scheduler trial "  # starts the name of each of doctor's scratch tabs
FIELDS = "properties(timeZone),sheets(properties(sheetId,title,sheetType,gridProperties(columnCount)),merges)"

# When overlapping batches add tabs of one name, Google keeps both, and renames one like this.
RENAMED = re.compile(r"(.+)_conflict\d+")
NAME_MARKS = 4096


@dataclass(frozen=True)
class TabOutline:
    id: int
    has_cells: bool  # a chart has none
    columns: int
    merges: tuple[Area, ...] = ()


@dataclass(frozen=True)
class Outline:
    """A spreadsheet's tabs, without their cells. It serves as a snapshot's version."""

    tabs: Mapping[str, TabOutline]  # those that people know of
    lock: int | None  # the lock tab's ID
    extra_locks: Mapping[str, int]  # by name; there is one only if overlapping writes were both applied
    extra_tabs: Mapping[str, int]  # the second copies of other tabs that the bot added
    zone: str | None

    def has_lock(self, lock: int) -> bool:
        return lock == self.lock or lock in self.extra_locks.values()

    def as_of(self, lock: int) -> "Outline":
        """Gives the version of the write that made this lock, which is stale if another write has followed."""
        return replace(self, lock=lock, extra_locks={})


def parse_outline(spreadsheet: Mapping[str, Any], lock_name: str) -> Outline:
    """Reads the API's Spreadsheet. The scratch tabs and the real ones each have a lock, and never see each other."""
    found = {sheet["properties"]["title"]: _tab(sheet) for sheet in spreadsheet["sheets"]}
    found = {
        name: tab
        for name, tab in found.items()
        if name.startswith(SCRATCH_PREFIX) == lock_name.startswith(SCRATCH_PREFIX)
    }
    lock = found.pop(lock_name, None)
    extra_locks, extra_tabs = {}, {}
    for name, tab in found.items():
        original = original_name(name)
        if original == lock_name:
            extra_locks[name] = tab.id
        elif original != name and original in found and tab.id % NAME_MARKS == _name_mark(original):
            extra_tabs[name] = tab.id
    tabs = {name: tab for name, tab in found.items() if name not in extra_locks and name not in extra_tabs}
    return Outline(tabs, lock.id if lock else None, extra_locks, extra_tabs, spreadsheet["properties"].get("timeZone"))


def original_name(name: str) -> str:
    renamed = RENAMED.fullmatch(name)
    return renamed[1] if renamed else name


def new_lock_id() -> int:
    return 1 + secrets.randbelow(2**31 - 2)


def new_tab_id(name: str) -> int:
    """Makes a random ID that is marked with the name, to tell a renamed tab of the bot's from one of a person's."""
    return (1 + secrets.randbelow(2**31 // NAME_MARKS - 1)) * NAME_MARKS + _name_mark(name)


def _name_mark(name: str) -> int:
    return zlib.crc32(name.encode()) % NAME_MARKS


def _tab(sheet: Mapping[str, Any]) -> TabOutline:
    properties = sheet["properties"]
    return TabOutline(
        id=properties.get("sheetId", 0),
        has_cells=properties.get("sheetType", "GRID") == "GRID",
        columns=properties.get("gridProperties", {}).get("columnCount", 0),
        merges=tuple(_area(merge) for merge in sheet.get("merges", ())),
    )


def _area(cells: Mapping[str, int]) -> Area:
    top, left = cells.get("startRowIndex", 0), cells.get("startColumnIndex", 0)
    return Area(top, left, cells["endRowIndex"], cells["endColumnIndex"])
