"""The shapes and sizes that Slack accepts for messages and views."""

import json

from .errors import MalformedError
from .shapes import ShapeError, array, by_type, of_type, pattern, record, require, string

MAX_BLOCKS_JSON = 10_000  # Slack's own limit is undocumented, and has been met near 11,000
BOOL, INT, ID, URL = of_type(bool), of_type(int), string(255), pattern(r"https?://\S{1,2990}")


def plain(longest, **others):
    return by_type(plain_text=record("text", text=string(longest), emoji=BOOL), **others)


def text(longest):
    return plain(longest, mrkdwn=record("text", text=string(longest), verbatim=BOOL))


def option(label):
    return record("text", "value", text=label(75), value=string(150), description=label(75), url=URL)


STYLE = pattern("primary|danger")
CONFIRM = record("title", "text", title=plain(100), text=text(300), confirm=plain(30), deny=plain(30), style=STYLE)


def control(*required, **fields):
    return record(*required, action_id=ID, confirm=CONFIRM, focus_on_load=BOOL, **fields)


def picker(*required, **fields):
    return control(*required, placeholder=plain(150), **fields)


def menu(**fields):
    options = array(option(plain), 100)
    groups = array(record("label", "options", label=plain(75), options=options), 100)
    return picker("options|option_groups", options=options, option_groups=groups, **fields)


IMAGE = {"image_url": URL, "slack_file": record("id|url", id=ID, url=URL), "alt_text": string(2000)}
PICTURE = record("image_url|slack_file", "alt_text", **IMAGE)
BUTTONS = {
    "button": control("text", text=plain(75), value=string(2000), url=URL, style=STYLE, accessibility_label=string(75)),
    "overflow": control("options", options=array(option(plain), 5)),
}
CHOICES = {
    "static_select": menu(initial_option=option(plain)),
    "multi_static_select": menu(initial_options=array(option(plain), 100), max_selected_items=INT),
    "checkboxes": control("options", options=array(option(text), 10), initial_options=array(option(text), 10)),
    "radio_buttons": control("options", options=array(option(text), 10), initial_option=option(text)),
    "users_select": picker(initial_user=ID),
    "multi_users_select": picker(initial_users=array(ID, 100), max_selected_items=INT),
    "channels_select": picker(initial_channel=ID),
    "conversations_select": picker(initial_conversation=ID, default_to_current_conversation=BOOL),
    "datepicker": picker(initial_date=pattern(r"\d{4}-\d\d-\d\d")),
    "timepicker": picker(initial_time=pattern(r"([01]\d|2[0-3]):[0-5]\d"), timezone=ID),
}
TYPED = {
    "plain_text_input": picker(initial_value=string(3000, 0), multiline=BOOL, min_length=INT, max_length=INT),
    "number_input": picker("is_decimal_allowed", is_decimal_allowed=BOOL, initial_value=ID, min_value=ID, max_value=ID),
}


def block(*required, **fields):
    return record(*required, block_id=ID, **fields)


BLOCK = by_type(
    section=block(
        "text|fields",
        text=text(3000),
        fields=array(text(2000), 10),
        accessory=by_type(image=PICTURE, **BUTTONS, **CHOICES),
        expand=BOOL,
    ),
    header=block("text", text=plain(150)),
    divider=block(),
    context=block(
        "elements",
        elements=array(plain(3000, mrkdwn=record("text", text=string(3000), verbatim=BOOL), image=PICTURE), 10),
    ),
    actions=block("elements", elements=array(by_type(**BUTTONS, **CHOICES), 25)),
    image=block("image_url|slack_file", "alt_text", title=plain(2000), **IMAGE),
    input=block(
        "label",
        "element",
        label=plain(2000),
        element=by_type(**CHOICES, **TYPED),
        hint=plain(2000),
        optional=BOOL,
        dispatch_action=BOOL,
    ),
)
SURFACE = {
    "blocks": array(BLOCK, 100, 0),
    "private_metadata": string(3000, 0),
    "callback_id": string(255, 0),
    "external_id": string(255, 0),
}
VIEWS = {
    "home": record("blocks", **SURFACE),
    "modal": record(
        "title",
        "blocks",
        title=plain(24),
        submit=plain(24),
        close=plain(24),
        clear_on_close=BOOL,
        notify_on_close=BOOL,
        **SURFACE,
    ),
}


def check_message(args, longest=40_000):
    """The text and the blocks of a message that Slack would accept."""
    words, blocks = args.get("text"), args.get("blocks") or []
    if not isinstance(words, str) or not words.strip():
        raise MalformedError("no_text", "a message needs text, for notifications and screen readers")
    if len(words) > longest:
        raise MalformedError("msg_too_long", f"text has {len(words)} characters, over {longest}")
    try:
        array(BLOCK, 50, 0)(blocks, "/blocks")
    except ShapeError as error:
        raise MalformedError("invalid_blocks", error) from None
    if (size := len(json.dumps(blocks, ensure_ascii=False, separators=(",", ":")))) > MAX_BLOCKS_JSON:
        raise MalformedError("msg_blocks_too_long", f"blocks have {size} characters, over {MAX_BLOCKS_JSON}")
    return words, blocks


def check_view(view, kind):
    try:
        by_type(**{kind: VIEWS[kind]})(view, "/view")
        asks = kind == "modal" and any(each["type"] == "input" for each in view["blocks"])
        require("submit" in view or not asks, "must define `submit` to use an input block in modals", "/view")
    except ShapeError as error:
        raise MalformedError("invalid_arguments", error) from None
    return view
