"""Starts to look for cover for a tutor who is off sick, so that they need only say so."""

from collections.abc import Sequence
from functools import partial

from ....errors import UserError
from ....sheets.record.shifts import Shift
from ...logs import log
from ...slack.context import BotContext
from ...workflow.current_shifts import CurrentShifts
from ...workflow.published_weeks import PublishedWeeks
from .offers import offer
from .part_form import parts_of
from .reaching import reaching


def look_for_cover(bot: BotContext, weeks: PublishedWeeks, shifts: Sequence[Shift]) -> None:
    """Offers each shift. One that cannot be offered keeps its Find cover button, and the managers hear of them all."""
    now = bot.services.now()
    current = CurrentShifts(partial(bot.reading, keep_past=True), weeks, now)
    on_offer = {cover.part_of or cover.shift for cover in weeks.live_covers(now)}
    for shift in (shift for shift in shifts if shift not in on_offer):
        try:
            if hours := _hours_to_offer(current, weeks, shift):
                offer(bot.batches, weeks, hours, reaching(bot, weeks), part_of=None if hours == shift else shift)
        except UserError as error:
            log.warning("A sick tutor's shift could not be offered: %s", type(error).__name__)


def _hours_to_offer(current: CurrentShifts, weeks: PublishedWeeks, shift: Shift) -> Shift | None:
    """Gives the whole shift, or else the longest start or end of it that is ahead and that they will miss."""
    missed = weeks.away.missed(weeks.roster.one(shift.tutor), shift)
    if missed == [shift] and current.now < shift.start:
        return shift
    parts = [
        part
        for part in parts_of(current, shift)
        if any(off.start <= part.start and part.end <= off.end for off in missed)
    ]
    return max(parts, key=lambda part: part.end - part.start, default=None)
