"""Sets aside the columns that a form service adds to its export, and that would pass for hours."""

from collections.abc import Sequence
from dataclasses import replace

from ...cells.dates import has_time
from ...cells.headings import DATE
from ...cells.table import Name, top_rows
from ...cells.unread_cells import cells_of
from ...stores.workbook import Tab
from .who_and_when_columns import TIMESTAMP

OPENED = Name("Start time", "start date, started, date started, startzeit, heure de début, hora de inicio")
MODIFIED = Name("Last modified time")


def without_form_times(tab: Tab) -> Tab:
    """Empties the columns that say when a form was opened or changed, beside the one that says when it was sent."""
    header = next((row for row in top_rows(tab) if TIMESTAMP.among(tab.rows[row])), None)
    if header is None:
        return tab
    rows = range(header + 1, len(tab.rows))
    named = [at for name in (OPENED, MODIFIED) for at in name.among(tab.rows[header])]
    stamps = {at for at in named if _are_stamps(cells_of(tab, rows, at))}
    # A Start time among the form's own questions comes after the time that it was sent.
    stamps -= {at for at in OPENED.among(tab.rows[header]) if at > TIMESTAMP.among(tab.rows[header])[0]}
    if not stamps:
        return tab
    return replace(tab, rows=[["" if at in stamps else cell for at, cell in enumerate(cells)] for cells in tab.rows])


def _are_stamps(cells: Sequence[str]) -> bool:
    return 2 * sum(1 for cell in cells if DATE.match(cell) and has_time(cell)) > len(cells)
