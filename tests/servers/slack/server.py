"""Slack as a test uses it: fill the workspace, act as a person, and read what the app said."""

import html
import time
from contextlib import suppress
from dataclasses import dataclass

from ..web import Call
from .api import WebApi
from .block_kit import check_view
from .delivery import post_signed
from .errors import SlackError
from .methods import reply
from .workspace import APP, BOT_USER, TEAM, View


@dataclass(frozen=True)
class Ack:
    payload: dict
    seconds: float


class SlackServer(WebApi):
    """`url` is a WebClient's base_url. The app is reached at `request_url` if that is set, or else by Socket Mode."""

    request_url = None

    @property
    def connected(self):
        return bool(self._sockets.connections)

    def refuse_sockets(self, refusing=True):
        """Turn away each new WebSocket, as a firewall does, while the Web API works."""
        self._sockets.refusing = refusing

    def hang_up(self):
        """Close the WebSockets that are open."""
        self._sockets.hang_up()

    def wait_until_disconnected(self):
        """Wait for an app that is closing. Its read has to return first, so it is pinged meanwhile."""
        for _ in range(1000):
            self._sockets.ping()
            with suppress(TimeoutError):
                return self.wait_for(lambda: not self.connected, timeout=0.005)
        raise TimeoutError("The app is still connected")

    def add_user(self, user_id, email=None, name=None, admin=False, tz="America/Toronto", **fields):
        """`fields` override others of the API's user, such as `deleted`, `is_invited_user` or `team_id`."""
        name = name or (email or user_id).partition("@")[0]
        profile = {"real_name": name, "display_name": name} | ({"email": email} if email else {})
        flags = dict.fromkeys(("deleted", "is_bot", "is_owner", "is_primary_owner", "is_restricted"), False)
        user = {"id": user_id, "team_id": TEAM, "name": name.lower(), "real_name": name, "tz": tz, "is_admin": admin}
        with self._changed:
            self.workspace.users[user_id] = user | flags | {"profile": profile} | fields
        return user_id

    def add_channel(self, channel_id, name, member=True, private=False, archived=False, **fields):
        """`fields` add to the API's channel, such as `is_ext_shared`, `is_read_only` or `properties`."""
        flags = {"is_member": member, "is_private": private, "is_archived": archived, "is_im": False}
        with self._changed:
            self.workspace.channels[channel_id] = {"id": channel_id, "name": name.removeprefix("#")} | flags | fields
        return channel_id

    def messages(self, where):
        """What stays in a channel, or in the direct messages of a user, oldest first and thread replies included."""
        with self._changed:
            channel = self.workspace.resolve(where)
            return [it for it in self.workspace.messages if it.channel == channel and not it.only_for]

    def ephemerals(self, user):
        """What only this user saw: acks with text, posts to a response_url, and chat.postEphemeral."""
        with self._changed:
            return [it for it in self.workspace.messages if it.only_for == user]

    def home(self, user):
        return self.workspace.views.get(f"VHOME{user}")

    def modal(self, user):
        """The user's newest open modal, or None."""
        with self._changed:
            views = reversed(self.workspace.views.values())
            return next((it for it in views if it.user == user and it.open and it.body["type"] == "modal"), None)

    def command(self, user, text="", channel=None, name="/schedule"):
        """Type a slash command, by default in the user's conversation with the bot."""
        space = self.workspace
        with self._changed:
            if space.user(user)["team_id"] != TEAM:
                raise LookupError(f"{user} is from another workspace, and so has no {name} command")
            channel = space.resolve(channel or user)
            payload = {
                "command": name,
                "text": text,
                "team_id": TEAM,
                "api_app_id": APP,
                "user_id": user,
                "user_name": space.user(user)["name"],
                "channel_id": channel,
                "channel_name": space.channels[channel].get("name", "directmessage"),
                "is_enterprise_install": "false",
                "trigger_id": space.issue(user),
                "response_url": self._response_url(user, channel),
            }
        ack = self._deliver("slash_commands", payload)
        if ack.payload.get("text") or ack.payload.get("blocks"):
            self._obey(ack, lambda: reply(space, user, channel, ack.payload))
        return ack

    def click(self, user, surface, action_id, value=None, **state):
        """Use a control in a message or view. `value` picks among buttons, and `state` is e.g. `selected_option`."""
        with self._changed:
            action = _find_control(surface.blocks, action_id, value) | state
            payload = self._interaction("block_actions", user) | {"actions": [action]}
            if isinstance(surface, View):
                if state:
                    surface.picked[action["block_id"]] = {action_id: {"type": action["type"]} | state}
                payload |= {"container": {"type": "view", "view_id": surface.id}, "view": surface.describe()}
            else:
                container = {"message_ts": surface.ts, "channel_id": surface.channel}
                payload |= {
                    "container": {"type": "message", "is_ephemeral": bool(surface.only_for)} | container,
                    "channel": {"id": surface.channel},
                    "response_url": self._response_url(user, surface.channel, surface),
                } | ({} if surface.only_for else {"message": surface.describe()})
        return self._deliver("interactive", payload)

    def submit(self, user, view, values=None):
        """Submit a modal. `values` are its fields, {block_id: {action_id: {"value": ...}}}, and its menus go too."""
        with self._changed:
            filled = view.describe() | {"state": {"values": (values or {}) | view.picked}}
            payload = self._interaction("view_submission", user) | {"view": filled}
        ack = self._deliver("interactive", payload)
        match ack.payload.get("response_action"):
            case "update" | "push":
                self._obey(ack, lambda: view.edit(check_view(ack.payload.get("view"), "modal")))
            case None | "clear":
                view.open = False
        return ack

    def event(self, kind, *, retry=0, event_id=None, **fields):
        """Send an event. To deliver one again, give the same `event_id` and a `retry` number."""
        payload = {
            "type": "event_callback",
            "team_id": TEAM,
            "api_app_id": APP,
            "event_id": event_id or self.workspace.new_id("Ev"),
            "event_time": int(time.time()),
            "event": {"type": kind} | fields,
            "authorizations": [{"team_id": TEAM, "user_id": BOT_USER, "is_bot": True, "is_enterprise_install": False}],
        }
        return self._deliver("events_api", payload, retry)

    def write(self, user, text, *, ts=None, retry=0, is_markup=False, **fields):
        """Write to the bot. Gives None if the app is not told, as it is not without im:history.

        Slack escapes the text, unless it `is_markup`, as a mention is. `fields` add to the event.
        """
        if "im:history" not in self.scopes:
            return None
        with self._changed:
            channel, ts = self.workspace.direct(user), ts or f"1800000000.{self.workspace.new_id('')[-6:]}"
        event = {"channel": channel, "channel_type": "im", "user": user, "ts": ts, "event_ts": ts}
        event["text"] = text if is_markup else html.escape(text, quote=False)
        return self.event("message", retry=retry, event_id=f"Ev{ts}", **event | fields)

    def _response_url(self, user, channel, message=None):
        return f"{self._origin}/response_url/{self.workspace.issue(user, channel, message)}"

    def _interaction(self, kind, user):
        person = {"id": user, "username": self.workspace.user(user)["name"], "team_id": TEAM}
        trigger = self.workspace.issue(user)
        return {"type": kind, "team": {"id": TEAM}, "api_app_id": APP, "user": person, "trigger_id": trigger}

    def _deliver(self, kind, payload, retry=0):
        started = time.monotonic()
        if self.request_url:
            answer = post_signed(self.request_url, self.signing_secret, kind, payload, retry)
        else:
            answer = self._sockets.deliver(kind, payload, retry)
        return Ack(answer, time.monotonic() - started)

    def _obey(self, ack, effect):
        """Slack cannot tell an app that its ack was malformed, so that only shows in `refusals`."""
        with self._changed:
            try:
                effect()
            except SlackError as error:
                self._note(Call("ack", "ack", 0, ack.payload), error)
            self._changed.notify_all()


def _find_control(blocks, action_id, value):
    for index, block in enumerate(blocks):
        for control in [*block.get("elements", []), block.get("accessory", {}), block.get("element", {})]:
            if control.get("action_id") == action_id and value in (None, control.get("value")):
                kept = {name: control[name] for name in ("type", "action_id", "text", "value") if name in control}
                return kept | {"block_id": block.get("block_id", f"block{index}"), "action_ts": f"{time.time():.6f}"}
    raise LookupError(f"There is no {action_id!r} to click in {blocks}")
