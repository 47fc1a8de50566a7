"""Block Kit for modals, and what comes back from them."""

from collections.abc import Mapping, Sequence
from typing import Any

from .blocks import Block

# What was typed or picked, by the name of its field. An empty field is an empty text, and each pick is a line.
FormAnswers = Mapping[str, str]

MOST_OPTIONS = 100  # in a menu, or in each of its groups
LONGEST_LABEL, LONGEST_VALUE = 75, 150  # of an option


def plain_text(text: str) -> Block:
    return {"type": "plain_text", "text": text}


def modal(title: str, blocks: Sequence[Block]) -> Block:
    return {"type": "modal", "title": plain_text(title), "close": plain_text("Close"), "blocks": list(blocks)}


def form(title: str, blocks: Sequence[Block], name: str, remembered: str = "") -> Block:
    """Gives a modal that can be saved. `remembered` comes back with the answers, as the interaction's text."""
    sending = {
        "submit": plain_text("Save"),
        "close": plain_text("Cancel"),
        "callback_id": name,
        "private_metadata": remembered,
    }
    return modal(title, blocks) | sending


def input_field(
    name: str, title: str, element: Block, hint: str = "", *, required: bool = False, version: str = ""
) -> Block:
    """Gives one field of a form. Slack keeps what is typed in it through a redraw, unless `version` changes."""
    found = {
        "type": "input",
        "block_id": f"{name} {version}".strip(),
        "label": plain_text(title),
        "optional": not required,
    }
    return found | {"element": element | {"action_id": name}} | ({"hint": plain_text(hint)} if hint else {})


def text_box(value: str, example: str) -> Block:
    box = {"type": "plain_text_input", "placeholder": plain_text(example), "max_length": 300}
    return box | ({"initial_value": " ".join(value.replace("\n", ", ").split())[:300]} if value else {})


def menu(action: str, choices: Mapping[str, str], chosen: str) -> Block:
    options = {value: {"text": plain_text(text), "value": value} for value, text in choices.items()}
    return {
        "type": "static_select",
        "action_id": action,
        "options": [*options.values()],
        "initial_option": options[chosen],
    }


def multi_menu(hint: str, choices: Mapping[str, str], chosen: Sequence[str]) -> Block:
    """Gives a menu of labels by value, from which several can be picked."""
    options = {
        value: {"text": plain_text(label[:LONGEST_LABEL]), "value": value[:LONGEST_VALUE]}
        for value, label in choices.items()
    }
    found = {"type": "multi_static_select", "placeholder": plain_text(hint), **in_groups([*options.values()])}
    initial = [options[value] for value in chosen if value in options][:MOST_OPTIONS]
    return found | ({"initial_options": initial} if initial else {})


def in_groups(options: Sequence[Block]) -> Block:
    """Gives the part of a menu that holds its options. If there are too many for one list, they go in groups."""
    if len(options) <= MOST_OPTIONS:
        return {"options": list(options)}
    groups = [options[at : at + MOST_OPTIONS] for at in range(0, len(options), MOST_OPTIONS)]
    return {
        "option_groups": [
            {"label": plain_text(f"From {group[0]['text']['text']}"[:LONGEST_LABEL]), "options": group}
            for group in groups
        ]
    }


def value_of(control: Mapping[str, Any]) -> str:
    if several := control.get("selected_options"):
        return "\n".join(option["value"] for option in several)
    picked = control.get("selected_date") or control.get("selected_time")
    return str(control.get("value") or picked or (control.get("selected_option") or {}).get("value") or "")


def answers_in(view: Mapping[str, Any]) -> FormAnswers:
    blocks = view["state"]["values"].values()
    return {name: value_of(control).strip() for block in blocks for name, control in block.items()}


def beside_fields(view: Mapping[str, Any], mistakes: FormAnswers) -> dict[str, str]:
    """Gives the mistakes by block ID, which is how Slack wants them."""
    fields = [block for block in view["blocks"] if block["type"] == "input"]
    return {
        block["block_id"]: mistakes[name] for block in fields if (name := block["element"]["action_id"]) in mistakes
    }
