"""Sets cells, deletes rows and adds others, and takes along all that is tied to the rows."""

from xml.etree.ElementTree import Element

from ...changes import EditRows, SetCells
from .document import Document, TabPart
from .floating_objects import move_drawing, move_note_boxes, move_notes
from .movable_features import MOVED_AS_RANGES, features, refuse_what_cannot_move
from .package import tag
from .ranges import A1Range, Heirs, RowMove
from .references import move_formulas, move_references_from_elsewhere
from .tab_cells import TabCells
from .table_headers import follow_header, has_header, header_error

FILTERS = ("autoFilter", "sortState", "sortCondition", "nsvFilter")
RULES = ("conditionalFormatting", "dataValidation")


def set_cells(document: Document, tab: TabPart, cells: TabCells, change: SetCells) -> None:
    row = change.row + 1
    for column, value in ((at + 1, value) for at, value in sorted(change.values.items())):
        if cells.text(row, column) != str(value):
            follow_header(document, tab, A1Range(row, column, row, column), str(value))
        cells.set(row, column, value)


def edit_rows(document: Document, tab: TabPart, cells: TabCells, change: EditRows) -> None:
    move = RowMove(tab.name, (row + 1 for row in change.delete), cells.last_row(), len(change.append))
    if move.deleted:
        refuse_what_cannot_move(document, tab)
    heirs = cells.delete(move)
    cells.append(move.new_last, [[*row] for row in change.append])
    cells.store()
    for feature in features(cells.root):
        if tag(feature) in MOVED_AS_RANGES and not _move_ranges(feature, move):
            _remove(cells.root, feature)
    for links in cells.root.findall("hyperlinks"):
        move_formulas(links, move, on_tab=True)
    _move_linked_parts(document, tab, move, heirs)
    tables = {link.target for link in document.package.links(tab.part, "table")}
    move_references_from_elsewhere(document, move, own_parts={tab.part, *tables})


def _move_linked_parts(document: Document, tab: TabPart, move: RowMove, heirs: Heirs) -> None:
    for link in document.package.links(tab.part):
        if link.kind == "table":
            _move_table(document.package.xml(link.target), move)
        elif link.kind == "namedSheetView":
            _move_ranges(document.package.xml(link.target), move)
        elif link.kind in ("comments", "threadedComment") and move.deleted:
            move_notes(document.package.xml(link.target), move, heirs)
        elif link.kind == "vmlDrawing" and move.deleted:
            document.package[link.target] = move_note_boxes(document.package[link.target], move, heirs)
        elif link.kind == "drawing" and move.deleted:
            move_drawing(document.package.xml(link.target), move)


def _move_ranges(element: Element, move: RowMove) -> bool:
    """Moves the ranges in an element and below it, and says whether anything is left of it."""
    name = tag(element)
    if name == "rowBreaks":
        return _move_page_breaks(element, move)
    if name == "sparklineGroup":
        for dates in (child for child in element if tag(child) == "f"):
            move_formulas(dates, move, on_tab=True)
    # Older features give their cells in an attribute, and newer ones in a child.
    attribute = next((each for each in ("sqref", "ref", "r") if each in element.attrib), None)
    child = next((each for each in element if tag(each) == "sqref"), None)
    old = element.attrib[attribute] if attribute else child.text if child is not None else None
    if old:
        if not (new := move.areas(old, grows=True if name in FILTERS else None)):
            return False
        if attribute:
            element.set(attribute, new)
        elif child is not None:
            child.text = new
        move_formulas(element, move, on_tab=True, rule_rise=_rule_rise(old, new) if name in RULES else None)

    gone = [each for each in element if not _move_ranges(each, move)]
    for each in gone:
        element.remove(each)
    if gone and "count" in element.attrib:
        element.set("count", str(len(element)))
    is_emptied = bool(gone) and not old and (len(element) == 0 or name == "sparklineGroup")
    return name == "customSheetView" or not is_emptied


def _move_page_breaks(breaks: Element, move: RowMove) -> bool:
    """Moves page breaks, each of which names the row above it, and says whether any is left."""
    by_row = {move.row(int(each.get("id", 0)) + 1) - 1: each for each in breaks}
    by_row.pop(0, None)
    for row, each in by_row.items():
        each.set("id", str(row))
    breaks[:] = by_row.values()
    manual = sum(each.get("man") in ("1", "true") for each in breaks)
    breaks.attrib.update(count=str(len(breaks)), manualBreakCount=str(manual))
    return bool(by_row)


def _rule_rise(old: str, new: str) -> int | None:
    """Gives how far up the first row of a rule has moved, if the rule is for more than one row."""
    areas = [A1Range.of(text) for text in old.split()]
    top = min(area.top for area in areas)
    if max(area.bottom for area in areas) == top:
        return None
    return top - min(A1Range.of(text).top for text in new.split())


def _remove(parent: Element, feature: Element) -> bool:
    """Removes a feature, with any wrapper that is then empty, and says whether it was found."""
    for child in parent:
        is_inside = tag(child) in ("extLst", "ext") and _remove(child, feature)
        if child is feature or is_inside:
            if child is feature or len(child) == 0:
                parent.remove(child)
            return True
    return False


def _move_table(table: Element, move: RowMove) -> None:
    old = A1Range.of(table.attrib["ref"])
    if has_header(table) and old.top in move.deleted:
        raise header_error(table, move.tab)
    top = move.row(old.top)
    _, bottom = move.span(old.top, old.bottom, grows=True) or (top, top)
    # Excel calls a file damaged if a table has no row under its header.
    new = old._replace(top=top, bottom=max(bottom, top + 1 if has_header(table) else top))
    table[:] = [child for child in table if _move_ranges(child, move)]
    table.set("ref", str(new))
    if table.get("totalsRowCount", "0") == "0":
        for autofilter in table.findall("autoFilter"):
            autofilter.set("ref", str(new))
