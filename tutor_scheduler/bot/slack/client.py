"""Makes every call to Slack: with a timeout, bounded retries, and failures in a person's words."""

from collections import deque
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from http.client import HTTPException
from typing import Any, NamedTuple

from slack_sdk import WebClient
from slack_sdk.errors import SlackApiError, SlackClientError, SlackRequestError
from slack_sdk.web import SlackResponse

from ...retry_loop import retrying
from ...solver.english import listed
from ..config import Config
from ..logs import log
from ..reports.attachments import Files
from .blocks import Message, text_message
from .errors import BRIEF, UNREACHABLE, SlackError, slack_error
from .questions import buttons_in

SCOPES = frozenset(
    {
        "commands",
        "chat:write",
        "files:write",
        "im:write",
        "users:read",
        "users:read.email",
        "channels:read",
        "groups:read",
    }
)
# An app from an older manifest lacks this, and does everything but answer direct messages.
DIRECT_MESSAGES_SCOPE = "im:history"
FAILURES = (SlackClientError, OSError, HTTPException)


class Posted(NamedTuple):
    """Where a message is, so that it can be changed or given a thread."""

    channel: str
    ts: str


@dataclass
class Thread:
    """What has still to go under a message."""

    under: Posted
    title: str  # of that message
    replies: list[Message]
    files: Files

    @property
    def contents(self) -> str:
        return listed(["the details", *self.files] if self.replies else [*self.files])


@dataclass(frozen=True)
class SlackClient:
    web: WebClient
    pauses: tuple[float, ...] = (1, 3, 9)
    # Messages that were posted with buttons, or redrawn for their sake, until the outbox has saved them.
    with_buttons: dict[Posted, Message] = field(default_factory=dict)
    unfinished: deque[Thread] = field(default_factory=deque)  # whose replies were refused, for the outbox to try again

    def call(self, method: str, **arguments: Any) -> SlackResponse:
        caller = retrying(self.pauses, _is_temporary, honour_retry_after=True)
        try:
            answer: SlackResponse = caller(getattr(self.web, method), **arguments)
        except FAILURES as error:
            code = _code(error) or UNREACHABLE
            token = "SLACK_APP_TOKEN" if "app_token" in arguments else "SLACK_BOT_TOKEN"
            raise slack_error(code, arguments.get("channel", ""), token) from error
        return answer

    def post(self, channel: str, message: Message, files: Files | None = None) -> Posted:
        """Posts to a channel or a user. Replies and files go in the thread, and the reader is told if they cannot."""
        posted = self._post_alone(channel, message)
        thread = Thread(posted, message.text, [*message.thread], {**message.files, **(files or {})})
        try:
            self.fill(thread)
        except SlackError as error:
            log.warning("A thread could not be filled: %s", error.code)
            notice = f"I could not attach {thread.contents} to the message above. {error}"
            self.post(channel, text_message(f"{notice} I will try again." if thread.replies else notice))
            if thread.replies:
                self.unfinished.append(thread)
        return posted

    def fill(self, thread: Thread) -> None:
        """Sends a thread's replies and files. Each reply leaves it once sent, so that another try repeats none."""
        while thread.replies:
            self._post_alone(thread.under.channel, thread.replies[0], thread_ts=thread.under.ts)
            del thread.replies[0]
        self.attach(thread.under, thread.files)

    def _post_alone(self, channel: str, message: Message, **where: str) -> Posted:
        answer = self.call("chat_postMessage", channel=channel, unfurl_links=False, **where, **message.arguments)
        posted = Posted(answer["channel"], answer["ts"])
        if any(map(buttons_in, message.blocks)):
            self.with_buttons[posted] = message
        return posted

    def attach(self, posted: Posted, files: Files) -> None:
        uploads = [{"file": content, "filename": name} for name, content in files.items()]
        if uploads:
            self.call("files_upload_v2", file_uploads=uploads, channel=posted.channel, thread_ts=posted.ts)

    def update(self, posted: Posted, message: Message) -> None:
        self.call("chat_update", channel=posted.channel, ts=posted.ts, **message.arguments)

    def user(self, user_id: str) -> Mapping[str, Any]:
        found: Mapping[str, Any] = self.call("users_info", user=user_id)["user"]
        return found

    def user_by_email(self, email: str) -> str | None:
        """Gives the ID of the active member who has this email, if there is one."""
        try:
            user = self.call("users_lookupByEmail", email=email)["user"]
        except SlackError as error:
            if error.code != "users_not_found":
                raise
            return None
        return str(user["id"]) if is_active(user) else None

    def users(self) -> Iterator[Mapping[str, Any]]:
        return self._pages("users_list", "members")

    def admins(self) -> list[str]:
        return [user["id"] for user in self.users() if self.is_admin(user)]

    def is_admin(self, user: Mapping[str, Any]) -> bool:
        """Says whether someone runs this workspace. A visitor's flags are about their own."""
        return bool(user.get("is_admin") or user.get("is_owner")) and is_active(user) and self._belongs_here(user)

    @cached_property
    def identity(self) -> SlackResponse:
        """Tells who the bot is, and in which workspace."""
        return self.call("auth_test")

    def channels(self) -> Iterator[Mapping[str, Any]]:
        return self._pages("conversations_list", "channels", types="public_channel,private_channel")

    def channel_info(self, channel: str) -> Mapping[str, Any]:
        """Finds a channel by ID or by name, and raises unless the bot is in it."""
        found: Mapping[str, Any] | None = None
        if not channel.isupper():
            found = next((each for each in self.channels() if each["name"] == channel.lstrip("#")), None)
        found = found or self.call("conversations_info", channel=channel)["channel"]
        name = f"#{found.get('name', channel)}"
        if found.get("is_archived"):
            raise slack_error("is_archived", name)
        if not found.get("is_member"):
            raise slack_error("not_in_channel", name)
        return found

    def _belongs_here(self, user: Mapping[str, Any]) -> bool:
        in_organisation = (user.get("enterprise_user") or {}).get("teams") or ()
        return self.identity["team_id"] in (user.get("team_id"), *in_organisation)

    def _pages(self, method: str, key: str, **arguments: Any) -> Iterator[Mapping[str, Any]]:
        cursor = None
        while True:
            page = self.call(method, limit=500, cursor=cursor, **arguments)
            yield from page[key]
            cursor = (page.get("response_metadata") or {}).get("next_cursor")
            if not cursor:
                return


def connect(config: Config) -> SlackClient:
    # The SDK's own retries are off, so that there is one policy.
    base_url = config.slack_api_url.rstrip("/") + "/"
    return SlackClient(WebClient(config.slack_bot_token.get_secret_value(), base_url, timeout=15, retry_handlers=[]))


def same_channel(slack: SlackClient, config: Config) -> bool:
    """Says whether the two channels are one, given once by ID and once by name."""
    channels = (config.schedule_channel, config.managers_channel)
    if not all(channels) or channels[0].isupper() == channels[1].isupper():
        return False
    return any({each["id"], each["name"]} == {channel.lstrip("#") for channel in channels} for each in slack.channels())


def is_active(user: Mapping[str, Any]) -> bool:
    """Says whether this is a person who can read a message: not deactivated, not a bot, and not merely invited."""
    return not (user.get("deleted") or user.get("is_bot") or user.get("is_invited_user"))


def _code(error: BaseException) -> str:
    data = getattr(getattr(error, "response", None), "data", None)
    return str(data.get("error", "")) if isinstance(data, dict) else ""


def _is_temporary(error: BaseException) -> bool:
    if isinstance(error, SlackApiError):
        status = getattr(error.response, "status_code", 500)  # an answer that is not JSON comes without one
        return status == 429 or status >= 500 or _code(error) in BRIEF
    return isinstance(error, OSError | HTTPException | SlackRequestError)
