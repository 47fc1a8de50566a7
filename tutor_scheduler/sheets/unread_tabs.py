"""Notes the tabs that are not read, and warns of those that were meant to change the week."""

import re
from collections.abc import Collection

from ..errors import UserError
from .cells.drawn_tab_signature import is_drawn
from .cells.findings import Findings, Place, Unread
from .cells.table import Name, find_tab, top_rows
from .cells.text import label
from .cells.unread_cells import IF_A_REMARK, is_remark, looks_like_rule, words
from .input_tabs import INPUTS
from .inputs.availability.find_tab import AVAILABILITY
from .inputs.history.columns import HISTORY
from .record.record import is_record_tab
from .stores.workbook import Snapshot, Tab, Workbook

# The labels of the tabs that the bot writes, beside the record's.
OWN_TABS = re.compile(r"messages|undelivered|buttons|subscriptions|archive|coverage|forecast|\d{8}by(?:tutor|hour)")
CLOSURES = re.compile(r"clos(?:ed|ure|ing)|holiday|blackout|shutdown|days? ?off|vacation|opening")
RULE_TABS = re.compile(r"exam(?!ple)|event|exception|override|swap|absen|sick|leave|availab|demand|staffing|calendar")
HOW_TO_CLOSE = "To close on a day, add a row to Staffing with that day, all day, Max tutors 0 and its date as the Week."
ROWS_LOOKED_AT = 100


def may_hold_rules(tab: str) -> bool:
    """Says whether a tab's name suggests rules. Such a tab is fetched, to see whether anyone has typed in it."""
    has_rule_word = looks_like_rule(tab) or _is_about_closing(tab) or bool(RULE_TABS.search(words(tab)))
    return has_rule_word and not is_remark(tab)


def report_other_tabs(snapshot: Snapshot, availability: Collection[str], findings: Findings) -> None:
    """Notes each tab that is not read. `availability` are the tabs of this workbook that hold it, if any."""
    used = {found.name: spec.tab for spec in INPUTS if (found := find_tab(snapshot, spec.tab, Findings()))}
    history = [snapshot.names[at] for at in HISTORY.tab.among(snapshot.names)]
    read = {tab for tab, name in used.items() if name != AVAILABILITY.tab} | {*availability, *history}
    for tab in snapshot.names:
        if tab in read or is_record_tab(tab) or OWN_TABS.fullmatch(label(tab)):
            continue
        if tab in snapshot.tabs and not _is_typed_in(snapshot.tabs[tab]):
            findings.withdraw(Place(tab))
            continue
        findings.unread.append(Unread("tab", Place(tab), tab))
        # The usual Availability tab is set aside on purpose by the setting Availability from.
        is_excused = tab in used or is_remark(tab) or findings.has_any_at(Place(tab))
        if not is_excused and (advice := _advice(tab, used)):
            findings.skip(Place(tab), f"This tab is not read, so the schedule does not follow it. {advice}")


def only_typed_in(unread: Collection[Unread], workbook: Workbook) -> list[Unread]:
    """Looks at the top of each unread tab, to leave out a new spreadsheet's empty Sheet1 and any copy of a view."""
    names = {each.text for each in unread if each.kind == "tab"}
    try:
        tabs = workbook.read(names.__contains__, top=ROWS_LOOKED_AT).tabs if names else {}
    except UserError:  # a tab that cannot even be opened is named like a filled one
        tabs = {}
    return [each for each in unread if each.kind != "tab" or each.text not in tabs or _is_typed_in(tabs[each.text])]


def _is_typed_in(tab: Tab) -> bool:
    return bool(top_rows(tab)) and not is_drawn(tab)


def _is_about_closing(tab: str) -> bool:
    return bool(CLOSURES.search(words(tab)))


def _advice(tab: str, used: dict[str, Name]) -> str:
    """Says what to do about a tab that looks like a rule. Any other gets nothing."""
    if _is_about_closing(tab):
        return f"{HOW_TO_CLOSE} One tutor's days off go in Time off. {IF_A_REMARK}"
    if rival := next((other for other, name in used.items() if name.matches(tab)), None):
        return f"Move its rows to {rival}, which is read. {IF_A_REMARK}"
    return IF_A_REMARK if may_hold_rules(tab) else ""
