"""The Drafts tab: schedules that await approval. A row for each tutor keeps a write small."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from zoneinfo import ZoneInfo

from ...errors import UserError
from ..cells.table import Name, TabSpec
from ..stores.changes import Change
from .runs import RUN
from .shifts import Shift, as_cells, from_cell
from .tabs import RecordTab, Values

TUTOR, SHIFTS = Name("Tutor"), Name("Shifts")
DRAFTS = TabSpec(Name("Drafts"), (RUN, TUTOR, SHIFTS), is_data=lambda _: True)


@dataclass(frozen=True)
class Drafts:
    tab: RecordTab
    zone: ZoneInfo

    def shifts(self, run_id: str) -> list[Shift] | None:
        """Gives a run's schedule, or None if it is not kept."""
        rows, found = [row for row in self.tab if row.text(RUN) == run_id], []
        for row in rows:
            try:
                found += from_cell(row.text(TUTOR), row.text(SHIFTS))
            except ValueError:
                raise UserError(
                    f"{row.place(SHIFTS)} is not as the bot wrote it. Undo the edit, or generate again."
                ) from None
        return sorted(found, key=lambda shift: shift.start) if rows else None

    def edit(self, add: Mapping[str, Sequence[Shift]], keep: Collection[str]) -> list[Change]:
        """Adds schedules by run, and drops those of every run that is not in `keep`."""
        rows: list[Values] = []
        for run_id, shifts in add.items():
            cells = as_cells(shifts, self.zone) or {"": ""}  # an empty schedule has a row too
            rows += [{RUN: run_id, TUTOR: tutor, SHIFTS: cell} for tutor, cell in cells.items()]
        stale = [row for row in self.tab if row.text(RUN) not in keep or row.text(RUN) in add]
        return self.tab.edit(rows, stale) if rows or stale else []
