"""`off`: a form that adds a row to the Time off tab."""

from contextlib import suppress
from datetime import date, datetime, time
from functools import partial

from ...sheets.cells import dates
from ...sheets.cells.text import UnreadableError
from ...solver.calendar import DAY, HOUR
from ..planning.editing import add_time_off
from ..slack.blocks import context
from ..slack.forms import Answers, field, form, label
from ..slack.requests import Command, Request, Requests
from .asker import tutor_of
from .clashes import confirm
from .wording import period

TITLE = "Time off"
FIRST, LAST, FROM, UNTIL = "First day", "Last day", "From", "Until"
LONGEST = 366 * DAY


def register(requests: Requests) -> None:
    opener = Command("off", show_form, for_managers=False, title=TITLE)
    requests.add(opener)
    requests.add_buttons(opener)
    check = partial(mistakes, requests)
    requests.forms["off"] = Command("saving time off", save, for_managers=False, writes=True, mistakes=check)


def show_form(request: Request) -> None:
    zone = tutor_of(request).zone
    date_box, time_box = {"type": "datepicker"}, {"type": "timepicker"}
    first = date_box | {"placeholder": label("Pick a day")}
    with suppress(UnreadableError):
        first["initial_date"] = dates.day(request.text).isoformat()
    blocks = [
        field(FIRST, FIRST, first, required=True),
        field(LAST, LAST, date_box | {"placeholder": label("The same day")}),
        field(FROM, "From, on the first day", time_box | {"placeholder": label("The start of the day")}),
        field(UNTIL, "Until, on the last day", time_box | {"placeholder": label("The end of the day")}),
        context(f"Days and times are in *{zone.key}*. To take time off back, ask a manager."),
    ]
    request.origin.show_form(request.office.slack, form(TITLE, blocks, "off"))


def _period(answers: Answers) -> tuple[datetime, datetime]:
    """On the wall clock. An Until of 00:00 is the end of the last day."""
    first, last = date.fromisoformat(answers[FIRST]), date.fromisoformat(answers.get(LAST) or answers[FIRST])
    opens, closes = (time.fromisoformat(answers.get(name) or "00:00") for name in (FROM, UNTIL))
    return datetime.combine(first, opens), datetime.combine(last, closes) + DAY * (closes == time())


def mistakes(requests: Requests, answers: Answers) -> Answers:
    start, end = _period(answers)
    last = LAST if answers.get(LAST) else FIRST
    if (answers.get(LAST) or answers[FIRST]) < answers[FIRST]:
        return {LAST: "The last day is before the first."}
    if end <= start:
        return {UNTIL: "Until is not after From. If it ends on the next day, pick that as the last day."}
    # The tutor's zone is not known without a read, so this goes by the last place on Earth where the day is not over.
    if end <= requests.office.desk.now().replace(tzinfo=None) - 12 * HOUR:
        return {last: "That is in the past."}
    return {last: "That is over a year. Check the year, or ask a manager."} if end - start > LONGEST else {}


def save(request: Request) -> None:
    tutor, desk = tutor_of(request), request.office.desk
    start, end = (edge.replace(tzinfo=tutor.zone) for edge in _period(request.origin.answers))
    typed = start.astimezone(tutor.typing_zone), end.astimezone(tutor.typing_zone)
    request.office.batches.run(lambda staging: add_time_off(staging, tutor.person, *typed))
    own = tutor.board.by_person.get(tutor.person, [])
    clashes = [shift for shift in own if shift.start < end and max(start, desk.now()) < shift.end]
    details = f"{period(start, end, tutor.zone)} ({tutor.zone.key})."
    confirm(request, tutor, "Your time off is recorded", details, clashes)
