"""Finds the tutor behind an interaction."""

from typing import NamedTuple
from zoneinfo import ZoneInfo

from ...errors import UserError
from ...sheets.inputs.tutors import Person
from ..workflow.published_weeks import PublishedWeeks
from ..workflow.services import SheetError
from .context import UNUSABLE
from .interaction import Interaction
from .tutor_text import zone_of


class AskingTutor(NamedTuple):
    person: Person
    weeks: PublishedWeeks
    zone: ZoneInfo  # in which times are shown to them

    @property
    def typing_zone(self) -> ZoneInfo:
        """Gives the zone in which the workbook reads what they type. The command line cannot see Slack's."""
        return self.person.zone or self.weeks.zone


def usable_weeks(interaction: Interaction) -> PublishedWeeks:
    """Gives the published weeks, and raises if they do not tell who works when."""
    if not (weeks := interaction.bot.published_weeks()).is_usable:
        raise UserError(UNUSABLE)
    if unknown := [week.finding for week in weeks.published.lost.values() if week.last_version is None]:
        raise SheetError(unknown)
    return weeks


def tutor_if_any(interaction: Interaction) -> AskingTutor | None:
    weeks, asker = usable_weeks(interaction), interaction.asker
    person = weeks.roster.in_slack(asker.id, asker.email)
    return AskingTutor(person, weeks, zone_of(person, asker, weeks)) if person else None


def tutor_of(interaction: Interaction) -> AskingTutor:
    if (tutor := tutor_if_any(interaction)) is None:
        raise UserError(not_a_tutor(interaction))
    return tutor


def not_a_tutor(interaction: Interaction) -> str:
    asker = interaction.asker
    remedy = "That is for tutors. If you are one too," if interaction.by_manager else "If you are one, ask a manager to"
    return (
        f"I cannot find you among the active tutors, by your email ({asker.email or 'hidden'}) or your Slack ID. "
        f"{remedy} put {asker.id} under Slack ID in your row of the Tutors tab."
    )
