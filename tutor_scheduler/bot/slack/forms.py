"""Block Kit for modals, and what comes back from them."""

from collections.abc import Mapping, Sequence
from typing import Any

from .blocks import Block

# What was typed or picked, by the name of its field. An empty field is an empty text.
FormAnswers = Mapping[str, str]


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


def value_of(control: Mapping[str, Any]) -> str:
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
