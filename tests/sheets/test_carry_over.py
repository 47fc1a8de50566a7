"""The usual week and recent turns, over several published weeks."""

from datetime import UTC, datetime, time

import pytest

from tutor_scheduler.sheets.carry_over import carry_over
from tutor_scheduler.sheets.read_week import read_week
from tutor_scheduler.sheets.record.archive import archive
from tutor_scheduler.sheets.record.cover_requests import CoverRequest, CoverState
from tutor_scheduler.sheets.record.runs import Kind, Run
from tutor_scheduler.sheets.record.shifts import stored
from tutor_scheduler.sheets.stores.opener import Opener
from tutor_scheduler.solver.calendar import DAY, DAYS, WEEK

from ..solver.weeks import schedule
from ..workbooks import ADA, BEN, CAL, MONDAY, found_at, read, rows, save_folder, tabs

MORNING, TUESDAY, SATURDAY = {9, 10, 11}, {33, 34, 35}, {129, 130, 131}
USUAL = [MORNING, TUESDAY, set()]
STOOD_IN = [set(), MORNING | TUESDAY, set()]
ALL_DAY = [["Tutor", *DAYS, "Week"], *([email, *["09:00-17:00"] * 7] for email in (ADA, BEN, CAL))]


class Season:
    """A workbook in which each week is published on the Thursday before, and older shifts are archived."""

    def __init__(self, folder, settings=None, **others):
        self.folder, self.opener = folder, Opener()
        self.workbook = self.opener.open(save_folder(folder, tabs(settings, **{"Availability": ALL_DAY} | others)))

    def now(self, n):
        return datetime.combine(MONDAY + n * WEEK - 4 * DAY, time(12), UTC)

    def read(self, n):
        return read_week(self.workbook, self.opener, lambda _: MONDAY + n * WEEK, self.now(n))

    def publish(self, n, hours, kind=Kind.SCHEDULE):
        reading, now, given = self.read(n), self.now(n), schedule(*hours)
        record, calendar = reading.record, reading.week.calendar
        run = Run(calendar.first_day, now, "Mia", kind=kind, hours=sum(map(len, hours)))
        changes = record.publish(run, stored(reading.week, given), calendar, now)
        self.workbook.write(record.snapshot, changes + carry_over(reading, given, now, is_repair=run.is_repair))
        record = self.read(n).record
        archive(self.workbook, record.shifts, record.snapshot, calendar.previous.previous.start)

    def usual(self, n):
        return [tutor.usual for tutor in self.read(n).week.tutors]


def test_a_new_schedule_becomes_the_usual_week_and_needs_no_tab(tmp_path):
    season = Season(tmp_path)
    assert [tutor.last_week for tutor in season.read(0).week.tutors] == [None] * 3
    season.publish(0, USUAL)
    season.publish(1, STOOD_IN)
    assert season.usual(2) == STOOD_IN
    assert not (tmp_path / "Carried over.csv").exists()


@pytest.mark.parametrize(
    ("one_off", "given"),
    [
        ({"Time_off": rows("Tutor,From,To|Ada,2027-01-18,2027-02-14")}, STOOD_IN),
        (
            {"Availability": [*ALL_DAY, *([ADA, *[""] * 6, "9-17", str(MONDAY + n * WEEK)] for n in range(1, 5))]},
            STOOD_IN,
        ),
        (
            {
                "Staffing": [
                    ["Days", "Hours", "Min tutors", "Max tutors", "Week"],
                    *(["Every day", "all day", 0, 0, str(MONDAY + n * WEEK)] for n in range(1, 5)),
                ]
            },
            [set()] * 3,
        ),
    ],
    ids=["time off", "availability for one week", "closure"],
)
def test_usual_shifts_come_back_after_four_weeks_although_they_were_archived(tmp_path, one_off, given):
    season = Season(tmp_path, **one_off)
    season.publish(0, USUAL)
    for n in range(1, 5):
        season.publish(n, given)

    assert [tutor.last_week for tutor in season.read(5).week.tutors] == given
    assert season.usual(5) == USUAL
    assert "2027-01-18" not in (tmp_path / "Carried over.csv").read_text()


def test_a_lasting_change_sticks_in_a_week_with_someone_elses_time_off(tmp_path):
    season = Season(tmp_path, Time_off=rows("Tutor,From,To|Ada,2027-01-18,2027-01-18"))
    season.publish(0, USUAL)
    save_folder(tmp_path, {"Availability": [*ALL_DAY[:2], [BEN, *[""] * 5, "9-17"], ALL_DAY[3]]})
    season.publish(1, [set(), SATURDAY, MORNING])
    assert season.usual(2) == [MORNING, SATURDAY, set()]


def test_neither_a_repair_nor_a_hand_over_sticks(tmp_path):
    season = Season(tmp_path)
    season.publish(0, USUAL)
    season.publish(0, STOOD_IN, Kind.REPAIR)
    reading, now = season.read(0), season.now(0)
    record, calendar = reading.record, reading.week.calendar
    covers = [CoverRequest(shift, now, CoverState.TAKEN, taker=CAL) for shift in record.shifts.all[1:]]
    changes = record.change_shifts(covers[0].change(CAL), "Hand-over", [calendar], now)
    season.workbook.write(record.snapshot, changes + record.covers.save(now, *covers))

    assert [tutor.last_week for tutor in season.read(1).week.tutors] == [set(), MORNING, TUESDAY]
    assert season.usual(1) == USUAL


def test_after_a_week_that_was_not_published_the_one_before_is_kept(tmp_path):
    season = Season(tmp_path)
    season.publish(0, USUAL)
    assert season.usual(2) == USUAL
    assert season.read(2).week.tutors[0].last_week is None


def test_turns_are_remembered_after_their_shifts_are_archived(tmp_path):
    season = Season(tmp_path, {"Take turns at": "weekends"})
    season.publish(0, [SATURDAY, set(), set()])
    for n in range(1, 5):
        season.publish(n, [MORNING, SATURDAY if n == 4 else TUESDAY, set()])
    turns = [tutor.recent_turns["weekends"] for tutor in season.read(5).week.tutors]
    assert turns == pytest.approx([3 * 0.75**4, 3, 0], abs=0.02)


def test_a_shift_that_gave_way_to_a_turn_comes_back(tmp_path):
    season = Season(tmp_path, {"Take turns at": "weekends"})
    season.publish(0, [MORNING, TUESDAY, SATURDAY])
    season.publish(1, [SATURDAY, MORNING | TUESDAY, set()])
    assert season.usual(2)[:2] == [MORNING, TUESDAY]


def test_a_row_that_was_edited_is_reported(tmp_path):
    header = ["Week", "Tutor", "Usual but not given", "Given this week only"]
    reading = read(tabs(Carried_over=[header, ["2027-01-04", ADA, "Monday morning"]]))
    assert "not as the bot wrote it" in found_at(reading, "Carried over A2").message


@pytest.mark.parametrize(
    ("typed", "kinds"),
    [
        ("Nights", ("nights",)),
        ("weekends and nights", ("nights", "weekends")),
        ("both", ("nights", "weekends")),
        ("no", ()),
    ],
)
def test_the_settings_reach_the_week(typed, kinds):
    fairness = read(tabs({"Take turns at": typed, "Keep last week": "Always"})).week.fairness
    assert (fairness.keep_last_week, fairness.share_hours, fairness.take_turns_at) == (
        "always",
        "if it costs nothing",
        kinds,
    )
