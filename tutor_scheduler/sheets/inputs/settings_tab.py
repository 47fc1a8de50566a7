"""Reads the Settings tab."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from ...solver.calendar import first_day_of
from ..cells import dates
from ..cells.findings import Findings, Place
from ..cells.table import WEEK, Name, Row, TabSpec
from ..cells.text import UnreadableError, nearest, quoted
from ..stores.workbook import Snapshot
from .input_table import WHAT, WHEN, WHERE, WHOM, read_input, rows_in_force
from .setting_parsers import split_emails
from .settings import SETTING_SPECS, Settings

SETTING, VALUE = Name("Setting", "name, key, option, parameter, settings"), Name("Value", "values")
ADD_A_ZONE = "Add the setting Time zone, such as America/Toronto."
TITLES = [spec.name.title for spec in SETTING_SPECS.values()]


def field_named(typed: str) -> str | None:
    return next((field for field, spec in SETTING_SPECS.items() if spec.name.matches(typed)), None)


def _is_setting(row: Row) -> bool:
    return bool(field_named(row.text(SETTING)) or nearest(row.text(SETTING), TITLES, 0.85))


SETTINGS = TabSpec(
    Name("Settings", "setting, config, configuration, options, parameters"), (SETTING, VALUE), (WEEK,), _is_setting
)


class SettingRow(NamedTuple):
    value: Any
    place: Place
    text: str  # the value as typed


SettingRows = dict[str, dict[date | None, SettingRow]]  # by field and then by week, where None is every week


@dataclass(frozen=True)
class SettingsTab:
    """The Settings tab as read. Each setting goes by the name of its field in `Settings`."""

    rows: SettingRows
    unreadable: frozenset[str]
    name: str
    default_zone: ZoneInfo | None

    def settings(self, first_day: date | None = None) -> Settings:
        """Gives the settings in force in a week, or else the standing ones."""
        values = {field: row.value for field in self.rows if (row := self.row(field, first_day))}
        return Settings(**{"zone": self.default_zone, **values})

    @property
    def lacks_zone(self) -> bool:
        return self.settings().zone is None and "zone" not in self.unreadable

    def require_zone(self, findings: Findings) -> None:
        if self.lacks_zone:
            findings.error(Place(self.name), f"There is no time zone. {ADD_A_ZONE}")

    def place(self, field: str, first_day: date | None = None) -> Place:
        """Gives the cell that sets a setting, or the whole tab if none does."""
        row = self.row(field, first_day)
        return row.place if row else Place(self.name)

    def overridden(self, rows: Mapping[str, SettingRow]) -> "SettingsTab":
        """Gives the tab as if each of these rows were the only one for its setting."""
        return replace(self, rows=self.rows | {field: {None: row} for field, row in rows.items()})

    def row(self, field: str, first_day: date | None) -> SettingRow | None:
        by_week = self.rows.get(field, {})
        return by_week.get(first_day and _week_of(first_day, self.rows)) or by_week.get(None)


def _week_of(day: date, rows: SettingRows) -> date:
    """Gives the first day of the week that holds a day, going by Week starts on."""
    row = rows.get("first_weekday", {}).get(None)
    return first_day_of(day, row.value if row else Settings.first_weekday)


def read_settings(snapshot: Snapshot, findings: Findings) -> SettingsTab:
    table = read_input(snapshot, SETTINGS, findings)
    rows: SettingRows = {}
    unreadable = set()
    in_force = rows_in_force(table, cannot_be_for=(WHOM, WHERE, WHAT, WHEN))
    # Week starts on is read first, since it says which week the date in a Week cell belongs to.
    for row in sorted(in_force, key=lambda row: field_named(row.text(SETTING)) != "first_weekday"):
        if not row.text(VALUE):
            continue
        if (field := field_named(row.text(SETTING))) is None:
            _report_unknown_setting(row)
            continue
        spec, found_before = SETTING_SPECS[field], len(findings.found)
        title = spec.name.title
        value, day = row.need(VALUE, spec.parse, title), row.get(WEEK, row.day)
        week = day and _week_of(day, rows)
        earlier = rows.get(field, {}).get(week)
        if week and spec.standing_only:
            findings.error(row.place(WEEK), f"{title} cannot be set for one week. Clear this cell.")
        elif earlier and earlier.value != value and len(findings.found) == found_before:
            findings.error(row.place(SETTING), f"{title} is also set in {earlier.place.cell}. Remove one of the rows.")
        if len(findings.found) > found_before:
            unreadable.add(field)
        else:
            rows.setdefault(field, {})[week] = SettingRow(value, row.place(VALUE), row.text(VALUE))
            if field == "managers":
                _report_bad_managers(row)

    name, zone = table.tab.name if table else SETTINGS.tab.title, _spreadsheet_zone(snapshot)
    return SettingsTab(rows, frozenset(unreadable), name, zone)


def _report_bad_managers(row: Row) -> None:
    _, others = split_emails(row.text(VALUE))
    for entry in others:
        message = f"{quoted(entry)} is not an email, so it makes nobody a manager. Type the one that they use in Slack."
        row.table.findings.skip(row.place(VALUE), message)


def _spreadsheet_zone(snapshot: Snapshot) -> ZoneInfo | None:
    try:
        return dates.time_zone(snapshot.zone) if snapshot.zone else None
    except UnreadableError:
        return None


def _report_unknown_setting(row: Row) -> None:
    typed, findings = row.text(SETTING), row.table.findings
    # A misspelt budget would lift the budget, so a near miss stops the run.
    if close := nearest(typed, TITLES):
        findings.error(row.place(SETTING), f"There is no setting {quoted(typed)}. Did you mean {quoted(close)}?")
    else:
        findings.skip(row.place(SETTING), f"There is no setting {quoted(typed)}, so this row was ignored.")
