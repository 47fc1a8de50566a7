"""Tells the steps of a request, which know nothing of Slack, who can be sent a message and what time it is for them."""

from zoneinfo import ZoneInfo

from ....sheets.inputs.tutors import Person
from ...slack.context import BotContext
from ...slack.tutor_text import zone_of
from ...workflow.published_weeks import PublishedWeeks
from .case import Reachable


def reaching(bot: BotContext, weeks: PublishedWeeks) -> Reachable:
    def zone_if_in_slack(person: Person) -> ZoneInfo | None:
        member = bot.directory.find(person)
        return zone_of(person, member, weeks) if member else None

    return zone_if_in_slack
