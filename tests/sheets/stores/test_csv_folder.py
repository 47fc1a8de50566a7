"""What is particular to a folder of CSV files: encodings, separators, links and writes that are cut short."""

import csv
import io
from pathlib import Path

import pytest

from tutor_scheduler.errors import UserError
from tutor_scheduler.sheets.stores.changes import Cell, EditRows, StyledTab
from tutor_scheduler.sheets.stores.csv_folder import COMMITTED, STAGED
from tutor_scheduler.sheets.stores.opener import Opener

from ...workbooks import read, save_folder
from ..every_tab import every_tab
from .test_every_store import everything, rows
from .test_local import FOLDER
from .xlsx_files import cells, write


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize(("separator", "ending"), [(",", "\n"), (";", "\r\n"), ("\t", "\r")])
def test_a_csv_file_may_be_saved_in_any_usual_way(tmp_path, encoding, separator, ending):
    content = every_tab()
    content["Tutors"][1][0] = "Adèle Ash"
    for name, tab in content.items():
        text = io.StringIO()
        csv.writer(text, delimiter=separator, lineterminator=ending).writerows([["A title, of sorts"], [], *tab])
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


def test_a_csv_file_that_is_a_symbolic_link_is_not_replaced_by_a_copy():
    Path("export.txt").write_text("a")
    Path("T.csv").symlink_to("export.txt")
    with pytest.raises(UserError, match=r"T\.csv is a link to another file"):
        write(EditRows("T", append=[["b"]]), store=FOLDER)
    assert Path("T.csv").is_symlink()


def test_two_csv_files_for_one_tab_are_reported_and_neither_is_hidden():
    for name in ("Shifts.csv", "Shifts.CSV"):
        Path(name).write_text(name)
    if Path("Shifts.csv").samefile("Shifts.CSV"):
        pytest.skip("This file system cannot hold both.")
    with pytest.raises(UserError, match=r"Shifts\.CSV and Shifts\.csv"):
        cells(store=FOLDER)


@pytest.mark.parametrize(
    ("content", "change", "rows"),
    [
        (b"a,b\n", EditRows("T", append=[["c;d;e"], ["f;g;h"]]), [["a", "b"], ["c;d;e"], ["f;g;h"]]),
        (b'a,"  indented"\n', EditRows("T", append=[["b"]]), [["a", "  indented"], ["b"]]),
        ("é\n".encode("cp1252"), EditRows("T", append=[["Łucja"]]), [["é"], ["Łucja"]]),
        ("é\nCAFÉ’S\n".encode("cp1252"), EditRows("T", [0]), [["CAFÉ’S"]]),
    ],
)
def test_a_write_never_changes_how_the_rest_of_a_csv_file_is_read(content, change, rows):
    Path("T.csv").write_bytes(content)
    write(change, store=FOLDER)
    assert cells("T", FOLDER) == rows
