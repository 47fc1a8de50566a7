"""Finds the references that rules, names, charts, links and controls make to cells."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from .document import Document
from .package import tag
from .ranges import RowMove, tabs_named_in

IN_TEXT = {"f", "formula", "formula1", "formula2", "definedName", "calculatedColumnFormula"}
IN_ATTRIBUTES = {
    "hyperlink": ("location",),
    "cfvo": ("val",),
    "formControlPr": ("fmlaLink", "fmlaRange"),
    "controlPr": ("linkedCell", "listFillRange"),
}
IN_VML = re.compile(rb"(?<=:Fmla)((?:Link|Range)>)([^<]+)(?=</)")
WHOLE_TABLE_NAMES = ("_xlnm.Print_Area", "_xlnm._FilterDatabase")


def move_formulas(root: Element, move: RowMove, *, on_tab: bool, rule_rise: int | None = None) -> bool:
    """Moves every reference to the tab in an element and below it, and says whether any changed."""
    changed = False
    for element, attribute, old in _formulas(root):
        grows = True if element.get("name") in WHOLE_TABLE_NAMES else None
        if element.get("name") == "_xlnm.Print_Titles":
            grows = False
        new = move.formula(old, on_tab=on_tab, rule_rise=rule_rise, grows=grows)
        changed |= new != old
        if attribute:
            element.set(attribute, new)
        else:
            element.text = new
    return changed


def move_references_from_elsewhere(document: Document, move: RowMove, own_parts: set[str]) -> None:
    """Moves the references that name the tab. A part that has none stays as it is."""
    for part in _parts_that_may_name(document, move.tab):
        if part in own_parts:
            continue
        if part.endswith(".vml"):
            document.package[part] = IN_VML.sub(
                lambda found: found[1] + move.formula(found[2].decode(), on_tab=False).encode(), document.package[part]
            )
            continue
        root = document.package.peek(part)
        sources = [source for source in root.iterfind("cacheSource/*[@ref]") if source.get("sheet") == move.tab]
        for source in sources:  # of pivot tables
            source.set("ref", move.areas(source.attrib["ref"]) or source.attrib["ref"])
        if move_formulas(root, move, on_tab=False) or sources:
            document.package.keep(part, root)


def is_referred_to(document: Document, name: str) -> bool:
    """Says whether anything refers to a tab, apart from its own settings for printing and filtering."""
    for part in _parts_that_may_name(document, name):
        if part.endswith(".xml"):
            root = document.package.peek(part)
            formulas = [text for each, _, text in _formulas(root) if not each.get("name", "").startswith("_xlnm.")]
            is_pivoted = any(source.get("sheet") == name for source in root.iterfind("cacheSource/*"))
            if is_pivoted or any(name.casefold() in tabs_named_in(text) for text in formulas):
                return True
    return False


def _parts_that_may_name(document: Document, name: str) -> list[str]:
    """Lists the parts worth parsing. Only plain letters and digits are sure to be spelled in XML as in the name."""
    word = max(re.findall("[A-Za-z0-9]*", name), key=len)
    text = {link.target for link in document.package.links(document.part, "sharedStrings")}
    parts = [part for part in document.package if part.startswith("xl/") and part.endswith((".xml", ".vml"))]
    return [part for part in parts if part not in text and document.package.may_mention(part, word)]


def _formulas(root: Element) -> Iterator[tuple[Element, str | None, str]]:
    """Yields each formula with its element, and with its attribute unless it is the element's text."""
    if tag(root) in IN_TEXT and root.text:
        yield root, None, root.text
    for attribute in IN_ATTRIBUTES.get(tag(root), ()):
        if text := root.get(attribute):
            yield root, attribute, text
    for child in root:
        if child.tag != "sheetData":  # a file whose cells have formulas is never written
            yield from _formulas(child)
