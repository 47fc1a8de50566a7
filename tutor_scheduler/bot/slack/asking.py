"""`status` and `check`: the commands that only read."""

from ...sheets.record.runs import State
from ..planning.timetable import next_due
from ..planning.weeks import fixed
from ..reports.text import check_report
from . import messages
from .blocks import report_message
from .requests import Command, Request, Requests


def register(requests: Requests) -> None:
    requests.add(Command("status", status, for_managers=False), Command("check", check, "Reading the workbook."))


def status(request: Request) -> None:
    glance = request.glance
    runs = [
        run for run in glance.runs.all if run.state != State.REPLACED and (run.state != State.SKIPPED or run.engine)
    ]
    upcoming = next_due(glance.settings, request.office.desk.now()) if glance.keeps_time else None
    taken = upcoming is not None and bool(glance.runs.of_week(upcoming.week, State.PUBLISHED))
    request.reply(messages.status(runs[-1] if runs else None, upcoming, taken, request.asker.is_manager))


def check(request: Request) -> None:
    request.reply(report_message(check_report(request.office.desk.read(fixed(request.monday)))))
