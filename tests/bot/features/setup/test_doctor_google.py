"""Doctor's checks of a Google spreadsheet: protected tabs, and the trial on scratch tabs."""

import math

import pytest

from tutor_scheduler.bot.features.setup.doctor_workbooks import check_workbooks
from tutor_scheduler.errors import UserError
from tutor_scheduler.sheets.cells.drawn_tab_signature import SIGNATURE
from tutor_scheduler.sheets.stores.changes import EditRows
from tutor_scheduler.sheets.stores.google.outline import SCRATCH_PREFIX
from tutor_scheduler.sheets.stores.google.self_check import ROWS, run_self_checks, try_drawing, try_writing

from ....servers.google import batch
from ....servers.google.errors import GoogleError
from ....servers.google.tokens import EMAIL
from ....workbooks import PLAN, tabs
from ...team import MONDAY_SHIFT, published, put_out

TRIALS = [try_writing, try_drawing]


def said(service, verdict):
    return [check.message for check in check_workbooks(service.config()) if check.verdict == verdict]


def contents(book):
    return {title: (book.tab(title).id, book.rows(title)) for title in book.titles}


def kinds_sent(google):
    return {kind for call in google.requests if call.kind == "write" for sent in call.args["requests"] for kind in sent}


def test_the_trial_sends_each_kind_of_request_that_publishing_does_and_leaves_nothing(make_service):
    service = published(make_service)
    service.book.merge("Shifts", "A2:A3")
    put_out(service, MONDAY_SHIFT)
    publishing, before = kinds_sent(service.google), (contents(service.book), contents(service.views))
    service.google.requests.clear()
    assert sum("passed a trial" in message for message in said(service, "ok")) == 2
    assert kinds_sent(service.google) >= publishing | (batch.REQUESTS.keys() - {"insertDimension", "mergeCells"})
    assert (contents(service.book), contents(service.views)) == before
    assert sum(call.kind == "read" for call in service.google.requests) <= 30  # half of a minute's quota


def test_a_running_bot_neither_sees_the_trial_nor_is_held_up_by_it(service):
    workbook = service.opener.open(PLAN)
    basis = workbook.read(lambda _: True)

    def meanwhile(_):
        assert ROWS in service.book.titles
        assert workbook.read(lambda _: True) == basis
        workbook.write(basis, [EditRows("Tutors", append=[["New"]])])

    run_self_checks(workbook, [try_writing, meanwhile, try_drawing])
    assert service.book.rows("Tutors")[-1] == ["New"]


def test_a_request_that_google_refuses_fails_the_trial(service, monkeypatch):
    def refuse(*_):
        raise GoogleError("That is not allowed here.")

    monkeypatch.setitem(batch.REQUESTS, "deleteDimension", refuse)
    [fix] = said(service, "FIX")
    assert "PLANNING_SHEET failed a trial" in fix
    assert "That is not allowed here." in fix
    assert service.book.titles == list(tabs())


def test_a_stale_write_that_google_accepts_fails_the_trial(service):
    workbook = service.opener.open(PLAN)

    def put_the_old_lock_back():
        stale = service.google.requests[-1].args["requests"][0]["deleteSheet"]["sheetId"]
        service.book.tab(f"{SCRATCH_PREFIX}lock").properties["sheetId"] = stale

    service.google.faults.add(put_the_old_lock_back, matching="batchUpdate", nth=3)
    with pytest.raises(UserError, match="accepted an out-of-date write"):
        run_self_checks(workbook, TRIALS)
    assert service.book.titles == list(tabs())


def test_cells_that_do_not_come_back_as_written_fail_the_trial(service):
    service.google.faults.add(lambda: service.book.edit(ROWS, "A2", "changed"), matching="batchUpdate", nth=3)
    with pytest.raises(UserError, match=r"should hold .*kept.* and holds .*changed"):
        run_self_checks(service.opener.open(PLAN), TRIALS)


def test_scratch_tabs_that_could_not_be_removed_are_reported_and_go_next_time(service):
    workbook = service.opener.open(PLAN)
    service.google.faults.add(500, matching="batchUpdate", nth=2, times=math.inf)
    with pytest.raises(UserError, match="Delete any tabs whose names start with “tutor-scheduler trial”"):
        run_self_checks(workbook, TRIALS)
    assert ROWS in service.book.titles
    service.google.faults.clear()
    run_self_checks(workbook, TRIALS)
    assert service.book.titles == list(tabs())


def test_the_bots_protected_tabs_are_named_with_the_address_to_let_in(make_service):
    service = published(make_service)
    for book in service.book, service.views:
        book.put("2027-01-11 by hour", [[SIGNATURE]])
        book.protect("2027-01-11 by hour")
    service.book.protect("Shifts")
    service.book.protect("Messages", "A2:A9")
    service.book.protect("Runs", warning_only=True)
    service.book.protect("Tutors")
    planning, schedule = said(service, "FIX")
    assert "write “Shifts”, “Messages” and “2027-01-11 by hour”, where cells are protected" in planning
    assert schedule.startswith("SCHEDULE_SHEET: The bot has to write “2027-01-11 by hour”")
    assert f"let {EMAIL} edit them" in planning


def test_a_managers_own_protected_tabs_need_no_fix(service):
    service.book.put("Shifts", [["Morning", "Evening"], ["9-1", "5-9"]])
    for title in service.book.titles:
        service.book.protect(title)
    checks = list(check_workbooks(service.config()))
    assert [check for check in checks if check.verdict == "FIX"] == []
    [note] = [check.message for check in checks if "protected" in check.message]
    assert note.startswith("Tutors may be unable to use Slack to change “Availability”,")
