"""The Bolt app. Its listeners only acknowledge and hand over, so that every ack is prompt."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from slack_bolt import Ack, App, Respond

from ...sheets.cells.text import folded
from .client import Posted
from .dispatcher import Dispatcher
from .feature import Handler
from .forms import answers_in, beside_fields, value_of
from .help import help_message
from .home import show_home
from .origin import Origin


def build_app(dispatcher: Dispatcher, signing_secret: str = "") -> App:
    """Builds an app that serves every feature. Without a signing secret it is for Socket Mode alone."""
    bot = dispatcher.bot
    commands = {command.name: command for feature in bot.features for command in feature.commands}
    buttons = {handler.name: handler for feature in bot.features for handler in feature.buttons}
    forms = {name: handler for feature in bot.features for name, handler in feature.forms.items()}
    bot.slack.call("auth_test")  # for a clear error, which Bolt's own call would not give
    app = App(client=bot.slack.web, signing_secret=signing_secret, request_verification_enabled=bool(signing_secret))

    @app.command(re.compile(".*"))  # whatever name the manifest gives it
    def on_command(ack: Ack, command: Mapping[str, Any], respond: Respond) -> None:
        word, _, rest = folded(command.get("text", "")).partition(" ")
        if handler := commands.get(word):
            ack(handler.acknowledgement)
            dispatcher.submit(handler, Origin(command["user_id"], rest, respond, trigger=command["trigger_id"]))
        else:
            ack(**help_message(command["command"], commands, word).arguments)

    @app.action(re.compile(".*"))
    def on_button(ack: Ack, action: Mapping[str, Any], body: Mapping[str, Any], respond: Respond) -> None:
        ack()
        if handler := buttons.get(action["action_id"]):
            dispatcher.submit(handler, _origin_of_button(handler, action, body, respond))

    @app.view(re.compile(".*"))
    def on_form(ack: Ack, view: Mapping[str, Any], body: Mapping[str, Any]) -> None:
        handler, answers = forms[view["callback_id"]], answers_in(view)
        if mistakes := handler.mistakes(answers, bot.services.now()):
            ack(response_action="errors", errors=beside_fields(view, mistakes))
            return
        ack()
        dispatcher.submit(handler, Origin(body["user"]["id"], view["private_metadata"], answers=answers))

    @app.event("app_home_opened")
    def on_home(event: Mapping[str, Any]) -> None:
        if event.get("tab") == "home":
            dispatcher.submit(Handler("home", show_home, for_managers=False), Origin(event["user"], is_home=True))

    return app


def _origin_of_button(handler: Handler, action: Mapping[str, Any], body: Mapping[str, Any], respond: Respond) -> Origin:
    message, view = body.get("message", {}), body.get("view", {})
    origin = Origin(
        body["user"]["id"], value_of(action), respond, message.get("blocks", ()), body.get("trigger_id", "")
    )
    if "message" in body:
        origin = replace(origin, posted=Posted(body["channel"]["id"], message["ts"]))
    if view.get("type") == "modal":
        origin = replace(origin, modal=view["id"], title=view["title"]["text"])
    return replace(origin, is_home=view.get("type") == "home" and not handler.title)
