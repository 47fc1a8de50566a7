"""Answers `calendar`: with an address to subscribe to if PUBLIC_URL is set, and else with a file."""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

from ....errors import UserError
from ....sheets.record.subscriptions import Subscription, read_subscriptions
from ...config import Config
from ...slack.asking_tutor import tutor_of
from ...slack.blocks import button, text_message
from ...slack.feature import Command, Feature, Handler
from ...slack.interaction import Interaction
from ...slack.outbox.notification import Urgency
from .actions import subscribe, unsubscribe
from .addresses import Addresses
from .feeds import Feeds
from .messages import (
    OPEN,
    RENEW,
    RENEWED,
    TITLE,
    TURN_OFF,
    address_message,
    import_message,
    turned_off_message,
    unreadable_addresses,
)
from .route import serve_feed

LABEL = "Add to calendar"
PHRASES = ("ical", "ics", "subscribe", "unsubscribe", "outlook", "google calendar", "my calendar")
calendar_command = partial(
    Command,
    OPEN,
    for_managers=False,
    about="Put your shifts in your calendar",
    phrases=PHRASES,
    for_tutors_only=True,
    label=LABEL,
)


@dataclass(frozen=True)
class Subscribing:
    """The handlers. Each acts on the address of whoever is asking, whatever their button says."""

    addresses: Addresses
    feeds: Feeds = field(default_factory=Feeds)

    def show(self, interaction: Interaction) -> None:
        subscriptions = read_subscriptions(tutor_of(interaction).weeks.snapshot)
        current = subscriptions.by_account.get(interaction.asker.id)
        self._show(interaction, current or self._subscribe(interaction, self.addresses.new(interaction.asker.id)))

    def renew(self, interaction: Interaction) -> None:
        new = self.addresses.new(interaction.asker.id)
        if (subscription := self._subscribe(interaction, new, replacing=interaction.text)) == new:
            self.feeds.forget(new.account)
        self._show(interaction, subscription, RENEWED if subscription == new else "")

    def turn_off(self, interaction: Interaction) -> None:
        interaction.bot.batches.run(lambda staging: unsubscribe(staging, interaction.asker.id))
        self.feeds.forget(interaction.asker.id)
        interaction.reply(turned_off_message())

    def _subscribe(self, interaction: Interaction, new: Subscription, replacing: str = "") -> Subscription:
        name = tutor_of(interaction).person.name
        return interaction.bot.batches.run(lambda staging: subscribe(staging, new, name, replacing=replacing))

    def _show(self, interaction: Interaction, subscription: Subscription, opening: str = "") -> None:
        with suppress(UserError):  # the address is recorded, and is served once the workbook can be read again
            self.feeds.refresh(interaction.bot)
        interaction.reply(address_message(self.addresses.url(subscription), subscription.address_id, opening))


def send_file(interaction: Interaction) -> None:
    tutor, now = tutor_of(interaction), interaction.now()
    message = import_message(tutor, tutor.weeks.shifts_ahead(tutor.person, now), now)
    if message.files:
        interaction.send_directly(message)
        message = text_message("I have sent you your shifts as a file, in a direct message.")
        if not interaction.origin.modal and (interaction.origin.posted or not interaction.origin.respond):
            return  # they are already looking at it
    interaction.reply(message)


def make_feature(config: Config) -> Feature:
    if not config.public_url:
        # A button from when PUBLIC_URL was set is still answered.
        left_over = [Handler(name, send_file, for_managers=False, title=TITLE) for name in (OPEN, RENEW, TURN_OFF)]
        return Feature(commands=[calendar_command(send_file)], buttons=left_over)
    subscribing = Subscribing(Addresses(config.public_url, config.slack_bot_token.get_secret_value()))
    command = calendar_command(subscribing.show, writes=True, title=TITLE)
    changes = {RENEW: subscribing.renew, TURN_OFF: subscribing.turn_off}
    buttons = [Handler(name, run, for_managers=False, writes=True, title=TITLE) for name, run in changes.items()]
    return Feature(
        commands=[command],
        buttons=[command, *buttons],
        routes={"/calendar/": partial(serve_feed, subscribing.feeds)},
        notifications={Urgency.ALARM: unreadable_addresses},
        outbox_chore=lambda bot, _: subscribing.feeds.refresh(bot),
        tutor_buttons=[button(LABEL, OPEN, "open")],
        shift_hint="For a calendar that updates itself, type `{command} calendar`.",
    )
