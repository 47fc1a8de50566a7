"""Changes that are staged and then written as one leave the cells that writing them one by one would."""

from hypothesis import given, settings
from hypothesis import strategies as st

from tutor_scheduler.sheets.stores.applying import after_changes
from tutor_scheduler.sheets.stores.changes import Cell, EditRows, SetCells, StyledTab
from tutor_scheduler.sheets.stores.staged import StagedWorkbook, as_one_write

from ...workbooks import InMemory

ROWS = [["Tutor", "Note"], ["ada", "one"], ["ben", "two"], ["cal", "three"]]


def any_edit(data, tab, height, mark):
    if height > 1 and data.draw(st.booleans()):
        return SetCells(tab, data.draw(st.integers(1, height - 1)), {data.draw(st.integers(0, 1)): mark})
    deleted = data.draw(st.sets(st.integers(1, height - 1), max_size=2)) if height > 1 else ()
    return EditRows(tab, sorted(deleted), [[mark, str(n)] for n in range(data.draw(st.integers(0, 2)))])


@settings(derandomize=True, deadline=None, max_examples=150, database=None)
@given(st.data())
def test_combined_changes_do_what_they_did_one_after_another(data):
    basis = InMemory({"Old": ROWS}).read(lambda _: True)
    staged = StagedWorkbook(InMemory({}), basis)
    staged.write(basis, [StyledTab("New", [[*map(Cell, row)] for row in ROWS], [10, 10])])
    for step in range(data.draw(st.integers(1, 8))):
        now, tab = staged.read(lambda _: True), data.draw(st.sampled_from(["Old", "New"]))
        staged.write(now, [any_edit(data, tab, len(now.tabs[tab].rows), f"step {step}")])
    changes = as_one_write(basis, staged.changes)
    assert after_changes(basis, changes) == staged.snapshot
    assert not any(isinstance(change, EditRows) for change in changes[:-1])  # so no row number has shifted


def test_each_tab_is_read_once():
    staged = StagedWorkbook(InMemory({"Tutors": ROWS, "History": ROWS}))
    for name in ("Tutors", "History", "Tutors", "History", "Absent"):
        assert [*staged.read(name.__eq__).tabs] == ([] if name == "Absent" else [name])
    assert staged.reads == 2
