"""Reads one file that another program exported. It goes by the content, since exports often have the wrong ending."""

import io
import re
import zipfile
from pathlib import Path

from ...errors import UserError
from .csv_text import parse_csv
from .encodings import ZIP_SIGNATURE
from .local import MOST_BYTES, explaining_errors, too_large
from .other_spreadsheets import read_spreadsheet
from .workbook import Snapshot, Tab
from .xlsx.reading import explaining_damage, read_xlsx

XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
NOT_A_TABLE = {
    "a PDF file": rb"%PDF",
    "a picture": rb"\x89PNG|\xff\xd8\xff|GIF8",
    "a web page or XML": rb"(?i)(?:\xef\xbb\xbf)?\s*<(?:!doctype|html|\?xml|table|meta|head)",
    "JSON": rb'\s*(?:\[\s*)?\{\s*"',
}


def read_lone_file(path: Path) -> Snapshot:
    """Reads every tab of a spreadsheet. A text file is one tab, named after the file."""
    with explaining_errors("read", path):
        if path.stat().st_size > MOST_BYTES:
            raise too_large(path)
        content = path.read_bytes()
    if content.startswith(ZIP_SIGNATURE):
        tabs = _zipped_tabs(path, content)
    elif content.startswith(XLS_SIGNATURE):
        tabs = read_spreadsheet(path, content)
    else:
        tabs = {path.stem: _text_tab(path, content)}
    return Snapshot(tuple(tabs), tabs, version=None)


def _zipped_tabs(path: Path, content: bytes) -> dict[str, Tab]:
    """Reads a spreadsheet that is a zip file inside, or zipped CSV files, which is what Google Forms downloads."""
    with explaining_damage(path), zipfile.ZipFile(io.BytesIO(content)) as package:
        names = package.namelist()
        if "xl/workbook.xml" in names:
            return read_xlsx(path, lambda _: True, top=None)[1]
        if sum(part.file_size for part in package.infolist()) > MOST_BYTES:
            raise too_large(path)
        if "content.xml" in names or "xl/workbook.bin" in names:
            return read_spreadsheet(path, content)
        files = [name for name in names if name.lower().endswith(".csv") and not Path(name).name.startswith(".")]
        tabs = {Path(name).stem: _text_tab(Path(name), package.read(name)) for name in files}
    if not tabs or len(tabs) < len(files):
        raise UserError(f"{path} is not a spreadsheet. Export the table as CSV or .xlsx, and unpack any zip file.")
    return tabs


def _text_tab(path: Path, content: bytes) -> Tab:
    for kind, start in NOT_A_TABLE.items():
        if re.match(start, content):
            raise UserError(f"{path} is {kind}, which cannot be read. Save or export the table as CSV or .xlsx.")
    return parse_csv(path.name, content).as_tab(path.stem)
