"""The JSON of `hours`."""

from ...reports.schedule_json import Json, amount_json, problems_json
from .timesheet import Timesheet, TutorHours, hours_of


def hours_json(sheet: Timesheet) -> Json:
    return {
        "from": sheet.period.first.isoformat(),
        "to": sheet.period.last.isoformat(),
        "complete": sheet.is_complete,
        "hours": float(sheet.hours),
        "hours_in_time_off": float(sheet.hours_in_time_off),
        "cost": amount_json(sheet.known_pay) if sheet.is_paid and not sheet.without_rate else None,
        "tutors": [_tutor(tutor, is_paid=sheet.is_paid) for tutor in sheet.tutors],
        "unpublished": [[days.first.isoformat(), days.last.isoformat()] for days in sheet.unpublished],
        "problems": problems_json(sheet.findings),
    }


def _tutor(tutor: TutorHours, *, is_paid: bool) -> Json:
    return {
        "tutor": tutor.key,
        "name": tutor.name,
        "hours": float(tutor.hours),
        "hours_in_time_off": float(hours_of(tutor.in_time_off)),
        "rate": amount_json(tutor.rate),
        "cost": amount_json(tutor.pay if tutor.shifts or not is_paid else 0),
        "notes": list(tutor.notes),
    }
