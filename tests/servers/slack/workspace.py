"""What a Slack workspace holds."""

from dataclasses import dataclass, field
from itertools import count

from .errors import SlackError
from .mrkdwn import formatted

TEAM, APP, BOT, BOT_USER = "T0TUTORING", "A0SCHEDULER", "B0SCHEDULER", "U0SCHEDULER"


def _texts(value):
    if isinstance(value, list):
        return [text for item in value for text in _texts(item)]
    if isinstance(value, dict):
        return [value["text"]] if isinstance(value.get("text"), str) else _texts(list(value.values()))
    return []


@dataclass
class File:
    id: str
    name: str
    length: int
    title: str = ""
    content: bytes | None = field(default=None, repr=False)
    completed: bool = False


@dataclass(eq=False)
class Message:
    """`edits` holds the earlier (text, blocks), oldest first. `only_for` is the reader of an ephemeral message."""

    channel: str
    ts: str
    text: str
    blocks: list
    thread_ts: str | None = None
    only_for: str | None = None
    files: list = field(default_factory=list)
    edits: list = field(default_factory=list)

    @property
    def shown(self):
        """What a reader sees: blocks hide the text."""
        return "\n".join(_texts(self.blocks)) if self.blocks else self.text

    @property
    def formatted(self):
        """The stretches that a reader sees in bold, in italics, struck through or as code."""
        return formatted(self.blocks)

    def edit(self, text, blocks):
        self.edits.append((self.text, self.blocks))
        self.text, self.blocks = text, blocks

    def describe(self):
        message = {"type": "message", "user": BOT_USER, "bot_id": BOT, "ts": self.ts, "text": self.text}
        return message | {name: value for name in ("blocks", "thread_ts") if (value := getattr(self, name))}


@dataclass(eq=False)
class View:
    """`picked` is the state of the controls that were used since it was last drawn."""

    id: str
    user: str
    body: dict
    edits: list = field(default_factory=list)
    open: bool = True
    picked: dict = field(default_factory=dict)

    @property
    def blocks(self):
        return self.body["blocks"]

    @property
    def shown(self):
        return "\n".join(_texts(self.blocks))

    @property
    def formatted(self):
        return formatted(self.blocks)

    def edit(self, body):
        self.edits.append(self.body)
        self.body, self.picked = body, {}

    def describe(self):
        known = {"id": self.id, "team_id": TEAM, "hash": f"{self.id}.{len(self.edits)}"}
        return {"callback_id": "", "private_metadata": ""} | self.body | known | {"state": {"values": self.picked}}


@dataclass
class Ticket:
    """A trigger_id or a response_url: good for a while, and for a few uses."""

    user: str
    issued: float
    channel: str | None = None
    message: Message | None = None
    uses: int = 0


class Workspace:
    def __init__(self, origin, clock):
        self.origin, self.clock = origin, clock
        self.users, self.channels, self.files, self.views, self.tickets = {}, {}, {}, {}, {}
        self.messages = []
        self.page_size = 200
        self.last_page = {"response_metadata": {"next_cursor": ""}}  # the cursor may also be null or missing
        self.upload_refusal = None  # such as file_uploads_disabled or storage_limit_reached
        self._serial = count(1)

    def new_id(self, prefix):
        return f"{prefix}{next(self._serial):09}"

    def issue(self, user, channel=None, message=None):
        name = self.new_id("")
        self.tickets[name] = Ticket(user, self.clock(), channel, message)
        return name

    def user(self, user_id):
        if user_id not in self.users:
            raise SlackError("user_not_found")
        return self.users[user_id]

    def members(self):
        """Everyone but the people of other workspaces, who can be found only by ID."""
        return [user for user in self.users.values() if user["team_id"] == TEAM]

    def direct(self, user_id):
        """The ID of the bot's conversation with a user."""
        name = "D" + self.user(user_id)["id"][1:]
        self.channels.setdefault(name, {"id": name, "is_im": True, "user": user_id})
        return name

    def channel(self, channel_id):
        """A private channel does not exist for a bot that is not in it."""
        channel = self.channels.get(channel_id)
        if not channel or (channel.get("is_private") and not channel["is_member"]):
            raise SlackError("channel_not_found")
        return channel

    def resolve(self, address):
        """The channel ID for an ID, a #name or a user ID."""
        if address in self.users:
            return self.direct(address)
        named = {each["name"]: each["id"] for each in self.channels.values() if "name" in each}
        return named.get(address.removeprefix("#"), address)

    def check_writable(self, channel_id):
        channel = self.channel(channel_id)
        if channel.get("is_archived"):
            raise SlackError("is_archived")
        if not channel.get("is_member", True):
            raise SlackError("not_in_channel")
        if channel.get("is_read_only"):
            raise SlackError("restricted_action_read_only_channel")
        posters = channel.get("properties", {}).get("posting_restricted_to", {})
        if posters.get("type") == ["admin"] and BOT_USER not in posters.get("user", []):
            raise SlackError("restricted_action")
        return channel_id

    def find(self, channel_id, ts):
        return next((it for it in self.messages if (it.channel, it.ts, it.only_for) == (channel_id, ts, None)), None)

    def post(self, channel_id, text, blocks, thread_ts=None, **details):
        if thread_ts and not self.find(channel_id, thread_ts):
            raise SlackError("thread_not_found")
        ts = f"1800000000.{next(self._serial):06}"
        self.messages.append(Message(channel_id, ts, text, blocks, thread_ts, **details))
        return self.messages[-1]
