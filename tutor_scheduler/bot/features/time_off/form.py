"""The form for time off: what fills it in, and what comes back from it."""

from collections.abc import Sequence
from datetime import date, datetime, time

from ....sheets.inputs.tutors import Person
from ....solver.calendar import DAY, HOUR
from ...slack.blocks import Block, context
from ...slack.forms import LONGEST_LABEL, FormAnswers, form, in_groups, input_field, plain_text, text_box
from ...workflow.typed_dates import Period

FORM, TITLE = "off", "Time off"
WHO, FIRST, LAST, FROM, UNTIL, REASON = "Tutor", "First day", "Last day", "From", "Until", "Reason"
LONGEST = 366 * DAY


def time_off_form(top: Sequence[Block], period: Period | None, reason: str, footer: str) -> Block:
    first, last = _picker("datepicker", "Pick a day"), _picker("datepicker", "The same day")
    opens, closes = _picker("timepicker", "The start of the day"), _picker("timepicker", "The end of the day")
    if period:
        first["initial_date"] = period.first.isoformat()
        if period.last != period.first:
            last["initial_date"] = period.last.isoformat()
        for box, moment in ((opens, period.start), (closes, period.end)):
            if moment:
                box["initial_time"] = f"{moment:%H:%M}"
    blocks = [
        *top,
        input_field(FIRST, FIRST, first, required=True),
        input_field(LAST, LAST, last),
        input_field(FROM, "From, on the first day", opens),
        input_field(UNTIL, "Until, on the last day", closes),
        input_field(REASON, REASON, text_box(reason, "Such as an exam"), "No other tutor sees it."),
        context(footer),
    ]
    return form(TITLE, blocks, FORM)


def _picker(kind: str, placeholder: str) -> Block:
    return {"type": kind, "placeholder": plain_text(placeholder)}


def tutor_field(people: Sequence[Person], chosen: Person | None) -> Block:
    """Gives the menu in which a manager picks the tutor. Those who are not in Slack are in it too."""

    def option(person: Person) -> Block:
        label = f"{person.name} ({person.email})" if names.count(person.name) > 1 else person.name
        return {"text": plain_text(label[:LONGEST_LABEL]), "value": person.key}

    names = [person.name for person in people]
    options = [option(person) for person in sorted(people, key=lambda person: person.name.casefold())]
    menu: Block = {"type": "static_select", "placeholder": plain_text("Pick a tutor"), **in_groups(options)}
    if chosen:
        menu["initial_option"] = option(chosen)
    return input_field(WHO, WHO, menu, required=True)


def edges(answers: FormAnswers) -> tuple[datetime, datetime]:
    """Gives the start and the end, on the wall clock. An Until of 00:00 is the end of the last day."""
    first, last = date.fromisoformat(answers[FIRST]), date.fromisoformat(answers.get(LAST) or answers[FIRST])
    opens, closes = (time.fromisoformat(answers.get(name) or "00:00") for name in (FROM, UNTIL))
    if closes == time():
        last += DAY
    return datetime.combine(first, opens), datetime.combine(last, closes)


def mistakes(answers: FormAnswers, now: datetime) -> FormAnswers:
    start, end = edges(answers)
    last = LAST if answers.get(LAST) else FIRST
    if (answers.get(LAST) or answers[FIRST]) < answers[FIRST]:
        return {LAST: "The last day is before the first."}
    if end <= start:
        return {UNTIL: "Until is not after From. If it ends on the next day, pick that as the last day."}
    # The tutor's zone is not known without a read, so this goes by the last place on Earth where the day is not over.
    if end <= now.replace(tzinfo=None) - 12 * HOUR:
        return {last: "That is in the past."}
    return {last: "That is over a year. Check the year, or ask a manager."} if end - start > LONGEST else {}
