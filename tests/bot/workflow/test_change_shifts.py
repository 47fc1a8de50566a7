"""Proposed changes, from the review to the record, on a folder of CSV files."""

import csv
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from tutor_scheduler.bot.features.replan.actions import changes_of, to_repair
from tutor_scheduler.bot.features.restore.actions import earlier_version
from tutor_scheduler.bot.workflow.audit_shifts import edited_by_hand, review_proposal, review_record
from tutor_scheduler.bot.workflow.batches import Batches
from tutor_scheduler.bot.workflow.change_shifts import review_change, save_edit, takers
from tutor_scheduler.bot.workflow.current_shifts import CurrentShifts
from tutor_scheduler.bot.workflow.draft_shifts import latest_edition
from tutor_scheduler.bot.workflow.plan import with_figures
from tutor_scheduler.bot.workflow.published_weeks import is_published_weeks_tab, read_published_weeks
from tutor_scheduler.bot.workflow.publishing import publish, save_drafts
from tutor_scheduler.errors import UserError
from tutor_scheduler.sheets.record.cover_requests import REQUESTS, CoverRequest, CoverState
from tutor_scheduler.sheets.record.proposed_change import ProposedChange
from tutor_scheduler.sheets.record.runs import Run
from tutor_scheduler.sheets.record.shifts import Shift
from tutor_scheduler.solver.calendar import DAYS
from tutor_scheduler.solver.repair.solve import repair

from ...solver.weeks import TORONTO
from ...workbooks import ADA, BEN, CAL, MONDAY, NOW
from ..team import DEE, UADA, UBEN, heard, published, team
from .test_crossing_shifts import NEXT, OPTIONS, Team, nights


def shift(tutor, day, start, end):
    """Hours from the midnight that starts a day of January 2027."""
    midnight = datetime(2027, 1, day, tzinfo=TORONTO).astimezone(UTC)
    return Shift(tutor, midnight + timedelta(hours=start), midnight + timedelta(hours=end))


ADAS, BENS = shift(ADA, 11, 9, 13), shift(BEN, 12, 10, 14)
ALWAYS = [["Tutor", *DAYS], *([who, *["08:00-20:00"] * 7] for who in (ADA, BEN, CAL))]


class Editor(Team):
    def __init__(self, folder, content, *weeks):
        super().__init__(folder, content)
        for shifts in weeks:
            publish(self.services, self.run_of(shifts), shifts, may_replace=True)

    def run_of(self, shifts):
        first_day = self.weeks().first_day(shifts[0].start)
        return with_figures(Run(first_day, NOW, "Mia"), review_proposal(self.read(first_day), shifts).audit)

    def weeks(self):
        return read_published_weeks(self.services.workbook.read(is_published_weeks_tab), NOW)

    def current(self, draft=""):
        return CurrentShifts(self.read, self.weeks(), self.services.now(), draft)

    def edit(self, removed=(), added=(), draft="", meanwhile=lambda: None):
        change = ProposedChange(tuple(removed), tuple(added))
        shown = review_change(self.current(draft), change).token
        meanwhile()
        return save_edit(Batches(self.services), self.weeks(), change, "Edited by Mia", shown, draft)

    def take(self, cover):
        current, cover = self.current(), replace(cover, state=CoverState.TAKEN)
        review = review_change(current, cover.change(cover.taker))
        assert review.is_legal
        changes = review.changes("Taken") + current.record.covers.save(NOW, cover)
        self.services.write(current.record.snapshot, changes)

    def shifts(self):
        return sorted(self.weeks().shifts.all)

    def cells(self, tab):
        with (self.folder / f"{tab}.csv").open(encoding="utf-8-sig") as file:
            return list(csv.reader(file))

    def type_in(self, tab, rows):
        with (self.folder / f"{tab}.csv").open("w") as file:
            csv.writer(file).writerows(rows)

    def check_recorded(self, *first_days):
        """Each week's run and last version are as an audit finds the Shifts tab."""
        for reading in map(self.read, first_days):
            review, run = review_record(reading), reading.record.runs.published(reading.week.calendar.first_day)
            assert not edited_by_hand(reading)
            assert (run.coverage, run.cost) == (str(review.audit.coverage), review.audit.cost)
            assert set(run.accepted) == set(review.breach_messages)
            last = reading.record.history(reading.week.calendar)[-1]
            assert (sorted(last.shifts), last.saved) == (sorted(reading.recorded_shifts), NOW)

    def replan_moves_anyone(self):
        reading = self.read(MONDAY)
        return bool(changes_of(reading, repair(reading.week, to_repair(reading, NOW), OPTIONS).main.best))


@pytest.fixture
def editor(tmp_path):
    return Editor(tmp_path / "week", team(Availability=ALWAYS), [ADAS, BENS])


@pytest.mark.parametrize(
    ("removed", "added", "rows"),
    [
        ([ADAS], [shift(CAL, 11, 9, 13)], [(CAL, "keys"), (BEN, "")]),
        ([ADAS], [shift(ADA, 13, 9, 13)], [(ADA, "keys"), (BEN, "")]),
        ([ADAS], [shift(ADA, 11, 9, 12)], [(ADA, "keys"), (BEN, "")]),
        ([shift(ADA, 11, 9, 10)], [shift(CAL, 11, 8, 11)], [(ADA, "keys"), (BEN, ""), (CAL, "")]),
        ([ADAS, BENS], [shift(BEN, 11, 9, 13), shift(ADA, 12, 10, 14)], [(BEN, "keys"), (ADA, "")]),
        ([], [shift(DEE, 14, 9, 12)], [(ADA, "keys"), (BEN, ""), (DEE, "")]),
        ([ADAS], [], [(BEN, "")]),
    ],
    ids=["give", "move", "shorten", "part", "swap", "add against a rule", "remove"],
)
def test_a_change_is_a_version_that_keeps_notes_and_can_be_undone(editor, removed, added, rows):
    header, adas, bens = editor.cells("Shifts")
    editor.type_in("Shifts", [[*header, "Note"], [*adas, "keys"], [*bens, ""]])
    review = editor.edit(removed, added)

    assert editor.shifts() == sorted(review.change.applied_to([ADAS, BENS], editor.weeks().roster))
    assert [(row[0], "".join(row[4:])) for row in editor.cells("Shifts")[1:]] == rows
    assert added or "keys" in editor.cells("Removed shifts")[1][-1]
    editor.check_recorded(MONDAY)
    assert earlier_version(editor.services, lambda _: MONDAY, "Mia").version.shifts == [ADAS, BENS]


@pytest.mark.parametrize(
    ("removed", "added", "says"),
    [
        ([shift(ADA, 11, 9, 14)], [], "has changed"),
        ([], [shift("eve@example.org", 13, 9, 13)], "no longer an active tutor"),
        ([], [shift("", 13, 9, 13)], "Choose a tutor"),
        ([], [shift(ADA, 11, 12, 15)], "already works Monday 12:00"),
        ([], [shift(ADA, 13, 9.5, 13)], "cannot start or end at 09:30"),
        ([], [shift(ADA, 13, 13, 9)], "must end after"),
        ([], [shift(ADA, 4, 9, 13)], "past hours never change"),
        ([], [shift(ADA, 19, 9, 13)], "18 January 2027 is not published"),
        ([], [shift(ADA, 17, 21, 27)], "18 January 2027 is not published"),
        ([ADAS], [ADAS], "change nothing"),
    ],
)
def test_a_change_that_cannot_be_made_says_why_and_writes_nothing(editor, removed, added, says):
    with pytest.raises(UserError, match=says):
        editor.edit(removed, added)
    assert editor.shifts() == [ADAS, BENS]


def test_an_edit_breaks_only_what_was_shown_and_announces_no_edits_by_hand(editor):
    away = [["Tutor", "From", "To"], [CAL, "2027-01-11", "2027-01-11"]]
    with pytest.raises(UserError, match="no longer as shown"):
        editor.edit([ADAS], [shift(CAL, 11, 9, 13)], meanwhile=lambda: editor.type_in("Time off", away))
    editor.type_in("Shifts", editor.cells("Shifts")[:2])
    with pytest.raises(UserError, match="has edits by hand"):
        editor.edit([ADAS], [shift(ADA, 11, 9, 12)])
    assert editor.shifts() == [ADAS]


def test_takers_come_best_first_for_a_shift_an_open_shift_and_outside_availability(tmp_path):
    current = Editor(tmp_path / "week", team(), [ADAS, BENS]).current()
    assert [person.key for person in takers(current, ADAS)] == [BEN, CAL]
    assert [person.key for person in takers(current, ADAS, outside_availability=True)] == [BEN, CAL, DEE]
    assert [person.key for person in takers(current, shift("", 13, 18, 21))] == [DEE]


def test_a_swap_between_two_weeks_is_one_change_to_both(tmp_path):
    later = shift(BEN, 19, 10, 13.5)
    editor = Editor(tmp_path / "week", team({"Time step": "30 minutes"}, Availability=ALWAYS), [ADAS], [later])
    editor.take(CoverRequest(ADAS, NOW, taker=BEN, in_return=(later,)))
    assert editor.shifts() == [later._replace(tutor=ADA), ADAS._replace(tutor=BEN)]
    editor.check_recorded(MONDAY, NEXT)
    ada, _, ben, _ = zip(*(editor.read(first_day).week.tutors for first_day in (MONDAY, NEXT)), strict=True)
    assert (ada[0].time_off, ben[1].time_off) == (set(range(18, 26)), set(range(68, 75)))


def test_a_crossing_shift_stays_one_row_and_both_its_weeks_are_judged(tmp_path):
    night = shift(ADA, 17, 22, 30)
    editor = Editor(tmp_path / "week", nights(), [night], [shift(ADA, 18, 0, 6), shift(ADA, 20, 22, 30)])
    [too_short] = review_change(editor.current(), ProposedChange((shift(ADA, 18, 4, 6),))).breaches
    assert "Sunday 22:00 to Monday 04:00, less than the shortest" in too_short.message
    assert editor.edit([night], [night._replace(tutor=BEN)]).is_legal
    assert editor.shifts() == [shift(ADA, 20, 22, 30), night._replace(tutor=BEN)]
    editor.check_recorded(MONDAY, NEXT)


def test_hours_agreed_outside_availability_are_no_breach_and_stay_until_time_off_is_booked(tmp_path):
    editor = Editor(tmp_path / "week", team(), [ADAS, BENS])
    editor.take(CoverRequest(ADAS, NOW, taker=DEE, asked_outside=(DEE,)))
    assert (review_record(editor.read(MONDAY)).breaches, editor.replan_moves_anyone()) == ([], False)
    editor.type_in("Time off", [["Tutor", "From", "To"], [DEE, "2027-01-11", "2027-01-11"]])
    assert [breach.rule for breach in review_record(editor.read(MONDAY)).breaches] == ["availability"]
    assert editor.replan_moves_anyone()


@pytest.mark.parametrize(
    ("content", "drafted", "new"),
    [
        (team(), [ADAS, BENS], shift(DEE, 11, 9, 12)),
        (nights(), [shift(ADA, 17, 22, 30)], shift(BEN, 17, 22, 30)),
    ],
    ids=["against a rule", "crossing"],
)
def test_a_changed_draft_takes_the_place_of_the_old_one_and_can_be_published(tmp_path, content, drafted, new):
    editor = Editor(tmp_path / "week", content)
    draft = save_drafts(editor.services, {editor.run_of(drafted): drafted})[0].run
    review = editor.edit(drafted[:1], [new], draft.id)
    assert ([breach.rule for breach in review.breaches], editor.shifts()) == (["availability"] * (new.tutor == DEE), [])
    with pytest.raises(UserError, match="not in that draft"):
        editor.edit([], [shift(ADA, 20, 9, 13)], draft.id)

    with pytest.raises(UserError, match="It was edited"):
        publish(editor.services, draft, None, may_replace=False)
    publish(editor.services, latest_edition(editor.weeks().runs, draft.id), None, may_replace=False)
    assert editor.shifts() == sorted([new, *drafted[1:]])
    with pytest.raises(UserError, match="already been published"):
        editor.edit([new], [], draft.id)


def test_a_requests_tab_of_format_1_gains_the_columns_for_parts_swaps_and_open_shifts(editor):
    editor.type_in("Requests", [[name.title for name in REQUESTS.required]])
    returns = BENS, shift("Cedar, Cal", 13, 9, 12)
    covers = [
        CoverRequest(shift(ADA, 11, 9, 11), NOW, part_of=ADAS, in_return=returns, asked_outside=(BEN, "Cedar, Cal")),
        CoverRequest(shift("", 14, 9, 12), NOW, opened_by="Mia Maple"),
    ]
    record = editor.read(MONDAY).record
    editor.services.write(record.snapshot, record.covers.save(NOW, *covers))
    assert editor.weeks().live_covers(NOW) == covers

    editor.take(replace(covers[1], taker=CAL))
    assert editor.shifts() == [ADAS, BENS, shift(CAL, 14, 9, 12)]
    assert not editor.read(NEXT).week.tutors[1].usual  # an open shift is for that week alone


def test_only_those_affected_hear_of_an_edit_and_the_clock_redraws_the_views(make_service):
    service = published(make_service)
    bot, change = service.context(), ProposedChange.giving(ADAS, BEN)
    weeks = bot.published_weeks()
    shown = review_change(CurrentShifts(bot.reading, weeks, service.now), change).token
    assert set(heard(service, lambda: save_edit(bot.batches, weeks, change, "Edited", shown))) == {UADA, UBEN}
    service.clock().tick()
    assert "09:00–13:00" in next(row for row in service.views.rows("2027-01-11 by tutor") if row[:1] == ["Ben Birch"])
    assert service.posts() == []
