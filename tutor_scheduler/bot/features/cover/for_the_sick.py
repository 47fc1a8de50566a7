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
    on_offer = {cover.part_of or cover.shift: cover for cover in weeks.live_covers(now)}
    for shift in shifts:
        try:
            if cover := on_offer.get(shift):
                if cover.held_for:
                    offer(bot.batches, weeks, cover.shift, reaching(bot, weeks), cover.part_of)
            elif hours := hours_to_offer(current, shift, among=shift):
                part_of = None if hours == shift else shift
                offer(bot.batches, weeks, hours, reaching(bot, weeks), part_of, while_off=True)
        except UserError as error:
            log.warning("A sick tutor's shift could not be offered: %s", type(error).__name__)
