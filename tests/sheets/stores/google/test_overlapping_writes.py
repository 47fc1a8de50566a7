"""Writes to one Google spreadsheet that overlap, in one process and in two."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tutor_scheduler.errors import UserError
from tutor_scheduler.sheets.stores.changes import Cell, EditRows, SetCells, StyledTab
from tutor_scheduler.sheets.stores.google.outline import LOCK
from tutor_scheduler.sheets.stores.workbook import ConflictError

from ....workbooks import PLAN, opener_for
from .test_store import GRID, applied, everything, filled, rows_of, stored, write

STRAY = f"{LOCK}_conflict123"
THEIRS, MINE = (EditRows("T", [0], [[name]]) for name in ("theirs", "mine"))
ONLY_THEIRS = [*GRID[1:], ["theirs"]]


def overlapping(google, book, workbook, theirs, mine, then=lambda: None, **options):
    basis = workbook.read(everything)
    google.overlap(book, lambda: (workbook.write(basis, theirs), then()), **options)
    workbook.write(basis, mine)


def named(name, text):
    return StyledTab(name, [[Cell(text)]], [9])


def test_the_writes_of_one_process_take_turns_even_through_different_clients(google):
    book, first = stored(google)
    second = opener_for(google).open(PLAN)
    basis = second.read(everything)
    held = google.faults.add("hold_after", matching="batchUpdate")
    with ThreadPoolExecutor(2) as threads:
        threads.submit(first.write, basis, [THEIRS])
        google.wait_for(lambda: held.fired)
        late = threads.submit(second.write, basis, [MINE])
        with pytest.raises(TimeoutError):
            google.wait_for(lambda: held.seen > 1, timeout=0.2)
        google.faults.release()
        assert isinstance(late.exception(), ConflictError)
    assert book.rows("T") == ONLY_THEIRS


@pytest.mark.parametrize("follow_rows", [False, True])
def test_of_two_writes_that_were_both_applied_one_is_taken_back(google, follow_rows):
    workbook = opener_for(google).open(PLAN)

    def changes(author):
        sets = st.builds(SetCells, st.just("T"), st.integers(0, 5), st.dictionaries(st.integers(0, 3), st.just(author)))
        added = st.lists(st.sampled_from([[author, 1.5], ["same"]]), max_size=3)
        edits = st.builds(EditRows, st.just("T"), st.lists(st.integers(0, 5), unique=True), added)
        return st.builds(lambda first, last: [*first, last], st.lists(sets, max_size=2), edits)

    @settings(max_examples=25)
    @given(changes("theirs"), changes("mine"), st.booleans())
    def check(theirs, mine, has_lock):
        google.clock.advance(60)
        book = google.add(PLAN, {"T": GRID})
        if has_lock:
            write(workbook)
        with pytest.raises(ConflictError):
            overlapping(google, book, workbook, theirs, mine, follow_rows=follow_rows)
        wanted = GRID
        for change in theirs:
            wanted = applied(wanted, change)
        assert sorted(filter(None, filled(book.rows("T"))), key=str) == sorted(filled(wanted), key=str)
        assert book.titles == ["T", LOCK]

    check()


def test_the_losers_new_tabs_go_and_it_can_then_write(google):
    book, workbook = stored(google)
    with pytest.raises(ConflictError):
        overlapping(google, book, workbook, [named("Runs", "theirs")], [named("Runs", "mine"), named("Mine", "x")])
    assert (set(book.titles), book.rows("Runs")) == ({"T", "Runs", LOCK}, [["theirs"]])
    write(workbook, EditRows("Runs", append=[["mine"]]))
    assert book.rows("Runs") == [["theirs"], ["mine"]]


def test_the_winners_new_tab_gets_its_name_back(google):
    book, workbook = stored(google)

    def swap_names():
        for old, new in ("Runs", "x"), ("Runs_conflict123", "Runs"), ("x", "Runs_conflict123"):
            book.rename(old, new)

    def soon():
        google.faults.add(swap_names, matching="spreadsheets.get")

    with pytest.raises(ConflictError):
        overlapping(google, book, workbook, [named("Runs", "theirs")], [named("Runs", "mine")], soon)
    assert (set(book.titles), book.rows("Runs")) == ({"T", "Runs", LOCK}, [["theirs"]])


def test_a_write_is_taken_back_once_although_an_answer_was_lost(google):
    book, workbook = stored(google)
    basis = workbook.read(everything)
    google.overlap(book, lambda: workbook.write(basis, [THEIRS]))
    google.faults.add("drop_after", matching="batchUpdate", nth=3)  # the batch that takes it back
    with pytest.raises(ConflictError):
        workbook.write(basis, [MINE])
    assert sorted(book.rows("T")) == ONLY_THEIRS


def test_a_process_that_dies_before_mending_leaves_a_workbook_that_says_what_to_do(google):
    book, workbook = stored(google)

    def die():
        google.faults.add("drop_before", times=math.inf)

    with pytest.raises(UserError):
        overlapping(google, book, workbook, [THEIRS, named("Runs", "x")], [MINE, named("Runs", "y")], die)
    google.faults.clear()
    with pytest.raises(UserError, match=f"Version history.* rows in T, .* delete “{STRAY}” and “Runs_conflict123”"):
        workbook.read(lambda _: False)

    book.remove(STRAY)
    assert workbook.read(everything).names == ("T", "Runs")
    workbook.draw([named("View", "x")])
    assert set(book.titles) == {"T", "Runs", "View", LOCK}


@pytest.mark.parametrize("meanwhile", [lambda book: book.edit("T", "B4", "typed"), lambda book: book.put(LOCK, [])])
def test_what_the_two_writes_do_not_account_for_is_left_to_a_person(google, meanwhile):
    book, workbook = stored(google)
    with pytest.raises(UserError, match="Two copies of the bot"):
        overlapping(google, book, workbook, [THEIRS], [MINE], lambda: meanwhile(book))
    assert (book.rows("T")[-2:], STRAY in book.titles) == ([["theirs"], ["mine"]], True)


def test_a_reader_waits_for_the_other_process_to_mend(google):
    book, workbook = stored(google)
    book.put(STRAY, [])
    google.faults.add(lambda: book.remove(STRAY), matching="spreadsheets.get", nth=2)
    assert rows_of(workbook) == GRID


def test_a_write_on_top_of_an_unmended_overlap_does_not_report_success(google):
    book, workbook = stored(google)
    basis = workbook.read(everything)
    book.put(STRAY, [])
    with pytest.raises(UserError, match="Two copies of the bot"):
        workbook.write(basis, [MINE])


def test_a_persons_own_conflicting_tab_is_theirs(google):
    _, workbook = stored(google, {"T": GRID, "T_conflict7": [["kept"]]})
    workbook.draw([named("View", "x")])
    assert rows_of(workbook, "T_conflict7") == [["kept"]]


@pytest.mark.parametrize("both_applied", [False, True])
def test_two_processes_that_draw_a_new_tab_at_once_leave_one(google, both_applied):
    book, workbook = stored(google)

    def other():
        workbook.draw([named("View", "theirs")])

    if both_applied:
        google.overlap(book, other)
    else:
        google.faults.add(other, matching="batchUpdate")
    links = workbook.draw([named("View", "mine")])
    assert (book.titles, book.rows("View")) == (["T", "View"], [["mine"]])
    assert links["View"].endswith(f"gid={book.tab('View').id}")


def test_a_write_whose_answer_was_lost_counts_although_another_has_followed_it(google):
    book, workbook = stored(google)
    basis = workbook.read(everything)
    google.faults.add("drop_after", matching="batchUpdate")
    google.faults.add(lambda: write(workbook, THEIRS), matching="batchUpdate", nth=2)
    version = workbook.write(basis, [MINE])
    with pytest.raises(ConflictError):
        workbook.write(replace(basis, version=version), [MINE])
    assert book.rows("T") == [*GRID[2:], ["mine"], ["theirs"]]


def test_a_last_try_whose_answer_was_lost_counts(google):
    book, workbook = stored(google)
    google.faults.add(500, matching="batchUpdate", times=2)
    google.faults.add("drop_after", matching="batchUpdate", nth=3)
    write(workbook, THEIRS)
    assert book.rows("T") == ONLY_THEIRS
