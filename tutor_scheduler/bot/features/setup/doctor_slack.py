"""Tests the Slack app: its tokens, its channels and its people."""

from collections.abc import Callable, Generator, Iterator, Mapping
from datetime import datetime
from functools import partial
from typing import Any

from ....errors import UserError
from ....sheets.read_week import Reading
from ....solver.english import count, listed
from ...config import SAME_CHANNEL, Config
from ...slack.client import DIRECT_MESSAGES_SCOPE, SCOPES, SlackClient, same_channel
from ...slack.connection import try_socket
from ...slack.directory import Directory
from ...slack.errors import slack_error
from ...slack.managers import no_account, refuse_open_channel
from .diagnosis import Diagnosis, tried

EVERY_MEMBER = {"ra", "regular"}  # Slack's names for posting permissions with guests, and without
OLD_MANIFEST = (
    "The bot cannot see direct messages, so someone who writes “I'm sick” to it gets no answer. All else works. "
    f"The new slack-manifest.json adds the scope {DIRECT_MESSAGES_SCOPE} and the event message.im: "
    "paste it under App Manifest in the app's settings, and reinstall the app."
)


def check_slack(config: Config, slack: SlackClient) -> Generator[Diagnosis, None, bool]:
    """Yields each check, and returns whether the bot could sign in."""
    signed_in = False
    if config.slack_bot_token.get_secret_value().startswith("xoxb-"):
        yield (token := tried(lambda: _bot_token(slack)))
        signed_in = token.verdict == "ok"
    if config.slack_app_token.get_secret_value().startswith("xapp-"):
        yield tried(lambda: _app_token(config, slack))
    if signed_in:
        if DIRECT_MESSAGES_SCOPE not in _granted_scopes(slack):
            yield Diagnosis("note", OLD_MANIFEST)
        yield tried(lambda: _uploads(slack))
        yield from _failing_as_a_check(_channels(config, slack))
    return signed_in


def check_people(slack: SlackClient, reading: Reading, now: Callable[[], datetime]) -> Iterator[Diagnosis]:
    """Looks for the managers and the tutors in Slack."""
    return _failing_as_a_check(_people(slack, reading, Directory(slack, now)))


def _failing_as_a_check(checks: Iterator[Diagnosis]) -> Iterator[Diagnosis]:
    try:
        yield from checks
    except UserError as error:
        yield Diagnosis("FIX", str(error))


def _people(slack: SlackClient, reading: Reading, directory: Directory) -> Iterator[Diagnosis]:
    for email in reading.settings.managers:
        if not slack.user_by_email(email):
            yield Diagnosis("FIX", no_account([email]))
    if unmatched := directory.unmatched(reading.roster):
        yield Diagnosis(
            "note", f"{count(len(unmatched), 'tutor')} would get no messages. The first is at {unmatched[0]}"
        )
    if visitors := [person.name for person in reading.roster.active if directory.is_visitor(person)]:
        yield Diagnosis(
            "note",
            f"People from another workspace get messages, but cannot type the bot's commands: {listed(visitors)}. "
            "Invite them to this one.",
        )


def _granted_scopes(slack: SlackClient) -> set[str]:
    granted = next((value for name, value in slack.identity.headers.items() if name.lower() == "x-oauth-scopes"), "")
    return {scope.strip() for scope in granted.split(",")}


def _bot_token(slack: SlackClient) -> str:
    answer = slack.identity
    if missing := sorted(SCOPES - _granted_scopes(slack)):
        raise UserError(
            f"The Slack app lacks {listed(missing, 10)}. Add under OAuth & Permissions, and reinstall the app."
        )
    return f"SLACK_BOT_TOKEN works, with every scope that it needs, as {answer['user']} in {answer['team']}."


def _app_token(config: Config, slack: SlackClient) -> str:
    try_socket(slack, config.slack_app_token.get_secret_value())
    return "SLACK_APP_TOKEN works, and a WebSocket to Slack opens."


def _uploads(slack: SlackClient) -> str:
    """Asks for somewhere to upload each type of file that the bot sends. Nothing is uploaded."""
    for name in ("coverage.png", "schedule.xlsx", "shifts.ics", "report.txt"):
        try:
            slack.call("files_getUploadURLExternal", filename=name, length=1)
        except UserError as error:
            raise UserError(f"The bot could not send a file such as {name}. {error}") from error
    return "Slack allows the bot's files."


def _channels(config: Config, slack: SlackClient) -> Iterator[Diagnosis]:
    channels = {"SCHEDULE_CHANNEL": config.schedule_channel, "MANAGERS_CHANNEL": config.managers_channel}
    for variable, channel in channels.items():
        if channel:
            verdict, message = tried(partial(_channel, slack, channel, shows_costs=variable == "MANAGERS_CHANNEL"))
            yield Diagnosis(verdict, f"{variable}: {message}")
    if same_channel(slack, config):
        yield Diagnosis("FIX", SAME_CHANNEL)


def _channel(slack: SlackClient, channel: str, *, shows_costs: bool) -> str:
    found = slack.channel_info(channel)
    if shows_costs:
        refuse_open_channel(found)
    if not _may_post(slack.identity["user_id"], found):
        raise slack_error("restricted_action", f"#{found['name']}")
    return f"the bot is in #{found['name']}."


def _may_post(bot: str, channel: Mapping[str, Any]) -> bool:
    """Says whether the channel's settings let the bot post, as far as they show without posting."""
    if channel.get("is_read_only") or channel.get("is_thread_only"):
        return False
    posters = (channel.get("properties") or {}).get("posting_restricted_to") or {}
    kinds, users = set(posters.get("type") or ()), posters.get("user") or ()
    is_restricted = any(posters.values()) and not kinds & EVERY_MEMBER
    return not is_restricted or bot in users
