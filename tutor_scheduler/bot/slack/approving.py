"""The buttons on a draft, and the two commands that lead to a button: `restore` and `audit`."""

import re
from dataclasses import replace
from datetime import date
from functools import partial

from ...sheets.record.shifts import stored
from ...solver.english import long_date
from ..logs import log
from ..planning import publishing
from ..planning.plan import review_record
from ..planning.weeks import fixed
from ..reports import text
from ..reports.versions import restore_report
from . import messages
from .blocks import button, plain, report_message
from .follow_up import follow_up
from .requests import Command, Request, Requests

VERSION = re.compile(r"-*\bversion[ =]*(\d{1,6})\b", re.IGNORECASE)


def register(requests: Requests) -> None:
    requests.add(Command("restore", restore, "Looking for the earlier version."), Command("audit", audit, "Auditing."))
    requests.add_buttons(
        Command("publish", partial(publish, may_replace=False)),
        Command("replace", partial(publish, may_replace=True)),
        Command("discard", discard),
        Command("redraw", redraw),
    )


def publish(request: Request, may_replace: bool) -> None:
    desk = request.office.desk
    run = publishing.waiting_draft(request.glance.runs.get(request.text))
    approved = replace(run, note=f"{run.note} Approved by {request.asker.name}.".strip())
    try:
        recorded = publishing.publish(desk, approved, None, may_replace)
    except publishing.AlreadyPublishedError as error:
        request.reply(messages.question(f"{error} Replace it with this draft?", run, replacing=True))
        return
    log.info("Run %s was approved by %s", run.id, request.asker.id)
    request.settle(f":white_check_mark: Published by <@{request.asker.id}>.")
    follow_up(request.office, recorded)


def discard(request: Request) -> None:
    publishing.discard(request.office.desk, request.text, request.asker.name)
    request.settle(f":wastebasket: Discarded by <@{request.asker.id}>.")


def restore(request: Request) -> None:
    """Puts an earlier version before the managers. The text names a week, and may end in `version 2`."""
    office, named = request.office, VERSION.search(request.text)
    monday = request.week_named(VERSION.sub("", request.text))
    found = publishing.earlier_version(office.desk, fixed(monday), request.asker.name, int(named[1]) if named else None)
    audit = found.review.audit
    [recorded] = publishing.save_drafts(office.desk, {found.run: stored(audit.week, audit.schedule)})
    follow_up(office, recorded, restore_report(found, f"type {office.command} restore {monday} version N"))
    request.reply(plain(f"Version {found.version.number} is waiting for confirmation, in the managers' report."))


def audit(request: Request) -> None:
    review = review_record(request.office.desk.read_sound(fixed(request.monday)))
    offer = "Redrawing shows tutors the Shifts tab as it stands, and tells the channel of any change."
    offer += " The broken rules are then recorded as accepted." * bool(review.breaches)
    again = button("Redraw the tutors' views", "redraw", f"{request.monday} {review.token}")
    request.reply(report_message(text.review_report(review), offer, [again]))


def redraw(request: Request) -> None:
    monday, token = request.text.split()
    recorded = publishing.adopt_edits(request.office.desk, date.fromisoformat(monday), token, request.asker.name)
    request.settle(f"The views for the week of {long_date(recorded.run.week)} are redrawn from the Shifts tab.")
    follow_up(request.office, recorded)
