import csv
import io
import zipfile
from datetime import date, datetime, time
from pathlib import Path

import openpyxl
import pytest

from tutor_scheduler.errors import UserError
from tutor_scheduler.sheets.stores.changes import Cell, EditRows, SetCells, StyledTab
from tutor_scheduler.sheets.stores.csv_folder import COMMITTED, STAGED
from tutor_scheduler.sheets.stores.opener import Opener
from tutor_scheduler.sheets.stores.workbook import ConflictError
from tutor_scheduler.sheets.template import create_template

from ..servers import FormulaError, Percent
from ..workbooks import PLAN, opener_for, read, save_folder, save_xlsx, tabs
from .test_reading import every_tab

LETTERS = {"Letters": [["a", "1"], ["b"], ["c", "3"], ["d"], ["e", "5"]]}


@pytest.fixture(params=["google", "xlsx", "folder"])
def store(request, tmp_path, google):
    """Stores tabs, and opens them."""

    def stored(content):
        if request.param == "google":
            google.add(PLAN, content)
            return opener_for(google).open(f"https://docs.google.com/spreadsheets/d/{PLAN}/edit?usp=sharing")
        path, save = (tmp_path / "a.xlsx", save_xlsx) if request.param == "xlsx" else (tmp_path / "a", save_folder)
        return Opener().open(save(path, content))

    return stored


def everything(_):
    return True


def rows(workbook, name):
    return [[cell for cell in row if cell] for row in workbook.read(everything).tabs[name].rows if any(row)]


def test_every_store_gives_the_same_week(store, google):
    assert read(store(every_tab()).name, opener=opener_for(google)).week == read(every_tab()).week


def test_rows_are_set_deleted_and_added_in_one_write(store):
    workbook = store(LETTERS)
    changes = [
        SetCells("Letters", 4, {1: "five"}),
        EditRows("Letters", [1, 3], [["f", 6]]),
        StyledTab("New", [[Cell("x")]], [9]),
    ]
    workbook.write(workbook.read(everything), changes)
    assert rows(workbook, "Letters") == [["a", "1"], ["c", "3"], ["e", "five"], ["f", "6"]]
    assert rows(workbook, "New") == [["x"]]


def test_a_write_fails_whole_if_another_came_after_its_read(store):
    workbook = store(LETTERS)
    for letter in "fg":  # before there is a lock tab, and after
        basis = workbook.read(everything)
        workbook.write(basis, [EditRows("Letters", append=[[letter]])])
        with pytest.raises(ConflictError):
            workbook.write(basis, [EditRows("Letters", [0], [["late"]])])
    assert [row[0] for row in rows(workbook, "Letters")] == list("abcdefg")


def test_drawing_a_tab_again_leaves_nothing_of_the_old_one(store):
    workbook = store(LETTERS)
    first = workbook.draw(
        [StyledTab("It's", [[Cell("a"), Cell("b")]] * 5, [9, 9]), StyledTab("Old", [[Cell("x")]], [9])]
    )
    second = workbook.draw([StyledTab("It's", [[Cell("c")]] * 2, [9, 9])], drop=["Old"])
    assert rows(workbook, "It's") == [["c"], ["c"]]
    assert set(workbook.read(everything).names) == {"Letters", "It's"}
    assert first.get("It's") == second.get("It's")


def test_text_stays_text(store, google, tmp_path):
    texts = ["=1+1", "+1", "@home", "'=quoted", "007", "1-4"]
    workbook = store(LETTERS)
    workbook.write(workbook.read(everything), [StyledTab("New", [[*map(Cell, texts)]], [9] * 6)])
    assert rows(workbook, "New") == [texts]
    if workbook.name.endswith(".xlsx"):
        assert {cell.data_type for cell in openpyxl.load_workbook(workbook.name)["New"][1]} == {"s"}
    elif not workbook.url:
        assert (tmp_path / "a/New.csv").read_text().startswith("'=1+1,'+1,'@home")


def test_the_template_reads_with_no_problem_and_never_overwrites(store, google):
    workbook = store({"Sheet1": [["mine"]]})
    create_template(workbook, "Europe/Paris")
    reading = read(workbook.name, opener=opener_for(google))
    assert (reading.findings, len(reading.week.tutors), reading.settings.publish_up_to) == ((), 6, -1)
    assert reading.week.ladder == read(tabs()).week.ladder
    assert rows(workbook, "Sheet1") == [["mine"]]
    with pytest.raises(UserError, match="already has"):
        create_template(workbook, "Europe/Paris")


TYPED = [18.125, 27700, True, date(2027, 1, 11), datetime(2027, 1, 11, 9), time(9, 30)]  # noqa: DTZ001
SPELLED = ["18.1250", "27700", "TRUE", "2027-01-11", "2027-01-11 09:00:00", "09:30", "100%", "#REF!", "m", "m"]


def test_googles_typed_and_merged_cells_keep_their_meaning(google):
    google.add(PLAN, {"T": [[*TYPED, Percent(1), FormulaError("#REF!"), "m"]]}).merge("T", "I1:J1")
    assert rows(opener_for(google).open(PLAN), "T") == [SPELLED]


def test_an_xlsx_files_typed_and_merged_cells_keep_their_meaning(tmp_path):
    book = openpyxl.load_workbook(save_xlsx(tmp_path / "a.xlsx", {"T": [[*TYPED, 1, "#REF!", "m"], ["=1+1"]]}))
    book["T"]["G1"].number_format = "0%"
    book["T"].merge_cells("I1:J1")
    book.save(tmp_path / "a.xlsx")
    workbook = Opener().open("a.xlsx")
    assert rows(workbook, "T") == [SPELLED, ["#UNCALCULATED!"]]

    before = (tmp_path / "a.xlsx").read_bytes()
    with pytest.raises(UserError, match=r"holds formulas.*--out"):
        workbook.draw([StyledTab("New", [[Cell("x")]], [9])])
    assert (tmp_path / "a.xlsx").read_bytes() == before


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize(("separator", "ending"), [(",", "\n"), (";", "\r\n"), ("\t", "\r")])
def test_a_csv_file_may_be_saved_in_any_usual_way(tmp_path, encoding, separator, ending):
    content = every_tab()
    content["Tutors"][1][0] = "Adèle Ash"
    for name, cells in content.items():
        text = io.StringIO()
        csv.writer(text, delimiter=separator, lineterminator=ending).writerows([["A title, of sorts"], [], *cells])
        (tmp_path / f"{name.upper()}.CSV").write_bytes(text.getvalue().encode(encoding))
    assert read(tmp_path).week == read(content).week


def test_a_csv_file_is_written_back_as_it_was_saved(tmp_path):
    (tmp_path / "T.csv").write_bytes("é;b\r\nc;d\r\n".encode("cp1252"))
    workbook = Opener().open(".")
    workbook.write(workbook.read(everything), [EditRows("T", append=[["e", "f"]])])
    assert (tmp_path / "T.csv").read_bytes() == "é;b\r\nc;d\r\ne;f\r\n".encode("cp1252")


def test_a_stray_quotation_mark_is_reported_and_does_not_swallow_rows(tmp_path):
    (tmp_path / "T.csv").write_text('a,b\n"c,d\ne,f\n')
    with pytest.raises(UserError, match=r"T\.csv cannot be read from row 2"):
        Opener().open(".").read(everything)


@pytest.mark.parametrize(("left_in", "seen"), [(STAGED, "old"), (COMMITTED, "new")])
def test_a_folder_write_that_was_cut_short_counts_wholly_or_not_at_all(tmp_path, left_in, seen):
    workbook = Opener().open(save_folder(tmp_path, {"Shifts": [["old"]], "Runs": [["old"]]}))
    save_folder(tmp_path / left_in, {"Shifts": [["new"]], "Runs": [["new"]]})
    assert rows(workbook, "Shifts") == rows(workbook, "Runs") == [[seen]]
    workbook.draw([StyledTab("Next", [[Cell("x")]], [9])])
    assert (tmp_path / "Shifts.csv").read_text() == (tmp_path / "Runs.csv").read_text() == f"{seen}\n"


def with_more_xml(path, more):
    with (
        zipfile.ZipFile(path) as source,
        zipfile.ZipFile("big.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as big,
    ):
        for name in source.namelist():
            xml = source.read(name)
            big.writestr(name, xml.replace(b"</sheetData>", more + b"</sheetData>") if "sheet1" in name else xml)
    return "big.xlsx"


def test_a_million_empty_formatted_rows_are_ordinary(tmp_path):
    empty = b"".join(b'<row r="%d" ht="15" customHeight="1"><c r="A%d" s="0"/></row>' % (n, n) for n in range(9, 10**6))
    assert read(with_more_xml(save_xlsx(tmp_path / "a.xlsx", tabs()), empty)).week == read(tabs()).week


def test_a_small_file_that_unpacks_to_a_huge_one_is_refused(tmp_path):
    with pytest.raises(UserError, match="over 50 MB"):
        read(with_more_xml(save_xlsx(tmp_path / "a.xlsx", tabs()), b" " * 60 * 2**20))


@pytest.mark.parametrize(
    ("source", "says"),
    [
        ("no", "There is nothing at"),
        ("a.csv", "not a workbook"),
        ("a.xlsx", "not a readable"),
        ("ftp://x", "not a Google"),
    ],
)
def test_what_is_not_a_workbook_is_named(source, says):
    for name in ("a.csv", "a.xlsx"):
        Path(name).write_text("text")
    with pytest.raises(UserError, match=says):
        read(source)


@pytest.mark.parametrize(
    ("arrange", "says"),
    [
        (lambda google: None, "no such spreadsheet"),
        (lambda google: google.add(PLAN, LETTERS, access="none"), r"add \S+@\S+ as an Editor"),
        (lambda google: google.add(PLAN, LETTERS, access="reader"), "Could not write .* as an Editor"),
        (lambda google: google.add(PLAN, LETTERS, xlsx=True), "Save as Google Sheets"),
        (lambda google: google.add(PLAN, LETTERS).protect("Letters"), "is protected"),
        (lambda google: setattr(google, "api_enabled", False), "Enable the Google Sheets API"),
        (lambda google: setattr(google, "key_revoked", True), "new service account key"),
        (lambda google: google.faults.add(429, matching="spreadsheets", times=9), "quota"),
        (lambda google: google.faults.add(502, matching="spreadsheets", times=9), "error 502"),
        (lambda google: google.faults.add("drop_before", times=99), "could not be reached"),
    ],
)
def test_each_of_googles_refusals_says_what_to_do(google, arrange, says):
    arrange(google)
    workbook = opener_for(google).open(PLAN)
    with pytest.raises(UserError, match=says):
        workbook.write(workbook.read(everything), [EditRows("Letters", append=[["f"]])])


@pytest.mark.parametrize(("key", "says"), [(None, "no Google credentials"), ("{secret", "not a service account key")])
def test_missing_or_broken_credentials_are_named_and_never_quoted(google, key, says):
    with pytest.raises(UserError, match=says) as caught:
        Opener(key, google.url).open(PLAN)
    assert "secret" not in str(caught.value)


def test_a_write_whose_answer_was_lost_is_not_made_twice(google):
    book, workbook = google.add(PLAN, LETTERS), opener_for(google).open(PLAN)
    google.faults.add("drop_after", matching="batchUpdate")
    workbook.write(workbook.read(everything), [EditRows("Letters", append=[["f"]])])
    assert [row[0] for row in book.rows("Letters")] == list("abcdef")
