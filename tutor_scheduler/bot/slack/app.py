"""The Bolt app. Its listeners only acknowledge and hand over, so that every ack is prompt."""

import re
from collections.abc import Mapping
from typing import Any

from slack_bolt import Ack, App, Respond

from ...sheets.cells.text import folded, nearest, quoted
from . import approving, asking, generating, messages
from .blocks import escaped
from .requests import Origin, Requests


def build_app(requests: Requests, signing_secret: str = "") -> App:
    """Without a signing secret it is for Socket Mode alone."""
    slack = requests.office.slack
    slack.call("auth_test")  # for a clear error, which Bolt's own call would not give
    app = App(client=slack.client, signing_secret=signing_secret, request_verification_enabled=bool(signing_secret))
    for feature in (generating, approving, asking):
        feature.register(requests)

    @app.command(re.compile(".*"))  # whatever name the manifest gives it
    def on_command(ack: Ack, command: Mapping[str, Any], respond: Respond) -> None:
        word, _, rest = folded(command.get("text", "")).partition(" ")
        if known := requests.commands.get(word):
            ack(known.acknowledgement)
            requests.submit(known, Origin(command["user_id"], rest, respond))
            return
        meant = nearest(word, requests.commands, 0.6)
        hint = f"I do not know {escaped(quoted(word))}. " + f"Did you mean `{meant}`? " * bool(meant)
        ack(**messages.help_message(command["command"], "" if word in ("", "help") else hint).arguments)

    @app.action(re.compile(".*"))
    def on_button(ack: Ack, action: Mapping[str, Any], body: Mapping[str, Any], respond: Respond) -> None:
        ack()
        if known := requests.buttons.get(action["action_id"]):
            blocks = body.get("message", {}).get("blocks", ())
            requests.submit(known, Origin(body["user"]["id"], action["value"], respond, blocks))

    return app
