"""A timesheet as files: a .csv for a payroll system to import, and an .xlsx in which a person can check it."""

from collections.abc import Sequence
from fractions import Fraction

from ....sheets.cells.colours_and_fonts import HEADER, TITLE
from ....sheets.stores.changes import Cell, Style, StyledTab, Value
from ....sheets.stores.csv_text import CsvFile, escape_formula
from ....solver.english import count
from ...reports.attachments import Files
from .reports import caveats, method
from .timesheet import Timesheet, TutorHours, hours_of

WIDTHS = {"Name": 24, "Email": 32, "From": 12, "To": 12, "Hours": 10, "Hourly rate": 12, "Pay": 12, "Notes": 48}
MONEY = ("Hourly rate", "Pay")
BOLD = Style(bold=True)


def payroll_files(sheet: Timesheet) -> Files:
    from ....sheets.stores.xlsx.drawing import xlsx_bytes

    name = f"hours-{sheet.period.first}-to-{sheet.period.last}"
    return {f"{name}.csv": _csv(sheet, f"{name}.csv"), f"{name}.xlsx": xlsx_bytes([_hours(sheet), _shifts(sheet)])}


def _columns(sheet: Timesheet) -> list[str]:
    return [column for column in WIDTHS if sheet.is_paid or column not in MONEY]


def _values(sheet: Timesheet, tutor: TutorHours) -> dict[str, Value]:
    """Gives a tutor's row. Pay that is not known is left empty, where a 0 would be paid."""
    return {
        "Name": tutor.name,
        "Email": tutor.key if "@" in tutor.key else "",
        "From": sheet.period.first.isoformat(),
        "To": sheet.period.last.isoformat(),
        "Hours": _decimal(tutor.hours),
        "Hourly rate": "" if tutor.rate is None else tutor.rate / 100,
        "Pay": "" if tutor.pay is None else tutor.pay / 100,
        "Notes": "; ".join(tutor.notes),
    }


def _csv(sheet: Timesheet, name: str) -> bytes:
    """Gives a header and a row for each tutor, and no total, which an import would take for a person."""

    def spelled(column: str, value: Value) -> str:
        return f"{value:.2f}" if column in MONEY and value != "" else escape_formula(value)

    columns, rows = _columns(sheet), [_values(sheet, tutor) for tutor in sheet.tutors]
    spelled_rows: list[Sequence[str]] = [[spelled(column, row[column]) for column in columns] for row in rows]
    # Without the mark at its start, Excel garbles every accent.
    return CsvFile([columns, *spelled_rows], encoding="utf-8-sig").encoded(name)


def _hours(sheet: Timesheet) -> StyledTab:
    """Gives the tutors, their total, and below it whatever the reader must know."""
    columns = [column for column in _columns(sheet) if column not in ("From", "To")]
    total: dict[str, Value] = {"Name": "Total", "Hours": _decimal(sheet.hours), "Pay": sheet.known_pay / 100}
    if sheet.without_rate:
        total["Notes"] = "Without the pay that is not worked out"
    top = [[Cell(f"Hours for {sheet.period}", TITLE)], *([Cell(line, BOLD)] for line in caveats(sheet))]
    rows = [
        *top,
        [Cell(column, HEADER) for column in columns],
        *([Cell(row[column]) for column in columns] for row in (_values(sheet, tutor) for tutor in sheet.tutors)),
        [Cell(total.get(column, ""), BOLD) for column in columns],
        [],
        *([Cell(line)] for line in (*method(sheet), *map(str, sheet.findings))),
    ]
    return StyledTab("Hours", rows, [WIDTHS[column] for column in columns], frozen_rows=len(top) + 1)


def _shifts(sheet: Timesheet) -> StyledTab:
    """Lists the shifts behind the figures, each cut to the period."""
    rows = [[Cell(title, HEADER) for title in ("Name", "Email", "Start", "End", "Hours", "Notes")]]
    for tutor in sheet.tutors:
        for shift in tutor.shifts:
            start, end = (edge.astimezone(sheet.period.zone) for edge in (shift.start, shift.end))
            notes = [] if start.utcoffset() == end.utcoffset() else ["The clocks change"]
            if missed := [part for part in tutor.in_time_off if part.overlaps(shift)]:
                notes.append(f"{count(float(hours_of(missed)), 'hour')} in their time off")
            note = "; ".join(notes)
            times = (f"{edge:%Y-%m-%d %H:%M}" for edge in (start, end))
            values = (tutor.name, tutor.key if "@" in tutor.key else "", *times, _decimal(hours_of([shift])), note)
            rows.append([*map(Cell, values)])
    return StyledTab("Shifts", rows, [24, 32, 18, 18, 10, 28])


def _decimal(hours: Fraction) -> int | float:
    return int(hours) if hours.denominator == 1 else round(float(hours), 4)
