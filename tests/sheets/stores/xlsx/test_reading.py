"""An .xlsx file is read within limits, however it was formatted or packed."""

import zipfile

import pytest

from tutor_scheduler.errors import UserError

from ....workbooks import read, save_xlsx, tabs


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
