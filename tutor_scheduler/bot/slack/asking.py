"""`status` and `check`: the commands that only read."""

from dataclasses import replace

from ...sheets.inputs.history.expected_demand import ForecastWanted
from ...sheets.record.runs import State
from ..planning.timetable import next_due
from ..planning.weeks import fixed
from ..reports.text import Section, check_report
from . import messages
from .blocks import Block, report_message
from .requests import Command, Request, Requests


def register(requests: Requests) -> None:
    requests.add(Command("status", status, for_managers=False), Command("check", check, "Reading the workbook."))


def status(request: Request) -> None:
    glance = request.glance
    runs = [
        run for run in glance.runs.all if run.state != State.REPLACED and (run.state != State.SKIPPED or run.engine)
    ]
    request.reply(messages.status(runs[-1] if runs else None, next_run(request), request.by_manager))


def next_run(request: Request) -> Block:
    glance = request.glance
    upcoming = next_due(glance.settings, request.office.desk.now()) if glance.keeps_time else None
    return messages.next_run(upcoming, taken=bool(upcoming and glance.runs.published(upcoming.week)))


def check(request: Request) -> None:
    reading = request.office.desk.read(fixed(request.monday), students=ForecastWanted.IF_ANY)
    report = check_report(reading)
    unmatched = Section("Not found in Slack", request.office.directory.unmatched(reading.roster))
    request.reply(report_message(replace(report, sections=[*report.sections, unmatched])))
