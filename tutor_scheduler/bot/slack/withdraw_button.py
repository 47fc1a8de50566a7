"""The button that withdraws time off, for any message that has to offer it."""

from zoneinfo import ZoneInfo

from ...sheets.inputs.time_off import TimeOff
from .blocks import Block, button
from .forms import plain_text
from .tutor_text import period_text

WITHDRAW = "withdraw time off"  # an action ID, which must never change


def withdraw_button(off: TimeOff, zone: ZoneInfo) -> Block:
    question = {
        "title": plain_text("Withdraw this time off?"),
        "text": plain_text(period_text(off.start, off.end, zone)),
        "confirm": plain_text("Withdraw"),
        "deny": plain_text("Keep it"),
    }
    return button("Withdraw", WITHDRAW, off.id) | {"confirm": question}
