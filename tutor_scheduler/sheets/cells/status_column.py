"""A Status column, which says whether each row of a tab is in force."""

import re
from dataclasses import dataclass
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
NOT_GRANTED = re.compile(
    r"(?:denied|deny|declined?|reject(?:ed)?|refused|cancell?ed|cancel|withdrawn|revoked|expired|void|deleted|inactive"
    r"|(?:not (?:yet )?|un|dis)(?:approved|confirmed|accepted|granted)|disabled|pending|requested|submitted|waiting"
    r"|awaiting|needs approval|(?:in|under) review|on hold|draft|tentative|proposed|tbc|tbd)\b"
)


@dataclass(frozen=True)
class StatusColumn:
    table: Table

    @cached_property
    def column(self) -> int | None:
        header = self.table.tab.rows[self.table.header]
        spare = ["" if at in self.table.columns.values() else text for at, text in enumerate(header)]
        return next(iter(STATUS.among(spare)), None)

    def is_withheld(self, row: Row) -> bool:
        """Says whether the row is denied, cancelled or still waiting."""
        word = folded(self._text(row))
        return word in NO - {"-"} or bool(NOT_GRANTED.match(re.sub(r"^\W+", "", word)))

    def applies(self, row: Row, subject: str = "This row", tutor: str = "") -> bool:
        """Says whether the row counts, and reports it unless it plainly does. An unclear one counts."""
        if self.column is None:
            return True
        tab, findings, text = self.table.tab, self.table.findings, self._text(row)
        where, heading = place(tab, row.index, self.column), quoted(tab.cell(self.table.header, self.column))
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
        return any(map(self._text, self.table))

    def _text(self, row: Row) -> str:
        return "" if self.column is None else self.table.tab.cell(row.index, self.column)
