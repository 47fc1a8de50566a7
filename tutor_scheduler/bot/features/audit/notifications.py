"""Tells the managers when the record of a published week is not whole, or the week is withdrawn."""

from collections.abc import Iterator
from datetime import date
from functools import partial
from zoneinfo import ZoneInfo

from ....sheets.record.lost_weeks import LostWeek
from ....sheets.record.runs import State
from ....solver.english import long_date
from ...reports.report import Report, Section
from ...slack.blocks import Message, report_message, text_message
from ...slack.outbox.notification import Facts, Notification, digest

WHOLE = "whole"


def record_alarms(facts: Facts) -> Iterator[Notification]:
    weeks = facts.weeks
    for first_day, lost in weeks.published.lost.items():
        yield Notification(
            f"record {first_day}",
            None,
            digest(lost.finding),
            weeks.calendar(first_day).end,
            partial(_lost_message, facts, lost),
        )
    for first_day in weeks.published.versions.rows:
        calendar, about = weeks.calendar(first_day), f"record {first_day}"
        if facts.now >= calendar.end or first_day in weeks.published.lost:
            continue
        if weeks.published.is_withdrawn(calendar):
            yield Notification(about, None, "withdrawn", calendar.end, partial(_withdrawn_message, first_day))
        elif not weeks.runs.of_week(first_day, State.PUBLISHED) and weeks.shifts.has_week(calendar):
            yield Notification(about, None, "no run", calendar.end, partial(_no_run_message, facts, calendar.first_day))
        elif facts.said(about, None) not in ("", WHOLE):  # also lets them be told afresh if it happens again
            yield Notification(about, None, WHOLE, calendar.end, partial(_whole_message, calendar.first_day))


def _lost_message(facts: Facts, lost: LostWeek, _: ZoneInfo) -> Message:
    if lost.last_version:
        restore = f"{facts.command} restore {lost.first_day}"
        meanwhile = f"Tutors are shown the shifts that they were last given. To put those back, type {restore}."
    else:
        meanwhile = "Tutors cannot see their shifts, and get no reminders."
    lead = [f"Until this is mended, I will not repair the week or arrange cover in it. {meanwhile}"]
    title = f"I cannot read the shifts of the week of {long_date(lost.first_day)}"
    return report_message(Report(title, lead, [Section("To mend", [lost.finding])]))


def _no_run_message(facts: Facts, first_day: date, _: ZoneInfo) -> Message:
    lead = [
        "Its shifts are still in Shifts, but tutors get no reminders of them. If the Runs tab was edited, undo that. "
        "If it was renamed, delete any new Runs tab and give it its name back. "
        f"Or type {facts.command} audit {first_day} and redraw the views. If you meant to withdraw the "
        "week, also delete its rows in Shifts."
    ]
    return report_message(Report(f"Runs no longer lists the week of {long_date(first_day)}", lead, []))


def _whole_message(first_day: date, _: ZoneInfo) -> Message:
    return text_message(f"The record of the week of {long_date(first_day)} is in order again.")


def _withdrawn_message(first_day: date, _: ZoneInfo) -> Message:
    return text_message(f"The week of {long_date(first_day)} is withdrawn, and its tutors are being told.")
