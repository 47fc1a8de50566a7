"""The Web API's methods, each with the scope, arguments and rate that Slack gives it."""

from collections.abc import Callable
from dataclasses import dataclass

from .block_kit import check_message, check_view
from .errors import MalformedError, SlackError
from .workspace import BOT, BOT_USER, TEAM, File, View

TRIGGER_SECONDS = 3
RESPONSE_SECONDS, RESPONSE_USES = 30 * 60, 5
METHODS = {}


@dataclass(frozen=True)
class Method:
    run: Callable
    scope: str | None
    required: list[str]
    calls: int
    seconds: int


def method(name, scope=None, required="", calls=100, seconds=60):
    def register(run):
        METHODS[name] = Method(run, scope, required.split(), calls, seconds)
        return run

    return register


@method("auth.test", calls=600)
def auth_test(space, args, scopes):
    team = {"url": "https://tutoring.slack.com/", "team": "Tutoring", "team_id": TEAM, "is_enterprise_install": False}
    return team | {"user": "scheduler", "user_id": BOT_USER, "bot_id": BOT}


# One a second in each channel, with a burst of ten.
@method("chat.postMessage", "chat:write", "channel", calls=10, seconds=10)
def post_message(space, args, scopes):
    text, blocks = check_message(args)
    message = space.post(space.check_writable(space.resolve(args["channel"])), text, blocks, args.get("thread_ts"))
    return {"channel": message.channel, "ts": message.ts, "message": message.describe()}


@method("chat.postEphemeral", "chat:write", "channel user")
def post_ephemeral(space, args, scopes):
    text, blocks = check_message(args)
    channel, user = space.check_writable(space.resolve(args["channel"])), space.user(args["user"])
    return {"message_ts": space.post(channel, text, blocks, args.get("thread_ts"), only_for=user["id"]).ts}


@method("chat.update", "chat:write", "channel ts", calls=50)
def update_message(space, args, scopes):
    text, blocks = check_message(args, longest=4000)
    if not (message := space.find(space.check_writable(args["channel"]), args["ts"])):
        raise SlackError("message_not_found")
    message.edit(text, blocks)
    return {"channel": message.channel, "ts": message.ts, "text": text, "message": message.describe()}


@method("conversations.open", "im:write", "users", calls=50)
def open_conversation(space, args, scopes):
    return {"channel": {"id": space.direct(args["users"])}}


@method("conversations.info", required="channel", calls=50)
def conversation_info(space, args, scopes):
    channel = space.channel(args["channel"])
    check_scope(_kind(channel)[1], scopes)
    return {"channel": channel}


@method("conversations.list", calls=20)
def list_conversations(space, args, scopes):
    kinds = args.get("types", "public_channel").split(",")
    for kind in kinds:
        check_scope(READ_SCOPES.get(kind, "mpim:read"), scopes)
    hidden = str(args.get("exclude_archived")).lower() in ("1", "true")
    channels = [
        each
        for each in space.channels.values()
        if _kind(each)[0] in kinds
        and (each.get("is_member") or not each.get("is_private"))
        and not (hidden and each.get("is_archived"))
    ]
    return _page(space, args, "channels", channels)


@method("users.info", "users:read", "user")
def user_info(space, args, scopes):
    return {"user": _visible(space.user(args["user"]), scopes)}


@method("users.list", "users:read", calls=20)
def list_users(space, args, scopes):
    return _page(space, args, "members", [_visible(user, scopes) for user in space.members()])


@method("users.lookupByEmail", "users:read.email", "email", calls=50)
def look_up_by_email(space, args, scopes):
    for user in space.members():
        if user["profile"].get("email", "").lower() == args["email"].lower() and not user["deleted"]:
            return {"user": user}
    raise SlackError("users_not_found")


@method("files.getUploadURLExternal", "files:write", "filename length")
def start_upload(space, args, scopes):
    if not str(args["length"]).isdigit() or int(args["length"]) == 0:
        raise MalformedError("invalid_arguments", "length must be a positive number")
    is_image = args["filename"].endswith(".png")
    if space.upload_refusal and not (is_image and space.upload_refusal == "file_uploads_except_images_disabled"):
        raise SlackError(space.upload_refusal)
    file = File(space.new_id("F"), args["filename"], int(args["length"]))
    space.files[file.id] = file
    return {"file_id": file.id, "upload_url": f"{space.origin}/upload/{file.id}"}


@method("files.completeUploadExternal", "files:write", "files")
def complete_upload(space, args, scopes):
    files = [space.files.get(each.get("id")) for each in args["files"]]
    if not all(file and file.content and not file.completed for file in files):
        raise SlackError("file_not_found")
    if channel := args.get("channel_id") or args.get("channels"):
        if channel[0] not in "CGD":
            raise MalformedError("invalid_arguments", f"channel_id must be a channel's ID, not {channel}")
        space.post(
            space.check_writable(channel), args.get("initial_comment", ""), [], args.get("thread_ts"), files=files
        )
    for file, given in zip(files, args["files"], strict=True):
        file.title, file.completed = given.get("title", file.name), True
    return {"files": [{"id": file.id, "name": file.name, "title": file.title} for file in files]}


@method("views.open", required="trigger_id view")
def open_view(space, args, scopes):
    body = check_view(args["view"], "modal")
    if not (trigger := space.tickets.get(args["trigger_id"])):
        raise SlackError("invalid_trigger_id")
    if trigger.uses:
        raise SlackError("exchanged_trigger_id")
    if space.clock() - trigger.issued > TRIGGER_SECONDS:
        raise SlackError("expired_trigger_id")
    trigger.uses += 1
    view = View(space.new_id("V"), trigger.user, body)
    space.views[view.id] = view
    return {"view": view.describe()}


@method("views.update", required="view_id view")
def update_view(space, args, scopes):
    view = space.views.get(args["view_id"])
    if not view or not view.open:
        raise SlackError("not_found")
    return _edit(view, args)


@method("views.publish", required="user_id view")
def publish_view(space, args, scopes):
    user = space.user(args["user_id"])["id"]
    if home := space.views.get(f"VHOME{user}"):
        return _edit(home, args)
    home = View(f"VHOME{user}", user, check_view(args["view"], "home"))
    space.views[home.id] = home
    return {"view": home.describe()}


def respond(space, name, args):
    """A post to a response_url."""
    ticket = space.tickets.get(name)
    if not ticket or space.clock() - ticket.issued > RESPONSE_SECONDS:
        raise SlackError("expired_url")
    if ticket.uses >= RESPONSE_USES:
        raise SlackError("used_url")
    ticket.uses += 1
    if args.get("delete_original"):
        space.messages = [message for message in space.messages if message is not ticket.message]
    elif ticket.message and args.get("replace_original", True):  # a button's answer replaces unless told not to
        ticket.message.edit(*check_message(args))
    else:
        reply(space, ticket.user, ticket.channel, args)


def reply(space, user, channel, args):
    """An answer to a command, which needs no membership of the channel."""
    reader = None if args.get("response_type") == "in_channel" else user
    space.post(channel, *check_message(args), args.get("thread_ts"), only_for=reader)


def check_scope(scope, scopes):
    if scope and scope not in scopes:
        raise SlackError("missing_scope", needed=scope, provided=",".join(scopes))


READ_SCOPES = {"public_channel": "channels:read", "private_channel": "groups:read", "im": "im:read"}


def _kind(channel):
    kind = "im" if channel["is_im"] else "private_channel" if channel["is_private"] else "public_channel"
    return kind, READ_SCOPES[kind]


def _visible(user, scopes):
    with_email = "users:read.email" in scopes and user["team_id"] == TEAM
    shown = {name: it for name, it in user["profile"].items() if name != "email" or with_email}
    return user | {"profile": shown}


def _page(space, args, name, items):
    cursor = args.get("cursor") or "at0"
    if not cursor.removeprefix("at").isdigit():
        raise MalformedError("invalid_cursor", cursor)
    start = int(cursor.removeprefix("at"))
    end = start + min(int(args.get("limit") or space.page_size), space.page_size)
    ending = {"response_metadata": {"next_cursor": f"at{end}"}} if end < len(items) else space.last_page
    return {name: items[start:end]} | ending


def _edit(view, args):
    body = check_view(args["view"], view.body["type"])
    if args.get("hash") not in (None, view.describe()["hash"]):
        raise SlackError("hash_conflict")
    view.edit(body)
    return {"view": view.describe()}
