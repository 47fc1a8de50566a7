"""Finds the tab that holds availability: the usual one, another in this workbook, or one in another workbook."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from ....errors import UserError
from ....solver.english import listed
from ...cells.findings import Findings, Place
from ...cells.table import Name, TabSpec, find_tab, report_absent, top_rows
from ...cells.text import folded, quoted, suggestion
from ...stores.opener import Opener, google_key
from ...stores.workbook import Snapshot, Tab, Workbook
from ..tutors import TUTOR
from .person_tabs import lists_people, stacked_person_tabs, tabs_with_days

AVAILABILITY = TabSpec(
    Name("Availability", "availabilities, tutor availability, avail"), (TUTOR, Name("Monday"), Name("Tuesday … Sunday"))
)
FORM_TAB = re.compile(r"form responses?|réponses au formulaire|respuestas de formulario|formularantworten")


class LocatedTab(NamedTuple):
    """A tab, with the read that a write to it must be based on."""

    tab: Tab
    workbook: Workbook
    snapshot: Snapshot


def find_availability_tab(
    workbook: Workbook,
    opener: Opener,
    snapshot: Snapshot,
    setting: str,
    where: Place,
    findings: Findings,
    *,
    is_spare: Callable[[str], bool],
) -> LocatedTab | None:
    """Finds the tab, or records an error. `setting` is Availability from, which stands at `where`.

    If there is none, each person may have a tab, among those whose name `is_spare`.
    """
    if not setting:
        has_usual = any(AVAILABILITY.tab.matches(name) or FORM_TAB.match(folded(name)) for name in snapshot.names)
        with_days = [] if has_usual else tabs_with_days(workbook, is_spare)
        if stacked := stacked_person_tabs(with_days):
            return LocatedTab(stacked, workbook, snapshot)
        if likely := [quoted(each.name) for each in with_days if lists_people(each)]:
            message = f"There is no Availability tab, though there seem to be answers in {listed(likely)}."
            fix = "Rename the tab to read, or add the setting Availability from with its name."
            findings.error(Place(AVAILABILITY.tab.title), f"{message} {fix}")
            return None
        return LocatedTab(tab, workbook, snapshot) if (tab := _usual_tab(snapshot, findings)) else None
    if name := next((name for name in snapshot.names if folded(name) == folded(setting)), None):
        if tab := snapshot.tabs.get(name) or workbook.read(name.__eq__).tabs.get(name):
            return LocatedTab(tab, workbook, snapshot)
        findings.error(where, f"{quoted(name)} is a chart. Type the name of the tab that holds availability.")
        return None
    try:
        if source := other_workbook(workbook, setting):
            return _tab_of(opener.open(source), setting)
        hint = suggestion(setting, snapshot.names, 0.6)
        raise UserError(f"There is no tab {quoted(setting)}. Type a tab's name, or paste a Google Sheets link.{hint}")
    except UserError as error:
        findings.error(where, str(error))
        return None


def other_workbook(workbook: Workbook, setting: str) -> str | None:
    """Gives the link or path that the setting names, if any.

    Only a local workbook may point at a local file, so that editing a spreadsheet cannot open the host's files.
    """
    if "://" in setting or google_key(setting):
        return setting
    is_path = workbook.url is None and re.search(r"(?i)\.xlsx$|/", setting) and "\0" not in setting
    return str(Path(workbook.name).parent / setting[:200]) if is_path else None


def _usual_tab(snapshot: Snapshot, findings: Findings) -> Tab | None:
    tab = find_tab(snapshot, AVAILABILITY.tab, findings)
    forms = [name for name in snapshot.tabs if FORM_TAB.match(folded(name))]
    use_form = f"To use {quoted(forms[0])}, add the setting Availability from with that name." if forms else ""
    if tab and top_rows(tab):
        if forms:
            findings.warn(Place(forms[0]), f"This tab was ignored, and {tab.name} was read. {use_form}")
        return tab
    if len(forms) == 1 and tab is None:
        return snapshot.tabs[forms[0]]
    if forms:
        findings.error(Place(AVAILABILITY.tab.title), f"The Availability tab is missing or empty. {use_form}")
    else:
        report_absent(snapshot, AVAILABILITY, findings, needed=True)
    return None


def _tab_of(workbook: Workbook, link: str) -> LocatedTab:
    """Finds the tab that the link points at, or else the only one that could be meant."""
    snapshot = workbook.read(lambda _: True)
    tabs = list(snapshot.tabs.values())
    for candidates in (
        linked_tabs(tabs, link),
        [tab for tab in tabs if AVAILABILITY.tab.matches(tab.name)],
        [tab for tab in tabs if FORM_TAB.match(folded(tab.name))],
        [tab for tab in tabs if top_rows(tab)],
    ):
        if len(candidates) == 1:
            return LocatedTab(candidates[0], workbook, snapshot)
    raise UserError(f"It is not clear which tab of {workbook.name} to read. Open that tab and copy its link again.")


def linked_tabs(tabs: Sequence[Tab], link: str) -> list[Tab]:
    """Gives the tab that a Google link points at, if it points at one."""
    gid = re.search(r"gid=\d+", link)
    return [tab for tab in tabs if gid and tab.url and tab.url.endswith(gid[0])]
