"""The Bolt app. Its listeners only acknowledge and hand over, so that every ack is prompt."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from slack_bolt import Ack, App, Respond

from ...sheets.cells.text import folded, nearest, quoted
from ..tutors import availability, cover, looking, time_off
from . import approving, asking, forms, generating, messages, repairing, students
from .blocks import escaped
from .client import Posted
from .dispatcher import Dispatcher
from .origin import Origin


def build_app(dispatcher: Dispatcher, signing_secret: str = "") -> App:
    """Without a signing secret it is for Socket Mode alone."""
    slack = dispatcher.bot.slack
    slack.call("auth_test")  # for a clear error, which Bolt's own call would not give
    app = App(client=slack.web, signing_secret=signing_secret, request_verification_enabled=bool(signing_secret))
    for feature in (generating, approving, asking, repairing, students, looking, availability, time_off, cover):
        feature.register(dispatcher)

    @app.command(re.compile(".*"))  # whatever name the manifest gives it
    def on_command(ack: Ack, command: Mapping[str, Any], respond: Respond) -> None:
        word, _, rest = folded(command.get("text", "")).partition(" ")
        if known := dispatcher.commands.get(word):
            ack(known.acknowledgement)
            dispatcher.submit(known, Origin(command["user_id"], rest, respond, trigger=command["trigger_id"]))
            return
        meant = nearest(word, dispatcher.commands, 0.6)
        hint = f"I do not know {escaped(quoted(word))}. "
        if meant:
            hint += f"Did you mean `{meant}`? "
        ack(**messages.help_message(command["command"], "" if word in ("", "help") else hint).arguments)

    @app.action(re.compile(".*"))
    def on_button(ack: Ack, action: Mapping[str, Any], body: Mapping[str, Any], respond: Respond) -> None:
        ack()
        if known := dispatcher.buttons.get(action["action_id"]):
            blocks = body.get("message", {}).get("blocks", ())
            origin = Origin(body["user"]["id"], forms.value_of(action), respond, blocks, body.get("trigger_id", ""))
            if "message" in body:
                origin = replace(origin, posted=Posted(body["channel"]["id"], body["message"]["ts"]))
            if (view := body.get("view", {})).get("type") == "modal":
                origin = replace(origin, modal=view["id"], title=view["title"]["text"])
            dispatcher.submit(known, replace(origin, is_home=view.get("type") == "home" and not known.title))

    @app.view(re.compile(".*"))
    def on_form(ack: Ack, view: Mapping[str, Any], body: Mapping[str, Any]) -> None:
        known, answers = dispatcher.forms[view["callback_id"]], forms.answers(view)
        if mistakes := known.mistakes(answers):
            ack(response_action="errors", errors=forms.beside_fields(view, mistakes))
            return
        ack()
        dispatcher.submit(known, Origin(body["user"]["id"], view["private_metadata"], answers=answers))

    @app.event("app_home_opened")
    def on_home(event: Mapping[str, Any]) -> None:
        if event.get("tab") == "home":
            dispatcher.submit(dispatcher.events["home"], Origin(event["user"], is_home=True))

    return app
