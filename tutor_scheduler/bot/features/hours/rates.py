"""Hourly rates, as payroll needs them. The scheduler takes a missing rate for 0, and reads none for those who left."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ....sheets.cells import numbers
from ....sheets.cells.findings import Finding, Findings, Place
from ....sheets.cells.table import Row
from ....sheets.cells.text import UnreadableError
from ....sheets.inputs.topics import Topics
from ....sheets.inputs.tutor_columns import RATE
from ....sheets.inputs.tutors import Person, read_roster
from ....sheets.stores.workbook import Snapshot
from ...workflow.services import SheetError

ABOUT_PAY = re.compile(r"\b(?:rates?|pay|wages?|bonus|premium)\b", re.IGNORECASE)


class Rates(NamedTuple):
    is_paid: bool = False  # some tutor has one
    warnings: Sequence[Finding] = ()  # about a rate's cell, or a column that bears on pay


def read_rates(snapshot: Snapshot) -> Rates:
    """Raises if the Tutors tab cannot be read, or its header leaves in doubt what the rates are."""
    roster = read_roster(snapshot, Topics(), findings := Findings())
    if roster is None:
        return Rates()
    if not roster.people:
        raise SheetError(findings.worst_first())
    header_row, rate_cells = roster.people[0].row.table.header, {person.row.place(RATE) for person in roster.people}
    in_header = [each for each in findings.found if _row_of(each.place) == header_row]
    about_pay = [
        each for each in in_header if ABOUT_PAY.search(each.message) or each.place == _heading(roster.people[0])
    ]
    if errors := [each for each in about_pay if each.level == "error"]:
        raise SheetError(errors)
    is_paid = any(person.row.text(RATE) for person in roster.people)
    doubtful = [each for each in findings.found if is_paid and each.level == "warning" and each.place in rate_cells]
    return Rates(is_paid, [*about_pay, *doubtful])


def rate_of(person: Person) -> int:
    """Gives an hourly rate in cents, or raises an UnreadableError that says why there is none."""
    if not person.row.text(RATE):
        raise UnreadableError("It is empty. Type a rate, or 0 if they are not paid.")
    return person.row.parse(RATE, numbers.cents)


def _heading(person: Person) -> Place | None:
    table = person.row.table
    return Row(table, table.header).place(RATE) if RATE in table.columns else None


def _row_of(place: Place) -> int | None:
    return int(number[0]) - 1 if (number := re.search(r"\d+", place.cell)) else None
