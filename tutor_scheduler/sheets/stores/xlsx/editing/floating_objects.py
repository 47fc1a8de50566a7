"""Moves what floats over a tab's cells: notes, comment threads, text boxes, pictures and charts."""

import re
from xml.etree.ElementTree import Element

from .package import tag
from .ranges import A1Range, Heirs, RowMove, cell_name

# The boxes that notes are shown in are in VML, which is not always well-formed XML.
SHAPE = re.compile(rb"<((?:\w+:)?shape)\s.*?</\1>", re.DOTALL)
ROW, COLUMN = (re.compile(rb"(?<=[:<]%b>)\s*(\d+)\s*(?=</)" % name) for name in (b"Row", b"Column"))
ANCHOR = re.compile(rb"(?<=[:<]Anchor>)\s*\d[\d\s,]*(?=</)")
ANCHOR_ROWS = (2, 6)  # among its eight numbers


def move_notes(root: Element, move: RowMove, heirs: Heirs) -> None:
    """Moves notes or comment threads. Those on a deleted row go with it."""
    for notes in root.findall("commentList") or [root]:
        for note in notes.findall("*[@ref]"):
            cell = A1Range.of(note.attrib["ref"])
            if row := _new_row(cell.top, cell.left, move, heirs):
                note.set("ref", cell_name(row, cell.left))
            else:
                notes.remove(note)


def move_note_boxes(vml: bytes, move: RowMove, heirs: Heirs) -> bytes:
    def moved(found: re.Match[bytes]) -> bytes:
        shape = found[0]
        if not (row := ROW.search(shape)) or not (column := COLUMN.search(shape)):
            return shape
        old = int(row[1]) + 1
        if not (new := _new_row(old, int(column[1]) + 1, move, heirs)):
            return b""
        return ANCHOR.sub(lambda anchor: _raised(anchor[0], old - new), ROW.sub(b"%d" % (new - 1), shape))

    return SHAPE.sub(moved, vml)


def move_drawing(root: Element, move: RowMove) -> None:
    """Moves each object with its top row. It keeps its height, so that none shrinks to nothing."""
    for anchor in root.iter():
        rows = [row for end in anchor if tag(end) in ("from", "to") for row in end if tag(row) == "row"]
        if rows and anchor.get("editAs") != "absolute":
            top = int(rows[0].text or 0) + 1
            for row in rows:
                row.text = str(int(row.text or 0) - (top - move.row(top)))


def _new_row(row: int, column: int, move: RowMove, heirs: Heirs) -> int | None:
    if (row, column) in heirs:
        return move.row(heirs[row, column])
    return None if row in move.deleted else move.row(row)


def _raised(anchor: bytes, rows: int) -> bytes:
    numbers = [int(number) for number in re.findall(rb"\d+", anchor)]
    return b", ".join(b"%d" % (max(0, n - rows) if at in ANCHOR_ROWS else n) for at, n in enumerate(numbers))
