"""What is tied to the rows of an .xlsx file follows them."""

import tempfile
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tutor_scheduler.errors import UserError
from tutor_scheduler.sheets.stores.changes import Cell, EditRows, SetCells, StyledTab
from tutor_scheduler.sheets.stores.csv_folder import CsvFolder
from tutor_scheduler.sheets.stores.xlsx.editing.ranges import RowMove

from ..xlsx_files import FILE, NAMES, SHEET, cells, found, made, parts, rewrite, trimmed, write

TEXTS = st.sampled_from(["", "a", "b", " c", "=1", "'=1", "d;e;f", "g\nh", "<é&>", "_x0041_"])
VALUES = TEXTS | st.integers(-1, 2)
MERGES = st.tuples(st.integers(0, 8), st.integers(0, 3), st.integers(0, 3), st.integers(0, 1))
WITHOUT_ADA_AND_CAL = EditRows("Shifts", [1, 3])


def shifts():
    return openpyxl.load_workbook(FILE)["Shifts"]


def links():
    return {cell.coordinate: cell.hyperlink.target for row in shifts() for cell in row if cell.hyperlink}


@settings(max_examples=80)
@given(st.lists(st.lists(TEXTS, max_size=4), max_size=7), st.lists(MERGES, max_size=5), st.data())
def test_after_any_write_a_tab_reads_as_before_with_the_change_just_as_a_csv_file_does(rows, merges, data):
    with made("Other") as (book, _):
        tab, taken = book.add_worksheet("Shifts"), set()
        tab.set_column("B:B", None, book.add_format({"num_format": "0%"}))
        tab.set_column("C:C", None, book.add_format({"num_format": "yyyy-mm-dd"}))
        for top, left, down, across in merges:
            covered = {(top + r, left + c) for r in range(down + 1) for c in range(across + 1)}
            if len(covered) > 1 and not covered & taken:
                tab.merge_range(top, left, top + down, left + across, "")
                taken |= covered
        for row, texts in enumerate(rows):  # LibreOffice, too, keeps text under a merge
            for column, text in enumerate(texts):
                tab.write_string(row, column, text)
    expected = cells()
    with tempfile.TemporaryDirectory(dir=".") as path:
        folder = CsvFolder(Path(path))
        folder.draw([StyledTab("Shifts", [[*map(Cell, row)] for row in expected], [])])
        for _ in range(2):
            places = st.lists(st.sampled_from(range(len(expected))), max_size=4) if expected else st.just([])
            edits = st.dictionaries(st.integers(0, 6), VALUES, max_size=3)
            cell_edits = [SetCells("Shifts", row, data.draw(edits), new_column=True) for row in data.draw(places)]
            added = data.draw(st.lists(st.lists(VALUES, max_size=4), max_size=3))
            edit = EditRows("Shifts", data.draw(places), added)

            expected = [[*row, *[""] * 7] for row in expected]
            for change in cell_edits:
                for column, value in change.values.items():
                    expected[change.row][column] = str(value)
            kept = [row for at, row in enumerate(expected) if at not in edit.delete]
            expected = trimmed(kept + [[*map(str, row)] for row in added])

            write(*cell_edits, edit)
            write(*cell_edits, edit, store=folder)
            assert cells() == cells(store=folder) == expected


def test_a_merge_that_loses_its_top_row_keeps_its_value_its_link_and_its_note():
    with made() as (_, tab):
        tab.merge_range("A2:A4", "")
        tab.write_url("A2", "mailto:ada@example.org", string="ada")
        tab.write_comment("A2", "new this term")
    write(EditRows("Shifts", [1]))
    assert [row[0] for row in cells()] == ["Tutor", "ada", "ada", "dee", "eve"]
    assert (str(shifts().merged_cells), links()) == ("A2:A3", {"A2": "mailto:ada@example.org"})
    assert shifts()["A2"].comment.text == "new this term"


def test_links_stay_with_their_rows_and_neither_an_overwritten_nor_an_added_cell_has_one():
    with made() as (_, tab):
        for row, name in enumerate([*NAMES[1:], "nobody"], 1):
            tab.write_url(row, 0, f"mailto:{name}@example.org", string=name)
    rewrite(SHEET, '<c r="A7".*?</c>', "")
    write(SetCells("Shifts", 2, {0: "ben"}), SetCells("Shifts", 4, {0: "fay"}), EditRows("Shifts", [1, 3], [["gus"]]))
    assert links() == {"A2": "mailto:ben@example.org", "A4": "mailto:eve@example.org"}
    assert found(r"mailto:(\w+)", "xl/worksheets/_rels/sheet1.xml.rels") == ["ben", "eve"]


def test_a_link_on_many_cells_is_taken_only_from_the_one_that_changes():
    with made() as (_, tab):
        tab.write_url("A2", "https://example.org/", string="ada")
    rewrite(SHEET, 'hyperlink ref="A2"', 'hyperlink ref="A2:B4"')
    write(SetCells("Shifts", 2, {0: "fay"}))
    assert set(links()) == {"A2", "B2", "B3", "A4", "B4"}


def test_notes_heights_hidden_rows_and_page_breaks_stay_with_their_rows():
    with made() as (_, tab):
        for row, name in enumerate(NAMES):
            tab.write_comment(row, 0, f"about {name}")
        tab.set_row(2, 45)
        tab.set_row(4, options={"hidden": True})
        tab.set_row(6, options={"hidden": True})
        tab.set_h_pagebreaks([3, 4])
    write(EditRows("Shifts", [1, 3], [["fay"]]))
    tab = shifts()
    notes = [cell.comment and cell.comment.text for cell in tab["A"]]
    assert notes == ["about Tutor", "about ben", "about dee", "about eve", None]
    assert found(r"<x:Row>(\d+)", "xl/drawings/vmlDrawing1.vml") == ["0", "1", "2", "3"]
    assert tab.row_dimensions[2].height == 45
    assert [number for number, row in tab.row_dimensions.items() if row.hidden] == [3]
    assert [each.id for each in tab.row_breaks.brk] == [2]


def test_rules_filters_names_and_print_areas_shrink():
    with made() as (book, tab):
        tab.data_validation("B4:B5", {"validate": "list", "source": "=$A$3:$A$6"})
        tab.data_validation("C2", {"validate": "list", "source": ["gone"]})
        tab.conditional_format("A2:B6", {"type": "formula", "criteria": "=AND($A2<>$A1,$B2>$B$6)"})
        tab.autofilter("A1:B6")
        tab.print_area("A1:B6")
        book.define_name("Dee", "=Shifts!$A$5")
        book.define_name("Ada", "=Shifts!$A$2")
    write(WITHOUT_ADA_AND_CAL)
    book = openpyxl.load_workbook(FILE)
    tab = book["Shifts"]
    assert [(str(each.sqref), each.formula1) for each in tab.data_validations.dataValidation] == [("B3", "$A$2:$A$4")]
    [rule] = tab.conditional_formatting
    assert (str(rule.sqref), rule.rules[0].formula) == ("A2:B4", ["AND($A2<>$A1,$B2>$B$4)"])
    assert (tab.auto_filter.ref, tab.print_area) == ("A1:B4", "'Shifts'!$A$1:$B$4")
    assert {name: each.value for name, each in book.defined_names.items()} == {
        "Dee": "Shifts!$A$3",
        "Ada": "Shifts!#REF!",
    }


def test_a_table_and_a_rule_for_all_rows_outlast_the_rows_that_they_were_made_for():
    with made() as (_, tab):
        tab.add_table("A1:B6", {"columns": [{"header": "Tutor"}, {"header": "Hours"}]})
        tab.data_validation("B2:B6", {"validate": "list", "source": [1, 2]})
    write(EditRows("Shifts", range(1, 6), [["fay"], ["gus"]]))
    assert found(r' ref="(.*?)"', "xl/tables/table1.xml") == ["A1:B3", "A1:B3"]
    assert found(r'sqref="(.*?)"') == ["B2:B3"]
    write(EditRows("Shifts", [1, 2]))
    assert shifts().tables["Table1"].ref == "A1:B2"  # Excel demands a row under the header
    write(EditRows("Shifts", append=[["ada"], ["ben"], ["cal"]]))
    assert shifts().tables["Table1"].ref == "A1:B4"


@pytest.mark.parametrize("change", [SetCells("Shifts", 0, {1: "Time"}), EditRows("Shifts", [0])])
def test_the_header_of_a_table_is_never_changed(change):
    with made() as (_, tab):
        tab.add_table("A1:B6")
    before = FILE.read_bytes()
    with pytest.raises(UserError, match=r"table at Shifts A1:B6.*Convert to Range"):
        write(change)
    assert FILE.read_bytes() == before


NEW_COLUMNS = [SetCells("Shifts", 0, {at: name}, new_column=True) for at, name in ((2, "Week"), (3, "Note"))]


def test_a_table_takes_in_new_columns_so_that_sorting_it_moves_whole_rows():
    with made() as (_, tab):
        tab.add_table("A1:B6", {"columns": [{"header": "Tutor"}, {"header": "Hours"}]})
    write(*NEW_COLUMNS, SetCells("Shifts", 1, {3: "new"}), EditRows("Shifts", [2]))
    table = shifts().tables["Table1"]
    assert (table.ref, table.autoFilter.ref) == ("A1:D5", "A1:D5")
    assert table.column_names == cells()[0] == ["Tutor", "Hours", "Week", "Note"]
    with pytest.raises(UserError, match="Convert to Range"):
        write(SetCells("Shifts", 0, {4: "week"}, new_column=True))


def test_a_filter_takes_in_new_columns():
    with made() as (_, tab):
        tab.autofilter("A1:B6")
    write(*NEW_COLUMNS)
    assert shifts().auto_filter.ref == "A1:D6"
    assert found(r"!(\$.*?)<", "xl/workbook.xml") == ["$A$1:$D$6"]


def test_text_boxes_and_sparklines_follow_their_rows():
    with made() as (_, tab):
        tab.insert_textbox("D4", "Ask Mia first", {"height": 30})
        for row in (2, 5):
            tab.add_sparkline(f"C{row}", {"range": f"Shifts!A{row}:B{row}"})
    write(WITHOUT_ADA_AND_CAL)
    assert found(r"<xdr:row>(\d+)", "xl/drawings/drawing1.xml") == ["2", "3"]
    assert found(r"<xm:\w+>(.*?)<") == ["Shifts!A3:B3", "C3"]
    assert len(found("<x14:sparklineGroup[ >]")) == 1
    write(EditRows("Shifts", [2]))
    assert not found("extLst")
    assert b"Ask Mia first" in parts()["xl/drawings/drawing1.xml"]


def test_charts_drop_downs_and_links_on_other_tabs_go_on_pointing_at_the_same_rows():
    with made("Mia's shifts") as (book, _):
        other, chart = book.add_worksheet("Other"), book.add_chart({"type": "line"})
        chart.add_series({"values": "='Mia''s shifts'!$B$3:$B$5"})
        other.insert_chart("D4", chart)
        other.data_validation("A5", {"validate": "list", "source": "='Mia''s shifts'!$A$2:$A$6"})
        other.write_url("A6", "internal:'Mia''s shifts'!A6")
    write(EditRows("Mia's shifts", [1, 3]))
    assert found(r"!(\$.*?)<", "xl/charts/chart1.xml") == ["$B$2:$B$3"]
    other = openpyxl.load_workbook(FILE)["Other"]
    assert other.data_validations.dataValidation[0].formula1 == "'Mia''s shifts'!$A$2:$A$4"
    assert other["A6"].hyperlink.location == "'Mia''s shifts'!A4"


@pytest.mark.parametrize(
    ("formula", "moved"),
    [
        ("SUM(A5,shifts!$B$5:B9,Other!A5,'Old Shifts'!A5:A9)", "SUM(A4,shifts!$B$4:B8,Other!A5,'Old Shifts'!A5:A9)"),
        ('LOG10(A5)&"A5"&T1[A5]&[1]Shifts!A5', 'LOG10(A4)&"A5"&T1[A5]&[1]Shifts!A5'),
        ("$A:$A $5:$6 A5:A1048576 1.5E10", "$A:$A $4:$5 A4:A1048576 1.5E10"),
    ],
)
def test_only_references_to_the_tab_are_moved(formula, moved):
    assert RowMove("Shifts", deleted=[3], last=20, added=0).formula(formula, on_tab=True) == moved
