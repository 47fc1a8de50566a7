"""Keeps tables and filters in step with the header row that they lie under."""

from xml.etree.ElementTree import Element, SubElement

from openpyxl.utils import absolute_coordinate, quote_sheetname

from .document import Document, TabPart
from .package import CannotKeepError
from .ranges import A1Range
from .tab_cells import storable


def follow_header(document: Document, tab: TabPart, cell: A1Range, text: str) -> None:
    """Widens a table or a filter beside which a heading is written. Else sorting would leave the new column behind.

    A table's own header is never changed: the table keeps a copy of it, and other things refer to that.
    """
    tables = [(link.target, document.package.peek(link.target)) for link in document.package.links(tab.part, "table")]
    for part, table in tables:
        area = A1Range.of(table.attrib["ref"])
        if has_header(table) and area._replace(bottom=area.top).overlaps(cell):
            raise header_error(table, tab.name)
        if text and has_header(table) and _is_next_heading(area, cell):
            wider = area._replace(right=cell.right)
            if any(wider.overlaps(A1Range.of(other.attrib["ref"])) for _, other in tables if other is not table):
                raise header_error(table, tab.name)
            _add_column(table, text, tab.name)
            document.package.keep(part, table)
    for autofilter in document.package.xml(tab.part).findall("autoFilter[@ref]"):
        if text and _is_next_heading(A1Range.of(autofilter.attrib["ref"]), cell):
            _widen(autofilter)
            _widen_filter_name(document, tab, A1Range.of(autofilter.attrib["ref"]))


def has_header(table: Element) -> bool:
    return table.get("headerRowCount") != "0"


def header_error(table: Element, tab: str) -> CannotKeepError:
    return CannotKeepError(
        f"The bot has to change the header of the table at {tab} {table.get('ref')}, which would damage the table. "
        "In Excel, click in it and choose Table Design, then Convert to Range."
    )


def _is_next_heading(area: A1Range, cell: A1Range) -> bool:
    return (cell.top, cell.left) == (area.top, area.right + 1)


def _add_column(table: Element, heading: str, tab: str) -> None:
    [columns] = table.findall("tableColumns")
    if any(column.attrib["name"].casefold() == heading.casefold() for column in columns):
        raise header_error(table, tab)  # Excel calls a file damaged if two columns of a table share a name
    number = 1 + max(int(column.attrib["id"]) for column in columns)
    SubElement(columns, "tableColumn", id=str(number), name=storable(heading))
    columns.set("count", str(len(columns)))
    _widen(table)


def _widen(root: Element) -> None:
    for element in root.iter():
        if element.tag in ("table", "autoFilter", "sortState") and "ref" in element.attrib:
            area = A1Range.of(element.attrib["ref"])
            element.set("ref", str(area._replace(right=area.right + 1)))


def _widen_filter_name(document: Document, tab: TabPart, area: A1Range) -> None:
    """Corrects the hidden name under which the workbook keeps a copy of a filter's range."""
    position = [*document.tabs].index(tab.name)
    for name in document.package.xml(document.part).iterfind(f"definedNames/*[@localSheetId='{position}']"):
        if name.get("name") == "_xlnm._FilterDatabase":
            name.text = f"{quote_sheetname(tab.name)}!{absolute_coordinate(str(area))}"
