"""A local workbook keeps what its user has put in it, or is not written."""

from pathlib import Path

import openpyxl
import pytest

from tutor_scheduler.errors import UserError
from tutor_scheduler.sheets.record.cover_requests import REQUESTS
from tutor_scheduler.sheets.record.drafts import DRAFTS
from tutor_scheduler.sheets.record.messages import MESSAGES
from tutor_scheduler.sheets.record.runs import RUNS
from tutor_scheduler.sheets.record.shifts import SHIFTS
from tutor_scheduler.sheets.record.undelivered import UNDELIVERED
from tutor_scheduler.sheets.stores.changes import Cell, EditRows, SetCells, Style, StyledTab
from tutor_scheduler.sheets.stores.csv_folder import CsvFolder
from tutor_scheduler.sheets.stores.workbook import ConflictError
from tutor_scheduler.sheets.stores.xlsx.store import XlsxFile

from .xlsx_files import FILE, NAMES, SHEET, cells, found, made, parts, rewrite, write

STORE, FOLDER = XlsxFile(FILE), CsvFolder(Path())
VIEW = StyledTab("View", [[Cell("x", Style(bold=True, fill="112233"))]], [9], position=0)
REPAIR = EditRows("Shifts", [1], [["fay", 7]])
UNKNOWN = '<extLst><ext uri="{1}" xmlns:new="urn:new"><new:stickers ref="A3"/></ext></extLst></worksheet>'


def refusal(action):
    before = FILE.read_bytes()
    with pytest.raises(UserError) as caught:
        action()
    assert FILE.read_bytes() == before
    return str(caught.value).replace(str(FILE.absolute()), str(FILE))


def test_whatever_a_write_does_not_touch_is_kept_byte_for_byte():
    with made() as (book, _):
        tab = book.add_worksheet("Tutors")
        tab.insert_textbox("D4", "Ask Mia first")
        tab.insert_button("D9", {"caption": "Press"})
        tab.insert_checkbox("B2", boolean=True)
        tab.data_validation("A2", {"validate": "list", "source": "=Shifts!$A:$A"})
        tab.write_comment("A1", "A note", {"width": 400})
        book.add_worksheet("Trends").add_sparkline("C2", {"range": "Tutors!A2:B2"})
    rewrite("xl/worksheets/sheet2.xml", "</worksheet>", UNKNOWN)
    rewrite("xl/neverHeardOf.xml", "^", "<stickers/>")
    before = parts()
    STORE.check_writable()
    write(REPAIR, VIEW)
    changed = {name for name, content in before.items() if parts()[name] != content}
    assert changed == {SHEET, "[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"}


def test_a_checkbox_in_a_cell_stays_with_its_row():
    with made() as (_, tab):
        tab.insert_checkbox("C3", boolean=True)
    [style] = found(r'<c r="C3" s="(\d+)"')
    write(REPAIR, VIEW)
    assert cells()[1] == ["ben", "3", "TRUE"]
    assert found(r'<c r="C2" s="(\d+)"') == [style]
    assert found("xfComplement ", "xl/styles.xml")


@pytest.mark.parametrize(
    "layout", [SHIFTS, RUNS, DRAFTS, REQUESTS, MESSAGES, UNDELIVERED], ids=lambda each: each.tab.title
)
@pytest.mark.parametrize("suffix", ["", " (scheduler)"])
def test_rows_are_not_deleted_beside_something_unknown_and_the_check_says_the_same(layout, suffix):
    name = layout.tab.title + suffix
    with made(name):
        pass
    rewrite(SHEET, "</worksheet>", UNKNOWN)
    said = refusal(lambda: write(EditRows(name, [1])))
    assert all(words in said for words in (f"The {name} tab", "“stickers”", "Move that to another tab"))
    assert refusal(STORE.check_writable) == said
    write(SetCells(name, 1, {0: "fay"}), EditRows(name, append=[["gus"]]))  # these move nothing
    assert found('<new:stickers ref="A3"')


def test_rows_are_not_deleted_from_under_a_floating_control():
    with made() as (_, tab):
        tab.insert_button("C3", {"caption": "Paid"})
    assert "The Shifts tab holds checkboxes or other form controls" in refusal(lambda: write(REPAIR))
    assert refusal(STORE.check_writable) == refusal(lambda: write(REPAIR))


def test_a_formula_is_refused_with_its_place():
    with made() as (book, _):
        book.add_worksheet("Sums").write_formula("C2", "=SUM(Shifts!B:B)")
    assert "the first at Sums C2" in refusal(lambda: write(REPAIR))
    assert refusal(STORE.check_writable) == refusal(lambda: write(REPAIR))


def test_a_tab_with_prefixed_tags_and_unnumbered_cells_is_edited_like_any_other():
    with made():
        pass
    rewrite(SHEET, r' r="\w+"', "")
    rewrite(SHEET, r"<(/?)(?=\w)", r"<\1x:")
    rewrite(SHEET, "xmlns=", "xmlns:x=")
    write(REPAIR)
    assert [row[0] for row in cells()] == ["Tutor", *NAMES[2:], "fay"]


def test_a_file_with_a_damaged_piece_is_refused_in_plain_words():
    with made() as (_, tab):
        tab.insert_textbox("D4", "Ask Mia first")
    rewrite("xl/drawings/drawing1.xml", "</xdr:wsDr>", "")
    assert "(xl/drawings/drawing1.xml) is missing or damaged" in refusal(lambda: write(REPAIR))


@pytest.mark.parametrize("store", [STORE, FOLDER], ids=["xlsx", "csv"])
def test_one_write_can_add_several_columns(store):
    store.draw([StyledTab("T", [[Cell("a")], [Cell("b")]], [9])])
    headings = [SetCells("T", 0, {column: name}, new_column=True) for column, name in ((1, "Week"), (2, "Note"))]
    write(*headings, SetCells("T", 1, {2: "c"}), EditRows("T", append=[["d", "e", "f"]]), store=store)
    assert cells("T", store) == [["a", "Week", "Note"], ["b", "", "c"], ["d", "e", "f"]]


def test_a_write_through_a_symbolic_link_reaches_the_workbook_that_it_leads_to():
    with made():
        pass
    link = Path("link.xlsx")
    link.symlink_to(FILE)
    write(REPAIR, store=XlsxFile(link))
    assert link.is_symlink()
    assert cells()[-1] == ["fay", "7"]


def test_a_tab_that_is_added_in_front_leaves_the_others_their_print_areas_and_the_selection():
    with made() as (_, tab):
        tab.print_area("A1:B3")
    STORE.draw([VIEW, StyledTab("Notes", [[Cell("y", note="Type here")]], [9])])
    book = openpyxl.load_workbook(FILE)
    assert (book.sheetnames, book.active.title) == (["View", "Shifts", "Notes"], "Shifts")
    assert [tab.title for tab in book if tab.sheet_view.tabSelected] == ["Shifts"]
    assert (book["Shifts"].print_area, book["View"].print_title_rows) == ("'Shifts'!$A$1:$B$3", "$1:$1")
    assert (book["View"]["A1"].font.bold, book["View"]["A1"].fill.fgColor.rgb) == (True, "00112233")
    assert book["Notes"]["A1"].comment.text == "Type here"


@pytest.mark.filterwarnings("ignore:Workbook contains no default style")
def test_a_tab_can_be_drawn_in_a_file_that_has_no_styles():
    with made():
        pass
    rewrite("xl/styles.xml", "<fonts.*(?=</styleSheet>)", "")
    STORE.draw([VIEW])
    assert cells("View") == [["x"]]
    assert openpyxl.load_workbook(FILE)["View"]["A1"].fill.fgColor.rgb == "00112233"


def test_drawing_the_same_again_adds_nothing_to_the_file():
    sheets = [VIEW, StyledTab("Notes", [[Cell("y", note="Type here")]], [9])]
    with made():
        pass
    STORE.draw(sheets)
    first = parts()
    STORE.draw(sheets)
    assert (set(parts()), parts()["xl/styles.xml"]) == (set(first), first["xl/styles.xml"])


def test_a_redrawn_tab_keeps_its_place_its_text_boxes_and_its_notes_but_no_merge_or_link():
    with made("Coverage") as (book, tab):
        book.add_worksheet("Last")
        tab.insert_textbox("D4", "Ask Mia first")
        tab.write_comment("B1", "Why so few?")
        tab.merge_range("A1:A2", "old")
        tab.write_url("B2", "mailto:ada@example.org")
    STORE.draw([StyledTab("Coverage", [[Cell("a")], [Cell("b"), Cell("c")]], [9, 9])])
    book = openpyxl.load_workbook(FILE)
    assert (book.sheetnames, cells("Coverage")) == (["Coverage", "Last"], [["a"], ["b", "c"]])
    assert (book["Coverage"]["B1"].comment.text, book["Coverage"]["B2"].hyperlink) == ("Why so few?", None)
    assert found("<drawing ")


def test_a_tab_that_was_made_into_a_table_is_not_redrawn():
    with made("View") as (_, tab):
        tab.add_table("A1:B6")
    assert "The View tab holds a table" in refusal(lambda: STORE.draw([VIEW]))


def test_an_old_view_is_dropped_unless_someone_has_added_to_it_or_refers_to_it():
    with made("Plain") as (book, tab):
        tab.repeat_rows(0)
        book.add_worksheet("Noted").insert_textbox("D4", "Keep this")
        book.add_worksheet("Named")
        book.define_name("Best", "=Named!$A$1")
    STORE.draw([], drop=["Plain", "Noted", "Named"])
    book = openpyxl.load_workbook(FILE)
    assert (book.sheetnames, book.active.title) == (["Noted", "Named"], "Noted")
    assert SHEET not in parts()
    assert not found("Plain", "xl/workbook.xml")


def test_what_excel_saves_during_a_write_is_not_overwritten():
    class SavedMeanwhile(list):
        def __iter__(self):
            rewrite("xl/sharedStrings.xml", ">eve<", ">eva<")
            return super().__iter__()

    with made():
        pass
    with pytest.raises(ConflictError):
        write(EditRows("Shifts", SavedMeanwhile([1])))
    assert [row[0] for row in cells()] == [*NAMES[:-1], "eva"]


@pytest.mark.parametrize(
    ("store", "text"), [(STORE, "x" * 40_000), (FOLDER, "x" * 140_000), (FOLDER, "\ud83d")], ids=["xlsx", "csv", "half"]
)
def test_text_that_a_cell_cannot_hold_is_refused_and_never_cut(store, text):
    store.draw([VIEW])
    with pytest.raises(UserError, match=r"Nothing was written.*View.*Shorten"):
        write(EditRows("View", append=[[text]]), store=store)
    assert cells("View", store) == [["x"]]


@pytest.mark.parametrize("store", [STORE, FOLDER], ids=["xlsx", "csv"])
def test_a_tab_is_not_drawn_beside_one_whose_name_differs_only_in_case(store):
    store.draw([StyledTab("VIEW", [[Cell("mine")]], [9])])
    with pytest.raises(UserError, match=r"called View, and already has VIEW\. Rename"):
        store.draw([VIEW])
    assert cells("VIEW", store) == [["mine"]]
