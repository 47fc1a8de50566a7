"""Reads the settings that are to be tried, with the names and the parsers of the Settings tab."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from ....errors import UserError
from ....sheets.cells.findings import Findings, Place
from ....sheets.cells.table import parsed
from ....sheets.cells.text import UnreadableError, quoted, suggestion
from ....sheets.inputs.settings import SETTING_SPECS, Settings
from ....sheets.inputs.settings_tab import TITLES, SettingRow, field_named, read_settings
from ....sheets.inputs.tutors import TUTORS
from ....sheets.read_week import Reading
from ....solver.english import figure, money
from ....solver.shift_rules import SHIFT_RULES
from .typed import name_and_value

WHAT_IF = Place("What if")  # where a finding about such a setting is said to be
# The settings that say how the bot runs, and have no say in a schedule.
NOT_OF_THE_SCHEDULE = (
    "managers",
    "generate_on",
    "weeks_ahead",
    "publish_up_to",
    "availability_form",
    "availability_reminder",
    "shift_reminder",
    "approve_time_off",
)


class SettingChange(NamedTuple):
    field: str
    before: str
    after: str
    is_same: bool
    place: Place  # the cell that sets it now, or else the tab

    @property
    def title(self) -> str:
        return SETTING_SPECS[self.field].name.title


def read_typed_settings(typed: Iterable[str]) -> dict[str, SettingRow]:
    """Reads settings such as `Weekly budget=3000`, by field. An empty value is the default, as in the tab."""
    rows: dict[str, SettingRow] = {}
    for each in typed:
        field, row = _read_setting(each)
        if field in rows:
            raise UserError(f"{SETTING_SPECS[field].name.title} is given twice. Give it once.")
        rows[field] = row
    return rows


def _read_setting(typed: str) -> tuple[str, SettingRow]:
    if (pair := name_and_value(typed)) is None:
        raise UserError(f"{quoted(typed)} is not a setting and its value. Type it like Weekly budget=3000.")
    name, text = pair
    if (field := field_named(name)) is None:
        if column := next((column for column in TUTORS.optional if column.matches(name)), None):
            instead = "To try it, change that column, and preview the week."
            raise UserError(f"{column.title} is a column of the Tutors tab, not a setting. {instead}")
        hint = suggestion(name, TITLES, 0.6) or " Use a name from the Settings tab, such as Weekly budget."
        raise UserError(f"There is no setting {quoted(name)}.{hint}")
    spec = SETTING_SPECS[field]
    if field in NOT_OF_THE_SCHEDULE:
        raise UserError(f"{spec.name.title} has no effect on a schedule, so there is nothing to try. Leave it out.")
    if text.startswith("+"):  # the tab would read `+500` as 500
        raise UserError(f"{spec.name.title} is {quoted(text)}. Type the new value itself, not how much to add.")
    try:
        value = parsed(text, spec.parse, spec.name.title) if text else getattr(Settings, field)
    except UnreadableError as error:
        raise UserError(str(error)) from None
    return field, SettingRow(value, WHAT_IF, text)


def setting_changes(rows: Mapping[str, SettingRow], present: Reading) -> list[SettingChange]:
    """Sets each row beside what the workbook has for that week."""
    tab, first_day = read_settings(present.record.snapshot, Findings()), present.week.calendar.first_day
    changes = []
    for field, row in rows.items():
        value, typed = getattr(present.settings, field), tab.row(field, first_day)
        before, after = spelled(field, value, typed.text if typed else ""), spelled(field, row.value, row.text)
        changes.append(SettingChange(field, before, after, value == row.value, tab.place(field, first_day)))
    return changes


def spelled(field: str, value: Any, typed: str = "") -> str:
    """Writes a setting's value. Money, rules and choices are given as they were understood, and the rest as typed."""
    if field == "budget":
        return "no limit" if value is None else money(value)
    if any(rule.field == field for rule in SHIFT_RULES):
        return "no limit" if value is None else figure(value)
    spec = SETTING_SPECS[field]
    choice = next((choice for choice in spec.choices if spec.parse(choice) == value), "")
    return choice or typed or (value if isinstance(value, str) else "") or "the default"
