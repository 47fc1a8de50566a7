"""Tests the Slack app: its tokens, its channels and its people."""

from collections.abc import Callable, Generator, Iterator
from datetime import datetime

from ...errors import UserError
from ...sheets.reading.assemble import Reading
from ...solver.words import count, listed
from ..config import SAME_CHANNEL, Config
from ..slack.directory import Directory
from ..slack.messenger import SCOPES, Messenger, same_channel
from .check import Check, tried


def check_slack(config: Config, slack: Messenger) -> Generator[Check, None, bool]:
    """Yields each check, and returns whether the bot could sign in."""
    signed_in = False
    if config.slack_bot_token.get_secret_value().startswith("xoxb-"):
        yield (token := tried(lambda: _bot_token(slack)))
        signed_in = token.verdict == "ok"
    if config.slack_app_token.get_secret_value().startswith("xapp-"):
        yield tried(lambda: _app_token(config, slack))
    for variable in ("SCHEDULE_CHANNEL", "MANAGERS_CHANNEL"):
        if signed_in and (channel := getattr(config, variable.lower())):
            yield from _channel(slack, variable, channel)
    if signed_in and same_channel(slack, config):
        yield Check("FIX", SAME_CHANNEL)
    return signed_in


def check_people(slack: Messenger, reading: Reading, now: Callable[[], datetime]) -> Iterator[Check]:
    for email in reading.settings.managers:
        if not slack.user_by_email(email):
            yield Check("FIX", f"No Slack user has the email {email}. Correct Managers in the Settings tab.")
    if unmatched := Directory(slack, now).unmatched(reading.roster):
        yield Check("note", f"{count(len(unmatched), 'tutor')} would get no messages. The first is at {unmatched[0]}")


def _bot_token(slack: Messenger) -> str:
    answer = slack.call("auth_test")
    granted = next((value for name, value in answer.headers.items() if name.lower() == "x-oauth-scopes"), "")
    if missing := sorted(SCOPES - {scope.strip() for scope in granted.split(",")}):
        raise UserError(
            f"The Slack app lacks {listed(missing, 10)}. Add under OAuth & Permissions, and reinstall the app."
        )
    return f"SLACK_BOT_TOKEN works, with every scope, as {answer['user']} in {answer['team']}."


def _app_token(config: Config, slack: Messenger) -> str:
    slack.call("apps_connections_open", app_token=config.slack_app_token.get_secret_value())
    return "SLACK_APP_TOKEN works."


def _channel(slack: Messenger, variable: str, channel: str) -> Iterator[Check]:
    try:
        found = slack.channel_info(channel)
    except UserError as error:
        yield Check("FIX", f"{variable}: {error}")
        return
    yield Check("ok", f"{variable}: the bot is in #{found['name']}.")
    if variable == "MANAGERS_CHANNEL" and not found.get("is_private"):
        yield Check("note", f"#{found['name']} is public, and will show costs. Make it private if tutors may join.")
