"""History is parsed in bulk, kept while it is unchanged, and refused if it is too long. All of it is made up."""

import json
import os
from datetime import timedelta
from pathlib import Path

import pytest

from tutor_scheduler.sheets.inputs.history.expected_demand import ForecastWanted
from tutor_scheduler.sheets.read_week import read_week
from tutor_scheduler.sheets.stores import csv_text, packed_rows
from tutor_scheduler.sheets.stores.changes import SetCells
from tutor_scheduler.sheets.stores.google import paged_read
from tutor_scheduler.sheets.stores.large_tabs import read_large
from tutor_scheduler.sheets.stores.opener import Opener
from tutor_scheduler.solver.calendar import Calendar
from tutor_scheduler.solver.forecast.forecast import forecast

from ...bot.features.students.test_students import forecasting, history
from ...workbooks import MONDAY, NOW, PLAN, found_at, opener_for, read, save_folder, save_xlsx
from . import test_history
from .awkward_histories import outcome

# What the parser that read one row at a time made of each seed's tab.
ROW_BY_ROW = Path(__file__).parents[2] / "fixtures/awkward-histories.jsonl"
AS_KEPT = ForecastWanted.IF_SET_AS_KEPT
STUDENTS = 5 * 7 * 27


def week(workbook, now=NOW, first_day=MONDAY, **options):
    return read_week(workbook, Opener(), lambda _: first_day, now, **options)


def students(workbook, **options):
    return week(workbook, **options).expected_demand.history.students


def test_awkward_tabs_give_what_they_did_when_each_row_was_read_by_itself():
    for seed, expected in map(json.loads, ROW_BY_ROW.read_text("utf-8").splitlines()):
        assert outcome(seed) == expected, seed


def test_counts_in_a_column_for_each_topic_may_have_been_sorted_above_the_header():
    header, rows = ["Start", "Art", "Law", "Minutes"], [[start, 5, 2, 30] for start, _, _ in test_history.hourly()]
    found, _ = test_history.read([*rows[1:4], header, *rows[4:]], rows[0], known=["Art", "Law"])
    assert found.students == 7 * 336


def test_with_a_column_for_each_topic_the_hour_that_comes_twice_keeps_them_all():
    rows = [[f"2026-11-01 {hour:02}:00", 2, 4] for hour in (0, 1, 1, 2, 3)]
    found, messages = test_history.read(rows, ["Start", "Art", "Law"], known=["Art", "Law"])
    assert (found.counts[:, 0, 145].tolist(), messages) == ([2, 4], [])


def test_packed_rows_are_the_rows_of_the_file(monkeypatch):
    monkeypatch.setattr(csv_text, "PART", 3)
    monkeypatch.setattr(packed_rows, "BATCH", 2)
    content = b'a;b\r\n\r\n"two\r\nlines";\'=1\r;;;x\n;\na;b\n;;\n\n'
    rows = [["a", "b"], [], ["two\r\nlines", "=1"], ["", "", "", "x"], ["", ""], ["a", "b"]]
    assert list(csv_text.packed_csv("T", "T.csv", content).rows) == rows


@pytest.mark.parametrize(("save", "name"), [(save_folder, "book"), (save_xlsx, "book.xlsx")])
def test_a_file_is_parsed_again_only_when_its_history_changes(tmp_path, save, name):
    workbook = Opener().open(save(tmp_path / name, forecasting(History=[*history(), ["soon", "Algebra", 1]])))

    def edit(tab, row, column, value):
        workbook.write(workbook.read(lambda _: True), [SetCells(tab, row, {column: value})])

    first = week(workbook)
    edit("Tutors", 1, 4, 11)
    later = week(workbook, NOW + timedelta(days=1))
    assert later.expected_demand.history is first.expected_demand.history
    assert later.expected_demand.findings == first.expected_demand.findings != ()
    edit("History", 100, 2, 7)
    assert students(workbook, students=AS_KEPT) == STUDENTS + 3


def test_an_edit_that_keeps_a_files_size_and_time_is_noticed(tmp_path):
    workbook, path = Opener().open(save_folder(tmp_path, forecasting())), tmp_path / "History.csv"
    assert students(workbook) == STUDENTS
    before = path.stat()
    path.write_bytes(path.read_bytes().replace(b",4", b",5", 1))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert students(workbook) == STUDENTS + 1


@pytest.mark.parametrize(
    "change",
    [
        {"settings": {"Time zone": "Asia/Tokyo"}},
        {"settings": {"Students per tutor": 1, "Important topics": "Algebra"}},
        {"Staffing": [["Days", "Hours", "Max tutors"], ["Monday", "all day", 0]]},
        {"Demand": [["Topic", "Days", "Hours", "Target"], ["ALGEBRA", "Monday", "09:00-10:00", 1]]},
        {"first_day": MONDAY + timedelta(weeks=1)},
        {"now": NOW + timedelta(weeks=1)},
    ],
)
def test_nothing_that_is_kept_outlasts_a_change_to_what_went_into_it(tmp_path, change):
    rows = [*history(), ["2027-01-12 10:00Z", "Algebra", 9], ["2026-12-01 05:00Z", "Chess", 1]]
    when = {key: value for key, value in change.items() if key in ("first_day", "now")}
    content = forecasting(History=rows, **{key: value for key, value in change.items() if key not in when})
    workbook = Opener().open(save_folder(tmp_path, forecasting(History=rows)))
    before = week(workbook).expected_demand
    save_folder(tmp_path, {name: tab for name, tab in content.items() if name != "History"})
    after = week(workbook, **when).expected_demand
    assert before != after == week(Opener().open(str(tmp_path)), **when).expected_demand


def test_google_is_read_in_pages_that_give_the_same_rows(google, monkeypatch):
    monkeypatch.setattr(paged_read, "PAGE", 300)
    book = google.add(PLAN, {"History": [["Title"], *history()[:290], *[[]] * 20, *history()[290:]]})
    book.merge("History", "A1:C1")
    workbook = opener_for(google).open(PLAN)
    paged = read_large(workbook, ["History"], NOW, recent_will_do=False).snapshot.tabs["History"]
    assert list(paged.rows) == workbook.read(lambda _: True).tabs["History"].rows


def test_on_google_tutors_get_a_recent_read_which_says_so_and_planning_reads_afresh(google):
    book, workbook = google.add(PLAN, forecasting()), opener_for(google).open(PLAN)
    assert students(workbook) == STUDENTS
    book.edit("History", "C101", 7)
    kept = week(workbook, NOW + timedelta(minutes=5), students=AS_KEPT)
    assert kept.expected_demand.history.students == STUDENTS
    assert "last read at 12:00" in found_at(kept, "History").message
    assert students(workbook, now=NOW + timedelta(minutes=5)) == STUDENTS + 3
    book.edit("History", "C101", 8)
    assert students(workbook, now=NOW + timedelta(hours=3), students=AS_KEPT) == STUDENTS + 4


@pytest.mark.parametrize(
    ("rows", "more"), [([*history(), ["2026-11-29 10:00", "Algebra", 2]], 2), (history()[:99] + history()[100:], -1)]
)
def test_on_google_rows_that_come_or_go_are_noticed_within_a_minute(google, rows, more):
    book, workbook = google.add(PLAN, forecasting()), opener_for(google).open(PLAN)
    week(workbook)
    book.put("History", rows)
    assert students(workbook, now=NOW + timedelta(minutes=1), students=AS_KEPT) == STUDENTS + more


@pytest.mark.parametrize(
    ("limit", "said"), [("MOST_ROWS", "rows"), ("MOST_TEXTS", "cells that"), ("MOST_CELLS", "cells,")]
)
def test_a_history_over_a_limit_is_refused_with_what_to_do(tmp_path, monkeypatch, limit, said):
    monkeypatch.setattr(packed_rows, limit, 100)
    [error] = read(save_folder(tmp_path, forecasting())).errors[:1]
    assert error.message.startswith(f"History has over 100 {said}")
    assert "Delete the oldest rows" in error.message


def test_on_google_it_is_refused_before_its_rows_are_fetched(google, monkeypatch):
    monkeypatch.setattr(paged_read, "MOST_ROWS", 100)
    google.add(PLAN, forecasting())
    workbook = opener_for(google).open(PLAN)
    with pytest.raises(packed_rows.TooLongError):
        read_large(workbook, ["History"], NOW, recent_will_do=False)
    assert sum(call.kind == "read" for call in google.requests) == 2


@pytest.mark.parametrize("came", [1, 9, 40])
def test_a_last_week_with_one_row_at_a_closed_hour_does_not_multiply_the_forecast(came):
    found, _ = test_history.read([*history()[1:], ["2027-01-12 05:00", "Algebra", came]])
    assert forecast(found, Calendar(MONDAY + timedelta(weeks=1), test_history.TORONTO)).total == pytest.approx(
        189, rel=0.1
    )
