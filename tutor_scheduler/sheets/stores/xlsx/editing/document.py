"""An .xlsx file's list of tabs, and the parts that they share."""

import re
from dataclasses import dataclass
from functools import cached_property
from xml.etree.ElementTree import Element

from .package import PartLink, ZipPackage, link_id, linking_to
from .styles import StyleList

OFFICE_TYPE = "application/vnd.openxmlformats-officedocument"
# Excel calls a file damaged unless these come in this order.
BEFORE_NAMES = ("sheets", "functionGroups", "externalReferences")
FORMULA_CELL = re.compile(rb"<(?:\w+:)?c(\s[^<>]*)?>\s*<(?:\w+:)?f[\s/>]")
CELL_NAME = re.compile(rb"""\br=["'](\w+)""")


@dataclass(frozen=True)
class TabPart:
    """A tab, and the part of the file that holds it."""

    name: str
    link: PartLink

    @property
    def part(self) -> str:
        return self.link.target


class Document:
    """An .xlsx file that is open for editing."""

    def __init__(self, content: bytes) -> None:
        self.package = ZipPackage(content)
        self.part = self.package.links("", "officeDocument")[0].target

    @property
    def tabs(self) -> dict[str, TabPart]:
        links = {link.id: link for link in self.package.links(self.part)}
        entries = [(entry.attrib["name"], link_id(entry)) for entry in self._entries()]
        return {name: TabPart(name, links[link]) for name, link in entries if link in links}

    @cached_property
    def styles(self) -> StyleList:
        links = self.package.links(self.part, "styles") or [
            self.package.add(self.part, "styles", "xl/styles{}.xml", content_type("styles"), StyleList.PLAIN)
        ]
        return StyleList(self.package.xml(links[0].target))

    @cached_property
    def shared_strings(self) -> list[str]:
        links = self.package.links(self.part, "sharedStrings")
        return [plain_text(item) for link in links for item in self.package.peek(link.target).findall("si")]

    def first_formula(self) -> str | None:
        """Gives the place of a cell that has a formula, such as `Tutors C2`."""
        for tab in self.tabs.values():
            if found := FORMULA_CELL.search(self.package[tab.part]):
                cell = CELL_NAME.search(found[1] or b"")
                return f"{tab.name} {cell[1].decode()}" if cell else tab.name
        return None

    def add_tab(self, name: str, content: bytes, position: int | None) -> TabPart:
        link = self.package.add(self.part, "worksheet", "xl/worksheets/sheet{}.xml", content_type("worksheet"), content)
        entries = [*self._entries()]
        number = 1 + max((int(entry.attrib["sheetId"]) for entry in entries), default=0)
        entry = Element("sheet", {"name": name, "sheetId": str(number)} | linking_to(link))
        entries.insert(len(entries) if position is None else position, entry)
        self._list_tabs(entries)
        return TabPart(name, link)

    def remove_tab(self, tab: TabPart) -> None:
        self._list_tabs([entry for entry in self._entries() if entry.get("name") != tab.name])
        self.package.remove(self.part, tab.link)

    def add_name(self, tab: TabPart, name: Element) -> None:
        """Defines a name, such as that of the rows to print on every page, for one tab."""
        root = self.package.xml(self.part)
        if (names := root.find("definedNames")) is None:
            names = Element("definedNames")
            root.insert(1 + max(at for at, child in enumerate(root) if child.tag in BEFORE_NAMES), names)
        name.set("localSheetId", str([entry.get("name") for entry in self._entries()].index(tab.name)))
        names.append(name)

    def _entries(self) -> list[Element]:
        return self.package.xml(self.part).findall("sheets/sheet")

    def _list_tabs(self, entries: list[Element]) -> None:
        """Replaces the list of tabs, and corrects what refers to a tab by its position."""
        root = self.package.xml(self.part)
        moved = {str(old): str(entries.index(entry)) for old, entry in enumerate(self._entries()) if entry in entries}
        root.findall("sheets")[0][:] = entries
        visible = next((at for at, entry in enumerate(entries) if entry.get("state", "visible") == "visible"), 0)
        for view in root.iter("workbookView"):
            view.set("activeTab", moved.get(view.get("activeTab", "0"), str(visible)))
            view.attrib.pop("firstSheet", None)
        for names in root.findall("definedNames"):
            names[:] = [name for name in names if name.get("localSheetId") in (None, *moved)]
            for name in names.findall("*[@localSheetId]"):
                name.set("localSheetId", moved[name.attrib["localSheetId"]])
            if len(names) == 0:
                root.remove(names)


def content_type(kind: str) -> str:
    return f"{OFFICE_TYPE}.vmlDrawing" if kind == "vmlDrawing" else f"{OFFICE_TYPE}.spreadsheetml.{kind}+xml"


def plain_text(item: Element) -> str:
    """Gives the text of a string, which may be in several runs of formatting."""
    return "".join(run.text or "" for run in (*item.findall("t"), *item.findall("r/t")))
