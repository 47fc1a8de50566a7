"""Adds, redraws and drops whole tabs. A new one is drawn in a workbook of its own, and copied from there."""

from xml.etree.ElementTree import Element

from .document import Document, TabPart, content_type
from .package import CannotKeepError, link_id, linking_to, serialise
from .references import is_referred_to

AUTHOR = "tutor-scheduler"  # of the bot's notes
# Excel calls a file damaged unless a tab's elements come in this order.
ORDER = (
    *("sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols", "sheetData", "sheetCalcPr", "sheetProtection"),
    *("protectedRanges", "scenarios", "autoFilter", "sortState", "dataConsolidate", "customSheetViews", "mergeCells"),
    *("phoneticPr", "conditionalFormatting", "dataValidations", "hyperlinks", "printOptions", "pageMargins"),
    *("pageSetup", "headerFooter", "rowBreaks", "colBreaks", "customProperties", "cellWatches", "ignoredErrors"),
    *("smartTags", "drawing", "legacyDrawing"),
)
# Old merges and links would hide or mislabel the new cells.
REDRAWN = ("dimension", "sheetViews", "cols", "sheetData", "mergeCells", "hyperlinks")
NOTE_PARTS = {"comments": "xl/comments{}.xml", "vmlDrawing": "xl/drawings/vmlDrawing{}.vml"}
MADE_OF_CELLS = {"table": "a table", "pivotTable": "a pivot table"}


def copy_tab(document: Document, source: Document, position: int | None) -> None:
    """Copies the one tab of `source`. An existing tab is redrawn in place, and keeps what is not in its cells."""
    [drawn] = source.tabs.values()
    root = source.package.xml(drawn.part)
    styles = document.styles.adopt(source.styles)
    for path, attribute in (("sheetData/row/c[@s]", "s"), ("cols/col[@style]", "style")):
        for element in root.iterfind(path):
            element.set(attribute, styles[element.attrib[attribute]])
    for view in root.iter("sheetView"):
        view.attrib.pop("tabSelected", None)  # with two tabs selected, Excel repeats in one what is typed in the other
    root[:] = [child for child in root if child.tag != "legacyDrawing"]

    if tab := document.tabs.get(drawn.name):
        _redraw(document, tab, root)
    else:
        tab = document.add_tab(drawn.name, serialise(root), position)
        for name in source.package.peek(source.part).iter("definedName"):
            document.add_name(tab, name)
    _copy_notes(document, tab, source, drawn)


def drop_tab(document: Document, tab: TabPart) -> None:
    """Drops an old view, unless someone has put a note, a picture or the like on it, or something refers to it."""
    links = document.package.links(tab.part)
    additions = [link for link in links if link.kind != "printerSettings"]
    # Google Sheets exports an empty drawing with every tab.
    if any(link.kind != "drawing" or len(document.package.peek(link.target)) for link in additions):
        return
    if not is_referred_to(document, tab.name):
        for link in additions:
            document.package.remove(tab.part, link)
        document.remove_tab(tab)


def _redraw(document: Document, tab: TabPart, new: Element) -> None:
    links = document.package.links(tab.part)
    found = [MADE_OF_CELLS[link.kind] for link in links if link.kind in MADE_OF_CELLS]
    if found or tab.link.kind != "worksheet":
        raise _in_the_way(found[0] if found else "a chart", tab)
    root = document.package.xml(tab.part)
    document.package.unlink(tab.part, {link for each in root.findall("hyperlinks/*") if (link := link_id(each))})
    replaced = {*REDRAWN, *(child.tag for child in new.findall("dataValidations"))}
    root[:] = [child for child in root if child.tag not in replaced]
    for child in new:
        if child.tag in replaced:
            _insert(root, child)


def _copy_notes(document: Document, tab: TabPart, source: Document, drawn: TabPart) -> None:
    """Replaces the bot's earlier notes with its new ones, and leaves other people's alone."""
    old = [link for link in document.package.links(tab.part) if link.kind in NOTE_PARTS]
    new = [link for link in source.package.links(drawn.part) if link.kind in NOTE_PARTS]
    notes = [document.package.peek(link.target) for link in old if link.kind == "comments"]
    if old and {author.text for each in notes for author in each.iter("author")} != {AUTHOR}:
        if new:
            raise _in_the_way("notes or controls of yours", tab)
        return
    for link in old:
        document.package.remove(tab.part, link)
        root = document.package.xml(tab.part)
        root[:] = [child for child in root if link_id(child) != link.id]
    for link in new:
        content = source.package[link.target]
        added = document.package.add(tab.part, link.kind, NOTE_PARTS[link.kind], content_type(link.kind), content)
        if link.kind == "vmlDrawing":
            _insert(document.package.xml(tab.part), Element("legacyDrawing", linking_to(added)))


def _insert(root: Element, element: Element) -> None:
    earlier = ORDER[: ORDER.index(element.tag)]
    root.insert(max((at + 1 for at, child in enumerate(root) if child.tag in earlier), default=0), element)


def _in_the_way(found: str, tab: TabPart) -> CannotKeepError:
    return CannotKeepError(
        f"The {tab.name} tab holds {found}, which redrawing the tab would damage. Move that to another tab."
    )
