"""A lone file is read by its content. The two in exports/ are made up, and were saved by LibreOffice."""

import shutil
import zipfile
from pathlib import Path

import pytest

from tutor_scheduler.errors import UserError
from tutor_scheduler.sheets.stores.opener import Opener

from ...workbooks import save_xlsx

EXPORTS = Path(__file__).parent / "exports"


def rows_by_tab(path):
    return {name: tab.rows for name, tab in Opener().read_whole(str(path)).tabs.items()}


@pytest.mark.parametrize("ending", ["xls", "ods"])
def test_typed_and_merged_cells_are_spelled_as_in_any_other_store(ending):
    _, merged, typed = rows_by_tab(EXPORTS / f"typed-cells.{ending}")["Hoja 1"]
    assert merged[:4] == ["", "Mon", "Mon", ""]
    assert typed[2:5] == ["09:30", "2027-01-11", "2027-01-11 09:05:00"]
    assert typed[6:8] == ["3", "24:00"]


def test_the_ending_of_a_file_does_not_decide_how_it_is_read(tmp_path):
    (tmp_path / "tabs.xls").write_text("a\tb\nc\td\n")
    assert rows_by_tab(tmp_path / "tabs.xls") == {"tabs": [["a", "b"], ["c", "d"]]}
    shutil.copy(save_xlsx(tmp_path / "a.xlsx", {"T": [["a"]]}), tmp_path / "a.csv")
    assert rows_by_tab(tmp_path / "a.csv") == {"T": [["a"]]}
    shutil.copy(EXPORTS / "typed-cells.xls", tmp_path / "old.xlsx")
    assert [*rows_by_tab(tmp_path / "old.xlsx")] == ["Hoja 1"]


@pytest.mark.parametrize(
    ("content", "says"),
    [
        (b"%PDF-1.7", "is a PDF file"),
        (b"<html><table>", "is a web page"),
        (b'[{"name": "Ada"}]', "is JSON"),
        ((EXPORTS / "typed-cells.xls").read_bytes()[:900], "not a readable spreadsheet"),
    ],
    ids=["pdf", "html", "json", "cut short"],
)
def test_a_file_that_is_no_table_is_refused_for_what_it_is(tmp_path, content, says):
    (tmp_path / "a.xls").write_bytes(content)
    with pytest.raises(UserError, match=says):
        rows_by_tab(tmp_path / "a.xls")


def test_a_zip_file_of_one_csv_file_is_read_as_google_forms_downloads_it(tmp_path):
    with zipfile.ZipFile(tmp_path / "Hours.csv.zip", "w") as package:
        package.writestr("Hours.csv", "a,b\n")
    assert rows_by_tab(tmp_path / "Hours.csv.zip") == {"Hours": [["a", "b"]]}
