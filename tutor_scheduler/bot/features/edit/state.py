"""What a manager has chosen so far. It travels in each button and form, so nothing is lost to a restart."""

import json
from dataclasses import asdict, dataclass
from datetime import date, datetime
from typing import Any

from ....sheets.record.proposed_change import ProposedChange
from ....sheets.record.shifts import Shift


@dataclass(frozen=True)
class Edit:
    """One shift, as it is and as it would be."""

    old: Shift | None  # None to add a shift. Of one under way, the hours that have not begun.
    new: Shift | None  # None to remove it. Its tutor is "" until one is chosen.
    draft: str = ""  # the ID of a run whose draft it is in, or "" if it is published
    shown: str = ""  # the token of the effect that she was shown
    may_break: tuple[str, ...] = ()  # in an undo, digests of the rules that were broken before the edit
    names_from: str = ""  # in a large team, the first tutor of the stretch of names that the menu lists

    @property
    def change(self) -> ProposedChange:
        return ProposedChange((self.old,) if self.old else (), (self.new,) if self.new else ())

    @property
    def shifts(self) -> list[Shift]:
        return [shift for shift in (self.old, self.new) if shift]

    @property
    def is_complete(self) -> bool:
        return self.old != self.new and (self.new is None or bool(self.new.tutor))

    @classmethod
    def unpacked(cls, text: str) -> "Edit":
        fields = json.loads(text)
        old, new = (_shift(fields.pop(name, None)) for name in ("old", "new"))
        return cls(old, new, may_break=tuple(fields.pop("may_break", ())), **fields)


@dataclass(frozen=True)
class Listing:
    """Which shifts are listed, for her to choose one."""

    draft: str = ""
    day: date | None = None  # the first day listed
    tutor: str = ""
    skipped: int = 0  # how many shifts were on earlier pages
    names_from: str = ""

    @classmethod
    def unpacked(cls, text: str) -> "Listing":
        fields = json.loads(text)
        day = fields.pop("day", None)
        return cls(day=day and date.fromisoformat(day), **fields)


def packed(state: Edit | Listing) -> str:
    """Spells a state as JSON, without its empty fields."""
    fields = {name: value for name, value in asdict(state).items() if value}
    return json.dumps(fields, default=lambda when: when.isoformat(), ensure_ascii=False, separators=(",", ":"))


def _shift(fields: Any) -> Shift | None:
    return Shift(fields[0], *map(datetime.fromisoformat, fields[1:])) if fields else None
