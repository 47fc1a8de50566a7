"""What a tutor and the managers hear when a change leaves published shifts that the tutor cannot work."""

from collections.abc import Sequence

from ...sheets.record.shifts import Shift
from ...solver.words import count, listed, long_date
from ..slack.blocks import Message, actions, button, escaped, section
from ..slack.requests import Request
from .asker import Tutor
from .screens import shifts_to_offer
from .wording import when

TOLD = "I have told the managers."


def confirm(request: Request, tutor: Tutor, title: str, details: str, clashes: Sequence[Shift]) -> None:
    now, board = request.office.desk.now(), tutor.board
    blocks = [section(f":white_check_mark: *{title}*\n{details}")]
    if clashes:
        them = "It stays" if len(clashes) == 1 else "They stay"
        warning = f":warning: *You still have {count(len(clashes), 'published shift')} when you cannot work.*"
        blocks.append(section(f"{warning} {them} yours until someone else takes over or a manager replans. {TOLD}"))
        ahead = [shift for shift in clashes if shift.start > now]
        blocks += shifts_to_offer(tutor, ahead, now)
        name = escaped(tutor.person.name, 100)
        shifts = listed([when(shift, board.zone).replace(",", "") for shift in clashes], 10)
        text = f"*{name} can no longer work {count(len(clashes), 'published shift')}:* {shifts} ({board.zone.key})."
        mondays = sorted({board.monday(max(shift.start, now)) for shift in clashes})[:5]
        replan = [button(f"Replan the week of {long_date(monday)}", "replan", str(monday)) for monday in mondays]
        told = [section(text + " I have offered to find them cover." * bool(ahead)), *map(actions, replan)]
        request.office.tell_managers(Message(f"{name} can no longer work a published shift", told))
    request.reply(Message(title, blocks))
