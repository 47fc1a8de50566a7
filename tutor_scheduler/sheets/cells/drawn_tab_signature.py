"""Signs the tabs that the bot draws, so that it can tell them from a person's own."""

from collections.abc import Sequence

from ..stores.changes import Cell
from ..stores.workbook import Tab
from .colours_and_fonts import QUIET, TITLE

SIGNATURE = "Made by tutor-scheduler; edits here are overwritten."


def heading(title: str, remark: str) -> list[Sequence[Cell]]:
    """Gives the first two rows of a drawn tab, which carry the bot's signature."""
    return [[Cell(title, TITLE)], [Cell(f"{remark} {SIGNATURE}", QUIET)]]


def is_drawn(tab: Tab) -> bool:
    """Says whether the bot made this tab, and so may overwrite it."""
    return any(SIGNATURE in cell for row in tab.rows[:5] for cell in row)
