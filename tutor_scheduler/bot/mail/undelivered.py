"""What the managers hear of messages that did not arrive, their own among them."""

import secrets
from collections.abc import Sequence

from ...errors import UserError
from ...sheets.record.undelivered import Failure
from ...solver.english import count
from ..logs import log
from ..planning.board import Board
from ..reports.text import Report, Section
from ..slack.blocks import Message, report_message
from ..slack.messenger import SlackError
from ..slack.office import Office
from .letters import MANAGERS

TOLD = "I have told the managers."
KEPT_FOR_LATER = "I could not reach the managers, and will keep trying. If it is urgent, please tell one yourself."
NOT_TOLD = "I could not reach the managers. Please tell one yourself."


def reason_for(error: UserError) -> str:
    return f"Slack: {error.code}" if isinstance(error, SlackError) else str(error)


def notify_managers(office: Office, message: Message, summary: str) -> str:
    """Tells the managers now, or else leaves `summary` for the courier. Gives a sentence that says which it did."""
    try:
        office.tell_managers(message)
    except UserError as error:
        about = f"notice {secrets.token_hex(4)}"
        return _keep(office, Failure(about, MANAGERS, "", summary, reason_for(error), office.desk.now()))
    return TOLD


def _keep(office: Office, failure: Failure) -> str:
    def attempt() -> None:
        board = office.board()
        office.desk.note(board.glance.snapshot, board.undelivered.save(failure.since, {failure.key: failure}))

    try:
        office.desk.in_turn(attempt)
    except UserError:
        log.error("A notice to the managers could be neither sent nor kept")
        return NOT_TOLD
    return KEPT_FOR_LATER


def report(board: Board, still_tried: Sequence[Failure], given_up: Sequence[Failure]) -> Message:
    """Lists each message with its reader, so that a manager can pass it on."""

    def for_tutors(failures: Sequence[Failure]) -> list[str]:
        return [f"{board.name(each.to)}: {each.message} ({each.reason})" for each in failures if each.to != MANAGERS]

    failures = [*still_tried, *given_up]
    sections = [
        Section("Meant for you", [each.message for each in failures if each.to == MANAGERS]),
        Section("I am still trying, for as long as these are of use", for_tutors(still_tried)),
        Section("I have stopped trying", for_tutors(given_up)),
    ]
    lead = [f"The {board.undelivered.tab.name} tab lists each one until it arrives."]
    if for_tutors(failures):
        lead.insert(0, "Please tell these tutors yourself.")
    return report_message(Report(f"I could not deliver {count(len(failures), 'message')}", lead, sections))
