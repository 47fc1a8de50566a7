"""What Google, an .xlsx file and a folder of CSV files all do alike."""

from datetime import date, datetime, time
from pathlib import Path

import openpyxl
import pytest

from tutor_scheduler.errors import UserError
from tutor_scheduler.sheets.stores.changes import Cell, EditRows, SetCells, StyledTab
from tutor_scheduler.sheets.stores.opener import Opener
from tutor_scheduler.sheets.stores.workbook import ConflictError
from tutor_scheduler.sheets.template import create_template

from ...servers import FormulaError, Percent
from ...workbooks import PLAN, opener_for, read, save_folder, save_xlsx, tabs
from ..every_tab import every_tab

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
