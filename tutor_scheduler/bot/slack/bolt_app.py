"""The Bolt app. Its listeners only acknowledge and hand over, so that every ack is prompt."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from slack_bolt import Ack, App, Respond

from .client import Posted
from .conversation import OFFER, Conversation
from .direct_messages import DirectMessages
from .dispatcher import Dispatcher
from .feature import Handler
from .forms import answers_in, beside_fields, value_of
from .home import show_home
from .origin import Origin


def build_app(dispatcher: Dispatcher, signing_secret: str = "") -> App:
    """Builds an app that serves every feature. Without a signing secret it is for Socket Mode alone."""
    bot = dispatcher.bot
    conversation, direct_messages = Conversation(bot, dispatcher.admit), DirectMessages()
    buttons = {handler.name: handler for feature in bot.features for handler in feature.buttons}
    forms = {name: handler for feature in bot.features for name, handler in feature.forms.items()}
    bot.slack.call("auth_test")  # for a clear error, which Bolt's own call would not give
    app = App(
        name="tutor-scheduler",  # or else Bolt reads the source of the whole call stack to find one
        client=bot.slack.web,
        signing_secret=signing_secret,
        request_verification_enabled=bool(signing_secret),
    )

    @app.command(re.compile(".*"))  # whatever name the manifest gives it
    def on_command(ack: Ack, command: Mapping[str, Any], respond: Respond) -> None:
        ack()  # with no words, since it is not yet known whether they may do it
        origin = Origin(command["user_id"], command.get("text", ""), respond, trigger=command["trigger_id"])
        dispatcher.submit(*conversation.route(replace(origin, slash=command["command"])))

    @app.event("message")
    def on_message(event: Mapping[str, Any]) -> None:
        if (text := direct_messages.text_to_answer(event)) is not None:
            dispatcher.submit(*conversation.route(Origin(event["user"], text)))

    @app.action(re.compile(".*"))
    def on_button(ack: Ack, action: Mapping[str, Any], body: Mapping[str, Any], respond: Respond) -> None:
        ack()
        if handler := buttons.get(action["action_id"]):
            dispatcher.submit(handler, _origin_of_button(handler, action, body, respond))
        elif action["action_id"].startswith(OFFER):
            handler = conversation.command_offered(action["action_id"])
            origin = _origin_of_button(handler, action, body, respond)
            dispatcher.submit(handler, replace(origin, text=origin.text.partition(" ")[2]))

    @app.view(re.compile(".*"))
    def on_form(ack: Ack, view: Mapping[str, Any], body: Mapping[str, Any]) -> None:
        handler, answers = forms[view["callback_id"]], answers_in(view)
        remembered = view["private_metadata"]
        if mistakes := handler.mistakes(answers, bot.services.now()) or handler.if_unchanged(answers, remembered):
            ack(response_action="errors", errors=beside_fields(view, mistakes))
            return
        ack()
        dispatcher.submit(handler, Origin(body["user"]["id"], remembered, answers=answers))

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
        origin = replace(origin, remembered=view["private_metadata"], answers=answers_in(view))
    return replace(origin, is_home=view.get("type") == "home" and not handler.title)
