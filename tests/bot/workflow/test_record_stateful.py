"""The bot's changes and a person's edits, mixed at random on each store.

After each step the record is whole, or else the managers have been told and the bot has left Shifts alone.
"""

import os
import tempfile
from dataclasses import replace
from datetime import timedelta
from itertools import count
from pathlib import Path

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test
from openpyxl.utils import get_column_letter

from tutor_scheduler.bot.features.cover import actions as cover_actions
from tutor_scheduler.bot.features.cover import offers
from tutor_scheduler.bot.features.replan.actions import repair, repair_run
from tutor_scheduler.bot.features.restore.actions import earlier_version
from tutor_scheduler.bot.workflow.audit_shifts import review_proposal
from tutor_scheduler.bot.workflow.change_shifts import save_edit
from tutor_scheduler.bot.workflow.plan import options_of, with_figures
from tutor_scheduler.bot.workflow.publishing import publish
from tutor_scheduler.bot.workflow.week_names import fixed_week
from tutor_scheduler.errors import UserError
from tutor_scheduler.sheets.record.proposed_change import ProposedChange
from tutor_scheduler.sheets.record.runs import Run
from tutor_scheduler.sheets.record.shifts import Shift, stored
from tutor_scheduler.solver.calendar import DAYS, Span

from ...by_hand import CsvBook, XlsxBook
from ...workbooks import ADA, BEN, CAL, DEMAND, MONDAY, TUTORS, save_folder, save_xlsx, tabs
from ..service import MIA, Service

EXAMPLES = {"google": 5, "xlsx": 4, "csv": 20}  # the slower the store, the fewer
TIMES = int(os.environ.get("STATEFUL_TIMES", "1"))
NAMES, USERS = ("Ada Ash", "Ben Birch", "Cal Cedar"), ("UADA", "UBEN", "UCAL")
CONTENT = tabs(
    {"Weekly budget": None, "Shift reminder": "never", "Availability reminder": "never"},
    Tutors=[
        [*TUTORS, "Slack ID"],
        *(
            [name, email, 20, 0, 20, "Algebra", user]
            for name, email, user in zip(NAMES, (ADA, BEN, CAL), USERS, strict=True)
        ),
    ],
    Availability=[["Tutor", *DAYS], *([name, *["09:00-14:00"] * 4] for name in NAMES)],
    Demand=[DEMAND, ["Algebra", "Monday-Thursday", "09:00-13:00", 1, 1]],
)
WARNINGS = ("I cannot read the shifts", "differs from what tutors were told", "Runs no longer lists")
RECORD_TABS = st.sampled_from(["Shifts", "Shifts", "Runs", "Versions", "Requests", "Messages"])
PICK = st.integers(0, 11)  # taken modulo the number of choices
WEEKS = st.lists(st.tuples(st.integers(0, 2), st.sampled_from([9, 10])), min_size=4, max_size=4)  # who and when, by day


class Record(RuleBasedStateMachine):
    def __init__(self, store):
        super().__init__()
        self.service = Service(CONTENT)
        self.folder = Path(self.service.enter_context(tempfile.TemporaryDirectory()))
        self.book = self.service.book
        if store == "xlsx":
            self.book = XlsxBook(save_xlsx(self.folder / "plan.xlsx", CONTENT))
        elif store == "csv":
            self.book = CsvBook(save_folder(self.folder / "plan", CONTENT))
        self.context = self.service.context()
        if store != "google":
            self.context.services.workbook = self.context.services.shared.workbook = self.service.opener.open(
                str(self.book.path)
            )
        self.services, self.sender = self.context.services, self.service.sender(self.context)
        self.given = []  # each version that the bot has published
        self.notes, self.numbers = set(), count()
        self.merged = set()  # tabs
        self.messages_before = 0  # to the manager, when the last version was published

    def teardown(self):
        self.service.close()

    # What the bot does.

    @initialize(days=WEEKS)
    def first_week(self, days):
        self.publish(days, confirmed=False)
        assert self.given
        self.annotate(0)
        self.annotate(1)

    @rule(days=WEEKS, confirmed=st.booleans())
    def publish(self, days, confirmed):
        def act():
            reading = self.services.read(fixed_week(MONDAY))
            spans = [(who, Span(24 * day + hour, 24 * day + hour + 4)) for day, (who, hour) in enumerate(days)]
            schedule = tuple(tuple(span for who, span in spans if who == n) for n in range(len(NAMES)))
            found = review_proposal(reading, stored(reading.week, schedule)).audit
            run = replace(
                with_figures(Run(MONDAY, self.service.now, "Mia"), found),
                accepted=tuple(breach.message for breach in found.breaches),
            )
            return self._publish(run, found, confirmed)

        was_published = bool(self.given)
        assert not (self._attempt(act) and was_published and not confirmed and "Runs" in self.book.titles)

    @rule(who=st.sampled_from(NAMES), day=st.integers(11, 14))
    def repair(self, who, day):
        def act():
            reading = self.services.read_valid(fixed_week(MONDAY), keep_past=True)
            if (found := repair(self.services, reading, options_of(reading), lambda _: None).main.best) is None:
                raise UserError("There is no repair.")
            return self._publish(repair_run(self.services, reading, found, "Mia"), found)

        self.book.put("Time off", [["Tutor", "From", "To"], [who, f"2027-01-{day}", f"2027-01-{day}"]])
        self._attempt(act)

    @rule(pick=PICK)
    def restore(self, pick):
        def act():
            reading = self.services.read(fixed_week(MONDAY))
            numbers = [version.number for version in reading.record.earlier_versions(reading.week.calendar)] or [None]
            found = earlier_version(self.services, fixed_week(MONDAY), "Mia", numbers[pick % len(numbers)])
            return self._publish(found.run, found.review.audit)

        self._attempt(act)

    @rule(pick=PICK)
    def cover(self, pick):
        def act():
            weeks = self.context.fresh_published_weeks()
            if weeks.published.is_edited(weeks.calendar(MONDAY)) or not weeks.shifts.all:
                raise UserError("Edits by hand are waiting, so there is no one version to hand a shift over in.")
            shift = weeks.shifts.all[pick % len(weeks.shifts.all)]
            cover = offers.offer(self.context.batches, weeks, shift, lambda _: weeks.zone).cover
            if not cover.asked:
                raise UserError("Nobody can take it.")
            cover_actions.accept(self.context.batches, weeks, cover, cover.asked[0])
            return (self.given[-1] - self._named([shift])) | self._named([shift._replace(tutor=cover.asked[0])])

        self._attempt(act)

    @rule(pick=PICK, who=st.integers(0, 2), later=st.integers(-1, 1), kind=st.sampled_from(["move", "add", "remove"]))
    def edit(self, pick, who, later, kind):
        def act():
            weeks = self.context.fresh_published_weeks()
            if not weeks.shifts.all:
                raise UserError("There is no shift to edit.")
            old, delay = weeks.shifts.all[pick % len(weeks.shifts.all)], timedelta(hours=later)
            new = Shift(weeks.roster.active[who].key, old.start + delay, old.end + delay)
            change = ProposedChange(() if kind == "add" else (old,), () if kind == "remove" else (new,))
            save_edit(self.context.batches, weeks, change, "Edited by Mia", shown=lambda _: True)
            return (self.given[-1] - self._named(change.removed)) | self._named(change.added)

        self._attempt(act)

    def _publish(self, run, found, confirmed=True):
        shifts = stored(found.week, found.schedule)
        publish(self.services, run, shifts, may_replace=confirmed)
        return self._named(shifts)

    def _attempt(self, act):
        """Either the bot refuses and leaves Shifts alone, or the rows are what it meant them to be."""
        before = self._shifts_tabs()
        try:
            meant = act()
        except UserError:
            assert self._shifts_tabs() == before
            return False
        if self.given[-1:] != [meant]:
            self.messages_before = len(self.service.posts(MIA))
        self.given.append(meant)
        weeks = self.context.fresh_published_weeks()
        assert len(weeks.shifts.rows) == len(meant)
        assert self._named(shift for shift, _ in weeks.shifts.rows) == meant
        return True

    # What people do.

    @rule(tab=RECORD_TABS, column=st.integers(0, 3), first_row=st.integers(0, 1), descending=st.booleans())
    def sort(self, tab, column, first_row, descending):
        if tab in self.book.titles:
            self.book.sort(tab, column, first_row=first_row, descending=descending)

    @rule(tab=RECORD_TABS, pick=PICK, column=st.booleans())
    def insert(self, tab, pick, column):
        if tab in self.book.titles and column:
            self.book.insert_columns(tab, pick % 4)
        elif tab in self.book.titles:
            self.book.insert_rows(tab, pick % len(self.book.rows(tab)))

    @rule(pick=PICK, column=st.sampled_from(["Tutor", "Start", "Tutor's name"]))
    def merge(self, pick, column):
        rows = self._data_rows()
        pairs = [row for row in rows if row + 1 in rows]
        if pairs and "Shifts" not in self.merged:
            top, notification = pairs[pick % len(pairs)] + 1, get_column_letter(self._header()[1].index(column) + 1)
            self.book.merge("Shifts", f"{notification}{top}:{notification}{top + 1}")
            self.merged.add("Shifts")

    @rule(tab=st.sampled_from(["Shifts", "Runs"]))
    def rename_or_rename_back(self, tab):
        titles, other = self.book.titles, f"Old {tab}"
        if (tab in titles) != (other in titles):
            self.book.rename(*((tab, other) if tab in titles else (other, tab)))

    @rule(pick=PICK)
    def annotate(self, pick):
        if rows := self._data_rows():
            at, header = self._header()
            column = header.index("Notes") if "Notes" in header else max(map(len, self.book.rows("Shifts")))
            row, notification = rows[pick % len(rows)], get_column_letter(column + 1)
            if not any(self.book.rows("Shifts")[row][column:]):
                self.notes.add(note := f"note {next(self.numbers)}.")
                self.book.edit("Shifts", f"{notification}{at + 1}", "Notes")
                self.book.edit("Shifts", f"{notification}{row + 1}", note)

    @rule(who=st.integers(0, 2))
    def retype_email(self, who):
        self.book.edit("Tutors", f"B{who + 2}", f"new{next(self.numbers)}@example.org")

    # What must hold.

    @invariant()
    def the_record_is_whole_or_the_managers_know(self):
        self.service.pass_time(minutes=4)
        self.sender.deliver()
        assert not self.sender.alarm.failures
        weeks = self.context.fresh_published_weeks()
        in_rows = self._named(shift for shift, _ in weeks.shifts.rows)
        if in_rows != self.given[-1] or not weeks.runs.published(MONDAY):
            assert self._managers_were_warned()
        if weeks.published.lost:
            assert self._named(weeks.shifts.all) == self.given[-1]

    @invariant()
    def no_tutor_is_told_of_shifts_that_were_not_published(self):
        for name, user in zip(NAMES, USERS, strict=True):
            told_of_none = any("no shifts" in post.shown for post in self.service.posts(user))
            assert not told_of_none or any(all(who != name for who, *_ in version) for version in self.given)

    @invariant()
    def no_note_and_no_version_is_lost(self):
        cells = str([self.book.rows(tab) for tab in self.book.titles if "shifts" in tab.lower()])
        assert not {note for note in self.notes if note not in cells}
        published = self.context.published_weeks().published
        kept = [self._named(published.shifts_of(version)) for version in published.versions.of_week(MONDAY)]
        assert not [version for version in self.given if version not in kept]

    def _managers_were_warned(self):
        since = self.service.posts(MIA)[self.messages_before :]
        return any(warning in post.shown for post in since for warning in WARNINGS)

    def _named(self, shifts):
        weeks = self.context.published_weeks()
        return {(weeks.name(shift.tutor), shift.start, shift.end) for shift in shifts}

    def _shifts_tabs(self):
        return {tab: self.book.rows(tab) for tab in self.book.titles if "shifts" in tab.lower()}

    def _header(self):
        return next((at, row) for at, row in enumerate(self.book.rows("Shifts")) if "Start" in row)

    def _data_rows(self):
        rows = self.book.rows("Shifts") if "Shifts" in self.book.titles else []
        return [at for at, row in enumerate(rows) if any(row) and "Start" not in row]


@pytest.mark.parametrize("store", EXAMPLES)
def test_after_every_step_the_record_is_whole_or_managers_were_told(store):
    run_state_machine_as_test(
        lambda: Record(store),
        settings=settings(max_examples=EXAMPLES[store] * TIMES, stateful_step_count=15, phases=[Phase.generate]),
    )
