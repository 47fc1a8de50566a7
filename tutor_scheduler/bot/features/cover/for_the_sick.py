"""Starts to look for cover for a tutor who is off sick, so that they need only say so."""

from collections.abc import Sequence
from functools import partial

from ....errors import UserError
from ....sheets.record.shifts import Shift
from ...logs import log
from ...slack.context import BotContext
from ...workflow.current_shifts import CurrentShifts
from ...workflow.published_weeks import PublishedWeeks
from .hours_left import hours_to_offer
from .offers import offer
from .reaching import reaching


def look_for_cover(bot: BotContext, weeks: PublishedWeeks, shifts: Sequence[Shift]) -> None:
    """Offers each shift. One that cannot be offered keeps its Find cover button, and the managers hear of them all."""
    now = bot.services.now()
    current = CurrentShifts(partial(bot.reading, keep_past=True), weeks, now)
    on_offer = {cover.part_of or cover.shift for cover in weeks.live_covers(now)}
    for shift in (shift for shift in shifts if shift not in on_offer):
        try:
            if hours := hours_to_offer(current, shift, among=shift):
                offer(bot.batches, weeks, hours, reaching(bot, weeks), part_of=None if hours == shift else shift)
        except UserError as error:
            log.warning("A sick tutor's shift could not be offered: %s", type(error).__name__)
