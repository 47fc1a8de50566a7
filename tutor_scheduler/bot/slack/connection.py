"""The Socket Mode connection, by which commands and buttons arrive, and the watch that is kept on it.

The SDK logs a refused WebSocket and returns as if it had worked, so every attempt here is checked afterwards.
"""

import logging
import threading
from dataclasses import dataclass
from datetime import datetime, timedelta

from slack_bolt import App
from slack_bolt.adapter.socket_mode import SocketModeHandler
from slack_sdk.socket_mode.builtin.connection import Connection

from ...errors import ServiceError, UserError
from ..logs import as_user_error, log
from .blocks import Message, failure_message, text_message
from .client import SlackClient
from .context import BotContext

SECONDS_BETWEEN_CHECKS = 10
DOWN_BEFORE_ALARM = timedelta(minutes=2)  # Slack itself closes the connection every few hours
REFUSED = (
    "Slack's WebSocket could not be opened. Check that the host's firewall or proxy allows WebSockets to slack.com, "
    "and that Socket Mode is on in the Slack app's settings."
)
DROPPED = "The WebSocket to Slack keeps closing. Check the host's network, and that Socket Mode is on for the app."
OUTAGE = "Commands and buttons were not reaching me when I sent this."


def try_socket(slack: SlackClient, token: str) -> None:
    """Opens a WebSocket, or raises. It is closed at once, as Slack would send it a share of a running bot's work."""
    unheard = logging.Logger("socket trial", logging.CRITICAL)
    socket = Connection(_address(slack, token), unheard, proxy=slack.web.proxy, ssl_context=slack.web.ssl)
    socket.connect()
    if not socket.is_active():
        raise ServiceError(REFUSED)
    socket.close()


class SocketConnection:
    def __init__(self, app: App, slack: SlackClient, token: str) -> None:
        self._slack, self._token = slack, token
        # The watch reconnects, in place of the SDK, so that the reason for a failure is known.
        self._client = SocketModeHandler(app, token, web_client=slack.web, auto_reconnect_enabled=False).client

    def is_open(self) -> bool:
        return self._client.is_connected()

    def open(self) -> None:
        """Connects, or raises with the reason."""
        with self._client.connect_operation_lock:  # the SDK still moves to a new address when Slack asks it to
            if not self.is_open():
                self._client.wss_uri = _address(self._slack, self._token)
                self._client.connect()
        if not self.is_open():
            raise ServiceError(REFUSED)

    def close(self) -> None:
        self._client.close()


@dataclass
class ConnectionWatch:
    """Keeps the connection open, and tells the managers when it stays down and when it is back."""

    bot: BotContext
    connection: SocketConnection
    down_since: datetime | None = None
    alarm_raised: bool = False

    def keep(self, stopping: threading.Event) -> None:
        while not stopping.wait(SECONDS_BETWEEN_CHECKS):
            self.check()

    def check(self) -> None:
        """Reconnects if need be. A connection counts as back only once it has lasted until the next check."""
        if self.connection.is_open():
            self.down_since, self.bot.managers.outage = None, ""
            if self.alarm_raised:
                back = "Commands and buttons are reaching me again. Anything typed or pressed meanwhile must be redone."
                self.alarm_raised = not self._told(text_message(back))
            return
        now = self.bot.services.now()
        self.down_since = self.down_since or now
        reason = self._reconnect() or UserError(DROPPED)
        if now - self.down_since >= DOWN_BEFORE_ALARM and not self.alarm_raised:
            self.alarm_raised = self._told(_alarm(reason, self.bot.command))

    def _reconnect(self) -> UserError | None:
        """Tries once, and gives the reason if that fails."""
        try:
            self.connection.open()
        except Exception as error:
            if not self.bot.managers.outage:
                log.error("Not connected to Slack, so commands and buttons do not work. Trying again.")
            self.bot.managers.outage = OUTAGE
            return as_user_error(error)
        log.info("Connected to Slack by Socket Mode")
        self.bot.managers.outage = ""
        return None

    def _told(self, message: Message) -> bool:
        try:
            self.bot.tell_managers(message)
        except Exception as error:
            log.error("The managers could not be told about the connection: %s", as_user_error(error))
            return False
        return True


def _address(slack: SlackClient, token: str) -> str:
    return str(slack.call("apps_connections_open", app_token=token)["url"])


def _alarm(reason: UserError, command: str) -> Message:
    ending = (
        "Please pass this to whoever runs the bot. The weekly run and messages to tutors go on, but nobody can "
        "publish a draft or ask for cover in Slack. I will keep trying, and say when it is mended. "
        f"If I am restarted meanwhile, type {command} status to see whether I answer."
    )
    return failure_message("Commands and buttons are not reaching me", reason, ending)
