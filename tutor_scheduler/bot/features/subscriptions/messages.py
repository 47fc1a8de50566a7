"""What `calendar` shows, and what managers are told when the addresses cannot be read."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from ....sheets.record.shifts import Shift
from ....sheets.record.subscriptions import read_subscriptions
from ....solver.calendar import WEEK
from ...reports.calendar_file import IMPORTING, calendar_file
from ...reports.report import Report, Section
from ...slack.asking_tutor import AskingTutor
from ...slack.blocks import Block, Message, button, button_row, context, report_message, section
from ...slack.escaping import escaped
from ...slack.forms import plain_text
from ...slack.outbox.notification import Facts, Notification, digest

OPEN, RENEW, TURN_OFF = "calendar", "new calendar address", "calendar off"
TITLE = "Your calendar"
RENEWED = ":white_check_mark: *The old address has stopped working.* Remove it from your calendar, and add this one."
HOW_TO_ADD = (
    "• *Google Calendar*, on a computer: Other calendars, +, From URL\n"
    "• *Outlook*: Add calendar, Subscribe from web\n"
    "• *iPhone*: Calendars, Add Calendar, Add Subscription Calendar\n"
    "• *Mac*: File, New Calendar Subscription"
)
SMALL_PRINT = (
    "A calendar can take a day to notice a change, so my messages come first. If you imported my files before, "
    "delete those events, or you will see each shift twice."
)


def address_message(url: str | None, address_id: str, opening: str = "") -> Message:
    """Shows an address, or says that it can no longer be shown."""
    buttons = button_row(
        _with_question(button("New address", RENEW, address_id), "You will have to add the new one to your calendar."),
        _with_question(button("Turn off", TURN_OFF, "off", "danger"), "Your calendar will get no more changes."),
    )
    if url is None:
        text = "You have an address, but I cannot show it again, since the bot's set-up has changed."
        return Message(TITLE, [section(f"{text} If your calendar is not keeping up, get a new one."), buttons])
    blocks = [
        section(opening or "Add this address to your calendar once, and your shifts will keep themselves up to date."),
        section(f"<{escaped(url)}>"),
        section(HOW_TO_ADD),
        section("*Keep it to yourself:* anyone who has it can see when you work."),
        buttons,
        context(SMALL_PRINT),
    ]
    return Message(TITLE, blocks)


def _with_question(control: Block, consequence: str) -> Block:
    label = control["text"]["text"]
    question = {
        "title": plain_text(f"{label}?"),
        "text": plain_text(f"The address that you have now will stop working. {consequence}"),
        "confirm": plain_text(label),
        "deny": plain_text("Keep it"),
    }
    return control | {"confirm": question}


def turned_off_message() -> Message:
    text = "*Your address has stopped working.* Remove it from your calendar, which may go on showing old shifts."
    return Message(TITLE, [section(f":white_check_mark: {text}"), button_row(button("Get an address", OPEN, "open"))])


def import_message(tutor: AskingTutor, coming: Sequence[Shift], now: datetime) -> Message:
    """Gives the coming shifts as a file, for a team whose bot has no public address."""
    why = context("For a calendar that updates itself, ask whoever runs the bot to set PUBLIC_URL.")
    if not coming:
        return Message(TITLE, [section("You have no shifts ahead. When you do, I will send them as a file."), why])
    caveats = "Google Calendar imports only on a computer. Outlook may open the file as a separate calendar."
    text = "The file in the thread has your coming shifts, to import into your calendar."
    files = {"shifts.ics": calendar_file(coming, [], tutor.weeks.zone, now)}
    return Message(TITLE, [section(text), section(f"{IMPORTING} {caveats}"), why], files)


def unreadable_addresses(facts: Facts) -> Iterator[Notification]:
    if fault := read_subscriptions(facts.weeks.snapshot).tab.fault:
        lead = ["I cannot read who has which address. Their calendars keep what they have until this is mended."]
        report = Report("Tutors' calendars are not being updated", lead, [Section("To mend", [fault])])
        yield Notification(
            "subscriptions", None, digest(str(fault)), facts.now + WEEK, lambda _: report_message(report)
        )
