"""The JSON of `audit`. Fields may be added, but never removed or changed: see docs/commands.md."""

from ...reports.schedule_json import Json, amount_json, problems_json, schedule_json
from ...workflow.audit_shifts import Review


def review_json(review: Review) -> Json:
    week = review.audit.week
    return {
        "week": week.calendar.first_day.isoformat(),
        "broken": [
            {"rule": rule, "tutor": None if tutor is None else week.tutors[tutor].key, "message": message}
            for rule, message, tutor, _ in review.breaches
        ],
        "budget": amount_json(week.budget),
        "problems": problems_json(review.reading.findings),
        **schedule_json(review.audit),
    }
