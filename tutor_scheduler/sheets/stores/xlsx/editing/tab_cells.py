"""The cells of one tab, with the merges and hyperlinks that lie on them."""

import re
from copy import deepcopy
from xml.etree.ElementTree import Element, SubElement

from openpyxl.utils import column_index_from_string

from ...cell_text import MOST_MERGED_ROWS
from ...changes import Value
from .document import Document, TabPart, plain_text
from .package import link_id
from .ranges import LAST_COLUMN, A1Range, Heirs, RowMove, cell_name

NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
LOOKS_ESCAPED = re.compile("_(?=x[0-9A-Fa-f]{4}_)")  # Excel would show `_x0041_` as `A`


class TabCells:
    """Edits one tab's cells. Changes reach the tab's XML when `store` is called."""

    def __init__(self, document: Document, tab: TabPart) -> None:
        self._book, self._tab = document, tab
        self.root = document.package.xml(tab.part)
        self._merges = [A1Range.of(merge.attrib["ref"]) for merge in self.root.findall("mergeCells/mergeCell")]
        self._hyperlinks = [
            (A1Range.of(link.attrib["ref"]), link) for link in self.root.findall("hyperlinks/hyperlink")
        ]
        self._columns = self.root.findall("cols/col[@style]")
        self._rows: dict[int, Element] = {}
        self._cells: dict[int, dict[int, Element]] = {}
        row = 0
        for element in self.root.findall("sheetData/row"):
            row, column = int(element.get("r", row + 1)), 0  # a row or a cell need not say where it is
            self._rows[row], self._cells[row] = element, {}
            for cell in element.findall("c"):
                letters = cell.get("r", "").rstrip("0123456789")
                column = column_index_from_string(letters) if letters else column + 1
                self._cells[row][column] = cell

    def last_row(self) -> int:
        """Gives the last row in which a read finds anything."""
        filled = (row for row in sorted(self._cells, reverse=True) if any(map(self._text, self._cells[row].values())))
        merged = [
            min(merge.bottom, merge.top + MOST_MERGED_ROWS - 1)
            for merge in self._merges
            if self.text(merge.top, merge.left)
        ]
        return max([next(filled, 0), *merged])

    def text(self, row: int, column: int) -> str:
        """Gives what a cell holds, as it is stored."""
        cell = self._cells.get(row, {}).get(column)
        return "" if cell is None else self._text(cell)

    def set(self, row: int, column: int, value: Value) -> None:
        """Changes one cell alone. Its link belonged to the old value, and goes with it."""
        area = A1Range(row, column, row, column)
        if any(merge.overlaps(area) for merge in self._merges):
            self._unmerge(area, self.last_row())
        if self.text(row, column) != str(value):
            self._remove_hyperlinks(area)
        self._put(row, column, value)

    def append(self, after: int, rows: list[list[Value]]) -> None:
        """Fills empty rows, which keep their formatting but no merge or link, and are not left hidden."""
        if not rows:
            return
        area = A1Range(after + 1, 1, after + len(rows), LAST_COLUMN)
        self._unmerge(area, after)
        self._remove_hyperlinks(area)
        for row, values in enumerate(rows, after + 1):
            self._row(row).attrib.pop("hidden", None)
            for column, value in enumerate(values, 1):
                if value != "":
                    self._put(row, column, value)

    def delete(self, move: RowMove) -> Heirs:
        """Deletes rows. A merge that loses its top row passes its value down: gives each such cell's heir row."""
        heirs, merges = {}, []
        for merge in self._merges:
            heir = move.first_kept(merge.top, merge.bottom)
            if heir and heir != merge.top:
                if self.text(merge.top, merge.left):
                    self._cells.setdefault(heir, {})[merge.left] = self._cells[merge.top][merge.left]
                    heirs[merge.top, merge.left] = heir
                elif self.text(heir, merge.left):
                    continue  # text that an empty merge hid would now spread over it
            merges.append(merge)
        moved = (move.area(merge, grows=False) for merge in merges)
        self._merges = [merge for merge in moved if merge and (merge.top, merge.left) != (merge.bottom, merge.right)]
        links = [(_inherited(area, heirs), link) for area, link in self._hyperlinks]
        self._hyperlinks = [(new, link) for area, link in links if (new := move.area(area, grows=False))]
        self._rows = {move.row(row): element for row, element in self._rows.items() if row not in move.deleted}
        self._cells = {move.row(row): cells for row, cells in self._cells.items() if row not in move.deleted}
        return heirs

    def store(self) -> None:
        self._store_rows()
        self._replace("mergeCells", [Element("mergeCell", ref=str(merge)) for merge in self._merges])
        self._store_hyperlinks()

    def _store_rows(self) -> None:
        rows = []
        for number, cells in sorted(self._cells.items()):
            row = self._row(number)
            row.set("r", str(number))
            row.attrib.pop("spans", None)  # a hint of which columns are used
            for column, cell in cells.items():
                cell.set("r", cell_name(number, column))
            row[:] = [*(cells[column] for column in sorted(cells)), *row.findall("extLst")]
            rows.append(row)
        self.root.findall("sheetData")[0][:] = rows
        width = max((max(cells, default=1) for cells in self._cells.values()), default=1)
        for dimension in self.root.findall("dimension"):
            dimension.set("ref", str(A1Range(1, 1, max(self._cells, default=1), width)))

    def _store_hyperlinks(self) -> None:
        before = {link_id(link) for link in self.root.findall("hyperlinks/hyperlink")}
        for area, link in self._hyperlinks:
            link.set("ref", str(area))
        self._replace("hyperlinks", [link for _, link in self._hyperlinks])
        unused = before - {link_id(link) for _, link in self._hyperlinks}
        self._book.package.unlink(self._tab.part, {link for link in unused if link})

    def _replace(self, name: str, children: list[Element]) -> None:
        for parent in self.root.findall(name):
            parent[:] = children
            if "count" in parent.attrib:
                parent.set("count", str(len(children)))
            if not children:
                self.root.remove(parent)

    def _text(self, cell: Element) -> str:
        if (inline := cell.find("is")) is not None:
            return plain_text(inline)
        value = cell.findtext("v") or ""
        return self._book.shared_strings[int(value)] if value and cell.get("t") == "s" else value

    def _row(self, row: int) -> Element:
        self._cells.setdefault(row, {})
        return self._rows.setdefault(row, Element("row", r=str(row)))

    def _style(self, row: int, column: int) -> str | None:
        """Gives the style that typing into a cell would have: its own, else its row's, else its column's."""
        if (cell := self._cells[row].get(column)) is not None:
            return cell.get("s")
        if self._row(row).get("customFormat") in ("1", "true"):
            return self._row(row).get("s")
        styled = (each for each in self._columns if int(each.attrib["min"]) <= column <= int(each.attrib["max"]))
        return next((each.get("style") for each in styled), None)

    def _put(self, row: int, column: int, value: Value) -> None:
        self._row(row)
        style, cell = self._style(row, column), Element("c", r=cell_name(row, column))
        if style:
            cell.set("s", style if isinstance(value, str) else self._book.styles.for_number(style))
        if not isinstance(value, str):
            SubElement(cell, "v").text = str(value)
        elif value:
            cell.set("t", "inlineStr")
            SubElement(SubElement(cell, "is"), "t", {"xml:space": "preserve"}).text = storable(value)
        self._cells[row][column] = cell

    def _unmerge(self, area: A1Range, last_row: int) -> None:
        """Undoes the merges that touch an area, and gives each of their cells the value that it was read as."""
        for merge in [merge for merge in self._merges if merge.overlaps(area)]:
            self._merges.remove(merge)
            if self.text(merge.top, merge.left):
                first = self._cells[merge.top][merge.left]
                for row, column in merge._replace(bottom=min(merge.bottom, last_row)).cells():
                    self._cells.setdefault(row, {})[column] = deepcopy(first)

    def _remove_hyperlinks(self, hole: A1Range) -> None:
        links = []
        for area, link in self._hyperlinks:
            if area.overlaps(hole):
                kept = {name: value for name, value in link.items() if not name.endswith(":uid")}
                links += [(piece, Element(link.tag, kept)) for piece in area.without(hole)]
            else:
                links.append((area, link))
        self._hyperlinks = links


def storable(text: str) -> str:
    """Spells text so that a cell can hold it. Control characters have no place in XML, and are left out."""
    return LOOKS_ESCAPED.sub("_x005F_", NOT_IN_XML.sub("", text))


def _inherited(area: A1Range, heirs: Heirs) -> A1Range:
    heir = heirs.get((area.top, area.left))
    return area._replace(top=heir, bottom=max(heir, area.bottom)) if heir else area
