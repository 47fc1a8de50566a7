"""A feature can be taken out whole."""

from pathlib import Path

import pytest

from tutor_scheduler.bot import features
from tutor_scheduler.bot.app import FEATURES, load_features

from .service import MIA
from .team import UADA, fill_in


def action_ids(service):
    """Gives the ID of every button that anyone has been shown."""
    shown = [*service.slack.workspace.messages, *service.slack.workspace.views.values()]
    controls = [
        part
        for each in shown
        for block in each.blocks or ()
        for part in [block.get("accessory"), *block.get("elements", ())]
    ]
    return {control["action_id"] for control in controls if control and control["type"] == "button"}


def test_every_folder_in_features_is_listed_once():
    folders = [path.parent.name for path in Path(features.__file__).parent.glob("*/__init__.py")]
    assert sorted(FEATURES) == sorted(folders)


def test_no_two_features_answer_the_same_command_button_or_form():
    loaded = load_features()
    names = [("command", command.name) for feature in loaded for command in feature.commands]
    names += [("button", handler.name) for feature in loaded for handler in feature.buttons]
    names += [("form", name) for feature in loaded for name in feature.forms]
    assert len(names) == len(set(names))


@pytest.mark.parametrize(("removed", "word"), [("cover", "cover"), ("students", "forecast"), ("replan", "replan")])
def test_without_a_feature_the_bot_starts_and_publishes_and_shows_no_dead_button(make_service, removed, word):
    service = make_service(features=[name for name in FEATURES if name != removed]).start()
    service.command("generate")
    service.deliver()
    assert (service.states(), len(service.posts())) == (["published"], 1)
    assert ("/schedule cover" in service.last(UADA).shown) == (removed != "cover")

    service.command("me", UADA)
    for user in (UADA, MIA):
        service.home(user)
    fill_in(service, UADA, "off", First_day="2027-01-11")
    service.deliver()
    assert "can no longer work" in service.last(MIA).shown
    answered = {handler.name for feature in service.features for handler in feature.buttons}
    assert {"off", "availability"} <= action_ids(service) <= answered
    service.command(word)
    assert "I do not know" in service.reply()
