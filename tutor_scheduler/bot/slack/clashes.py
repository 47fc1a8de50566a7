"""What a tutor and the managers are told of published shifts that the tutor can no longer work."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from ...sheets.record.shifts import Shift
from ...solver.english import count, listed
from .asking_tutor import AskingTutor
from .blocks import Block, Message, section
from .escaping import escaped
from .feature import ClashOffer, Feature
from .interaction import Interaction
from .outbox.undelivered import notify_managers
from .tutor_text import shift_times


@dataclass(frozen=True)
class Clash:
    """Some of one tutor's shifts, with the ways out that the features offer. With no shifts, it says nothing."""

    tutor: AskingTutor
    shifts: Sequence[Shift]
    features: Sequence[Feature]
    now: datetime

    @cached_property
    def offers(self) -> list[ClashOffer]:
        return [feature.offer_on_clash(self.tutor, self.shifts, self.now) for feature in self.features]

    @property
    def times(self) -> str:
        """Lists the shifts on the workbook's clock."""
        zone = self.tutor.weeks.zone
        return listed([shift_times(shift, zone).replace(",", "") for shift in self.shifts], 10)

    def to_tutor(self, ending: str = "") -> list[Block]:
        """Lists the shifts, in words that are still true when the message is read after a repair."""
        if not self.shifts:
            return []
        hit = f"*This hit {count(len(self.shifts), 'published shift')} of yours.*"
        if all(self.tutor.weeks.away.is_sick(self.tutor.person, shift) for shift in self.shifts):
            text = f"{hit} You need do nothing more: I will tell you if someone takes over. {ending}"
        else:
            text = (
                f":warning: {hit} A shift stays yours until I tell you that someone has taken over, "
                f"or that a manager has replanned. {ending}"
            )
        return [section(text.strip()), *(block for offer in self.offers for block in offer.to_tutor)]

    def to_managers(self) -> list[Block]:
        if not self.shifts:
            return []
        lead = f"*{escaped(self.tutor.person.name, 100)} {self._loss}:* {self.times} ({self.tutor.weeks.zone.key})."
        text = " ".join([lead, *(offer.remark for offer in self.offers if offer.remark)])
        return [section(text), *(block for offer in self.offers for block in offer.to_managers)]

    def summary(self, command: str) -> str:
        """Gives plain words for the managers, for when their message cannot be sent with its buttons."""
        shifts = f"{self.times} ({self.tutor.weeks.zone.key})"
        return f"{self.tutor.person.name} {self._loss}: {shifts}. Unless someone has taken over, type {command} replan."

    @property
    def _loss(self) -> str:
        return f"can no longer work {count(len(self.shifts), 'published shift')}"


def confirm_change(
    interaction: Interaction, tutor: AskingTutor, title: str, details: str, clashes: Sequence[Shift]
) -> None:
    """Confirms a tutor's change. If it clashes with any shifts, the managers are told there and then."""
    bot, blocks = interaction.bot, [section(f":white_check_mark: *{title}*\n{details}")]
    if clashes:
        clash = Clash(tutor, clashes, bot.features, interaction.now())
        message = Message(
            f"{escaped(tutor.person.name, 100)} can no longer work a published shift", clash.to_managers()
        )
        blocks += clash.to_tutor(ending=notify_managers(bot, message, clash.summary(bot.command)))
    interaction.reply(Message(title, blocks))
