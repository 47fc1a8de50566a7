"""A Google spreadsheet. A read is three requests and a write is one, however large the team.

Google has no compare-and-swap, so one is built from a hidden tab. Each write deletes that tab by the ID it had when
the spreadsheet was read, and adds it again with a new ID. A batch is all or nothing, so it fails whole if another write
came between. The new ID also tells, after a timeout, whether the write took effect.

Google may apply both of two batches that overlap. One process's writes therefore take turns. When two processes' are
both applied, Google renames one of the new lock tabs, and the process that added it takes its write back.
"""

import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any, ClassVar

from gspread.exceptions import APIError
from gspread.utils import absolute_range_name

from ....errors import ServiceError
from ....solver.english import listed
from ..cell_text import fill_merged
from ..changes import Change, Edit, StyledTab
from ..large_tabs import KeepsLargeTabs
from ..packed_rows import pack
from ..workbook import ConflictError, Snapshot, Tab
from .batch_update import (
    MOST_BATCH_BYTES,
    SheetsRequest,
    batches,
    delete_tab,
    edit_requests,
    lock_requests,
    rename_tab,
    whole_tab_requests,
)
from .cell_values import PLAIN, SHOWN, text_rows
from .client import FAILURES, GoogleClient, compact_json, is_refusal, is_temporary
from .outline import FIELDS, LOCK, Outline, TabOutline, new_lock_id, new_tab_id, original_name, parse_outline
from .overlapping_writes import Journal, edits_to_undo, parse_journal
from .paged_read import PagedTab

PAUSES_FOR_MENDING = 2  # of the client's pauses: a few seconds, in which another process can take its write back


@dataclass(frozen=True)
class GoogleSheet(KeepsLargeTabs):
    shows_every_edit: ClassVar[bool] = False  # the Sheets API has no revision or time of change

    key: str
    client: GoogleClient
    lock_name: str = LOCK

    @property
    def url(self) -> str:
        return f"https://docs.google.com/spreadsheets/d/{self.key}/edit"

    @property
    def name(self) -> str:
        return self.url

    def read(self, wanted: Callable[[str], bool], top: int | None = None) -> Snapshot:
        with self.client.explaining_errors(self.url, "read"):
            outline = self._wait_until_mended(self._outline())
            try:
                return self._snapshot(outline, wanted, top)
            except APIError as error:
                if not is_refusal(error):
                    raise
                return self._snapshot(self._wait_until_mended(self._outline()), wanted, top)  # a tab has just gone

    def write(self, basis: Snapshot, changes: Sequence[Change]) -> object:
        before = _outline_of(basis)
        added = {change.name: new_tab_id(change.name) for change in changes if isinstance(change, StyledTab)}
        journal = Journal(before.lock, [change for change in changes if not isinstance(change, StyledTab)])
        names = [*dict.fromkeys([*added, *(edit.tab for edit in journal.edits)])]
        with self.client.explaining_errors(self.url, f"write {listed(names)} in"):
            requests, lock = self._requests(basis, changes, added), new_lock_id()
            with self.client.turn_to_write(self.key):
                after = self._swap_lock(before, lock, journal, requests)
                if lock in after.extra_locks.values() and self._take_back(basis, journal, lock, added):
                    raise ConflictError
                self._wait_until_mended(after)
        return after.as_of(lock)

    def draw(self, tabs: Sequence[StyledTab], drop: Sequence[str] = ()) -> Mapping[str, str]:
        with self.client.explaining_errors(self.url, f"write {listed([tab.name for tab in tabs])} in"):
            try:
                return self.client.retrying()(self._draw, tabs, drop)
            except APIError as error:
                if not is_refusal(error):
                    raise
                return self.client.retrying()(self._draw, tabs, drop)  # another drawing may have added a tab first

    def share_of_limit(self, basis: Snapshot, changes: Sequence[Change]) -> float:
        added = {change.name: new_tab_id(change.name) for change in changes if isinstance(change, StyledTab)}
        return len(compact_json(self._requests(basis, changes, added))) / MOST_BATCH_BYTES

    def formulas(self, tab: str) -> list[tuple[int, str]]:
        with self.client.explaining_errors(self.url, "read"):
            [rows] = self._values([absolute_range_name(tab)], {"valueRenderOption": "FORMULA"})
        return [(at, cell) for row in rows for at, cell in enumerate(row) if str(cell).startswith("=")]

    def check_writable(self) -> None:
        tab_id = new_lock_id()
        requests = [{"addSheet": {"properties": {"sheetId": tab_id, "title": str(tab_id)}}}, delete_tab(tab_id)]
        with self.client.explaining_errors(self.url, "write to"), self.client.turn_to_write(self.key):
            self.client.retrying()(self._send, requests)

    def protected_tabs(self) -> list[str]:
        """Names the tabs in which some or all cells are protected from the bot's account."""
        fields = "sheets(properties(title),protectedRanges(protectedRangeId,warningOnly,requestingUserCanEdit))"
        with self.client.explaining_errors(self.url, "read"):
            tabs = self.client.retrying()(self.client.fetch_sheet_metadata, self.key, {"fields": fields})["sheets"]
        return [tab["properties"]["title"] for tab in tabs if any(map(_bars_the_bot, tab.get("protectedRanges", ())))]

    def _read_packed(self, names: Sequence[str]) -> Snapshot:
        with self.client.explaining_errors(self.url, "read"):
            fields = {"fields": FIELDS.replace("columnCount", "columnCount,rowCount")}
            spreadsheet = self.client.retrying()(self.client.fetch_sheet_metadata, self.key, fields)
            outline = parse_outline(spreadsheet, self.lock_name)
            properties = {tab["properties"]["title"]: tab["properties"] for tab in spreadsheet["sheets"]}
            paged = [
                PagedTab(name, self._values) for name, tab in outline.tabs.items() if name in names and tab.has_cells
            ]
            tabs = {}
            for each in paged:
                name, tab = each.name, outline.tabs[each.name]
                rows: Iterable[list[str]] = each.rows(properties[name]["gridProperties"]["rowCount"])
                if tab.merges:  # only the rows down to the last merged one have to be held as text
                    top = list(islice(rows, max(area.bottom for area in tab.merges)))
                    fill_merged(top, tab.merges)
                    rows = chain(top, rows)
                tabs[name] = Tab(name, pack(name, rows), self._link(tab.id))
        return Snapshot(tuple(outline.tabs), tabs, paged, outline.zone)

    def _seems_unchanged(self, snapshot: Snapshot) -> bool:
        assert isinstance(snapshot.version, list)
        with self.client.explaining_errors(self.url, "read"):
            try:
                return all(tab.has_same_ends() for tab in snapshot.version)
            except APIError as error:
                if not is_refusal(error):
                    raise
                return False  # those rows are gone

    def _snapshot(self, outline: Outline, wanted: Callable[[str], bool], top: int | None = None) -> Snapshot:
        names = [name for name, tab in outline.tabs.items() if tab.has_cells and wanted(name)]
        ranges = [absolute_range_name(name, f"1:{top}" if top else None) for name in names]
        shown = self._values(ranges, SHOWN)
        plain = shown if top else self._values(ranges, PLAIN)
        tabs = {}
        for name, plain_rows, shown_rows in zip(names, plain, shown, strict=True):
            rows = text_rows(plain_rows, shown_rows)
            fill_merged(rows, outline.tabs[name].merges)
            tabs[name] = Tab(name, rows, self._link(outline.tabs[name].id))
        return Snapshot(tuple(outline.tabs), tabs, outline, outline.zone)

    def _requests(self, basis: Snapshot, changes: Sequence[Change], added: Mapping[str, int]) -> list[SheetsRequest]:
        """Spells changes as requests. `added` has the ID for each new tab."""
        outline = _outline_of(basis)
        tabs = dict(outline.tabs)
        requests: list[SheetsRequest] = []
        edits: dict[str, list[Edit]] = {}
        for change in changes:
            if isinstance(change, StyledTab):
                requests += whole_tab_requests(change, added[change.name], exists=False)
                tabs[change.name] = TabOutline(added[change.name], has_cells=True, columns=len(change.widths))
            else:
                edits.setdefault(change.tab, []).append(change)
        if not edits.keys() <= tabs.keys():  # one was added or renamed after the basis was read
            raise ConflictError
        unread = [name for name in edits if tabs[name].merges and name not in basis.tabs]
        cells = {**basis.tabs, **self._snapshot(outline, unread.__contains__).tabs}
        for name, own in edits.items():
            requests += edit_requests(own, tabs[name], cells[name].rows if tabs[name].merges else ())
        return requests

    def _swap_lock(self, before: Outline, lock: int, journal: Journal, requests: Sequence[SheetsRequest]) -> Outline:
        """Sends the requests in one batch with the change of lock, and gives the outline that follows."""
        batch = lock_requests(before, lock, self.lock_name, journal, requests)
        retrying = self.client.retrying()
        try:
            return retrying(self._send, batch)
        except FAILURES as error:
            was_refused = is_refusal(error)
            if not was_refused and not is_temporary(error):
                raise
            # A try whose answer was lost may have taken effect.
            now = self._outline() if was_refused else self._fetch_outline()
            may_have_landed = retrying.statistics["attempt_number"] > 1
            if now.has_lock(lock) or (may_have_landed and self._was_followed(lock, before, now)):
                return now
            if was_refused and (now.lock != before.lock or _was_reshaped(before, now, journal)):
                raise ConflictError from error
            raise

    def _was_followed(self, lock: int, before: Outline, now: Outline) -> bool:
        """Says whether the latest write replaced this lock."""
        if now.lock in (before.lock, None):
            return False
        latest = self._journal(self.lock_name)
        return latest is not None and latest.follows == lock

    def _take_back(self, basis: Snapshot, mine: Journal, lock: int, added: Mapping[str, int]) -> bool:
        """Leaves the workbook with only the other process's write, and says whether it could."""
        names = {edit.tab for edit in mine.edits} - added.keys()
        outline = self._outline()
        if outline.lock is None or [*outline.extra_locks.values()] != [lock] or not names <= basis.tabs.keys():
            return False
        theirs, now = self._journal(self.lock_name), self._snapshot(outline, names.__contains__)
        if theirs is None or theirs.follows != mine.follows or now.tabs.keys() != names:
            return False
        edits: list[Edit] = []
        for name in names:
            undo = edits_to_undo(name, basis.tabs[name].rows, now.tabs[name].rows, winner=theirs, loser=mine)
            if undo is None:
                return False
            edits += undo
        requests = [delete_tab(tab_id) for tab_id in (lock, *added.values())]
        for name, tab_id in outline.extra_tabs.items():
            if outline.tabs[original_name(name)].id in added.values():  # this one kept the name, and theirs lost it
                requests.append(rename_tab(tab_id, original_name(name)))
        requests += self._requests(now, edits, added={})
        with suppress(ConflictError):
            return not self._swap_lock(outline, new_lock_id(), Journal(outline.lock, edits), requests).extra_locks
        return False

    def _wait_until_mended(self, outline: Outline) -> Outline:
        """Gives another process time to take back an overlapping write. If none does, a person has to."""
        for pause in self.client.pauses[:PAUSES_FOR_MENDING]:
            if outline.extra_locks:
                time.sleep(pause)
                outline = self._outline()
        if not outline.extra_locks:
            return outline
        journal = self._journal(next(iter(outline.extra_locks)))
        changed = [*dict.fromkeys(edit.tab for edit in journal.edits)] if journal else []
        extra_tabs = [f"“{name}”" for name in (*outline.extra_locks, *outline.extra_tabs)]
        raise ServiceError(
            f"Two copies of the bot wrote to {self.url} at the same moment, and Google kept both writes. The bot will "
            "not use it until this is mended. Under File > Version history, restore the version before the bot's last "
            f"change. Or correct any doubled or missing rows in {listed(changed) or 'the tabs that the bot writes'}, "
            f"and then delete {listed(extra_tabs)} (see View > Hidden sheets). Leave only one copy of the bot running."
        )

    def _draw(self, tabs: Sequence[StyledTab], drop: Sequence[str]) -> Mapping[str, str]:
        outline = self._fetch_outline()
        existing = {name: tab.id for name, tab in outline.tabs.items()}
        ids = {tab.name: existing.get(tab.name, new_tab_id(tab.name)) for tab in tabs}
        requests: list[SheetsRequest] = []
        for tab in tabs:
            requests += whole_tab_requests(tab, ids[tab.name], exists=tab.name in existing)
        requests += [delete_tab(existing[name]) for name in drop if name in existing]
        if not outline.extra_locks:  # else they are part of a write that is still to be mended
            requests += [delete_tab(tab_id) for tab_id in outline.extra_tabs.values()]
        for batch in batches(requests):
            with self.client.turn_to_write(self.key):
                outline = self._send(batch)
        if not outline.extra_locks and set(ids.values()) & set(outline.extra_tabs.values()):
            return self._draw(tabs, drop)  # into the tab of the same name that another process added at that moment
        return {name: self._link(sheet_id) for name, sheet_id in ids.items()}

    def _send(self, requests: Sequence[SheetsRequest]) -> Outline:
        return parse_outline(self.client.update(self.key, requests, FIELDS), self.lock_name)

    def _outline(self) -> Outline:
        return self.client.retrying()(self._fetch_outline)

    def _fetch_outline(self) -> Outline:
        return parse_outline(self.client.fetch_sheet_metadata(self.key, {"fields": FIELDS}), self.lock_name)

    def _journal(self, lock_name: str) -> Journal | None:
        [rows] = self._values([absolute_range_name(lock_name)], SHOWN)
        return parse_journal([cell for row in rows for cell in row])

    def _values(self, ranges: list[str], rendering: Mapping[str, str]) -> list[list[list[Any]]]:
        if not ranges:
            return []
        answer = self.client.retrying()(self.client.values_batch_get, self.key, ranges, dict(rendering))
        return [found.get("values", []) for found in answer["valueRanges"]]

    def _link(self, sheet_id: int) -> str:
        return f"{self.url}#gid={sheet_id}"


def _outline_of(snapshot: Snapshot) -> Outline:
    assert isinstance(snapshot.version, Outline)
    return snapshot.version


def _bars_the_bot(protection: Mapping[str, Any]) -> bool:
    return not (protection.get("warningOnly") or protection.get("requestingUserCanEdit"))


def _was_reshaped(before: Outline, now: Outline, journal: Journal) -> bool:
    """Says whether a person has since added, removed, merged or resized something that a write could trip over."""
    edited = {edit.tab for edit in journal.edits}
    return before.tabs.keys() != now.tabs.keys() or any(before.tabs.get(name) != now.tabs.get(name) for name in edited)
