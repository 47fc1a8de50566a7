"""Reads the Settings tab."""

from dataclasses import dataclass
from datetime import date
from typing import Any
from zoneinfo import ZoneInfo

from ..cells import dates
from ..cells.findings import Findings, Place
from ..cells.table import WEEK, Name, Row, TabSpec
from ..cells.text import UnreadableError, nearest, quoted
from ..stores.workbook import Snapshot
from . import setting_parsers as parse
from .input_table import WHAT, WHEN, WHERE, WHOM, read_input, rows_in_force
from .settings import FIELDS, STANDING, Settings

SETTING, VALUE = Name("Setting", "name, key, option, parameter, settings"), Name("Value", "values")


def _is_setting(row: Row) -> bool:
    typed, names = row.text(SETTING), [name for name, _ in FIELDS.values()]
    return any(name.matches(typed) for name in names) or bool(nearest(typed, [name.title for name in names], 0.85))


SETTINGS = TabSpec(
    Name("Settings", "setting, config, configuration, options, parameters"), (SETTING, VALUE), (WEEK,), _is_setting
)


@dataclass(frozen=True)
class SettingsTab:
    """The rows of the tab, by field and then by week."""

    rows: dict[str, dict[date | None, tuple[Any, Place]]]
    unreadable: frozenset[str]
    name: str
    default_zone: ZoneInfo | None

    def settings(self, monday: date | None = None) -> Settings:
        values = {field: found[0] for field, rows in self.rows.items() if (found := rows.get(monday) or rows.get(None))}
        return Settings(**{"zone": self.default_zone, **values})

    def place(self, field: str, monday: date | None = None) -> Place:
        rows = self.rows.get(field, {})
        found = rows.get(monday) or rows.get(None)
        return found[1] if found else Place(self.name)


def read_settings(snapshot: Snapshot, findings: Findings) -> SettingsTab:
    table = read_input(snapshot, SETTINGS, findings)
    rows: dict[str, dict[date | None, tuple[Any, Place]]] = {}
    unreadable = set()
    for row in rows_in_force(table, cannot_be_for=(WHOM, WHERE, WHAT, WHEN)):
        field = _field(row)
        if field is None or not row.text(VALUE):
            continue
        (name, parser), errors = FIELDS[field], len(findings.found)
        value, week = row.need(VALUE, parser, name.title), row.get(WEEK, row.monday)
        earlier = rows.get(field, {}).get(week)
        if week and field in STANDING:
            findings.error(row.place(WEEK), f"{name.title} cannot be set for one week. Clear this cell.")
        elif earlier and earlier[0] != value and len(findings.found) == errors:
            findings.error(
                row.place(SETTING), f"{name.title} is also set in {earlier[1].cell}. Remove one of the rows."
            )
        if len(findings.found) > errors:
            unreadable.add(field)
        else:
            rows.setdefault(field, {})[week] = value, row.place(VALUE)
            if field == "managers":
                _report_bad_managers(row)

    title, zone = table.tab.name if table else SETTINGS.tab.title, _own_zone(snapshot)
    if zone is None and "zone" not in {*rows, *unreadable}:
        findings.error(Place(title), "There is no time zone. Add the setting Time zone, such as America/Toronto.")
    return SettingsTab(rows, frozenset(unreadable), title, zone)


def _report_bad_managers(row: Row) -> None:
    _, others = parse.split_emails(row.text(VALUE))
    for entry in others:
        message = f"{quoted(entry)} is not an email, so it makes nobody a manager. Type the one that they use in Slack."
        row.table.findings.skip(row.place(VALUE), message)


def _own_zone(snapshot: Snapshot) -> ZoneInfo | None:
    try:
        return dates.time_zone(snapshot.zone) if snapshot.zone else None
    except UnreadableError:
        return None


def _field(row: Row) -> str | None:
    typed, findings = row.text(SETTING), row.table.findings
    field = next((field for field, (name, _) in FIELDS.items() if name.matches(typed)), None)
    if field is None and row.text(VALUE):
        # A misspelt budget would lift the budget, so a near miss stops the run.
        if close := nearest(typed, [name.title for name, _ in FIELDS.values()]):
            findings.error(row.place(SETTING), f"There is no setting {quoted(typed)}. Did you mean {quoted(close)}?")
        else:
            findings.skip(row.place(SETTING), f"There is no setting {quoted(typed)}, so this row was ignored.")
    return field
