"""`replan`: repairs a published week, as drafts that show the differences."""

from datetime import date
from functools import partial

from ...errors import UserError
from ...sheets.record.runs import Kind
from ...sheets.record.shifts import stored
from ...solver.calendar import WEEK
from ...solver.english import long_date
from ..planning.plan import options_of
from ..planning.publishing import save_drafts
from ..planning.repairing import changes_of, repair, repair_run, time_warning
from ..planning.weeks import fixed
from ..reports.out_of_time import report_with_warning
from ..reports.repairs import IMPOSSIBLE
from .blocks import report_message
from .follow_up import follow_up
from .progress import ticking
from .requests import Command, Request, Requests


def register(requests: Requests) -> None:
    command = Command("replan", partial(replan, requests), "On it.", solves=True)
    requests.add(command)
    requests.add_buttons(command)


def replan(requests: Requests, request: Request) -> None:
    """With no week named, it takes whichever of this week and next are published."""
    mondays = [request.monday]
    if not request.text:
        board = request.office.board()
        mondays = [
            day for day in (request.monday - WEEK, request.monday) if board.published.includes(board.calendar(day))
        ]
    if not mondays:
        raise UserError("Neither this week nor next is published, so there is nothing to repair.")
    for monday in mondays:
        with requests.only_one(monday, f"I am already working on the week of {long_date(monday)}."):
            _replan(request, monday)


def _replan(request: Request, monday: date) -> None:
    office, desk, asker = request.office, request.office.desk, request.asker
    with ticking(office.slack, asker.id, f"Repairing the week of {long_date(monday)}") as ticker:
        reading = desk.read_sound(fixed(monday), keep_past=True)
        ticker.say("Waiting for the solver")
        repairs = repair(desk, reading, options_of(reading), ticker.tell)
        if (found := repairs.main.best or repairs.main.closest) is None:
            raise UserError(IMPOSSIBLE)
        warning = time_warning(repairs)
        if not changes_of(reading, found):
            office.slack.post(asker.id, report_message(report_with_warning(reading, found, warning)))
            ticker.say("Nothing was changed." if warning else "Nothing needs to change.")
            return
        offered = {Kind.REPAIR: found}
        if repairs.quieter and repairs.quieter.best:
            offered[Kind.QUIETER_REPAIR] = repairs.quieter.best
        drafts = {
            repair_run(desk, reading, audit, asker.name, kind, warning): stored(audit.week, audit.schedule)
            for kind, audit in offered.items()
        }
        for recorded in save_drafts(desk, drafts):
            follow_up(office, recorded)
        choice = (
            "Two repairs are waiting for you to choose one" if len(drafts) > 1 else "A repair is waiting for approval"
        )
        ticker.say(f"{choice}, in the managers' report. {warning}".strip())
