"""What a tutor and the managers hear when a change leaves published shifts that the tutor cannot work."""

from collections.abc import Sequence

from ...sheets.record.shifts import Shift
from ...solver.english import count, listed, long_date
from ..mail.undelivered import notify_managers
from ..slack.blocks import Message, actions, button, escaped, section
from ..slack.office import Office
from ..slack.requests import Request
from .asker import Tutor
from .screens import shifts_to_offer
from .wording import when


def confirm(request: Request, tutor: Tutor, title: str, details: str, clashes: Sequence[Shift]) -> None:
    now = request.office.desk.now()
    blocks = [section(f":white_check_mark: *{title}*\n{details}")]
    if clashes:
        told = _tell_managers(request.office, tutor, clashes)
        them = "It stays" if len(clashes) == 1 else "They stay"
        warning = f":warning: *You still have {count(len(clashes), 'published shift')} when you cannot work.*"
        blocks.append(section(f"{warning} {them} yours until someone else takes over or a manager replans. {told}"))
        blocks += shifts_to_offer(tutor, [shift for shift in clashes if shift.start > now], now)
    request.reply(Message(title, blocks))


def _tell_managers(office: Office, tutor: Tutor, clashes: Sequence[Shift]) -> str:
    """Gives the sentence that tells the tutor whether the managers have heard."""
    now, board, name = office.desk.now(), tutor.board, escaped(tutor.person.name, 100)
    what = f"can no longer work {count(len(clashes), 'published shift')}:"
    shifts = f"{listed([when(shift, board.zone).replace(',', '') for shift in clashes], 10)} ({board.zone.key})."
    text = f"*{name} {what}* {shifts}"
    if any(shift.start > now for shift in clashes):
        text += " I have offered to find them cover."
    mondays = sorted({board.monday(max(shift.start, now)) for shift in clashes})[:5]
    replan = [button(f"Replan the week of {long_date(monday)}", "replan", str(monday)) for monday in mondays]
    message = Message(f"{name} can no longer work a published shift", [section(text), *map(actions, replan)])
    summary = f"{tutor.person.name} {what} {shifts} Unless someone has taken over, type {office.command} replan."
    return notify_managers(office, message, summary)
