"""What is particular to Google: merged cells, charts, formats, limits and its ways of failing."""

from dataclasses import replace

import pytest
from google.auth import credentials, exceptions
from google.oauth2 import service_account
from hypothesis import given, settings
from hypothesis import strategies as st

from tutor_scheduler.errors import UserError
from tutor_scheduler.sheets.stores.changes import Cell, EditRows, SetCells, StyledTab
from tutor_scheduler.sheets.stores.google.client import SCOPES, GoogleClient
from tutor_scheduler.sheets.stores.google.store import GoogleSheet
from tutor_scheduler.sheets.stores.workbook import ConflictError, Tab

from ....servers.google.cells import Formula
from ....servers.google.tab import Area
from ....servers.google.tokens import EMAIL
from ....workbooks import PLAN, opener_for, read, tabs

GRID = [[f"{column}{row}" for column in "abc"] for row in range(1, 7)]


def everything(_):
    return True


def filled(rows):
    """Each row's filled cells by column, without the blank rows at the end."""
    found = [{at: cell for at, cell in enumerate(row) if cell} for row in rows]
    while found and not found[-1]:
        found.pop()
    return found


def rows_of(workbook, name="T"):
    return workbook.read(everything).tabs[name].rows


def stored(google, content=None):
    return google.add(PLAN, content or {"T": GRID}), opener_for(google).open(PLAN)


def write(workbook, *changes):
    return workbook.write(workbook.read(everything), changes)


def applied(rows, change):
    rows = [list(row) + [""] * (4 - len(row)) for row in rows]
    if isinstance(change, SetCells):
        for column, value in change.values.items():
            rows[change.row][column] = value
        return rows
    return [row for at, row in enumerate(rows) if at not in change.delete] + list(change.append)


def test_a_write_gives_the_rows_that_were_read_with_its_changes_whatever_is_merged(google):
    workbook = opener_for(google).open(PLAN)
    corners = st.tuples(st.integers(0, 7), st.integers(0, 3), st.integers(1, 3), st.integers(1, 2))

    @settings(max_examples=60)
    @given(st.lists(corners, min_size=1, max_size=4), st.data())
    def check(merges, data):
        google.clock.advance(60)
        book = google.add(PLAN, {"T": GRID})
        for top, left, height, width in merges:
            if height * width > 1:
                book.merge("T", str(Area(range(top, top + height), range(left, min(4, left + width)))))
        basis = workbook.read(everything)
        rows = basis.tabs["T"].rows
        for _ in range(2):  # the second write is based on the first, with no read between
            changes = []
            for _ in range(data.draw(st.integers(1, 3))):
                row = st.integers(0, max(0, len(rows) - 1))
                sets = st.builds(SetCells, st.just("T"), row, st.dictionaries(st.integers(0, 3), st.just("set")))
                added = st.lists(st.just(["new", "row", "of", "four"]), max_size=2)
                edits = st.builds(EditRows, st.just("T"), st.lists(row, unique=True, max_size=3), added)
                changes.append(data.draw(sets | edits) if rows else EditRows("T", append=[["only"]]))
                rows = applied(rows, changes[-1])
                rows = rows[: len(filled(rows))]
            basis = replace(basis, tabs={"T": Tab("T", rows)}, version=workbook.write(basis, changes))
        after = workbook.read(everything)
        assert (filled(after.tabs["T"].rows), after.version) == (filled(rows), basis.version)

    check()


def test_only_the_merges_in_a_writes_way_are_split(google):
    book, workbook = stored(google)
    book.edit("T", "A2", Formula("=X1", "a2"))
    for area in ("A1:C1", "A2:A3", "B4:B5", "A6:B6"):
        book.merge("T", area)
    write(workbook, SetCells("T", 2, {0: "set"}), EditRows("T", [4], [["new"]]))
    assert [str(merge) for merge in book.tab("T").merges] == ["A1:C1", "A5:B5"]
    assert [row[0] for row in rows_of(workbook)] == ["a1", "a2", "set", "a4", "a6", "new"]
    assert workbook.formulas("T") == [(0, "=X1")]


def test_rows_are_added_below_the_merges_of_a_tab_that_was_not_read(google):
    book, workbook = stored(google)
    book.merge("T", "A6:A7")
    workbook.write(workbook.read(lambda _: False), [EditRows("T", append=[["new"]])])
    assert [row[0] for row in rows_of(workbook)[4:]] == ["a5", "a6", "a6", "new"]


def test_a_redrawn_tab_loses_its_merges(google):
    book, workbook = stored(google)
    book.merge("T", "A1:B2")
    workbook.draw([StyledTab("T", [[Cell("w"), Cell("x")], [Cell("y"), Cell("z")]], [9, 9])])
    assert rows_of(workbook) == [["w", "x"], ["y", "z"]]


def test_several_columns_can_be_added_at_once(google):
    book, workbook = stored(google)
    write(workbook, StyledTab("New", [[Cell("a")]], [9]))
    write(workbook, SetCells("New", 0, {1: "b", 2: "c", 3: "d"}, new_column=True), EditRows("New", append=["vwxyz"]))
    assert book.rows("New") == [list("abcd"), list("vwxyz")]


def test_a_read_is_three_requests_and_a_write_is_one(google):
    book, workbook = stored(google)
    book.merge("T", "A1:A2")
    write(workbook, EditRows("T", [0]), StyledTab("New", [[Cell("a")]], [9]))
    assert [call.kind for call in google.requests] == ["token", "read", "read", "read", "write"]


@pytest.mark.parametrize(
    "meanwhile",
    [lambda book: book.remove("T"), lambda book: book.put("new", []), lambda b: b.delete_columns("T", 1, 25)],
)
def test_a_write_that_trips_over_a_persons_change_is_decided_again(google, meanwhile):
    book, workbook = stored(google, {"T": GRID, "Other": []})
    basis = workbook.read(everything)
    meanwhile(book)
    with pytest.raises(ConflictError):
        workbook.write(basis, [SetCells("T", 0, {2: "set"}), StyledTab("New", [[Cell("a")]], [9])])


def test_a_tab_that_goes_in_the_middle_of_a_read_does_not_fail_it(google):
    book, workbook = stored(google, {"T": GRID, "Other": []})
    google.faults.add(lambda: book.remove("Other"), matching="batchGet")
    assert workbook.read(everything).names == ("T",)


@pytest.mark.parametrize("chart", ["Shifts (chart)", "Shifts", "History", "Pins", "Demand chart"])
def test_a_chart_tab_has_a_name_and_no_cells(google, chart):
    book, workbook = stored(google, tabs())
    book.add_chart(chart)
    snapshot = workbook.read(everything)
    assert (snapshot.names, tuple(snapshot.tabs)) == ((*tabs(), chart), tuple(tabs()))
    assert read(PLAN, opener=opener_for(google)).week == read(tabs()).week


@pytest.mark.parametrize(
    "holding",
    [
        lambda text: SetCells("T", 0, {0: text}),
        lambda text: EditRows("T", append=[[text]]),
        lambda text: StyledTab("New", [[Cell(text)]], [9]),
    ],
)
def test_text_that_is_too_long_for_a_cell_is_refused_and_never_cut(google, holding):
    book, workbook = stored(google)
    with pytest.raises(UserError, match=r"Nothing was written.* 50,001 characters"):
        write(workbook, EditRows("T", [5]), holding("x" * 50_001))
    assert (book.titles, book.rows("T")) == (["T"], GRID)
    write(workbook, holding("x" * 50_000))
    assert any(row[:1] == ["x" * 50_000] for name in book.titles for row in book.rows(name))


def test_a_write_that_is_too_large_for_google_says_so(google):
    book, workbook = stored(google)
    with pytest.raises(UserError, match="too large for one request"):
        write(workbook, EditRows("T", append=[["x" * 50_000]] * 41))
    assert book.rows("T") == GRID
    google.refusals.clear()


@pytest.mark.parametrize(("status", "method"), [(409, "batchUpdate"), (409, "batchGet"), (502, "token")])
def test_a_passing_failure_is_tried_again(google, status, method):
    book, workbook = stored(google)
    fault = google.faults.add(status, matching=method, times=2)
    write(workbook, EditRows("T", append=[["new"]]))
    assert (fault.fired, book.rows("T")) == (2, [*GRID, ["new"]])


@pytest.mark.parametrize(("status", "method", "says"), [(409, "get", "busy"), (502, "token", "could not be reached")])
def test_a_lasting_failure_at_google_is_not_blamed_on_the_key(google, status, method, says):
    _, workbook = stored(google)
    google.faults.add(status, matching=method, times=9)
    with pytest.raises(UserError, match=says):
        workbook.read(everything)


class HostCredentials(credentials.Credentials):
    """Like a cloud host's, these learn their address when they are first refreshed, and wrap a failure to do so."""

    service_account_email = "default"

    def __init__(self, key):
        super().__init__()
        self.account = service_account.Credentials.from_service_account_info(key, scopes=SCOPES)

    def refresh(self, request):
        try:
            self.account.refresh(request)
        except exceptions.TransportError as error:
            raise exceptions.RefreshError(error) from error
        self.token, self.service_account_email = self.account.token, self.account.service_account_email


def test_a_cloud_hosts_own_address_is_the_one_to_share_with(google):
    google.add(PLAN, access="none")
    google.faults.add(502, matching="token")
    client = GoogleClient(HostCredentials(google.key), google.url, timeout=20, pauses=(0,))
    assert "default" not in client.account
    with pytest.raises(UserError, match=f"add {EMAIL} as an Editor"):
        GoogleSheet(PLAN, client).read(everything)


def test_a_person_can_sort_insert_and_rename(google):
    book = google.add(PLAN, {"T": [["Name", "Age"], ["b", 2], [None, 3], ["A"], [10, 1]]})
    book.merge("T", "A4:B4")
    assert book.sort("T")
    book.insert_rows("T", 1)
    book.insert_columns("T", 0)
    book.rename("T", "U")
    assert [row[1:] for row in book.rows("U")] == [["Name", "Age"], [], [10, 1], ["A"], ["b", 2], [None, 3]]
    assert [str(merge) for merge in book.tab("U").merges] == ["B4:C4"]
    book.merge("U", "A3:A4")
    assert not book.sort("U")
