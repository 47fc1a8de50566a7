"""A Status column, which says whether each row of a tab is in force."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

from .findings import place
from .table import Name, Row, Table
from .text import NO, YES, folded, label, quoted

STATUS = Name(
    "Status",
    "approval status, request status, approval, manager approval, decision, approved, is approved, manager approved, "
    "confirmed, accepted, granted, active, enabled",
)
GRANTED = re.compile(r"(?:auto.?)?(?:approved?|accepted|confirmed|granted|agreed|booked|ok|okay|active|final|taken)")
UNDECIDED = re.compile(
    r"(?:(?:not yet |un)(?:approved|confirmed|accepted|granted)|pending|requested|submitted|waiting|awaiting"
    r"|needs approval|(?:in|under) review|on hold|draft|tentative|proposed|tbc|tbd)\b"
)
REFUSED = re.compile(
    r"(?:denied|deny|declined?|reject(?:ed)?|refused|revoked|(?:not |dis)(?:approved|confirmed|accepted|granted))\b"
)
CALLED_OFF = re.compile(r"(?:cancell?ed|cancel|withdrawn|expired|void|deleted|inactive|disabled)\b")


class Withheld(Enum):
    """Why a row is not in force."""

    UNDECIDED = auto()
    REFUSED = auto()
    CALLED_OFF = auto()


@dataclass(frozen=True)
class StatusColumn:
    table: Table

    @cached_property
    def column(self) -> int | None:
        header = self.table.tab.rows[self.table.header]
        spare = ["" if at in self.table.columns.values() else text for at, text in enumerate(header)]
        return next(iter(STATUS.among(spare)), None)

    @property
    def heading(self) -> str:
        return "" if self.column is None else self.table.tab.cell(self.table.header, self.column)

    def is_withheld(self, row: Row) -> bool:
        """Says whether the row is denied, cancelled or still waiting."""
        return self.why_withheld(row) is not None

    def why_withheld(self, row: Row) -> Withheld | None:
        word = folded(self.text(row))
        if word in NO - {"-"}:
            if label(self.heading) in ("active", "enabled"):
                return Withheld.CALLED_OFF
            return Withheld.UNDECIDED if word == "false" else Withheld.REFUSED  # FALSE is a box not yet ticked
        kinds = {UNDECIDED: Withheld.UNDECIDED, REFUSED: Withheld.REFUSED, CALLED_OFF: Withheld.CALLED_OFF}
        return next((kind for words, kind in kinds.items() if words.match(re.sub(r"^\W+", "", word))), None)

    def applies(self, row: Row, subject: str = "This row", tutor: str = "") -> bool:
        """Says whether the row counts, and reports it unless it plainly does. An unclear one counts."""
        if self.column is None:
            return True
        tab, findings, text = self.table.tab, self.table.findings, self.text(row)
        where, heading = place(tab, row.index, self.column), quoted(self.heading)
        if self.is_withheld(row):
            findings.skip(where, f"{subject} was not applied, because {heading} is {quoted(text)}.", tutor)
            return False
        is_clear = folded(text) in YES or GRANTED.fullmatch(label(text)) if text else not self._is_in_use
        if not is_clear:
            found = f"{quoted(text)}, which is not understood" if text else "empty"
            message = f"{heading} is {found}. {subject} was applied all the same. Type approved, pending or denied."
            if all(earlier.message != message for earlier in findings.found):
                findings.warn(where, message)
        return True

    @cached_property
    def _is_in_use(self) -> bool:
        return any(map(self.text, self.table))

    def text(self, row: Row) -> str:
        return "" if self.column is None else self.table.tab.cell(row.index, self.column)
