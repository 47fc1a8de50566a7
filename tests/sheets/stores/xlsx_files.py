"""Makes .xlsx files with Excel's features, and looks inside them."""

import re
import zipfile
from contextlib import contextmanager
from pathlib import Path

import xlsxwriter

from tutor_scheduler.sheets.stores.xlsx.store import XlsxFile

FILE = Path("a.xlsx")
NAMES = ["Tutor", "ada", "ben", "cal", "dee", "eve"]
SHEET = "xl/worksheets/sheet1.xml"


@contextmanager
def made(name="Shifts"):
    """Gives a workbook and its first tab, which has a header and five rows, to add to before they are saved."""
    with xlsxwriter.Workbook(FILE) as book:
        tab = book.add_worksheet(name)
        tab.write_column("A1", NAMES)
        tab.write_column("B1", ["Hours", 2, 3, 4, 5, 6])
        yield book, tab


def write(*changes, store=None):
    store = store or XlsxFile(FILE.absolute())
    store.write(store.read(lambda _: False), changes)


def cells(name="Shifts", store=None):
    """Reads a tab, without the empty cells at the end of each row and the empty rows at its end."""
    store = store or XlsxFile(FILE.absolute())
    return trimmed(store.read(lambda _: True).tabs[name].rows)


def trimmed(rows):
    def without_empty_end(items):
        return list(items[: max((at + 1 for at, item in enumerate(items) if item), default=0)])

    return without_empty_end([without_empty_end(row) for row in rows])


def parts():
    with zipfile.ZipFile(FILE) as file:
        return {name: file.read(name) for name in file.namelist()}


def found(pattern, part=SHEET):
    return re.findall(pattern, parts()[part].decode())


def rewrite(part, pattern, replacement):
    content = parts()
    content[part] = re.sub(pattern, replacement, content.get(part, b"").decode()).encode()
    with zipfile.ZipFile(FILE, "w") as file:
        for name, each in content.items():
            file.writestr(name, each)
