"""Lists the features of a tab that can follow when rows are deleted. A tab that holds anything else is not touched."""

import re
from xml.etree.ElementTree import Element

from .document import Document, TabPart
from .package import CannotKeepError, tag

NOT_TIED_TO_ROWS = {
    *("sheetPr", "sheetViews", "sheetFormatPr", "cols", "sheetCalcPr", "sheetProtection", "phoneticPr", "picture"),
    *("printOptions", "pageMargins", "pageSetup", "headerFooter", "legacyDrawingHF", "drawingHF", "colBreaks"),
    *("customProperties", "PLV", "sheetsCustomData", "slicerList", "id", "dataConsolidate"),
}
MOVED_WITH_CELLS = {"dimension", "sheetData", "mergeCells", "hyperlinks"}
MOVED_AS_RANGES = {
    *("autoFilter", "sortState", "customSheetViews", "protectedRanges", "ignoredErrors", "rowBreaks", "cellWatches"),
    *("conditionalFormatting", "conditionalFormattings", "dataValidations", "sparklineGroups"),
}
MOVED_AS_PARTS = {"drawing", "legacyDrawing", "tableParts"}
KNOWN_LINKS = {
    *("hyperlink", "printerSettings", "image", "customProperty", "slicer"),
    *("drawing", "vmlDrawing", "comments", "threadedComment", "table", "namedSheetView"),
}
# A checkbox floats over the cells, so that of a deleted row would end up beside somebody else's.
CONTROLS = "checkboxes or other form controls"
PLAIN_NAMES = {
    **dict.fromkeys(("controls", "control", "ctrlProp"), CONTROLS),
    **dict.fromkeys(("oleObjects", "oleObject", "package"), "an embedded document"),
    "pivotTable": "a pivot table",
    "scenarios": "what-if scenarios",
}
NOT_A_NOTE = re.compile(rb"""ObjectType=["'](?!Note|Pict)""")


def refuse_what_cannot_move(document: Document, tab: TabPart) -> None:
    """Raises CannotKeepError unless all that the tab holds is known to survive the deletion of rows."""
    root, links = document.package.peek(tab.part), document.package.links(tab.part)
    known = NOT_TIED_TO_ROWS | MOVED_WITH_CELLS | MOVED_AS_RANGES | MOVED_AS_PARTS
    unknown = [tag(feature) for feature in features(root) if tag(feature) not in known]
    unknown += [link.kind for link in links if link.kind not in KNOWN_LINKS]
    if any(NOT_A_NOTE.search(document.package[link.target]) for link in links if link.kind == "vmlDrawing"):
        unknown.append("controls")
    if unknown:
        found = next((PLAIN_NAMES[name] for name in unknown if name in PLAIN_NAMES), None)
        raise CannotKeepError(
            f"The {tab.name} tab holds {found or f'something that the bot does not know (“{unknown[0]}”)'}, "
            "which could end up beside the wrong rows when the bot deletes some. Move that to another tab."
        )


def features(parent: Element) -> list[Element]:
    """Lists what a tab holds, looking inside the wrappers that newer features come in."""
    found = []
    for child in parent:
        is_wrapper = tag(child) in ("extLst", "ext", "AlternateContent", "Choice", "Fallback")
        found += features(child) if is_wrapper else [child]
    return found
