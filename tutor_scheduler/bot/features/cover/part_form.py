"""The form in which a tutor offers only the start or the end of a shift."""

from collections.abc import Sequence
from contextlib import suppress
from zoneinfo import ZoneInfo

from ....errors import UserError
from ....sheets.record.shifts import Shift, as_cell, from_cell
from ...slack.blocks import Block, context, section
from ...slack.forms import FormAnswers, form, input_field, plain_text
from ...slack.tutor_text import shift_times, total_hours
from .colleague import with_colleague

FORM, HOURS = "cover_part", "hours"
MOST_OPTIONS = 100  # in one of Slack's menus


def chosen_part(shift: Shift, answers: FormAnswers) -> Shift:
    """Gives the hours that were chosen, if they are the start or the end of the shift as it is now."""
    with suppress(ValueError):
        [part] = from_cell(shift.tutor, answers.get(HOURS, ""))
        if shift.start == part.start < part.end < shift.end or shift.start < part.start < part.end == shift.end:
            return part
    raise UserError("Those hours are not the start or the end of your shift. It may have changed, so choose again.")


def part_form(shift: Shift, parts: Sequence[Shift], zone: ZoneInfo, promise: str, first: str = "") -> Block:
    def option(part: Shift) -> Block:
        which, hours = "first" if part.start == shift.start else "last", total_hours([part])
        times = f"{part.start.astimezone(zone):%H:%M}–{part.end.astimezone(zone):%H:%M}".replace("–00:00", "–24:00")
        return {"text": plain_text(f"{times} (the {which} {hours.removeprefix('1 ')})"), "value": as_cell([part], zone)}

    shortest = sorted(parts, key=lambda part: part.end - part.start)[:MOST_OPTIONS]
    menu = {
        "type": "static_select",
        "placeholder": plain_text("Choose the start or the end"),
        "options": [option(part) for part in parts if part in shortest],
    }
    blocks = [
        section(f"*{shift_times(shift, zone)}*"),
        input_field(HOURS, "Which hours can you not make?", menu, "You work the rest.", required=True),
        context(f"{promise} Times are in {zone.key}."),
    ]
    value = with_colleague(shift.start.isoformat(), first)
    return form("Find cover", blocks, FORM, value) | {"submit": plain_text("Find cover")}
