"""The two small tabs that say who manages and what is due, read without the rest of the workbook."""

from dataclasses import dataclass
from datetime import datetime
from zoneinfo import ZoneInfo

from ...sheets.cells.findings import Finding, Findings
from ...sheets.inputs.settings import Settings
from ...sheets.inputs.settings_tab import SETTINGS, read_settings
from ...sheets.record.changeover import Changeover, find_changeover
from ...sheets.record.runs import RUNS, Runs, read_runs
from ...sheets.stores.workbook import Snapshot


@dataclass(frozen=True)
class SettingsAndRuns:
    snapshot: Snapshot
    settings: Settings
    runs: Runs
    findings: tuple[Finding, ...]
    keeps_time: bool  # the time zone, Week starts on and Generate on could be read

    def changeover(self, now: datetime) -> Changeover | None:
        return find_changeover(self.runs, self.settings.first_weekday, now.astimezone(self.runs.zone).date())


def is_settings_or_runs_tab(name: str) -> bool:
    return SETTINGS.tab.matches(name) or RUNS.tab.matches(name)


def read_settings_and_runs(snapshot: Snapshot) -> SettingsAndRuns:
    tab = read_settings(snapshot, findings := Findings())
    tab.require_zone(findings)
    settings = tab.settings()
    runs = read_runs(snapshot, settings.zone or ZoneInfo("UTC"), findings)
    keeps_time = settings.zone is not None and not tab.unreadable & {"zone", "first_weekday", "generate_on"}
    return SettingsAndRuns(snapshot, settings, runs, findings.worst_first(), keeps_time)
