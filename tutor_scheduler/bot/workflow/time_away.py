"""Which hours of a shift its tutor has taken off. Time off never changes the Shifts tab, so nobody works those."""

from collections.abc import Iterable
from datetime import datetime

from ...sheets.inputs.time_off import TimeOff
from ...sheets.inputs.tutors import Person
from ...sheets.record.shifts import Shift


class TimeAway:
    """The time off that is in force, to set against shifts."""

    def __init__(self, rows: Iterable[TimeOff]) -> None:
        self._by_person: dict[Person | None, list[TimeOff]] = {}
        for off in sorted(rows, key=lambda off: off.start):
            if off.state.is_in_force:
                self._by_person.setdefault(off.person, []).append(off)

    def during(self, person: Person | None, start: datetime, end: datetime) -> list[TimeOff]:
        return [off for off in self._by_person.get(person, ()) if off.overlaps(start, end)]

    def is_sick(self, person: Person | None, shift: Shift) -> bool:
        return any(off.is_sick for off in self.during(person, shift.start, shift.end))

    def missed(self, person: Person | None, shift: Shift) -> list[Shift]:
        """Gives the parts of a tutor's shift that fall in their time off, in order and each hour once."""
        parts: list[Shift] = []
        for off in self.during(person, shift.start, shift.end):
            start, end = max(off.start, shift.start), min(off.end, shift.end)
            if parts and start <= parts[-1].end:
                parts[-1] = parts[-1]._replace(end=max(end, parts[-1].end))
            else:
                parts.append(shift._replace(start=start, end=end))
        return parts

    def worked(self, person: Person | None, shift: Shift) -> list[Shift]:
        """Gives the rest of the shift."""
        missed = self.missed(person, shift)
        starts, ends = [shift.start, *(part.end for part in missed)], [*(part.start for part in missed), shift.end]
        return [shift._replace(start=start, end=end) for start, end in zip(starts, ends, strict=True) if start < end]
