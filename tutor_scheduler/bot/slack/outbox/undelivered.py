"""What the managers hear of messages that did not arrive, their own among them."""

import secrets
from collections.abc import Sequence

from ....errors import UserError
from ....sheets.record.undelivered import Failure
from ....solver.english import count
from ...logs import log
from ...reports.report import Report, Section
from ...workflow.published_weeks import PublishedWeeks
from ..blocks import Message, report_message
from ..context import BotContext
from ..errors import SlackError
from .notification import MANAGERS

TOLD = "I have told the managers."
KEPT_FOR_LATER = "I could not reach the managers, and will keep trying. If it is urgent, please tell one yourself."
NOT_TOLD = "I could not reach the managers. Please tell one yourself."


def reason_for(error: UserError) -> str:
    return f"Slack: {error.code}" if isinstance(error, SlackError) else str(error)


def notify_managers(bot: BotContext, message: Message, summary: str) -> str:
    """Tells the managers now, or else leaves `summary` for the sender. Gives a sentence that says which it did."""
    try:
        bot.tell_managers(message)
    except UserError as error:
        about = f"notice {secrets.token_hex(4)}"
        return _keep(bot, Failure(about, MANAGERS, "", summary, reason_for(error), bot.services.now()))
    return TOLD


def _keep(bot: BotContext, failure: Failure) -> str:
    def attempt() -> None:
        weeks = bot.published_weeks()
        bot.services.write_outbox_tabs(weeks.snapshot, weeks.undelivered.save(failure.since, {failure.key: failure}))

    try:
        bot.services.in_turn(attempt)
    except UserError:
        log.error("A notice to the managers could be neither sent nor kept")
        return NOT_TOLD
    return KEPT_FOR_LATER


def undelivered_message(weeks: PublishedWeeks, still_tried: Sequence[Failure], given_up: Sequence[Failure]) -> Message:
    """Lists each message with its reader, so that a manager can pass it on."""

    def for_tutors(failures: Sequence[Failure]) -> list[str]:
        return [f"{weeks.name(each.to)}: {each.message} ({each.reason})" for each in failures if each.to != MANAGERS]

    failures = [*still_tried, *given_up]
    sections = [
        Section("Meant for you", [each.message for each in failures if each.to == MANAGERS]),
        Section("I am still trying, for as long as these are of use", for_tutors(still_tried)),
        Section("I have stopped trying", for_tutors(given_up)),
    ]
    lead = [f"The {weeks.undelivered.tab.name} tab lists each one until it arrives."]
    if for_tutors(failures):
        lead.insert(0, "Please tell these tutors yourself.")
    return report_message(Report(f"I could not deliver {count(len(failures), 'message')}", lead, sections))
