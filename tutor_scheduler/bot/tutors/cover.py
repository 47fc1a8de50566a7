"""`cover`, and the buttons that follow from it. Whom to ask and what to tell is the mail's job."""

from collections.abc import Callable
from functools import partial

from ...errors import UserError
from ...sheets.record.cover_requests import CoverRequest, CoverState
from ...solver.english import count
from ..mail.undelivered import notify_managers
from ..planning import covering
from ..planning.board import Board
from ..slack.blocks import Message, escaped, plain, section
from ..slack.requests import Command, Request, Requests
from .asker import tutor_of, usable_board
from .looking import home
from .screens import shifts_to_offer
from .wording import when

STILL_YOURS = "The shift stays yours until I tell you that someone has taken it."
CHECKING = ":hourglass_flowing_sand: I am checking that against the schedule, and will answer in a few seconds."


def register(requests: Requests) -> None:
    opener = Command("cover", choose, for_managers=False, title="Find cover")
    requests.add(opener)
    requests.add_buttons(opener, Command("offer", offer, CHECKING, for_managers=False, writes=True))
    for name, step in {"take": take, "withdraw": withdraw, "approve": approve, "decline": decline}.items():
        for_managers = step in (approve, decline)
        requests.add_buttons(Command(name, partial(_act, step), CHECKING, for_managers, writes=True))


def choose(request: Request) -> None:
    tutor, now = tutor_of(request), request.office.desk.now()
    if not (shifts := tutor.board.ahead(tutor.person, now)):
        request.reply(
            plain("You have no shifts ahead to offer. If you cannot finish one that has begun, tell a manager.")
        )
        return
    lead = section(f"Which shift can you not make? I will ask tutors who are free to take it. {STILL_YOURS}")
    request.reply(Message("Find cover", [lead, *shifts_to_offer(tutor, shifts, now)]))


def offer(request: Request) -> None:
    office, tutor = request.office, tutor_of(request)
    own = tutor.board.ahead(tutor.person, office.desk.now())
    if (shift := next((shift for shift in own if shift.start.isoformat() == request.text), None)) is None:
        raise UserError("That is not one of your shifts that are still ahead.")
    cover = covering.offer(office.batches, tutor.board, shift, office.directory.has)
    office.news.set()
    asked = f"I am asking {count(len(cover.asked), 'tutor')}, and will try any others if they do not answer."
    asked = (
        asked if cover.asked else "Nobody else can take it just now. I am telling the managers, and will keep looking."
    )
    text = f":mag: *Looking for cover for {when(shift, tutor.zone)}*\n{asked} {STILL_YOURS}"
    request.reply(Message("Looking for cover", [section(text)]))


def _act(step: Callable[[Request, Board, CoverRequest], str], request: Request) -> None:
    """A button's value is the request's ID, and for a manager also a token of what they were shown."""
    board, name = usable_board(request), request.text.partition(" ")[0]
    if board.covers.get(name) is None:  # another process may have only just recorded it
        board = request.office.fresh_board()
    try:
        if (cover := board.covers.get(name)) is None:
            raise covering.GoneError(covering.GONE)
        outcome = step(request, board, cover)
    except covering.GoneError as error:
        outcome = escaped(str(error))
    request.office.news.set()
    if request.origin.is_home:
        home(request, outcome)
    else:
        request.settle(outcome)


def take(request: Request, board: Board, cover: CoverRequest) -> str:
    taken = covering.accept(request.office.batches, board, cover, tutor_of(request).person.email)
    if taken.state == CoverState.TAKEN:
        return ":white_check_mark: *It is yours.* Thank you."
    return ":hourglass: *Thank you.* A manager has to approve this one, so it is not yours until I say so."


def withdraw(request: Request, board: Board, cover: CoverRequest) -> str:
    tutor = tutor_of(request)
    if board.roster.one(cover.shift.tutor) is not board.roster.one(tutor.person.email):
        raise UserError("That is not your shift, so you cannot withdraw it.")
    kept = f"You are keeping {when(cover.shift, tutor.zone)} ({tutor.zone.key}), and I have stopped looking for cover."
    if not covering.withdraw(request.office.batches, board, cover).note:
        return kept
    notice = (
        f"{tutor.person.name} will work {when(cover.shift, board.zone)} ({board.zone.key}) after all. Please "
        "correct their row in Time off or Availability, or the next replan will take that shift away."
    )
    told = notify_managers(request.office, plain(notice), summary=notice)
    return (
        f"{kept}\n:warning: The workbook still says that you cannot work then, and a manager has to mend that. {told}"
    )


def approve(request: Request, board: Board, cover: CoverRequest) -> str:
    now = covering.approve(request.office.batches, board, cover, request.text.partition(" ")[2], request.asker.name)
    if now.state == CoverState.TAKEN:
        return f":white_check_mark: Approved by <@{request.asker.id}>. I am telling both tutors."
    if now.state == CoverState.OPEN:
        return f"It was not handed over, and is on offer again. {escaped(now.note)}"
    return "It was not handed over, because what it would break has changed. I am sending the new figures."


def decline(request: Request, board: Board, cover: CoverRequest) -> str:
    office, shown = request.office, request.text.partition(" ")[2]
    now = covering.decline(office.batches, board, cover, shown, request.asker.name, office.directory.has)
    outcome = "The shift is on offer again." if now.candidates else "Nobody else can take it just now."
    return f"Declined by <@{request.asker.id}>. {outcome}"
