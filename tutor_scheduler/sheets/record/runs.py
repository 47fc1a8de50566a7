"""The Runs tab: a row for each run. It is also the bot's memory of what is done and what is still to do."""

import secrets
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from enum import StrEnum
from zoneinfo import ZoneInfo

from ...errors import UserError
from ...solver.calendar import STEPS
from ..cells import dates, numbers
from ..cells.findings import Findings
from ..cells.table import Name, Row, TabSpec
from ..cells.text import UnreadableError, folded, items
from ..cells.time_step import step_text
from ..stores.changes import Change
from ..stores.workbook import Snapshot
from .tabs import NOT_AS_WRITTEN, RecordTab, Values, record_tab, stamp, stamped

FORMAT_VERSION = 2

RUN, WEEK, STATE, FORMAT = Name("Run"), Name("Week"), Name("State"), Name("Format")
STARTED, BY, ENGINE, TIER = Name("Started"), Name("Started by"), Name("Engine"), Name("Tier")
COVERAGE, COST, NOTE, TO_DO, CLAIMED = Name("Coverage"), Name("Cost"), Name("Note"), Name("To do"), Name("Claimed")
ACCEPTED, CHECKSUM = Name("Accepted breaches"), Name("Checksum")
LOWERED, HOURS, OFFERED = Name("Minimums lowered"), Name("Hours scheduled"), Name("Hours offered")
KIND, WARNING, TROUBLE = Name("Kind of run"), Name("Before publishing"), Name("Not finished")
SERIES, STEP = Name("Planned with"), Name("Time step")
ADDED_IN_FORMAT_2 = (KIND, SERIES, LOWERED, HOURS, OFFERED, WARNING, TROUBLE, STEP)
RUNS = TabSpec(
    Name("Runs"),
    (RUN, WEEK, STATE),
    (STARTED, BY, ENGINE, TIER, COVERAGE, COST, NOTE, ACCEPTED, TO_DO, CLAIMED, CHECKSUM, FORMAT, *ADDED_IN_FORMAT_2),
)


class State(StrEnum):
    RUNNING = "running"
    FAILED = "failed"
    SKIPPED = "skipped"
    DRAFT = "draft"
    DISCARDED = "discarded"
    PUBLISHED = "published"
    REPLACED = "replaced"


class Kind(StrEnum):
    SCHEDULE = "new schedule"
    REPAIR = "repair"
    QUIETER_REPAIR = "quieter repair"
    RESTORE = "restore"
    EDIT = "edit by hand"
    RECUT = "change of first day"


@dataclass(frozen=True)
class Run:
    week: date
    started: datetime
    by: str
    state: State = State.RUNNING
    kind: Kind = Kind.SCHEDULE
    engine: str = ""
    tier: int | None = None
    coverage: str = ""
    cost: int | None = None
    lowered: int = 0  # how many minimums were lowered to what is possible, before any tier
    hours: float | None = None  # scheduled; format 1 has neither this nor the next
    offered: float | None = None  # the hours in which tutors were available
    step: int = max(STEPS)  # the Time step at which its figures and its checksum were worked out
    note: str = ""
    warning: str = ""  # what a manager should know before publishing the draft
    accepted: tuple[str, ...] = ()  # broken rules that a manager was shown and let stand
    to_do: tuple[str, ...] = ()  # steps that follow from the record, and that any process may finish
    trouble: str = ""  # why those steps are not done, once managers have been told
    claimed: datetime | None = None  # when a process last took up the run or those steps
    checksum: str = ""  # of the shifts that tutors were given; in a waiting repair, of those that it repairs
    series: str = ""  # if several weeks were planned together, the ID of the first one's run
    id: str = field(default_factory=lambda: f"r{secrets.token_hex(4)}")

    @property
    def is_repair(self) -> bool:
        return self.kind in (Kind.REPAIR, Kind.QUIETER_REPAIR)

    @property
    def is_empty(self) -> bool:
        """Whether its schedule has no shifts."""
        return self.cost == 0 if self.hours is None else self.hours == 0

    @property
    def description(self) -> str:
        return f"{self.kind.capitalize()}, started by {self.by}"


@dataclass(frozen=True)
class Runs:
    tab: RecordTab
    zone: ZoneInfo
    all: Sequence[Run]  # oldest first

    def get(self, run_id: str) -> Run | None:
        return next((run for run in self.all if run.id == run_id), None)

    def of_week(self, first_day: date, *states: State) -> list[Run]:
        return [run for run in self.all if run.week == first_day and (not states or run.state in states)]

    def published(self, first_day: date) -> Run | None:
        return next(reversed(self.of_week(first_day, State.PUBLISHED)), None)

    def series_of(self, run: Run) -> list[Run]:
        """Gives the runs that were planned together with one, itself included, in the order of their weeks."""
        together = [other for other in self.all if run.series and other.series == run.series]
        return sorted(together, key=lambda other: other.week) or [run]

    def save(self, *runs: Run) -> list[Change]:
        """Adds or updates runs. A tab that lacks some columns, as one of format 1 does, gains them."""
        tab, changes = self.tab.with_every_column() if runs else (self.tab, [])
        rows = {row.text(RUN): row for row in tab}
        for run in runs:
            if run.id in rows:
                known, row = self.get(run.id), rows[run.id]
                old = self._values(known) if known and row.text(FORMAT) == str(FORMAT_VERSION) else {}
                new = {name: value for name, value in self._values(run).items() if old.get(name) != value}
                changes.append(tab.set(row, new))
        added = [self._values(run) for run in runs if run.id not in rows]
        return changes + (tab.edit(added) if added else [])

    def _values(self, run: Run) -> Values:
        return {
            RUN: run.id,
            WEEK: run.week.isoformat(),
            STATE: run.state.value,
            STARTED: stamp(run.started, self.zone),
            BY: run.by,
            KIND: run.kind.value,
            SERIES: run.series,
            ENGINE: run.engine,
            TIER: "" if run.tier is None else run.tier,
            COVERAGE: run.coverage,
            COST: "" if run.cost is None else run.cost / 100,
            LOWERED: run.lowered or "",
            HOURS: "" if run.hours is None else run.hours,
            OFFERED: "" if run.offered is None else run.offered,
            STEP: "" if run.hours is None else step_text(run.step),
            NOTE: run.note,
            WARNING: run.warning,
            ACCEPTED: "\n".join(run.accepted),
            TO_DO: ", ".join(run.to_do),
            TROUBLE: run.trouble,
            CLAIMED: stamp(run.claimed, self.zone),
            CHECKSUM: run.checksum,
            FORMAT: FORMAT_VERSION,
        }


def read_runs(snapshot: Snapshot, zone: ZoneInfo, findings: Findings) -> Runs:
    tab = record_tab(snapshot, RUNS, findings)
    tab.check_sound()
    if tab.table and (
        missing := [name.title for name in (STARTED, BY, TO_DO, CLAIMED) if name not in tab.table.columns]
    ):
        raise UserError(f"The {tab.name} tab has lost its {missing[0]} column. Add an empty column with that header.")
    runs = []
    for row in tab:
        if row.text(FORMAT).isdecimal() and int(row.text(FORMAT)[:9]) > FORMAT_VERSION:
            raise UserError(
                f"{row.place(FORMAT)}: a newer tutor-scheduler wrote this workbook. Upgrade to that version."
            )
        try:
            runs.append(_run(row, zone))
        except ValueError:
            findings.skip(row.place(RUN), NOT_AS_WRITTEN)
    return Runs(tab, zone, sorted(runs, key=lambda run: run.started))


def _figure(row: Row, column: Name) -> int | None:
    return int(row.text(column)) if row.text(column).isdecimal() else None


def _hours(row: Row, column: Name) -> float | None:
    try:
        return numbers.hours(row.text(column))
    except UnreadableError:
        return None


def _run(row: Row, zone: ZoneInfo) -> Run:
    order, cost = row.table.date_order, None
    with suppress(UnreadableError):
        cost = numbers.cents(row.text(COST))
    run = Run(
        id=row.text(RUN),
        week=dates.day(row.text(WEEK), order),
        started=dates.moment(row.text(STARTED), zone, order),
        by=row.text(BY),
        state=State(folded(row.text(STATE))),
        engine=row.text(ENGINE),
        tier=int(row.text(TIER)) if row.text(TIER) else None,
        coverage=row.text(COVERAGE),
        cost=cost,
        lowered=_figure(row, LOWERED) or 0,
        hours=_hours(row, HOURS),
        offered=_hours(row, OFFERED),
        step=next((step for step in STEPS if row.text(STEP) == step_text(step)), max(STEPS)),
        note=row.text(NOTE),
        accepted=tuple(row.text(ACCEPTED).splitlines()),
        checksum=row.text(CHECKSUM),
        series=row.text(SERIES),
        to_do=tuple(items(row.text(TO_DO))),
        claimed=stamped(row, CLAIMED, zone),
    )
    if not row.text(KIND):
        return _from_format_1(run)
    return replace(run, kind=Kind(folded(row.text(KIND))), warning=row.text(WARNING), trouble=row.text(TROUBLE))


def _from_format_1(run: Run) -> Run:
    """Takes the kind of run, and any trouble, from where format 1 kept them: in the words of the Note."""
    note, _, trouble = run.note.partition("Not finished: ")
    openings = {"Edited by hand": Kind.EDIT, "Restores ": Kind.RESTORE, "The quieter repair": Kind.QUIETER_REPAIR}
    usual = Kind.REPAIR if run.engine == "repair" else Kind.SCHEDULE
    kind = next((kind for opening, kind in openings.items() if note.startswith(opening)), usual)
    return replace(run, kind=kind, note=note.strip(), trouble=trouble)
