"""A workbook's list of cell styles. Styles are only ever added, so that every cell keeps its look."""

from copy import deepcopy
from xml.etree.ElementTree import Element, fromstring, tostring

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

LISTS = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs")  # in the order that Excel demands
# What a list must begin with. The first item is what every unstyled cell has, and Excel reserves the second fill.
FIRST_ITEMS = {
    "fonts": ("<font/>",),
    "fills": ('<fill><patternFill patternType="none"/></fill>', '<fill><patternFill patternType="gray125"/></fill>'),
    "borders": ("<border/>",),
    "cellStyleXfs": ("<xf/>",),
    "cellXfs": ("<xf/>",),
}
PIECES = {"fontId": "fonts", "fillId": "fills", "borderId": "borders"}


class StyleList:
    PLAIN = b'<styleSheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"/>'

    def __init__(self, root: Element) -> None:
        self._root = root
        self._for_numbers: dict[str, str] = {}

    def adopt(self, other: "StyleList") -> dict[str, str]:
        """Copies another workbook's styles, and gives the number that each has here."""
        numbers = {}
        self._list("cellStyleXfs")  # every style is based on the first of these
        for number, style in enumerate(deepcopy(other._list("cellXfs"))):
            for attribute, name in PIECES.items():
                style.set(attribute, self._include(name, other._list(name)[int(style.attrib[attribute])]))
            style.attrib.update(applyFont="1", applyFill="1", applyNumberFormat="1")
            numbers[str(number)] = self._include("cellXfs", style)
        return numbers

    def for_number(self, number: str) -> str:
        """Gives a style like this one in which a number will not be read as a date or a percentage."""
        if number not in self._for_numbers:
            style = deepcopy(self._list("cellXfs")[int(number)])
            format_id = style.get("numFmtId", "0")
            own = {each.get("numFmtId"): each.get("formatCode") for each in self._root.findall("numFmts/numFmt")}
            code = own.get(format_id) or BUILTIN_FORMATS.get(int(format_id), "General")
            style.set("numFmtId", "0")
            misleads = "%" in code or is_date_format(code)
            self._for_numbers[number] = self._include("cellXfs", style) if misleads else number
        return self._for_numbers[number]

    def _list(self, name: str) -> Element:
        if (found := self._root.find(name)) is None:
            found = Element(name)
            self._root.insert(sum(child.tag in LISTS[: LISTS.index(name)] for child in self._root), found)
        found.extend([fromstring(item) for item in FIRST_ITEMS[name][len(found) :]])
        return found

    def _include(self, name: str, item: Element) -> str:
        """Gives an item's number in a list, and adds it only if it is new, so that redrawing does not grow the file."""
        items, wanted = self._list(name), tostring(item)
        for number in reversed(range(len(items))):
            if items[number].attrib == item.attrib and tostring(items[number]) == wanted:
                return str(number)
        items.append(item)
        items.set("count", str(len(items)))
        return str(len(items) - 1)
