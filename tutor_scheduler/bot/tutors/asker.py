"""The tutor behind a request."""

from typing import NamedTuple
from zoneinfo import ZoneInfo

from ...errors import UserError
from ...sheets.inputs.tutors import Person
from ..planning.board import Board
from ..planning.desk import SheetError
from ..slack.office import UNUSABLE
from ..slack.requests import Request
from .wording import zone_of


class Tutor(NamedTuple):
    person: Person
    board: Board
    zone: ZoneInfo  # in which times are shown to them

    @property
    def typing_zone(self) -> ZoneInfo:
        """In which the workbook reads what they type. It cannot depend on Slack, which the command line never sees."""
        return self.person.zone or self.board.zone


def usable_board(request: Request) -> Board:
    if not (board := request.office.board()).is_usable:
        raise UserError(UNUSABLE)
    if unknown := [week.finding for week in board.published.lost.values() if week.last_version is None]:
        raise SheetError(unknown)
    return board


def tutor_if_any(request: Request) -> Tutor | None:
    board, asker = usable_board(request), request.asker
    person = board.roster.in_slack(asker.id, asker.email)
    return Tutor(person, board, zone_of(person, asker, board)) if person else None


def tutor_of(request: Request) -> Tutor:
    if (tutor := tutor_if_any(request)) is None:
        raise UserError(not_a_tutor(request))
    return tutor


def not_a_tutor(request: Request) -> str:
    asker = request.asker
    return (
        f"I cannot find you among the active tutors, by your email ({asker.email or 'hidden'}) or your Slack ID. "
        f"If you are one, ask a manager to put {asker.id} under Slack ID in your row of the Tutors tab."
    )
